<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-stormdesk">
    <comment>StormDesk operation</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="stormdesk"/>
    <glob pattern="*.stormdesk"/>
  </mime-type>
</mime-info>
