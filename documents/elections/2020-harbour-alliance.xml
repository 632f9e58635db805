<?xml version="1.0" encoding="UTF-8"?>
<donationReturn id="ER-2020-005" year="2020" currency="crowns">
  <party>
    <name>Harbour Alliance</name>
    <donation type="cash">
      <donor>Stannard Vey Construction</donor>
      <amount>180000</amount>
      <date>2020-01-30</date>
    </donation>
    <donation type="cash">
      <donor>Augusta Vey</donor>
      <amount>90000</amount>
      <date>2020-02-14</date>
    </donation>
    <donation type="cash">
      <donor>Selwick Ferries</donor>
      <amount>22000</amount>
      <date>2020-03-03</date>
    </donation>
  </party>
</donationReturn>
