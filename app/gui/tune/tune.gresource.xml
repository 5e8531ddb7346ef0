<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/servobench/Servobench/tune">
    <file>parameter-list.ui</file>
    <file>parameter-row.ui</file>
    <file>remark.ui</file>
    <file>slider.ui</file>
    <file>tune-page.ui</file>
    <file>tune.css</file>
  </gresource>
  <gresource prefix="/org/servobench/Servobench/dialogs">
    <file alias="details.ui">../dialogs/details.ui</file>
  </gresource>
</gresources>
