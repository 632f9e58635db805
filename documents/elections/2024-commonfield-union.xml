<?xml version="1.0" encoding="UTF-8"?>
<donationReturn id="ER-2024-014" year="2024" currency="crowns">
  <party>
    <name>Commonfield Union</name>
    <treasurer>Kwame Lindqvar</treasurer>
    <donation type="cash">
      <donor>Selwick Dockers' Guild</donor>
      <amount>85000</amount>
      <date>2024-01-17</date>
    </donation>
    <donation type="cash">
      <donor>Hester Lomax</donor>
      <amount>2500</amount>
      <date>2024-02-20</date>
    </donation>
    <donation type="cash">
      <donor>Thornmere Hydro</donor>
      <amount>20000</amount>
      <date>2024-03-08</date>
    </donation>
    <donation type="cash">
      <donor>Alaric Penhurrow</donor>
      <amount>1200</amount>
      <date>2024-03-29</date>
    </donation>
  </party>
</donationReturn>
