<?xml version="1.0" encoding="UTF-8"?>
<person type="cv">
  <name>
    <given>Oswin</given>
    <family>Hallam</family>
  </name>
  <occupation>
    <profession>
      <industry>Education</industry>
      <company>Brindle Polytechnic</company>
    </profession>
    <profession>
      <industry>Education</industry>
      <company>Lowmarket College</company>
      <role>Reader</role>
      <startYear>1998</startYear>
    </profession>
  </occupation>
</person>
