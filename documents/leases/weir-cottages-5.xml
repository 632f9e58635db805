<?xml version="1.0" encoding="UTF-8"?>
<lease id="L-23-2741" type="residential">
  <premises>5 Weir Cottages, Thornmere</premises>
  <landlord>
    <name>Hester Lomax</name>
  </landlord>
  <tenant>
    <name>Anders Corrin</name>
    <employer>Brinmoor Power</employer>
    <phone>+999 555 0163</phone>
  </tenant>
  <startDate>2023-06-01</startDate>
  <rentAmount currency="crowns" period="month">780</rentAmount>
</lease>
