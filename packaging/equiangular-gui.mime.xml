<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-equiangular+json">
    <comment>Equiangular document or lesson</comment>
    <sub-class-of type="application/json"/>
    <icon name="equiangular-gui"/>
    <glob pattern="*.equiangular"/>
  </mime-type>
</mime-info>
