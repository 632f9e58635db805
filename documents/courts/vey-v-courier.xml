<?xml version="1.0" encoding="UTF-8"?>
<docket caseNumber="AC-2023-0921" filed="2023-10-20">
  <title>Vey v Aldermouth Courier and Strake</title>
  <court>Aldermouth Commercial Court</court>
  <judge>Marguerite Tull</judge>
  <participant id="p41" type="claimant">
    <name>Conrad Vey</name>
  </participant>
  <participant id="p42" type="defendant">
    <name>Aldermouth Courier</name>
  </participant>
  <participant id="p43" type="defendant">
    <name>Billie Strake</name>
  </participant>
  <participant id="p44" type="counsel" represents="p42 p43">
    <name>Honor Pellingham</name>
  </participant>
  <hearing date="2024-01-29" present="p41 p43 p44"/>
  <hearing date="2024-03-11" present="p41 p44"/>
</docket>
