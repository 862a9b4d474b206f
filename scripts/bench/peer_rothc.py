"""peer_rothc.py INPUTS OUT: the benchmark's GSOCseq job as a tuned Numba script. It checks nothing, and makes no table."""
import sys
from concurrent.futures import ThreadPoolExecutor
from math import exp
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from numba import njit, prange
from numpy.typing import NDArray

Array = NDArray[Any]
Pools = tuple[float, float, float, float]

COARSER = 10
# What the central, low and high runs multiply carbon, clay, temperature and rain by.
FACTORS = np.array([[1, 1, 1, 1], [0.8, 0.9, 1.02, 0.95], [1.2, 1.1, 0.98, 1.05]])
compiled = njit(cache=True, fastmath=True, error_model="numpy")


@compiled
def set_rates(weather: Array, first: int, factors: Array, cover: Array, greatest: float, land: float, rates: Array) -> None:
    december = greatest / 1.8 if cover[11] > 0.8 else greatest
    deficit = 0.0
    for month in range(12):
        deficit = max(deficit - factors[3] * weather[1, first + month] + weather[2, first + month], 0.0)
        if month > 0:
            deficit = min(deficit, greatest / 1.8 if cover[month] > 0.8 else greatest)
        moisture = min(max(0.2 + 0.8 * (december - deficit) / (0.556 * december), 0.2), 1.0)
        celsius = factors[2] * weather[0, first + month]
        warmth = 47.9 / (1 + exp(106 / (celsius + 18.3))) if celsius > -18.3 else 0.0
        rates[month] = warmth * moisture * cover[month] * land / 12


@compiled
def npp(weather: Array, first: int, factors: Array) -> float:
    degrees, rain = 0.0, 0.0
    for month in range(first, first + 12):
        degrees += weather[0, month]
        rain += weather[1, month]
    return min(1 / (1 + exp(1.315 - 0.119 * factors[2] * degrees / 12)), 1 - exp(-0.000664 * factors[3] * rain))


@compiled
def advance(pools: Pools, rates: Array, months: int, kept: float, yearly: float, to_dpm: float) -> Pools:
    dpm, rpm, bio, hum = pools
    for month in range(months):
        rate = rates[month]
        stays = kept * rate * (10 * dpm + 0.3 * rpm + 0.66 * bio + 0.02 * hum)
        dpm += yearly / 12 * to_dpm - 10 * rate * dpm
        rpm += yearly / 12 * (1 - to_dpm) - 0.3 * rate * rpm
        bio += 0.46 * stays - 0.66 * rate * bio
        hum += 0.54 * stays - 0.02 * rate * hum
    return dpm, rpm, bio, hum


@compiled
def one_cell(weather: Array, means: Array, soc: float, clay: float, land: int, cover: Array, rates: Array, out: Array) -> None:
    """For each run: the stock at the start, the final stock, and the part of that which comes from the input."""
    ratio = 0.67 if land == 3 or land == 5 else 1.44
    to_dpm, factor, inert = ratio / (1 + ratio), 0.4 if land == 13 else 1.0, 0.049 * soc ** 1.139
    usual_npp = 0.0
    for year in range(20):
        usual_npp += npp(weather, 12 * year, FACTORS[0]) / 20
    for run in range(3):
        factors = FACTORS[run]
        own_clay = factors[1] * clay
        greatest = (20 + 1.3 * own_clay - 0.01 * own_clay ** 2) * 30 / 23
        kept = 1 / (1 + 1.67 * (1.85 + 1.6 * exp(-0.0786 * own_clay)))
        set_rates(means, 0, FACTORS[0], cover, greatest, factor, rates)
        unit = (to_dpm / 10, (1 - to_dpm) / 0.3, 0.46 * kept / (1 - kept) / 0.66, 0.54 * kept / (1 - kept) / 0.02)
        size = (factors[0] * soc - inert) / sum(unit)
        steady = size * rates.sum()
        pools = (size * unit[0], size * unit[1], size * unit[2], size * unit[3])
        mean_input = 0.0
        for year in range(20, 40):
            yearly = steady * npp(weather, 12 * year, factors) / usual_npp
            mean_input += yearly / 20
            set_rates(weather, 12 * year, factors, cover, greatest, factor, rates)
            pools = advance(pools, rates, 11, kept, yearly, to_dpm)
        out[run, 0] = sum(pools) + inert
        set_rates(means, 12, factors, cover, greatest, factor, rates)
        added = (0.0, 0.0, 0.0, 0.0)
        for year in range(20):
            pools = advance(pools, rates, 12 if year < 19 else 11, kept, 0.0, to_dpm)
            added = advance(added, rates, 12 if year < 19 else 11, kept, mean_input, to_dpm)
        out[run, 1] = sum(pools) + sum(added) + inert
        out[run, 2] = sum(added)


