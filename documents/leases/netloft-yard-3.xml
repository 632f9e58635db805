<?xml version="1.0" encoding="UTF-8"?>
<lease id="L-24-0816" type="storage">
  <premises>Lock-up 3, Netloft Yard, Port Selwick</premises>
  <landlord>
    <name>Agnes Thurlow-Finch</name>
  </landlord>
  <tenant>
    <name>Jory Maddock</name>
    <phone>(+999) 555-01-42</phone>
  </tenant>
  <startDate>2024-02-01</startDate>
  <rentAmount currency="crowns" period="month">210</rentAmount>
</lease>
