"""From layers to a figure. Run it in the folder that `gridsoc init demo --sample` writes. Its data are synthetic."""

import gridsoc

result = gridsoc.run(
    {
        "inputs": {
            "temperature": {"path": "temperature.tif", "unit": "degC", "error": 0.5},
            "precipitation": {"path": "precipitation.tif", "unit": "mm"},
            "clay": {"path": "clay.tif", "unit": "g/kg", "error": "10%"},
            "ph": {"path": "ph.tif", "scale": 0.1},
            "soc": {"path": "soc.tif", "unit": "dg/kg", "depth_cm": 30},
            "land_cover": {"path": "land_cover.tif", "upland": [12], "paddy": [11]},
        },
        "regions": {"path": "districts.geojson", "name": "name"},
    },
    out="out/python",
)
rows = result.table.query("level == 'region' and land == 'cropland' and quantity == 'potential'")
million_tonnes = rows.set_index("name")[["value", "sd"]] / 1e6
axes = million_tonnes.plot.barh(y="value", xerr="sd", legend=False, title="Synthetic sample")
axes.set(xlabel="Potential, million t C (± 1 SD)", ylabel="")
axes.figure.savefig("potential-python.png", bbox_inches="tight")
