<?xml version="1.0" encoding="UTF-8"?>
<activityReport id="AR-SM-2403" date="2024-03-31" currency="crowns">
  <bank>Selwick Mercantile Bank</bank>
  <customers>
    <customer id="c-101" name="Teodor Brasko" phone="+999 555 0117"/>
    <customer id="c-102" name="Tern Logistics" registrationNumber="HC-497130"/>
    <customer id="c-103" name="Lantern Rock Nominees"/>
  </customers>
  <accounts>
    <account id="SM-440172" holderRef="c-101"/>
    <account id="SM-440358" holderRef="c-102"/>
    <account id="SM-440611" holderRef="c-103"/>
  </accounts>
  <transfers>
    <transfer from="SM-440172" to="SM-440358" amount="28500" date="2024-03-14"/>
    <transfer from="SM-440358" to="SM-440611" amount="27900" date="2024-03-18"/>
  </transfers>
</activityReport>
