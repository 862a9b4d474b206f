"""Runs GridSoc from Python. The program does all the computing: see docs/clients.md."""

import contextlib
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union

import pandas

from . import program, toml
from .program import Event, GridSocError

__all__ = ["run", "check", "study", "Result", "GridSocError", "GridSocWarning"]

PathLike = Union[str, "os.PathLike[str]"]
Config = Union[PathLike, Mapping[str, Any]]
Settings = Optional[Mapping[str, Any]]
Progress = Optional[Callable[[str, int, int], None]]

#: The program's file. By default, the variable GRIDSOC or the PATH gives it.
executable: Optional[str] = None


class GridSocWarning(UserWarning):
    """Something that the program asks you to check."""


@dataclass(frozen=True)
class Result:
    folder: Path
    #: results.csv of a run, or study.csv of a study.
    table: pandas.DataFrame
    #: The GeoTIFFs, by their names without the ending.
    maps: dict[str, Path]
    diagnostics: list[Event]


def _show(stage: str, done: int, total: int) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"{stage}: {done / total:.0%}".ljust(20), end="\r", file=sys.stderr, flush=True)


def run(
    config: Config, out: Optional[PathLike] = None, set: Settings = None, *, overwrite: bool = False, progress: Progress = _show
) -> Result:
    """Runs a run file, or a dict of its keys. `set` gives keys other values, as in {"inputs.clay.error": "20%"}."""
    return _result_of(_call("run", config, _output(config, out, overwrite), set, progress), "results.csv")


def study(
    config: Config, out: Optional[PathLike] = None, set: Settings = None, *, overwrite: bool = False, progress: Progress = _show
) -> Result:
    """Runs every combination of the choices under [vary]."""
    return _result_of(_call("study", config, _output(config, out, overwrite), set, progress), "study.csv")


def check(config: Config, set: Settings = None, *, progress: Progress = _show) -> list[Event]:
    """Makes every check of `run`, writes nothing, and returns the diagnostics."""
    return _call("check", config, [], set, progress).diagnostics


def _output(config: Config, out: Optional[PathLike], overwrite: bool) -> list[str]:
    if out is None and isinstance(config, Mapping):
        out = "out/run"
    options = [] if out is None else ["--out", os.path.abspath(out)]
    return options + ["--overwrite"] if overwrite else options


@contextlib.contextmanager
def _run_file(config: Config) -> Iterator[str]:
    if not isinstance(config, Mapping):
        yield os.path.abspath(config)
        return
    text = toml.document_of(config)
    # A run file's paths start from its folder, and a dict's from the working folder.
    handle, path = tempfile.mkstemp(".toml", "gridsoc-", os.getcwd())
    try:
        with open(handle, "w", encoding="utf-8") as file:
            file.write(text)
        yield path
    finally:
        os.remove(path)


def _call(verb: str, config: Config, options: list[str], settings: Settings, progress: Progress) -> program.Reply:
    def listen(event: Event) -> None:
        if event["event"] == "progress" and progress is not None:
            progress(event["stage"], event["done"], event["total"])

    for key, value in (settings or {}).items():
        options += ["--set", f"{key}={toml.value_of(value)}"]
    with _run_file(config) as path:
        reply = program.call([program.find(executable), verb, path, *options], listen)
    for diagnostic in reply.diagnostics:
        if diagnostic["severity"] in ("warning", "alarm"):
            warnings.warn(diagnostic["text"], GridSocWarning, stacklevel=3)
    return reply


def _result_of(reply: program.Reply, table_name: str) -> Result:
    folder = Path(reply.result["folder"])
    header = list(pandas.read_csv(folder / table_name, encoding="utf-8-sig", nrows=0).columns)
    # A region may be called NA, its code be 01, and an option 2050.
    texts = [column for column in header if column not in reply.result["number_columns"]]
    table = pandas.read_csv(
        folder / table_name, encoding="utf-8-sig", dtype=dict.fromkeys(texts, str), keep_default_na=False, na_values=[""],
        float_precision="round_trip",
    )
    for column in texts:
        # The file marks text such as +2C with an apostrophe, for spreadsheets.
        table[column] = table[column].astype(object).replace(r"^'(?=[-+=@])", "", regex=True)
    maps = [Path(output["path"]) for output in reply.outputs if output["kind"] == "map"]
    return Result(folder, table, {path.stem: path for path in maps}, reply.diagnostics)
