<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <!-- AdwApplication finds these by these paths. -->
  <gresource prefix="/org/servobench/Servobench">
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.servobench.Servobench.svg">icons/org.servobench.Servobench.svg</file>
    <file>icons/scalable/actions/sb-address-symbolic.svg</file>
    <file>icons/scalable/actions/sb-autoscale-symbolic.svg</file>
    <file>icons/scalable/actions/sb-calibrate-symbolic.svg</file>
    <file>icons/scalable/actions/sb-check-done-symbolic.svg</file>
    <file>icons/scalable/actions/sb-check-doubtful-symbolic.svg</file>
    <file>icons/scalable/actions/sb-check-failed-symbolic.svg</file>
    <file>icons/scalable/actions/sb-check-none-symbolic.svg</file>
    <file>icons/scalable/actions/sb-check-open-symbolic.svg</file>
    <file>icons/scalable/actions/sb-check-optional-symbolic.svg</file>
    <file>icons/scalable/actions/sb-commission-symbolic.svg</file>
    <file>icons/scalable/actions/sb-cursors-symbolic.svg</file>
    <file>icons/scalable/actions/sb-diagnose-symbolic.svg</file>
    <file>icons/scalable/actions/sb-encoder-symbolic.svg</file>
    <file>icons/scalable/actions/sb-jog-backward-symbolic.svg</file>
    <file>icons/scalable/actions/sb-jog-forward-symbolic.svg</file>
    <file>icons/scalable/actions/sb-note-symbolic.svg</file>
    <file>icons/scalable/actions/sb-overlay-symbolic.svg</file>
    <file>icons/scalable/actions/sb-overview-symbolic.svg</file>
    <file>icons/scalable/actions/sb-pane-bottom-symbolic.svg</file>
    <file>icons/scalable/actions/sb-pane-left-symbolic.svg</file>
    <file>icons/scalable/actions/sb-pane-right-symbolic.svg</file>
    <file>icons/scalable/actions/sb-pane-top-symbolic.svg</file>
    <file>icons/scalable/actions/sb-picture-symbolic.svg</file>
    <file>icons/scalable/actions/sb-power-symbolic.svg</file>
    <file>icons/scalable/actions/sb-profile-symbolic.svg</file>
    <file>icons/scalable/actions/sb-report-symbolic.svg</file>
    <file>icons/scalable/actions/sb-reset-view-symbolic.svg</file>
    <file>icons/scalable/actions/sb-pin-symbolic.svg</file>
    <file>icons/scalable/actions/sb-scan-symbolic.svg</file>
    <file>icons/scalable/actions/sb-trigger-symbolic.svg</file>
    <file>icons/scalable/actions/sb-tune-symbolic.svg</file>
    <file>icons/scalable/actions/sb-uncertain-symbolic.svg</file>
    <file>icons/scalable/actions/sb-unsaved-symbolic.svg</file>
    <file>icons/scalable/actions/sb-zero-symbolic.svg</file>
    <file>icons/scalable/actions/sb-zoom-in-symbolic.svg</file>
    <file>icons/scalable/actions/sb-zoom-out-symbolic.svg</file>
  </gresource>
</gresources>
