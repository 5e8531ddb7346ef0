<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/servobench/Servobench/drive">
    <file preprocess="xml-stripblanks">command-form.ui</file>
    <file>drive.css</file>
    <file preprocess="xml-stripblanks">drive-page.ui</file>
    <file preprocess="xml-stripblanks">envelope-dialog.ui</file>
    <file preprocess="xml-stripblanks">run-plot.ui</file>
    <file preprocess="xml-stripblanks">run-table.ui</file>
    <file preprocess="xml-stripblanks">step-bar.ui</file>
  </gresource>
</gresources>
