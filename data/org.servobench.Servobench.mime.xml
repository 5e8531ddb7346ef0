<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-servobench-session">
    <comment>Servobench session</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="org.servobench.Servobench"/>
    <!-- By SQLite's application ID, and with no glob, as many programs use *.db. -->
    <magic priority="80">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="big32" offset="68" value="1397900098"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
