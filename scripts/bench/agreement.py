"""Checks that the programs in a race gave the same answers. Each check stops the benchmark if they did not."""
import csv
from pathlib import Path

import numpy as np
import rasterio

MAPS = ["existing_cropland", "saturation_cropland", "potential_cropland", "potential_cropland_sd"]
COLUMNS = ["area_ha", "existing_t", "saturation_t"]


def report(what: str, worst: float, allowed: float) -> None:
    if not worst <= allowed:
        raise SystemExit(f"The answers differ: {what} by {worst:.2g}, past {allowed:g}.")
    print(f"  agrees: {what}, within {worst:.1g}")


def rows(folder: Path) -> dict[tuple[str, str], dict[str, str]]:
    with open(folder / "regions.csv", encoding="utf-8") as file:
        return {(row["name"], row["land"]): row for row in csv.DictReader(file)}


def same_maps(ours: Path, theirs: Path, who: str) -> None:
    """Cell by cell, so a cell that only one has is a difference of thousands."""
    differences = []
    for name in MAPS:
        with rasterio.open(ours / "maps" / f"{name}.tif") as a, rasterio.open(theirs / f"{name}.tif") as b:
            differences.append(np.abs(a.read(1) - b.read(1)).max())
    report(f"{who}'s maps (t/ha)", float(np.max(differences)), 0.001)


def same_regions(ours: Path, theirs: Path, who: str) -> None:
    """The peers give a border cell whole to one region, so a region is judged against the largest."""
    exact = rows(ours)
    with open(theirs / "regions.csv", encoding="utf-8") as file:
        table = list(csv.reader(file))[1:]
    # R writes NA for a region without cropland.
    peer = np.array([[0 if cell == "NA" else float(cell) for cell in row[1:]] for row in table])
    mine = np.array([[exact[row[0], land][column] for land in ("upland", "paddy") for column in COLUMNS] for row in table], float)
    report(f"{who}'s regions (relative)", float((np.abs(peer - mine) / mine.max(axis=0)).max()), 1e-3)
    total = np.array([exact["Total", land][column] for land in ("upland", "paddy") for column in COLUMNS], float)
    report(f"{who}'s totals (relative)", float(np.abs(peer.sum(axis=0) / total - 1).max()), 1e-5)


def same_total(a: Path, b: Path, allowed: float) -> None:
    one, other = rows(a)["Total", "cropland"], rows(b)["Total", "cropland"]
    report("the totals (relative)", max(abs(float(one[column]) / float(other[column]) - 1) for column in COLUMNS), allowed)
