<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240226" type="annual return" date="2024-02-29">
  <company name="VEY CAPITAL PARTNERS LTD" registrationNumber="HC-229374">
    <registeredOffice address="40 Exchequer Street, Aldermouth"/>
    <officer name="Augusta Vey" type="director" appointed="1984-01-09"/>
    <officer name="Conrad Vey" type="director" appointed="2003-03-03"/>
    <officer name="Petronella Ashby-Voll" type="secretary" appointed="2022-10-03"/>
  </company>
</filing>
