<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/servobench/Servobench">
    <file preprocess="xml-stripblanks">commission/checklist.ui</file>
    <file preprocess="xml-stripblanks">commission/commission-page.ui</file>
    <file>commission/commission.css</file>
    <file preprocess="xml-stripblanks">commission/step-pane.ui</file>
    <file preprocess="xml-stripblanks">commission/wizard-form.ui</file>
    <file preprocess="xml-stripblanks">commission/wizard-pane.ui</file>
    <file preprocess="xml-stripblanks">common/details.ui</file>
    <file preprocess="xml-stripblanks">common/event-filter-bar.ui</file>
    <file preprocess="xml-stripblanks">common/range-form.ui</file>
    <file>common/event-list.css</file>
    <file preprocess="xml-stripblanks">common/event-list.ui</file>
    <file preprocess="xml-stripblanks">common/profile-dialog.ui</file>
    <file preprocess="xml-stripblanks">common/remark.ui</file>
    <file preprocess="xml-stripblanks">common/scope-tools.ui</file>
    <file preprocess="xml-stripblanks">connect/bus-dialog.ui</file>
    <file preprocess="xml-stripblanks">connect/bus-list.ui</file>
    <file preprocess="xml-stripblanks">connect/bus-row.ui</file>
    <file preprocess="xml-stripblanks">connect/scan-page.ui</file>
    <file preprocess="xml-stripblanks">diagnose/diagnose-page.ui</file>
    <file>diagnose/diagnose.css</file>
    <file preprocess="xml-stripblanks">diagnose/health-card.ui</file>
    <file preprocess="xml-stripblanks">diagnose/health-page.ui</file>
    <file preprocess="xml-stripblanks">diagnose/trace-view.ui</file>
    <file preprocess="xml-stripblanks">motors/motor-list.ui</file>
    <file preprocess="xml-stripblanks">motors/motor-row.ui</file>
    <file preprocess="xml-stripblanks">motors/motor-table.ui</file>
    <file preprocess="xml-stripblanks">motors/other-row.ui</file>
    <file preprocess="xml-stripblanks">scope/analysis-view.ui</file>
    <file preprocess="xml-stripblanks">scope/channel-button.ui</file>
    <file preprocess="xml-stripblanks">scope/channel-choice.ui</file>
    <file preprocess="xml-stripblanks">scope/scope-panel.ui</file>
    <file preprocess="xml-stripblanks">scope/comparison.ui</file>
    <file>scope/transport.css</file>
    <file preprocess="xml-stripblanks">scope/transport.ui</file>
    <file preprocess="xml-stripblanks">scope/trigger-button.ui</file>
    <file preprocess="xml-stripblanks">sessions/align-dialog.ui</file>
    <file preprocess="xml-stripblanks">sessions/library-window.ui</file>
    <file preprocess="xml-stripblanks">sessions/note-form.ui</file>
    <file>sessions/replay-page.css</file>
    <file preprocess="xml-stripblanks">sessions/replay-page.ui</file>
    <file preprocess="xml-stripblanks">sessions/session-list.ui</file>
    <file preprocess="xml-stripblanks">sessions/session-row.ui</file>
    <file preprocess="xml-stripblanks">shell/notice.ui</file>
    <file preprocess="xml-stripblanks">shell/notices.ui</file>
    <file preprocess="xml-stripblanks">shell/recording-button.ui</file>
    <file preprocess="xml-stripblanks">shell/shortcuts.ui</file>
    <file preprocess="xml-stripblanks">shell/start-page.ui</file>
    <file preprocess="xml-stripblanks">shell/status-bar.ui</file>
    <file preprocess="xml-stripblanks">shell/window.ui</file>
    <file preprocess="xml-stripblanks">shell/workspace.ui</file>
    <file preprocess="xml-stripblanks">tune/command-form.ui</file>
    <file preprocess="xml-stripblanks">tune/drive-page.ui</file>
    <file>tune/drive.css</file>
    <file preprocess="xml-stripblanks">tune/limits-dialog.ui</file>
    <file preprocess="xml-stripblanks">tune/parameter-note.ui</file>
    <file preprocess="xml-stripblanks">tune/parameter-row.ui</file>
    <file preprocess="xml-stripblanks">tune/run-panel.ui</file>
    <file preprocess="xml-stripblanks">tune/run-plot.ui</file>
    <file preprocess="xml-stripblanks">tune/run-row.ui</file>
    <file preprocess="xml-stripblanks">tune/run-table.ui</file>
    <file preprocess="xml-stripblanks">tune/slider.ui</file>
    <file preprocess="xml-stripblanks">tune/test-form.ui</file>
    <file preprocess="xml-stripblanks">tune/test-report.ui</file>
    <file preprocess="xml-stripblanks">tune/test-panel.ui</file>
    <file preprocess="xml-stripblanks">tune/tune-page.ui</file>
    <file>tune/runs.css</file>
    <file>tune/tests.css</file>
    <file>tune/tune.css</file>
  </gresource>
</gresources>
