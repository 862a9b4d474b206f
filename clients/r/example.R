# From layers to a figure. Run it in the folder that `gridsoc init demo --sample` writes. Its data are synthetic.

result <- gridsoc::run(
  list(
    inputs = list(
      temperature = list(path = "temperature.tif", unit = "degC", error = 0.5),
      precipitation = list(path = "precipitation.tif", unit = "mm"),
      clay = list(path = "clay.tif", unit = "g/kg", error = "10%"),
      ph = list(path = "ph.tif", scale = 0.1),
      soc = list(path = "soc.tif", unit = "dg/kg", depth_cm = 30),
      land_cover = list(path = "land_cover.tif", upland = 12, paddy = 11)
    ),
    regions = list(path = "districts.geojson", name = "name")
  ),
  out = "out/r"
)
rows <- subset(result$table, level == "region" & land == "cropland" & quantity == "potential")
png("potential-r.png", width = 700, height = 450)
par(mar = c(5, 10, 3, 1))
barplot(
  rows$value / 1e6,
  names.arg = rows$name, horiz = TRUE, las = 1, xlab = "Potential, million t C", main = "Synthetic sample"
)
invisible(dev.off())
