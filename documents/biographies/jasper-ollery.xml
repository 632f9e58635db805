<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Jasper</given>
    <family>Ollery</family>
  </name>
  <birthDate>1972-04-16</birthDate>
  <birthplace>Eskhaven</birthplace>
  <education>
    <institution>Brinmoor Polytechnic</institution>
    <degree>Diploma in petroleum engineering</degree>
    <year>1995</year>
  </education>
  <occupation>
    <employer>Skerrow Offshore</employer>
    <role>Licensing manager</role>
    <startYear>1999</startYear>
    <endYear>2012</endYear>
  </occupation>
  <occupation>
    <employer>Ministry of Seabed Resources</employer>
    <role>Minister for the seabed</role>
    <startYear>2020</startYear>
  </occupation>
</person>
