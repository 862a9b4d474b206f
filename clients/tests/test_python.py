import runpy

import gridsoc
import pytest
from conftest import CHINA, CLIENTS, totals


def test_china_has_the_command_lines_totals(china_totals, tmp_path):
    stages = set()
    result = gridsoc.run(CHINA / "run.toml", tmp_path / "out", progress=lambda stage, done, total: stages.add(stage))
    rows = result.table.query("level == 'total'")
    assert dict(zip(zip(rows.land, rows.quantity), rows.value)) == china_totals
    assert result.maps["potential_cropland"].exists()
    assert {"planning", "computing"} <= stages


def test_kept_fields_stay_text(coded_run, tmp_path):
    table = gridsoc.run(coded_run, tmp_path / "out").table
    assert (table.code[0], table.city[0]) == ("0410", "+Town")
    assert table.sd.dtype == float


def test_a_wrong_unit_raises_with_its_code_and_key(sample):
    with pytest.raises(gridsoc.GridSocError) as caught:
        gridsoc.check(sample / "run.toml", set={"inputs.temperature.unit": "K"})
    assert (caught.value.code, caught.value.key) == ("many-impossible-values", "inputs.temperature")


def test_an_interrupt_leaves_no_result(sample, tmp_path):
    def interrupt(stage, done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gridsoc.run(sample / "run.toml", tmp_path / "out", progress=interrupt)
    assert list(tmp_path.iterdir()) == []


def test_a_missing_program_has_a_code(sample, monkeypatch):
    monkeypatch.setattr(gridsoc, "executable", str(sample / "absent"))
    with pytest.raises(gridsoc.GridSocError) as caught:
        gridsoc.check(sample / "run.toml")
    assert caught.value.code == "program-not-found"


def test_a_study_has_a_column_for_each_choice(sample, tmp_path):
    assert "qin" in set(gridsoc.study(sample / "study.toml", tmp_path / "out").table["method"])


def test_the_example_draws_its_figure(sample, monkeypatch):
    monkeypatch.chdir(sample)
    runpy.run_path(str(CLIENTS / "python/example.py"))
    assert (sample / "potential-python.png").stat().st_size > 0
    assert totals("out/python")["cropland", "existing"] == totals("expected")["cropland", "existing"]
    assert list(sample.glob("gridsoc-*")) == []
