"""Prints tests/GridSoc.Tests/Science/synthetic-gsocseq.csv: synthetic cells, computed by peer_rothc.py and not by GridSoc."""
import numpy as np
from peer_rothc import Array, one_cell

# Stock in t/ha, clay in %, FAO's class, mean temperature in degC, and mean monthly rain in mm.
CELLS = [
    (45, 23, 2, 9, 55), (80, 8, 2, 3, 40), (30, 55, 2, 16, 25), (60, 30, 13, 15, 110), (38, 18, 13, 12, 70),
    (95, 15, 3, 1, 45), (52, 40, 3, 11, 90), (22, 12, 2, 14, 15), (70, 27, 2, -4, 35), (41, 35, 2, 7, 130),
]
COVER = np.array([1, 1, 0.9, 0.7, 0.6, 0.6, 0.6, 0.6, 0.7, 0.9, 1, 1])


def weather_of(celsius: float, rain_mm: float) -> Array:
    """Temperature, rain and evapotranspiration for 40 years, with seasons, a trend, and wet and dry years."""
    month = np.arange(480)
    season = -np.cos(month * np.pi / 6)
    rain = rain_mm * (1 + 0.5 * season + 0.3 * np.sin(month / 7))
    return np.array([celsius + 9 * season + month / 400, rain, 60 + 45 * season])


def main() -> None:
    runs = [f"{run}_{value}" for run in ("central", "low", "high") for value in ("start", "usual", "from_input")]
    print(",".join(["soc", "clay", "class", "celsius", "rain_mm", *runs]))
    for soc, clay, land, celsius, rain_mm in CELLS:
        weather = weather_of(celsius, rain_mm)
        means = weather.reshape(3, 2, 20, 12).mean(axis=2).reshape(3, 24)
        results = np.empty((3, 3))
        one_cell(weather, means, float(soc), float(clay), land, COVER, np.empty(12), results)
        print(",".join(f"{number:.10g}" for number in (soc, clay, land, celsius, rain_mm, *results.ravel())))


if __name__ == "__main__":
    main()
