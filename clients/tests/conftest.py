"""scripts/test-clients.sh builds and installs what these tests use, and names it in GRIDSOC and GRIDSOC_PLUGIN."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

CLIENTS = Path(__file__).parents[1]
CHINA = CLIENTS.parents[1] / "shared/data/china"


def gridsoc_command(*arguments):
    subprocess.run([os.environ["GRIDSOC"], *map(str, arguments)], check=True, capture_output=True)


def totals(folder):
    with open(Path(folder) / "results.csv", encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["level"] == "total" and not row["scenario"]]
    assert rows
    return {(row["land"], row["quantity"]): float(row["value"]) for row in rows}


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The synthetic sample and the command line's result, in a folder whose name a shell or XML would trip on."""
    folder = tmp_path_factory.mktemp("sample") / "土壤 $(x) & 'y'"
    gridsoc_command("init", folder, "--sample")
    gridsoc_command("run", folder / "run.toml", "--out", folder / "expected")
    return folder


@pytest.fixture(scope="session")
def coded_run(sample):
    """A run of one district, whose tables keep a code with a leading zero, and a city that starts like a formula."""
    districts = json.loads((sample / "districts.geojson").read_text(encoding="utf-8"))
    for feature in districts["features"]:
        feature["properties"].update(code="0410", city="+Town")
    (sample / "coded.geojson").write_text(json.dumps(districts), encoding="utf-8")
    regions = 'path = "coded.geojson"\nonly = ["East Plain"]\nkeep = ["code", "city"]'
    (sample / "coded.toml").write_text(f'extends = "run.toml"\n[output]\nreport = false\n[regions]\n{regions}\n')
    return sample / "coded.toml"


@pytest.fixture(scope="session")
def china_totals(tmp_path_factory):
    if not CHINA.exists():
        pytest.skip("The shared data are absent.")
    folder = tmp_path_factory.mktemp("china") / "expected"
    gridsoc_command("run", CHINA / "run.toml", "--out", folder)
    return totals(folder)
