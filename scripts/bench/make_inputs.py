#!/usr/bin/python3
"""Write the synthetic benchmark stack and its run.toml: make_inputs.py DIR [WIDTH HEIGHT].

The default, 6144 x 4096 cells of 1 km, is about China at 1 km. Data types, scaling and
compression follow the public datasets; the values are made up. Needs python3-rasterio and python3-fiona.
"""
import sys
from pathlib import Path
from typing import Any

import fiona
import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.transform import from_origin
from rasterio.windows import Window

Array = NDArray[Any]

ALBERS = "+proj=aea +lat_0=0 +lon_0=105 +lat_1=25 +lat_2=47 +datum=WGS84 +units=m"
SPAN_M, WEST, NORTH, TILE = 6_144_000, -3_072_000, 6_000_000, 512
LAYERS = {  # name: data type, nodata
    "temperature": ("float32", -9999), "precipitation": ("int16", -32768), "clay": ("int16", -32768),
    "ph": ("int16", -32768), "soc": ("int16", -32768), "upland": ("uint8", 255), "paddy": ("uint8", 255),
}
CONFIG = """\
[inputs]
temperature = { path = "temperature.tif", unit = "degC" }
precipitation = { path = "precipitation.tif", unit = "mm" }
clay = { path = "clay.tif", unit = "g/kg" }
ph = { path = "ph.tif", scale = 0.1 }
soc = { path = "soc.tif", unit = "dg/kg" }
upland = { path = "upland.tif", unit = "%" }
paddy = { path = "paddy.tif", unit = "%" }

[regions]
path = "regions.gpkg"
name = "name"

[output]
maps = ["existing_cropland", "saturation_cropland", "potential_cropland", "potential_cropland_sd"]
overviews = false
report = false
"""


def field(x: Array, y: Array, seed: int) -> Array:
    """A smooth field of about -1..1 over the unit square."""
    rng = np.random.default_rng(seed)
    waves = [(rng.normal(0, 5 * k, 2), rng.uniform(0, 6.28), 1 / k) for k in range(1, 7)]
    return np.asarray(sum(a * np.sin(f[0] * x + f[1] * y + p) for f, p, a in waves) / 1.5)


def stripe(row: int, rows: int, width: int, height: int) -> tuple[Array, dict[str, Array]]:
    x = ((np.arange(width) + 0.5) / width).astype("f4")[None, :]
    y = ((np.arange(row, row + rows) + 0.5) / height).astype("f4")[:, None]
    rng = np.random.default_rng(row)

    def noise() -> Array:
        return rng.standard_normal((rows, width), dtype=np.float32)

    land = (x - 0.5) ** 2 + (y - 0.5) ** 2 < 0.22
    crop = np.clip(90 * field(x, y, 6) + 70 * (x - 0.45), -50, 85)
    crop = np.where(crop > 0, np.clip(crop + 12 * noise(), 0, 100), 0).round()
    paddy = (crop * np.clip(2 * (y - 0.5) + 0.3 * field(x, y, 7), 0, 1)).round()
    return land, {
        "temperature": 2 + 20 * y + 3 * field(x, y, 1) + 0.2 * noise(),
        "precipitation": np.clip(250 + 900 * y + 500 * x + 200 * field(x, y, 2) + 5 * noise(), 30, None),
        "clay": np.clip(240 + 90 * field(x, y, 3) + 15 * noise(), 10, 700),
        "ph": np.clip(82 - 28 * y + 5 * field(x, y, 4) + noise(), 40, 95),
        "soc": np.clip(130 + 50 * field(x, y, 5) + 12 * noise(), 10, 900),
        "upland": crop - paddy, "paddy": paddy,
    }


def write_regions(path: Path, span_y: float, split: int = 1) -> None:
    """A 6 x 5 partition with shared wavy borders, 8,000 vertices a region; or each cut split x split, in like detail."""
    t = np.linspace(0, 1, 2000 // split + 1)[:-1]
    features = []
    for j in range(5 * split):
        for i in range(6 * split):
            u = np.concatenate([i + t, i + 1 + 0 * t, i + 1 - t, i + 0 * t]) / (6 * split)
            v = np.concatenate([j + 0 * t, j + t, j + 1 + 0 * t, j + 1 - t]) / (5 * split)
            x = u + 0.02 * np.sin(np.pi * u) * (np.sin(40 * v) + 0.05 * np.sin(900 * v))
            y = v + 0.02 * np.sin(np.pi * v) * (np.sin(37 * x) + 0.05 * np.sin(800 * x))
            ring = np.c_[WEST + x * SPAN_M, NORTH - y * span_y].round(2).tolist()
            features.append({"properties": {"name": f"R{j}-{i}"},
                             "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]}})
    schema = {"geometry": "Polygon", "properties": {"name": "str"}}
    path.unlink(missing_ok=True)
    with fiona.open(path, "w", driver="GPKG", schema=schema, crs_wkt=rasterio.CRS.from_proj4(ALBERS).to_wkt()) as out:
        out.writerecords(features)


def main(folder: Path, width: int = 6144, height: int = 4096) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    cell = SPAN_M / width
    files = {
        name: rasterio.open(folder / f"{name}.tif", "w", driver="GTiff", width=width, height=height, count=1,
                            dtype=dtype, nodata=nodata, crs=ALBERS, transform=from_origin(WEST, NORTH, cell, cell),
                            tiled=True, blockxsize=TILE, blockysize=TILE, compress="deflate", zlevel=4,
                            predictor=3 if dtype == "float32" else 2, bigtiff="if_safer")
        for name, (dtype, nodata) in LAYERS.items()
    }
    for row in range(0, height, TILE):
        rows = min(TILE, height - row)
        land, values = stripe(row, rows, width, height)
        for name, (dtype, nodata) in LAYERS.items():
            files[name].write(np.where(land, values[name], nodata).astype(dtype), 1, window=Window(0, row, width, rows))
    for file in files.values():
        file.close()
    write_regions(folder / "regions.gpkg", cell * height)
    write_regions(folder / "regions-3000.gpkg", cell * height, split=10)
    (folder / "regions-3000.toml").write_text(CONFIG.replace("regions.gpkg", "regions-3000.gpkg"))
    (folder / "everything.toml").write_text(CONFIG.partition("[output]")[0])
    (folder / "run.toml").write_text(CONFIG)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
