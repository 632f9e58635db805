<?xml version="1.0" encoding="UTF-8"?>
<filing xmlns="https://example.org/halvenia/company-register"
        id="F-230918" type="incorporation" date="2023-09-04">
  <company name="Opaline Consulting" registrationNumber="HC-529904">
    <registeredOffice address="Unit 4, 18 Ropewalk Lane, Port Selwick"/>
    <officer name="Wystan Pell" type="director" appointed="2023-09-04"/>
  </company>
</filing>
