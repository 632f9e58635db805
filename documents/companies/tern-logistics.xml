<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-240745" type="annual return" date="2024-06-11">
  <company name="TERN LOGISTICS &amp; FORWARDING LTD" registrationNumber="HC-497130">
    <registeredOffice address="Unit 4, 18 Ropewalk Lane, Port Selwick"/>
    <officer name="Goran Dastin" type="director" appointed="2017-08-21"/>
    <officer name="Fenwick Roake" type="secretary" appointed="2019-01-14"/>
  </company>
</filing>
