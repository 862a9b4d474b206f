<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE qgis PUBLIC "http://mrcc.com/qgis.dtd" "SYSTEM">
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="paletted" band="1" opacity="1">
      <colorPalette>
        <paletteEntry value="0" color="#d5ddd5" alpha="255" label="0: no flag" />
        <paletteEntry value="1" color="#000000" alpha="255" label="1: missing input" />
        <paletteEntry value="2" color="#e69f00" alpha="255" label="2: extrapolated" />
        <paletteEntry value="4" color="#cc79a7" alpha="255" label="4: saturation floored" />
        <paletteEntry value="6" color="#d98c53" alpha="255" label="6: extrapolated, saturation floored" />
        <paletteEntry value="8" color="#0072b2" alpha="255" label="8: existing above saturation" />
        <paletteEntry value="10" color="#738859" alpha="255" label="10: extrapolated, existing above saturation" />
        <paletteEntry value="12" color="#6675ac" alpha="255" label="12: saturation floored, existing above saturation" />
        <paletteEntry value="14" color="#908373" alpha="255" label="14: extrapolated, saturation floored, existing above saturation" />
      </colorPalette>
    </rasterrenderer>
  </pipe>
</qgis>