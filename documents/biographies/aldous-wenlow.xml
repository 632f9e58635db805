<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Aldous</given>
    <family>Wenlow</family>
  </name>
  <birthDate>1966-11-11</birthDate>
  <birthplace>Brinmoor</birthplace>
  <occupation>
    <employer>Stannard Vey Construction</employer>
    <role>Head of marine works</role>
    <startYear>2001</startYear>
    <endYear>2018</endYear>
  </occupation>
  <occupation>
    <employer>Selwick Harbour Authority</employer>
    <role>Harbour commissioner</role>
    <startYear>2019</startYear>
  </occupation>
</person>
