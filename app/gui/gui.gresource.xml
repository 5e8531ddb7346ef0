<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/servobench/Servobench">
    <file preprocess="xml-stripblanks">bench.ui</file>
    <file preprocess="xml-stripblanks">bus-dialog.ui</file>
    <file preprocess="xml-stripblanks">bus-list.ui</file>
    <file preprocess="xml-stripblanks">bus-row.ui</file>
    <file preprocess="xml-stripblanks">commission/commission-page.ui</file>
    <file preprocess="xml-stripblanks">commission/wizard-pane.ui</file>
    <file preprocess="xml-stripblanks">drawer.ui</file>
    <file preprocess="xml-stripblanks">event-list.ui</file>
    <file preprocess="xml-stripblanks">health/health-page.ui</file>
    <file preprocess="xml-stripblanks">health/motor-health.ui</file>
    <file preprocess="xml-stripblanks">motor-list.ui</file>
    <file preprocess="xml-stripblanks">motor-row.ui</file>
    <file preprocess="xml-stripblanks">notice.ui</file>
    <file preprocess="xml-stripblanks">notices.ui</file>
    <file preprocess="xml-stripblanks">other-row.ui</file>
    <file preprocess="xml-stripblanks">profile-dialog.ui</file>
    <file preprocess="xml-stripblanks">recording-button.ui</file>
    <file preprocess="xml-stripblanks">replay/replay-page.ui</file>
    <file preprocess="xml-stripblanks">replay/transport.ui</file>
    <file preprocess="xml-stripblanks">scan-page.ui</file>
    <file preprocess="xml-stripblanks">scope-panel.ui</file>
    <file preprocess="xml-stripblanks">scope-tools.ui</file>
    <file preprocess="xml-stripblanks">sessions/library-window.ui</file>
    <file preprocess="xml-stripblanks">sessions/note-form.ui</file>
    <file preprocess="xml-stripblanks">sessions/session-list.ui</file>
    <file preprocess="xml-stripblanks">sessions/session-row.ui</file>
    <file preprocess="xml-stripblanks">shortcuts.ui</file>
    <file preprocess="xml-stripblanks">side-panel.ui</file>
    <file preprocess="xml-stripblanks">start-page.ui</file>
    <file preprocess="xml-stripblanks">status-bar.ui</file>
    <file preprocess="xml-stripblanks">trace-view.ui</file>
    <file preprocess="xml-stripblanks">trigger-button.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
  </gresource>
</gresources>
