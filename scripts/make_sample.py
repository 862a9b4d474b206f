#!/usr/bin/python3
"""Write the synthetic sample province into sample-rasters/ and the synthetic tables into data/.

Every value is made up. Needs Debian's python3-rasterio, python3-fiona and python3-scipy.
"""
import csv
import json
from pathlib import Path
from typing import Any, Iterable

import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.features import shapes
from rasterio.transform import from_origin
from rasterio.warp import transform

Array = NDArray[Any]

ROOT = Path(__file__).resolve().parent.parent
RASTERS, TABLES = ROOT / "sample-rasters", ROOT / "data"
UTM, WGS84 = "EPSG:32650", "EPSG:4326"
WEST, NORTH, WIDTH_KM, HEIGHT_KM = 350_000, 3_800_000, 300, 240
DISTRICTS = {  # name: east and south of the corner in km, group, irrigation in mm
    "North Hills": (85, 60, "Uplands", 60), "Dry Plateau": (60, 135, "Uplands", 180),
    "East Plain": (215, 70, "Plains", 140), "Central Plain": (150, 110, "Plains", 120),
    "River Bend": (135, 180, "Lowlands", 260), "Lake District": (225, 160, "Lowlands", 320),
}


def field(x: Array, y: Array, seed: int, roughness: float = 1.0) -> Array:
    """A smooth field of about -1..1, over kilometres."""
    rng = np.random.default_rng(seed)
    total = np.zeros_like(x)
    for k in range(1, 41):
        turn, phase = rng.uniform(0, 2 * np.pi, 2)
        total = total + np.sin((np.cos(turn) * x + np.sin(turn) * y) * 0.018 * 1.1 ** k + phase) / 1.1 ** (k / (1.3 * roughness))
    return total / 3


def elevation(x: Array, y: Array) -> Array:
    return np.asarray(30 + 1100 * np.clip(0.85 - x / 330 - y / 420 + 0.14 * field(x, y, 1), 0, None) ** 1.6)


def temperature(x: Array, y: Array) -> Array:
    return 14.2 + y / 90 - 0.0062 * elevation(x, y)


def river(x: Array, y: Array) -> Array:
    """1 on the flood plain, fading to 0."""
    return np.asarray(np.exp(-((y - 185 + 0.12 * x - 14 * np.sin(x / 28)) / 30) ** 2))


def kilometres(crs: str, west: float, north: float, size: float, width: int, height: int) -> tuple[Array, Array]:
    columns, rows = np.meshgrid(np.arange(width) + 0.5, np.arange(height) + 0.5)
    x, y = transform(crs, UTM, (west + columns * size).ravel(), (north - rows * size).ravel())
    return (np.reshape(x, rows.shape) - WEST) / 1000, (NORTH - np.reshape(y, rows.shape)) / 1000


def write(name: str, values: Array, dtype: str, crs: str, west: float, north: float, size: float) -> None:
    bands = values.reshape(-1, *values.shape[-2:])
    count, height, width = bands.shape
    with rasterio.open(RASTERS / name, "w", driver="GTiff", width=width, height=height, count=count, dtype=dtype,
                       crs=crs, transform=from_origin(west, north, size, size), nodata=255 if dtype == "uint8" else -9999,
                       compress="deflate", predictor=2) as out:
        out.write(bands.round(2 if dtype == "float32" else 0).astype(dtype))
        out.update_tags(TIFFTAG_IMAGEDESCRIPTION="Synthetic GridSoc sample: not observations")


