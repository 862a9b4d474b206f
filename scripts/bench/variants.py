"""Run files that extend one of the benchmark's."""
from pathlib import Path

MANAGED = """\
[inputs]
soc_stock = { error = "20%" }
clay = { error = "15%" }
temperature = { error = 0.5 }
precipitation = { error = "10%" }

[[scenario]]
name = "straw"
added_input = 0.8

[[scenario]]
name = "cover"
gain = "15%"
cover = 0.6

[[scenario]]
name = "warmer"
temperature_add = 1.5
"""

# As shared/data/china-10km/correlated.toml has them.
DRAWS = """\
[inputs]
precipitation = { error = "10%" }
clay = { error = "25%", correlation = { range_km = 40, nugget = 0.3 } }
ph = { correlation = { range_km = 40, nugget = 0.3 } }
soc = { error = "30%", correlation = { range_km = 40, nugget = 0.3 } }

[uncertainty]
correlation = { range_km = 300, shared = 0.1 }
draws = 1000
"""

STUDY = """\
[vary.model]
newer = {}
shallow = { model = { depth_cm = 20 } }

[vary.warmth]
now = {}
warm = { inputs = { temperature = { add = 2 } } }

[vary.rain]
now = {}
dry = { inputs = { precipitation = { multiply = 0.9 } } }
"""

LONG_SCENARIOS = "[output]\nmaps = []\n" + "".join(
    f'[[scenario]]\nname = "s{i}"\nmodel = "first-order"\nyears = 200\ninput = {2 + i / 10}\nk1 = 0.2\nk2 = 0.01\n'
    for i in range(20))


def extended(base: Path, folder: Path, name: str, keys: str) -> Path:
    path = folder / f"{name}.toml"
    path.write_text(f"extends = '{base}'\n{keys}")
    return path
