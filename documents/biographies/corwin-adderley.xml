<?xml version="1.0" encoding="UTF-8"?>
<person type="biography">
  <name>Adderley, Corwin J.</name>
  <occupation>
    <industry type="Energy">
      <company>Selwick Gas Terminal Ltd</company>
      <role>Chief executive</role>
      <startYear>2015</startYear>
    </industry>
    <industry type="Politics">
      <company>Lantern League</company>
      <role>Treasurer</role>
      <startYear>2009</startYear>
      <endYear>2013</endYear>
    </industry>
  </occupation>
  <summary>He kept the party's books for four years. Since leaving them he has retained Opaline Consulting, on terms that neither side will discuss.</summary>
</person>