def write_table(path: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", newline="") as out:
        csv.writer(out, lineterminator="\n").writerows([header.split(","), *rows])


def write_rasters() -> None:
    climate = (WGS84, 115.2, 34.5, 1 / 24)
    x, y = kilometres(*climate, 88, 60)
    write("temperature.tif", temperature(x, y), "float32", *climate)
    write("precipitation.tif", 430 + 2.2 * y + 0.9 * x + 50 * field(x, y, 2, 0.5), "int16", *climate)

    soil = (UTM, WEST, NORTH, 1000)
    x, y = kilometres(*soil, WIDTH_KM, HEIGHT_KM)
    lake = np.hypot((x - 228) / 1.6, y - 158) < 9 + 3 * field(x, y, 9)
    write("elevation.tif", elevation(x, y), "int16", *soil)
    write("clay.tif", np.where(lake, -9999, 190 + 130 * river(x, y) + 55 * field(x, y, 3)), "int16", *soil)
    write("ph.tif", np.where(lake, -9999, 81 - y / 11 - x / 60 + 3 * field(x, y, 4)), "int16", *soil)
    write("soc.tif", np.where(lake, -9999, 76 + 42 * river(x, y) + elevation(x, y) / 12 + 17 * field(x, y, 5)), "int16", *soil)

    cover = (UTM, WEST, NORTH, 500)
    x, y = kilometres(*cover, 2 * WIDTH_KM, 2 * HEIGHT_KM)
    farmed = 0.55 - elevation(x, y) / 520 + 0.4 * field(x, y, 6, 4) > 0
    wet = river(x, y) + y / 900 + 0.22 * field(x, y, 7, 4) > 0.6
    lake = np.hypot((x - 228) / 1.6, y - 158) < 10.5 + 3 * field(x, y, 9)
    write("land_cover.tif", np.select([lake, farmed & wet, farmed], [42, 11, 12], 21), "uint8", *cover)


def write_rothc() -> None:
    """Forty years of months on a coarse grid, in tenths as TerraClimate stores them, and a stock."""
    climate = (WGS84, 115.0, 34.75, 0.5)
    x, y = kilometres(*climate, 8, 6)
    months = np.arange(480).reshape(-1, 1, 1)
    summer = -np.cos(2 * np.pi * (months + 0.3) / 12)
    random = np.random.default_rng(11)
    celsius = temperature(x, y) + 13 * summer + months / 480 + random.normal(0, 1, months.shape)
    rain = (430 + 2.2 * y + 0.9 * x) / 12 * (1 + 0.8 * summer) * random.gamma(4, 1 / 4, months.shape)
    write("rothc/temperature.tif", 10 * celsius, "int16", *climate)
    write("rothc/precipitation.tif", rain, "int16", *climate)
    write("rothc/pet.tif", 10 * np.maximum(10, 15 + 4.5 * celsius), "int16", *climate)
    write("rothc/cover.tif", np.clip(0.6 + 0.4 * summer[:12] + y / 2000, 0, 1), "float32", *climate)

    soil = (UTM, WEST, NORTH, 2000)
    x, y = kilometres(*soil, WIDTH_KM // 2, HEIGHT_KM // 2)
    write("rothc/soc_stock.tif", 34 + 16 * river(x, y) + elevation(x, y) / 30 + 6 * field(x, y, 5), "int16", *soil)


def write_inventory() -> None:
    """Land use in three years, as towns grow, hills go back to forest and some fields to no-till; and WRB soil groups."""
    grid = (UTM, WEST, NORTH, 1000)
    x, y = kilometres(*grid, WIDTH_KM, HEIGHT_KM)
    height, wet = elevation(x, y), river(x, y)
    for step, year in enumerate((2000, 2010, 2020)):
        lake = np.hypot(x - 228, 1.4 * (y - 165)) < 16
        town = field(x, y, 21, 1.6) - height / 400 > 0.95 - 0.1 * step
        forest = height + 150 * field(x, y, 22, 1.4) > 430 - 45 * step
        grass = height + 120 * field(x, y, 23, 1.4) > 280 + 30 * step
        no_till = field(x, y, 24, 1.4) > 1.2 - 0.5 * step
        use = np.select([lake, town, forest, grass, wet > 0.55, no_till], [7, 6, 1, 2, 5, 4], 3)
        write(f"inventory/land_use_{year}.tif", use, "uint8", *grid)
    write("inventory/soil_group.tif", np.select([wet > 0.97, wet > 0.6, height > 350], [4, 3, 2], 1), "uint8", *grid)


def write_districts() -> None:
    x, y = kilometres(UTM, WEST, NORTH, 500, 2 * WIDTH_KM, 2 * HEIGHT_KM)
    bent_x, bent_y = x + 9 * field(x, y, 10, 0.7), y + 9 * field(x, y, 11, 0.7)
    nearest = np.argmin([np.hypot(bent_x - d[0], bent_y - d[1]) for d in DISTRICTS.values()], axis=0).astype("uint8")
    inside = np.hypot((bent_x - 150) / 132, (bent_y - 120) / 102) < 1
    features = []
    for polygon, index in shapes(nearest, inside, transform=from_origin(WEST, NORTH, 500, 500)):
        rings = [np.transpose(transform(UTM, WGS84, *np.transpose(ring))).round(5).tolist() for ring in polygon["coordinates"]]
        features.append({"type": "Feature", "properties": {"name": list(DISTRICTS)[int(index)]},
                         "geometry": {"type": "Polygon", "coordinates": rings}})
    collection = {"type": "FeatureCollection", "description": "Synthetic districts", "features": features}
    (RASTERS / "districts.geojson").write_text(json.dumps(collection, separators=(",", ":")) + "\n")
    write_table(RASTERS / "groups.csv", "region,group", [(name, d[2]) for name, d in DISTRICTS.items()])
    write_table(RASTERS / "irrigation.csv", "region,mm", [(name, d[3]) for name, d in DISTRICTS.items()])


def write_tables() -> None:
    rng = np.random.default_rng(1)
    rows = []
    for land, c in {"upland": (150, -0.03, -110, -0.35, -45, -0.1, -3.5, -12),
                    "paddy": (120, -0.02, -140, -0.33, -42, -0.06, -9, 46)}.items():
        for i in range(120):
            t, w, clay, ph = (round(rng.uniform(*span), 1) for span in [(4, 24), (450, 1600), (4, 55), (4.9, 8.3)])
            stock = c[0] * np.exp(c[1] * t) + c[2] * np.exp(c[3] * w / 100) + c[4] * np.exp(c[5] * clay) + c[6] * ph + c[7]
            rows.append((f"synthetic-{land}-{i + 1}", land, t, round(w), clay, ph, round(stock + rng.normal(0, 3), 1)))
    write_table(TABLES / "synthetic-sites.csv", "site,land,temperature_c,water_mm,clay_pct,ph,observed_t_ha", rows)

    x, y = rng.uniform(0, WIDTH_KM, 80), rng.uniform(0, HEIGHT_KM, 80)
    longitude, latitude = np.round(transform(UTM, WGS84, WEST + 1000 * x, NORTH - 1000 * y), 4)
    write_table(TABLES / "synthetic-stations.csv", "station,longitude,latitude,elevation_m,temperature_c",
                zip([f"synthetic-{i + 1}" for i in range(80)], longitude, latitude, elevation(x, y).round(),
                    (temperature(x, y) + rng.normal(0, 0.15, 80)).round(2)))

    k1, k2, start = 0.18, 0.015, 36
    write_table(TABLES / "synthetic-experiment.csv", "treatment,input_t_ha_yr,initial_t_ha,year,observed_t_ha", [
        (f"synthetic-{name}", a, start, year,
         round(a * k1 / k2 + (start - a * k1 / k2) * np.exp(-k2 * year) + rng.normal(0, 0.6), 2))
        for name, a in [("control", 1.2), ("nitrogen", 2.4), ("straw", 4.0), ("manure", 5.5)]
        for year in (10, 25) for _ in range(3)])


if __name__ == "__main__":
    write_rasters()
    write_rothc()
    write_inventory()
    write_districts()
    write_tables()