@compiled
def between(cell: int, count: int) -> tuple[int, int, float]:
    place = min(max((cell + 0.5) / COARSER - 0.5, 0.0), count - 1.0)
    return int(place), min(int(place) + 1, count - 1), place - int(place)


@njit(cache=True, fastmath=True, error_model="numpy", parallel=True)
def all_cells(climate: Array, soc: Array, clay: Array, land: Array, cover: Array) -> Array:
    """The climate is by row, column, quantity and month, so that a cell's months lie together."""
    out = np.empty((*soc.shape, 3, 3))
    for row in prange(soc.shape[0]):
        above, below, down = between(row, climate.shape[0])
        line = (1 - down) * climate[above] + down * climate[below]
        weather, means, rates = np.empty((3, 480)), np.empty((3, 24)), np.empty(12)
        for column in range(soc.shape[1]):
            left, right, across = between(column, climate.shape[1])
            means[:] = 0
            for quantity in range(3):
                for month in range(480):
                    weather[quantity, month] = (1 - across) * line[left, quantity, month] + across * line[right, quantity, month]
                for year in range(40):
                    for month in range(12):
                        means[quantity, year // 20 * 12 + month] += weather[quantity, 12 * year + month] / 20
            one_cell(weather, means, soc[row, column], clay[row, column], land[row, column], cover[row, column], rates,
                     out[row, column])
    return out


def products(runs: Array) -> dict[str, Array]:
    def stock(run: int, gain: float) -> Array:
        return np.asarray(runs[..., run, 1] + gain * runs[..., run, 2])

    def within(values: Array, low: float, high: float) -> Array:
        return np.where((values >= low) & (values <= high), values, -9999)

    start, usual = runs[..., 0, 0], stock(0, 0)
    of_start = 50 * (runs[..., 2, 0] - runs[..., 1, 0]) / start
    of_usual = 50 * (stock(2, 0) - stock(1, 0)) / usual
    of_improved = 50 * (stock(2, 0.25) - stock(1, -0.05)) / stock(0, 0.1)
    maps = {"T0_": start}
    percents = {"T0": of_start, "BAU": of_usual, "SSM": of_improved}
    for name, gain in ("BAU", 0), ("SSM1", 0.05), ("SSM2", 0.1), ("SSM3", 0.2):
        final = stock(0, gain)
        spread = final * (of_improved if gain else of_usual)
        maps |= {f"finalSOC_{name}_": final, f"AbsDiff_{name}_": within(final - start, -80, 80),
                 f"ASR_{name}_": within((final - start) / 20, -4, 4)}
        percents[f"ASR_{name}"] = np.hypot(spread, of_start * start) / (final + start)
        if gain:
            maps |= {f"RelDiff_{name}_": within(final - usual, 0, 80), f"RSR_{name}_": within((final - usual) / 20, 0, 4)}
            percents[f"RSR_{name}"] = np.hypot(spread, of_usual * usual) / (final + usual)
    return maps | {f"{name}_Uncertainty": within(values, 0, 200) for name, values in percents.items()}


def main(inputs: Path, out: Path) -> None:
    def read(name: str) -> Array:
        with rasterio.open(inputs / f"{name}.tif") as file:
            return np.asarray(file.read())

    def write(name: str, values: Array) -> None:
        with rasterio.open(out / f"XXX_GSOCseq_{name}Map030.tif", "w", **profile) as file:
            file.write(values.astype("float32"), 1)

    with rasterio.open(inputs / "soc.tif") as like:
        profile = like.profile | {"nodata": -9999, "zlevel": 1}
    climate = np.stack([0.1 * read("temperature"), 1.0 * read("rain"), 0.1 * read("pet")]).transpose(2, 3, 0, 1).copy()
    maps = products(all_cells(climate, read("soc")[0], read("clay")[0], read("land")[0], read("cover").transpose(1, 2, 0).copy()))
    with ThreadPoolExecutor() as pool:
        list(pool.map(write, maps.keys(), maps.values()))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
