<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.servobench.Servobench" path="/org/servobench/Servobench/">
    <key name="window-width" type="i">
      <range min="360" max="32767"/>
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="300" max="32767"/>
      <default>720</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="view" type="s">
      <default>'overview'</default>
      <summary>The view that was last shown</summary>
    </key>
    <key name="panes" type="a{sv}">
      <default>{}</default>
      <summary>The panes’ sizes, and which are hidden</summary>
    </key>
    <key name="last-bus" type="s">
      <default>''</default>
      <summary>The bus that was last connected</summary>
      <description>It is offered again, but never connected unasked.</description>
    </key>
    <key name="speed-unit" type="s">
      <choices>
        <choice value="dps"/>
        <choice value="rpm"/>
      </choices>
      <default>'dps'</default>
      <summary>Unit in which speeds are shown</summary>
    </key>
    <key name="angle-unit" type="s">
      <choices>
        <choice value="degrees"/>
        <choice value="turns"/>
      </choices>
      <default>'degrees'</default>
      <summary>Unit in which angles are shown</summary>
    </key>
    <key name="request-gap-ms" type="i">
      <range min="0" max="10"/>
      <default>0</default>
      <summary>Time between a motor’s reply and its next request</summary>
    </key>
  </schema>
</schemalist>
