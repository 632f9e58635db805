<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240430" type="annual return" date="2024-04-23">
  <company name="GREYWATER SHIPPING LINE LTD" registrationNumber="HC-187725">
    <registeredOffice address="6 Capstan Court, Port Selwick"/>
    <officer name="Leopold Greywater" type="director" appointed="1996-09-02"/>
    <officer name="Delphine Aumery" type="director" appointed="2020-02-10"/>
    <shareholder name="ZELVARRA CRUDE TRADING CO." registrationNumber="TS-770431" percentage="30"/>
  </company>
</filing>
