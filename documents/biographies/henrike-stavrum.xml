<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>
    <given>Henrike</given>
    <family>Stavrum</family>
  </name>
  <birthDate>1963-06-28</birthDate>
  <birthplace>Eskhaven</birthplace>
  <summary>Wrote the drilling rules that her company now works under.</summary>
  <occupation>
    <employer>Ministry of Seabed Resources</employer>
    <role>Chief inspector of wells</role>
    <startYear>1994</startYear>
    <endYear>2008</endYear>
  </occupation>
  <occupation>
    <employer>Norrowan Petroleum</employer>
    <role>Chief executive</role>
    <startYear>2011</startYear>
  </occupation>
</person>
