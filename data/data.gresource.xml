<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- AdwApplication finds both by these paths. -->
  <gresource prefix="/org/servobench/Servobench">
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.servobench.Servobench.svg">icons/org.servobench.Servobench.svg</file>
  </gresource>
</gresources>
