<?xml version="1.0" encoding="UTF-8"?>
<lease id="L-20-0468" type="office">
  <premises>40 Exchequer Street, Aldermouth</premises>
  <landlord>
    <name>Vey Capital</name>
  </landlord>
  <tenant>
    <name>Edmund Sarrow</name>
    <email>sarrow@harbour-alliance.example</email>
  </tenant>
  <startDate>2020-07-01</startDate>
  <rentAmount currency="crowns" period="month">1</rentAmount>
</lease>
