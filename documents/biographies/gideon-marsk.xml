<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Gideon</given>
    <family>Marsk</family>
  </name>
  <birthDate>1969-12-02</birthDate>
  <summary>Spent thirteen years arguing over electricity tariffs before he turned to elections.</summary>
  <occupation>
    <employer>Brinmoor Power</employer>
    <role>Director of regulatory affairs</role>
    <startYear>2006</startYear>
    <endYear>2019</endYear>
  </occupation>
  <occupation>
    <employer>Meridian Party</employer>
    <role>Campaign director</role>
    <startYear>2020</startYear>
  </occupation>
</person>
