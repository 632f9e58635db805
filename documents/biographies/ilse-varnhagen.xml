<?xml version="1.0" encoding="UTF-8"?>
<person type="cv">
  <name>
    <given>Ilse</given>
    <family>Varnhagen</family>
  </name>
  <birthDate>1979-07-19</birthDate>
  <email>ilse@varnhagen.example</email>
  <education>
    <institution>Drosk Academy of Sciences</institution>
    <degree>Doctorate in geology</degree>
    <year>2006</year>
  </education>
  <occupation>
    <employer>Korvane Hydrographic Survey</employer>
    <role>Sediment analyst</role>
    <startYear>2007</startYear>
    <endYear>2013</endYear>
  </occupation>
  <occupation>
    <employer>University of Carrow</employer>
    <role>Professor of marine geology</role>
    <startYear>2013</startYear>
  </occupation>
  <publication>
    <title>Silt Transport in Dredged Estuaries</title>
    <year>2018</year>
  </publication>
</person>
