<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240602" type="annual return" date="2024-05-20">
  <company name="GANNET HLDGS LTD" registrationNumber="HC-470988">
    <registeredOffice address="27 Cormorant Row, Eskhaven"/>
    <officer name="Ambrose Keel" type="director" appointed="2014-10-13"/>
    <shareholder name="Casimir Dovetel" percentage="75"/>
    <shareholder name="LANTERN ROCK NOMS. LTD" registrationNumber="HC-501346" percentage="25"/>
  </company>
</filing>
