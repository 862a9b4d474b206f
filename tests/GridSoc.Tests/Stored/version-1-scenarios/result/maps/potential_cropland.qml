<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE qgis PUBLIC "http://mrcc.com/qgis.dtd" "SYSTEM">
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" classificationMin="-60" classificationMax="60">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" clip="0" minimumValue="-60" maximumValue="60">
          <item value="-60" color="#543005" alpha="255" label="-60 t C/ha" />
          <item value="-50" color="#794608" alpha="255" label="-50 t C/ha" />
          <item value="-40" color="#9d6115" alpha="255" label="-40 t C/ha" />
          <item value="-30" color="#bf812d" alpha="255" label="-30 t C/ha" />
          <item value="-20" color="#d4ac62" alpha="255" label="-20 t C/ha" />
          <item value="-10" color="#e7d3a3" alpha="255" label="-10 t C/ha" />
          <item value="0" color="#f7f7f0" alpha="255" label="0 t C/ha" />
          <item value="10" color="#a7dbd0" alpha="255" label="10 t C/ha" />
          <item value="20" color="#67bbb0" alpha="255" label="20 t C/ha" />
          <item value="30" color="#35978f" alpha="255" label="30 t C/ha" />
          <item value="40" color="#12766e" alpha="255" label="40 t C/ha" />
          <item value="50" color="#00584e" alpha="255" label="50 t C/ha" />
          <item value="60" color="#003c30" alpha="255" label="60 t C/ha" />
          <rampLegendSettings useContinuousLegend="1" suffix=" t C/ha" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>