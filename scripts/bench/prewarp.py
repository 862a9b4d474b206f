"""One run file as two jobs: as it is, and as gdalwarp for each layer followed by a run on the aligned copies."""
import json
import tomllib
from pathlib import Path
from typing import Any

import rasterio

from agreement import MAPS
from timing import Command


def toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)


def write(path: Path, run: dict[str, Any]) -> None:
    path.write_text("".join(f"{key} = {toml(value)}\n" for key, value in run.items()), encoding="utf-8")


def prepare(source: Path, resolution: float, direct: Path, aligned: Path, copies: Path) -> list[Command]:
    """Writes the two run files, and returns the gdalwarp commands. The source needs [grid] crs and bounds, and [regions]."""
    run = tomllib.loads(source.read_text(encoding="utf-8"))
    for table in [*run["inputs"].values(), run["regions"]]:
        table |= {key: str(source.resolve().parent / table[key]) for key in ("path", "groups", "table") if key in table}
    run["grid"]["resolution"] = resolution
    run["output"] = {"maps": MAPS, "overviews": False, "report": False}
    write(direct, run)

    commands: list[Command] = []
    for key, layer in run["inputs"].items():
        if "path" not in layer:
            continue
        # gdalwarp at its quickest: all cores, its approximate transformer, and no compression.
        method = "sum" if layer.get("unit") == "ha" else "average" if key in ("cropland", "upland", "paddy") else "bilinear"
        command: Command = ["gdalwarp", "-q", "-multi", "-wo", "NUM_THREADS=ALL_CPUS", "-co", "TILED=YES", "-ot", "Float32",
                            "-r", method, "-dstnodata", "-9999", "-t_srs", run["grid"]["crs"],
                            "-tr", str(resolution), str(resolution), "-te", *map(str, run["grid"]["bounds"])]
        with rasterio.open(layer["path"]) as raster:
            command += [] if raster.crs else ["-s_srs", "EPSG:4326"]
        command += ["-srcnodata", str(layer["nodata"][0])] if "nodata" in layer else []
        commands.append([*command, layer["path"], copies / f"{key}.tif"])
        layer["path"] = str(copies / f"{key}.tif")
    write(aligned, run)
    return commands
