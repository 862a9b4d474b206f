"""A synthetic square of cropland, under 40 years of monthly weather on a grid ten times coarser."""
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.transform import from_origin

COARSER = 10
RUN_FILE = """[model]
name = "gsocseq"

[inputs]
soc_stock = { path = "soc.tif", unit = "t/ha" }
clay = { path = "clay.tif", unit = "%" }
land_cover = { path = "land.tif", preset = "gsocseq" }
cover = { path = "cover.tif", unit = "factor" }
temperature = { path = "temperature.tif", unit = "degC", scale = 0.1, start = "1981-01" }
precipitation = { path = "rain.tif", unit = "mm", start = "1981-01" }
pet = { path = "pet.tif", unit = "mm", scale = 0.1, start = "1981-01" }

[rothc]
country = "XXX"

[output]
overviews = false
report = false
"""


def write(path: Path, bands: NDArray[Any], dtype: str, metres: int) -> None:
    count, height, width = bands.shape
    with rasterio.open(path, "w", driver="GTiff", width=width, height=height, count=count, dtype=dtype, crs="EPSG:6933",
                       transform=from_origin(0, 5e6, metres, metres), compress="deflate", interleave="band",
                       tiled=True, blockxsize=128, blockysize=128) as out:
        out.write(bands.astype(dtype))


def main(folder: Path, side: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(1)
    fine, coarse = (1, side, side), (480, side // COARSER, side // COARSER)
    write(folder / "soc.tif", random.uniform(25, 90, fine), "float32", 1000)
    write(folder / "clay.tif", random.uniform(5, 45, fine), "float32", 1000)
    write(folder / "land.tif", random.choice([2, 2, 2, 3, 13], fine), "uint8", 1000)
    write(folder / "cover.tif", 1 - 0.4 * random.integers(0, 8, (12, side, side)) / 7, "float32", 1000)
    summer = -np.cos(2 * np.pi * np.arange(480) / 12).reshape(-1, 1, 1)
    celsius = np.linspace(4, 13, coarse[1]).reshape(-1, 1) + 10 * summer + random.normal(0, 1, coarse)
    write(folder / "temperature.tif", 10 * celsius, "int16", 1000 * COARSER)
    write(folder / "rain.tif", (60 + 25 * summer) * random.gamma(4, 1 / 4, coarse), "int16", 1000 * COARSER)
    write(folder / "pet.tif", 10 * np.maximum(5, 15 + 4.5 * celsius), "int16", 1000 * COARSER)
    (folder / "run.toml").write_text(RUN_FILE)


def same_products(ours: Path, theirs: Path) -> None:
    names = [path.name for path in theirs.glob("*.tif")]
    for name in names:
        with rasterio.open(ours / name) as first, rasterio.open(theirs / name) as second:
            if not np.allclose(first.read(1), second.read(1), rtol=1e-4, atol=1e-4):
                raise SystemExit(f"{name} differs between GridSoc and Numba.")
    print(f"  The {len(names)} maps agree.")
