<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240779" type="annual return" date="2024-06-18">
  <company name="QUAYSIDE AMUSEMENT ARCADES LTD" registrationNumber="HC-488723">
    <registeredOffice address="2 Pier Parade, Port Selwick"/>
    <officer name="Mirela Dastin" type="director" appointed="2016-04-04"/>
    <officer name="Ambrose Keel" type="secretary" appointed="2021-07-19"/>
  </company>
</filing>
