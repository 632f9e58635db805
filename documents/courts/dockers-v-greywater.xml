<?xml version="1.0" encoding="UTF-8"?>
<docket caseNumber="AC-2024-0153" filed="2024-02-02">
  <title>Selwick Dockers' Guild v Greywater Shipping</title>
  <court>Aldermouth Commercial Court</court>
  <judge>Marguerite Tull</judge>
  <participant id="p31" type="claimant">
    <name>Selwick Dockers' Guild</name>
  </participant>
  <participant id="p32" type="defendant">
    <name>Greywater Shipping</name>
  </participant>
  <participant id="p33" type="counsel" represents="p32">
    <name>Ashgrove &amp; Tull</name>
  </participant>
  <hearing date="2024-04-15" present="p31 p33"/>
  <hearing date="2024-06-03" present="p31 p32 p33"/>
</docket>
