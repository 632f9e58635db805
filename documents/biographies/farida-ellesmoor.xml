<?xml version="1.0" encoding="UTF-8"?>
<person type="cv">
  <name>
    <given>Farida</given>
    <family>Ellesmoor</family>
  </name>
  <birthDate>1975-09-08</birthDate>
  <email>ellesmoor@carrow.example</email>
  <occupation>
    <employer>Selwick Mercantile Bank</employer>
    <role>Head of compliance</role>
    <startYear>2008</startYear>
    <endYear>2018</endYear>
  </occupation>
  <occupation>
    <employer>University of Carrow</employer>
    <role>Reader in economics</role>
    <startYear>2019</startYear>
  </occupation>
  <publication>
    <title>Coins, Arcades and Unexplained Takings</title>
    <year>2023</year>
  </publication>
</person>
