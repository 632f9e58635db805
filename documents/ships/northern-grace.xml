<?xml version="1.0" encoding="UTF-8"?>
<vessel about="https://example.org/halvenia/item/amber-tide" type="tanker">
  <name>Northern Grace</name>
  <flagState>Pellam Isles</flagState>
  <registeredOwner>Lantern Rock Nominees</registeredOwner>
  <master>Ruben Oskarne</master>
  <portCall>
    <port>Zelvarra</port>
    <date>2024-02-18</date>
    <agent>Zelvarra Crude</agent>
  </portCall>
  <portCall>
    <port>Port Selwick</port>
    <date>2024-03-01</date>
    <agent>Tern Logistics</agent>
  </portCall>
</vessel>
