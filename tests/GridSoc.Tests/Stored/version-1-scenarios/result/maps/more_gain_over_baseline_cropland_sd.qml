<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE qgis PUBLIC "http://mrcc.com/qgis.dtd" "SYSTEM">
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" classificationMin="0.25" classificationMax="0.45">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" clip="0" minimumValue="0.25" maximumValue="0.45">
          <item value="0.25" color="#f7f5fb" alpha="255" label="0.25 t C/ha" />
          <item value="0.275" color="#e1e0ef" alpha="255" label="0.275 t C/ha" />
          <item value="0.3" color="#cbcbe3" alpha="255" label="0.3 t C/ha" />
          <item value="0.325" color="#b4b4d7" alpha="255" label="0.325 t C/ha" />
          <item value="0.35" color="#9e9ac8" alpha="255" label="0.35 t C/ha" />
          <item value="0.375" color="#8784bd" alpha="255" label="0.375 t C/ha" />
          <item value="0.4" color="#7466ae" alpha="255" label="0.4 t C/ha" />
          <item value="0.425" color="#5f3c99" alpha="255" label="0.425 t C/ha" />
          <item value="0.45" color="#3f007d" alpha="255" label="0.45 t C/ha" />
          <rampLegendSettings useContinuousLegend="1" suffix=" t C/ha" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>