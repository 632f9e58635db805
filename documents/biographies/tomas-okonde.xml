<?xml version="1.0" encoding="UTF-8"?>
<person type="cv">
  <name>
    <given>Tomas</given>
    <family>Okonde</family>
  </name>
  <birthDate>1984-02-26</birthDate>
  <email>tomas@okonde.example</email>
  <education>
    <institution>Tessary School of Law</institution>
    <degree>Master of laws</degree>
    <year>2009</year>
  </education>
  <occupation>
    <employer>Ondrasse Legal Aid Centre</employer>
    <role>Caseworker</role>
    <startYear>2010</startYear>
    <endYear>2016</endYear>
  </occupation>
  <occupation>
    <employer>University of Carrow</employer>
    <role>Lecturer in company law</role>
    <startYear>2017</startYear>
  </occupation>
  <publication>
    <title>Nominee Directors and the Duty to Know</title>
    <year>2022</year>
  </publication>
</person>
