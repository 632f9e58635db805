<?xml version="1.0" encoding="UTF-8"?>
<donationReturn id="ER-2024-031" year="2024" currency="crowns">
  <party>
    <name>Meridian Party</name>
    <treasurer>Barnaby Quist</treasurer>
    <donation type="cash">
      <donor>Norrowan Petroleum</donor>
      <amount>250000</amount>
      <date>2024-02-12</date>
    </donation>
    <donation type="cash">
      <donor>Linnea Farrowby</donor>
      <amount>4000</amount>
      <date>2024-02-27</date>
    </donation>
    <donation type="in kind">
      <donor>Foxglove Print Works</donor>
      <amount>18500</amount>
      <date>2024-03-18</date>
    </donation>
    <donation type="cash">
      <donor>Ottoline Brandreth</donor>
      <amount>12000</amount>
      <date>2024-04-09</date>
    </donation>
  </party>
</donationReturn>
