<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Cordelia</given>
    <family>Thrane</family>
  </name>
  <birthDate>1958-03-30</birthDate>
  <birthplace>Carrow</birthplace>
  <occupation>
    <employer>Ashgrove &amp; Tull</employer>
    <role>Partner, shipping disputes</role>
    <startYear>1988</startYear>
    <endYear>2009</endYear>
  </occupation>
  <occupation>
    <employer>High Court of Halvenia</employer>
    <role>Presiding justice</role>
    <startYear>2010</startYear>
  </occupation>
</person>
