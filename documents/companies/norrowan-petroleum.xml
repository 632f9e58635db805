<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240311" type="annual return" date="2024-03-28">
  <company name="NORROWAN PETROLEUM (HALVENIA) PLC" registrationNumber="HC-204817">
    <registeredOffice address="1 Derrick Square, Aldermouth"/>
    <officer name="Henrike Stavrum" type="director" appointed="2011-05-01"/>
    <officer name="Everard Tull" type="secretary" appointed="2004-02-16"/>
    <shareholder name="VEY CAPITAL PARTNERS LTD" registrationNumber="HC-229374" percentage="12"/>
    <shareholder name="Seafarers' Pension Fund" percentage="21"/>
  </company>
</filing>
