<?xml version="1.0" encoding="UTF-8"?>
<lease id="L-21-3307" type="residential">
  <premises>11 Pilot Terrace, Port Selwick</premises>
  <landlord>
    <name>Selwick Harbour Estates</name>
  </landlord>
  <tenant>
    <name>Nadia Ferrant</name>
    <phone>+999 555 0142</phone>
  </tenant>
  <startDate>2021-05-01</startDate>
  <rentAmount currency="crowns" period="month">940</rentAmount>
</lease>
