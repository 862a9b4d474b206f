<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE qgis PUBLIC "http://mrcc.com/qgis.dtd" "SYSTEM">
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="paletted" band="1" opacity="1">
      <colorPalette>
        <paletteEntry value="0" color="#d5ddd5" alpha="255" label="0: no flag" />
        <paletteEntry value="1" color="#000000" alpha="255" label="1: left out" />
        <paletteEntry value="2" color="#e69f00" alpha="255" label="2: steady state above capacity" />
        <paletteEntry value="3" color="#734f00" alpha="255" label="3: left out, steady state above capacity" />
      </colorPalette>
    </rasterrenderer>
  </pipe>
</qgis>