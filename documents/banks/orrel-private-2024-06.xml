<?xml version="1.0" encoding="UTF-8"?>
<activityReport id="AR-OP-2406" date="2024-06-30" currency="crowns">
  <bank>Orrel Private Bank</bank>
  <customers>
    <customer id="c-201" name="LRN (Pellam) Limited"/>
    <customer id="c-202" name="Perrin Hask"/>
    <customer id="c-203" name="Leopold Greywater"/>
  </customers>
  <accounts>
    <account id="OP-900214" holderRef="c-201"/>
    <account id="OP-900467" holderRef="c-202"/>
    <account id="OP-900733" holderRef="c-203"/>
  </accounts>
  <transfers>
    <transfer from="OP-900733" to="OP-900214" amount="140000" date="2024-05-06"/>
    <transfer from="OP-900214" to="OP-900467" amount="60000" date="2024-05-21"/>
  </transfers>
</activityReport>
