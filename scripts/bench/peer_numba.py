#!/usr/bin/python3
"""The benchmark job as an expert would script it: peer_numba.py INPUT_DIR OUT_DIR.

A fused Numba kernel, one thread per core, tiles without cropland skipped, fast DEFLATE.
It does less than GridSoc: regions by cell centre, no checks, no uncertainty in the table.
Needs python3-rasterio, python3-numba and python3-fiona.
"""
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from math import exp, sqrt
from pathlib import Path
from typing import Any

import fiona
import numba
import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.features import rasterize
from rasterio.windows import Window

Array = NDArray[Any]

INPUTS = ["temperature", "precipitation", "clay", "ph", "soc"]
MAPS = ["existing_cropland", "saturation_cropland", "potential_cropland", "potential_cropland_sd"]
NODATA = -9999.0


@numba.njit(nogil=True, fastmath=True, cache=True)
def evaluate(temp: Array, prec: Array, clay: Array, ph10: Array, soc: Array,
             upland: Array, paddy: Array, zone: Array, out: Array, sums: Array) -> None:
    for i in range(temp.size):
        if upland[i] == 255 or upland[i] + paddy[i] == 0 or temp[i] == NODATA:
            continue
        fu, fp = upland[i] * 0.01, paddy[i] * 0.01
        t, w, c, ph, conc = temp[i], prec[i] * 0.01, clay[i] * 0.1, ph10[i] * 0.1, soc[i] * 0.1
        volume = conc / 5.8 / 0.244 + (100 - conc / 5.8) / 1.64
        existing = conc * 3 * 100 / volume
        d_existing = existing * 100 / 1.64 / volume
        ut, uw, uc = 167.6 * exp(-0.026 * t), -118.1 * exp(-0.373 * w), -50.4 * exp(-0.110 * c)
        pt, pw, pc = 126.7 * exp(-0.015 * t), -152.7 * exp(-0.349 * w), -44.2 * exp(-0.054 * c)
        su, sp = max(0.0, ut + uw + uc - 3.9 * ph - 24.9), max(0.0, pt + pw + pc - 10.4 * ph + 42.7)
        a, b = fu / (fu + fp), fp / (fu + fp)
        saturation = a * su + b * sp
        variance = (((a * 0.026 * ut + b * 0.015 * pt) * t) ** 2 + ((a * 0.373 * uw + b * 0.349 * pw) * w) ** 2
                    + ((a * 0.110 * uc + b * 0.054 * pc) * c) ** 2 + ((a * 3.9 + b * 10.4) * ph) ** 2 + d_existing ** 2)
        out[0, i], out[1, i], out[2, i], out[3, i] = existing, saturation, saturation - existing, 0.05 * sqrt(variance)
        z = zone[i]
        sums[z, 0] += fu
        sums[z, 1] += fu * existing
        sums[z, 2] += fu * su
        sums[z, 3] += fp
        sums[z, 4] += fp * existing
        sums[z, 5] += fp * sp


def main(source: Path, target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    with fiona.open(source / "regions.gpkg") as layer:
        regions = [(f["properties"]["name"], f["geometry"]) for f in layer]
    grid = rasterio.open(source / "upland.tif")
    profile = grid.profile | dict(dtype="float32", nodata=NODATA, predictor=1, zlevel=1, sparse_ok=True,
                                  bigtiff="if_safer", num_threads="all_cpus")
    maps = [(rasterio.open(target / f"{name}.tif", "w", **profile), threading.Lock()) for name in MAPS]
    zones = rasterize([(r[1], i + 1) for i, r in enumerate(regions)], grid.shape, transform=grid.transform, dtype="uint8")
    local = threading.local()

    def read(name: str, window: Window) -> Array:
        return np.ravel(local.files[name].read(1, window=window))

    def tile(window: Window) -> Array:
        if not hasattr(local, "files"):
            local.files = {n: rasterio.open(source / f"{n}.tif", sharing=False) for n in INPUTS + ["upland", "paddy"]}
        upland, paddy, sums = read("upland", window), read("paddy", window), np.zeros((len(regions) + 1, 6))
        if ((upland != 255) & ((upland | paddy) > 0)).any():
            out = np.full((4, upland.size), NODATA, "f4")
            temp, prec, clay, ph10, soc = (read(name, window) for name in INPUTS)
            evaluate(temp, prec, clay, ph10, soc, upland, paddy, zones[window.toslices()].ravel(), out, sums)
            for (file, lock), values in zip(maps, out):
                with lock:
                    file.write(values.reshape(window.height, window.width), 1, window=window)
        return sums

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sums = sum(pool.map(tile, [w for _, w in grid.block_windows(1)])) * grid.res[0] * grid.res[1] / 1e4
    for file, _ in maps:
        file.close()
    header = "region,upland_ha,upland_existing_mg,upland_saturation_mg,paddy_ha,paddy_existing_mg,paddy_saturation_mg"
    rows = [",".join([r[0], *map(str, row)]) for r, row in zip(regions, sums[1:])]
    (target / "regions.csv").write_text("\n".join([header, *rows]) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
