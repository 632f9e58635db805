<?xml version="1.0" encoding="UTF-8"?>
<lease id="L-22-1952" type="residential">
  <premises>2 Pier Parade, Port Selwick</premises>
  <landlord>
    <name>Selwick Harbour Estates</name>
  </landlord>
  <tenant>
    <name>Teodor Brasko</name>
    <phone>+999 555 0117</phone>
  </tenant>
  <startDate>2022-08-15</startDate>
  <rentAmount currency="crowns" period="month">520</rentAmount>
</lease>
