<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240587" type="annual return" date="2024-05-14">
  <company name="SALTMARSH DREDGING &amp; MARINE LTD" registrationNumber="HC-473609">
    <registeredOffice address="Berth 9, Mudlark Wharf, Port Selwick"/>
    <officer name="Lucan Achterby" type="director" appointed="2022-11-07"/>
    <officer name="Greta Sandiver" type="secretary" appointed="2015-06-01"/>
  </company>
</filing>
