import subprocess

from conftest import CHINA, CLIENTS, totals


def r(code, *arguments):
    command = ["Rscript", "-e", "given <- commandArgs(TRUE)", "-e", " ".join(code.split()), *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def test_china_has_the_command_lines_totals(china_totals, tmp_path):
    printed = r(
        """result <- gridsoc::run(given[1], given[2]);
        stopifnot(file.exists(result$maps[["potential_cropland"]]));
        with(subset(result$table, level == "total"), writeLines(sprintf("%s %s %.10g", land, quantity, value)))""",
        CHINA / "run.toml", tmp_path / "out",
    )
    rows = [line.split() for line in printed.splitlines()]
    assert {(land, quantity): float(value) for land, quantity, value in rows} == china_totals


def test_kept_fields_stay_text(coded_run, tmp_path):
    code = "table <- gridsoc::run(given[1], given[2])$table; cat(table$code[1], table$city[1], class(table$sd))"
    assert r(code, coded_run, tmp_path / "out") == "0410 +Town numeric"


def test_a_wrong_unit_is_a_condition_with_its_code_and_key(sample):
    printed = r(
        """tryCatch(gridsoc::check(given[1], set = list(inputs.temperature.unit = "K")),
        gridsoc_error = function(error) cat(error$code, error$key))""",
        sample / "run.toml",
    )
    assert printed == "many-impossible-values inputs.temperature"


def test_a_study_has_a_column_for_each_choice(sample, tmp_path):
    assert r("cat(gridsoc::study(given[1], given[2])$table$method[1])", sample / "study.toml", tmp_path / "out") == "qin"


def test_the_example_draws_its_figure(sample):
    subprocess.run(["Rscript", CLIENTS / "r/example.R"], cwd=sample, check=True)
    assert (sample / "potential-r.png").stat().st_size > 0
    assert totals(sample / "out/r")["cropland", "existing"] == totals(sample / "expected")["cropland", "existing"]
