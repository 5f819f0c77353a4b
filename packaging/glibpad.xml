<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-glib-scene">
    <comment>GLIB scene</comment>
    <sub-class-of type="text/plain"/>
    <icon name="glibpad"/>
    <glob pattern="*.glib"/>
  </mime-type>
</mime-info>
