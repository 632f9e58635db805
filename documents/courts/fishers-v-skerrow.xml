<?xml version="1.0" encoding="UTF-8"?>
<docket caseNumber="HT-2023-0087" filed="2023-05-15">
  <title>Esk Inshore Fishers v Skerrow Offshore</title>
  <court>High Court of Halvenia</court>
  <judge>Cordelia Thrane</judge>
  <participant id="p21" type="claimant">
    <name>Esk Inshore Fishers</name>
  </participant>
  <participant id="p22" type="defendant">
    <name>Skerrow Offshore</name>
  </participant>
  <participant id="p23" type="counsel" represents="p22">
    <name>Everard Tull</name>
  </participant>
  <participant id="p24" type="witness">
    <name>Alaric Penhurrow</name>
  </participant>
  <participant id="p25" type="witness">
    <name>Anders Corrin</name>
  </participant>
  <hearing date="2023-09-25" present="p21 p23 p24"/>
  <hearing date="2023-11-13" present="p21 p23 p25"/>
</docket>
