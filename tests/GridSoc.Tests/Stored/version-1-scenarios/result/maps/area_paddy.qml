<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE qgis PUBLIC "http://mrcc.com/qgis.dtd" "SYSTEM">
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" classificationMin="20" classificationMax="20.005">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" clip="0" minimumValue="20" maximumValue="20.005">
          <item value="20" color="#ffffcc" alpha="255" label="20 ha" />
          <item value="20.0025" color="#40b5c3" alpha="255" label="20.0025 ha" />
          <item value="20.005" color="#0c2c84" alpha="255" label="20.005 ha" />
          <rampLegendSettings useContinuousLegend="1" suffix=" ha" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>