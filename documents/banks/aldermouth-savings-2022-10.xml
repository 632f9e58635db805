<?xml version="1.0" encoding="UTF-8"?>
<activityReport id="AR-AS-2210" date="2022-10-31" currency="crowns">
  <bank>Aldermouth Savings Bank</bank>
  <customers>
    <customer id="c-301" name="Stannard Vey Construction"/>
    <customer id="c-302" name="Bracken Survey Services"/>
    <customer id="c-303" name="Aldous Wenlow"/>
  </customers>
  <accounts>
    <account id="AS-120584" holderRef="c-301"/>
    <account id="AS-120846" holderRef="c-302"/>
    <account id="AS-120929" holderRef="c-303"/>
  </accounts>
  <transfers>
    <transfer from="AS-120584" to="AS-120846" amount="75000" date="2022-10-03"/>
    <transfer from="AS-120846" to="AS-120929" amount="70000" date="2022-10-10"/>
  </transfers>
</activityReport>
