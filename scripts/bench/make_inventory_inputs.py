"""Writes five synthetic maps of land use and one of soil groups beside the benchmark's stack, and a run file for their tables."""
from pathlib import Path

import numpy as np
import rasterio

from make_inputs import field

YEARS = (2000, 2005, 2010, 2015, 2020)
RUN_FILE = """\
[model]
name = "ipcc2019"

[inputs]
land_cover = { path = "land_*.tif", preset = "worldcover" }
soil_group = { path = "soil_group.tif" }
temperature = { path = "temperature.tif", unit = "degC" }
precipitation = { path = "precipitation.tif", unit = "mm" }
pet = { value = 900, unit = "mm" }

[regions]
path = "regions.gpkg"
name = "name"

[output]
maps = []
report = false
"""


def main(stack: Path) -> None:
    """The classes lie in patches with ragged edges, and 2 % of the cells change at random from each map to the next."""
    with rasterio.open(stack / "upland.tif") as template:
        profile, is_sea = template.profile, template.read(1) == template.nodata
    height, width = is_sea.shape
    x, y = np.linspace(0, 8, width, dtype="f4")[None, :], np.linspace(0, 8, height, dtype="f4")[:, None]
    random = np.random.default_rng(1)

    def write(name: str, codes: np.typing.NDArray[np.uint8]) -> None:
        with rasterio.open(stack / name, "w", **profile) as out:
            out.write(np.where(is_sea, profile["nodata"], codes).astype("uint8"), 1)

    classes = np.array([10, 20, 30, 40, 50, 60], "uint8")
    ragged = field(x, y, 8) + 0.15 * random.standard_normal(is_sea.shape, dtype=np.float32)
    use = classes[np.digitize(ragged, [-0.5, -0.3, 0, 0.8, 1.1])]
    for year in YEARS:
        write(f"land_{year}.tif", use)
        changes = random.random(is_sea.shape, dtype=np.float32) < 0.02
        use[changes] = random.choice(classes, int(changes.sum()))
    write("soil_group.tif", np.array([1, 8, 11, 13, 18], "uint8")[np.digitize(field(x / 3, y / 3, 9), [-0.6, -0.1, 0.2, 0.5])])
    (stack / "inventory.toml").write_text(RUN_FILE)
