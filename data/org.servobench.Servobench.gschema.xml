<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <enum id="org.servobench.Servobench.Test">
    <value nick="step" value="0"/>
    <value nick="sweep" value="1"/>
    <value nick="autotune" value="2"/>
    <value nick="move" value="3"/>
  </enum>
  <enum id="org.servobench.Servobench.Loop">
    <value nick="speed" value="0"/>
    <value nick="position" value="1"/>
    <value nick="current" value="2"/>
  </enum>
  <enum id="org.servobench.Servobench.Style">
    <value nick="gentle" value="0"/>
    <value nick="balanced" value="1"/>
    <value nick="stiff" value="2"/>
  </enum>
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
    <key name="test" enum="org.servobench.Servobench.Test">
      <default>'step'</default>
      <summary>The test that was last chosen</summary>
    </key>
    <key name="test-loop" enum="org.servobench.Servobench.Loop">
      <default>'speed'</default>
      <summary>The loop that was last chosen for a test</summary>
    </key>
    <key name="step-returns" type="b">
      <default>false</default>
      <summary>Whether steps return to their start</summary>
    </key>
    <key name="autotune-style" enum="org.servobench.Servobench.Style">
      <default>'balanced'</default>
      <summary>The style that was last chosen for an automatic tuning</summary>
    </key>
    <key name="run-lanes" type="(a{sd}a{s(dd)})">
      <default>({}, {})</default>
      <summary>The heights and fixed ranges of the lanes in the plot of runs</summary>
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
        <choice value="radps"/>
      </choices>
      <default>'dps'</default>
      <summary>Unit in which speeds are shown</summary>
    </key>
    <key name="angle-unit" type="s">
      <choices>
        <choice value="degrees"/>
        <choice value="turns"/>
        <choice value="radians"/>
      </choices>
      <default>'degrees'</default>
      <summary>Unit in which angles are shown</summary>
    </key>
    <key name="current-unit" type="s">
      <choices>
        <choice value="amperes"/>
        <choice value="newton-metres"/>
      </choices>
      <default>'amperes'</default>
      <summary>Whether iq is plotted as a current or as the torque that it gives</summary>
    </key>
    <key name="scope-channels" type="as">
      <default>['effort', 'speed', 'angle', 'error', 'temperature']</default>
      <summary>Channels that the scope plots</summary>
    </key>
    <key name="scope-plot" type="s">
      <choices>
        <choice value="time"/>
        <choice value="spectrum"/>
        <choice value="xy"/>
      </choices>
      <default>'time'</default>
      <summary>What the scope shows beside its traces, if anything</summary>
    </key>
    <key name="spectrum-channel" type="s">
      <default>'speed'</default>
      <summary>Channel of the spectrum</summary>
    </key>
    <key name="spectrum-logarithmic" type="b">
      <default>false</default>
      <summary>Whether the spectrum’s amplitudes are on a logarithmic scale</summary>
    </key>
    <key name="x-channel" type="s">
      <default>'angle'</default>
      <summary>Horizontal channel of the X-Y plot</summary>
    </key>
    <key name="y-channel" type="s">
      <default>'effort'</default>
      <summary>Vertical channel of the X-Y plot</summary>
    </key>
    <key name="scope-lanes" type="(a{sd}a{s(dd)})">
      <default>({}, {})</default>
      <summary>Relative heights and fixed ranges of the scope’s lanes</summary>
    </key>
    <key name="scope-limits" type="b">
      <default>true</default>
      <summary>Whether the scope draws the drive’s limits</summary>
    </key>
    <key name="scope-envelope" type="b">
      <default>true</default>
      <summary>Whether the scope draws the safety envelope</summary>
    </key>
    <key name="request-gap-ms" type="i">
      <range min="0" max="10"/>
      <default>0</default>
      <summary>Time between a motor’s reply and its next request</summary>
    </key>
  </schema>
</schemalist>
