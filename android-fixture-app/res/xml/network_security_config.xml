<?xml version="1.0" encoding="utf-8"?>
<!-- Only the fixture's own server may be reached in clear text. Every other name keeps the platform's default. -->
<network-security-config>
  <domain-config cleartextTrafficPermitted="true">
    <domain includeSubdomains="false">127.0.0.1</domain>
  </domain-config>
</network-security-config>
