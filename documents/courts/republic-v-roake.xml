<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE docket SYSTEM "docket.dtd">
<docket caseNumber="SD-2024-0412" filed="2024-07-08">
  <title>Republic v Roake and Another</title>
  <court>Selwick District Court</court>
  <judge>Osric Bellamere</judge>
  <participant id="p11" type="prosecutor">
    <name>Financial Crimes Office</name>
  </participant>
  <participant id="p12" type="defendant">
    <name>Fenwick Roake</name>
  </participant>
  <participant id="p13" type="defendant">
    <name>Tern Logistics</name>
  </participant>
  <participant id="p14" type="counsel" represents="p12 p13">
    <name>Honor Pellingham</name>
  </participant>
  <participant id="p15" type="witness">
    <name>Nadia Ferrant</name>
  </participant>
  <hearing date="2024-08-19" present="p11 p12 p14"/>
  <hearing date="2024-10-07" present="p11 p14 p15"/>
</docket>
