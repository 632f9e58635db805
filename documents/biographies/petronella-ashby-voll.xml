<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Petronella</given>
    <family>Ashby-Voll</family>
  </name>
  <birthDate>1986-06-05</birthDate>
  <summary>Has reported on the government, spoken for it and lobbied it.</summary>
  <occupation>
    <employer>Aldermouth Courier</employer>
    <role>Parliamentary correspondent</role>
    <startYear>2009</startYear>
    <endYear>2016</endYear>
  </occupation>
  <occupation>
    <employer>Harbour Alliance</employer>
    <role>Press secretary</role>
    <startYear>2016</startYear>
    <endYear>2022</endYear>
  </occupation>
  <occupation>
    <employer>Vey Capital</employer>
    <role>Head of public affairs</role>
    <startYear>2022</startYear>
  </occupation>
</person>
