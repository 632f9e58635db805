<?xml version="1.0" encoding="UTF-8"?>
<vessel type="ferry">
  <name>Maid of Esk</name>
  <flagState>Halvenia</flagState>
  <registeredOwner>Selwick Ferries</registeredOwner>
  <master>Elspeth Garrowick</master>
  <portCall>
    <port>Eskhaven</port>
    <date>2024-04-12</date>
    <agent>Esk Quay Agency</agent>
  </portCall>
  <portCall>
    <port>Ondrasse</port>
    <date>2024-04-14</date>
    <agent>Tern Logistics</agent>
  </portCall>
</vessel>
