<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Matthias</given>
    <family>Orrowin</family>
  </name>
  <birthDate>1981-01-24</birthDate>
  <occupation>
    <employer>Crake Audit</employer>
    <role>Forensic accountant</role>
    <startYear>2005</startYear>
    <endYear>2015</endYear>
  </occupation>
  <occupation>
    <employer>Financial Crimes Office</employer>
    <role>Senior case officer</role>
    <startYear>2015</startYear>
  </occupation>
</person>
