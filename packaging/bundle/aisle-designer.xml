<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-aisle-designer">
    <comment>Aisle Designer design</comment>
    <sub-class-of type="text/plain"/>
    <icon name="aisle-designer"/>
    <glob pattern="*.aisles"/>
  </mime-type>
</mime-info>
