<?xml version="1.0" encoding="UTF-8"?>
<person type="cv">
  <name>
    <given>Yunhe</given>
    <family>Sarrow</family>
  </name>
  <education>
    <institution>Vantry Institute</institution>
    <degree>Doctorate in statistics</degree>
    <year>2011</year>
  </education>
  <occupation>
    <profession>
      <industry>Education</industry>
      <company>Lowmarket College</company>
      <role>Reader</role>
      <startYear>2019</startYear>
    </profession>
  </occupation>
</person>
