<?xml version="1.0" encoding="UTF-8"?>
<donationReturn id="ER-2024-008" year="2024" currency="crowns">
  <party>
    <name>Harbour Alliance</name>
    <treasurer>Perrin Hask</treasurer>
    <donation type="cash">
      <donor>Vey Capital</donor>
      <amount>400000</amount>
      <date>2024-01-22</date>
    </donation>
    <donation type="cash">
      <donor>Greywater Shipping</donor>
      <amount>120000</amount>
      <date>2024-02-05</date>
    </donation>
    <donation type="cash">
      <donor>Quayside Amusements</donor>
      <amount>45000</amount>
      <date>2024-03-21</date>
    </donation>
    <donation type="in kind">
      <donor>Headland Radio</donor>
      <amount>30000</amount>
      <date>2024-04-02</date>
    </donation>
    <donation type="cash">
      <donor>Everard Tull</donor>
      <amount>15000</amount>
      <date>2024-04-11</date>
    </donation>
  </party>
</donationReturn>
