#!/usr/bin/python3
"""Times GridSoc against its peers and against itself. scripts/bench.sh installs and builds what this needs."""
import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

import agreement
import make_inputs
import make_inventory_inputs
import make_rothc_inputs
import prewarp
import variants
from timing import Job, race

HERE = Path(__file__).resolve().parent
WORK = HERE.parent.parent / "artifacts" / "bench"
PROGRAM = WORK / "program" / "gridsoc"
CASES = ["numba", "terra", "regions", "strips", "correlation", "draws", "study", "inventory", "scenarios", "merge",
         "rothc", "scale", "everything"]


def stack(name: str, *size: int) -> Path:
    if not (WORK / name / "run.toml").exists():
        print(f"Making the synthetic stack in {WORK / name}", flush=True)
        make_inputs.main(WORK / name, *size)
    return WORK / name


def gridsoc(name: str, run_file: Path, slow: bool = False) -> Job:
    folder = WORK / "results" / f"{run_file.parent.name}-{run_file.stem}"
    return Job(name, folder, [[PROGRAM, "run", run_file, "--out", folder]], slow)


def against_peers(inputs: Path, cases: list[str], rounds: int) -> None:
    ours = gridsoc("GridSoc", inputs / "run.toml")
    default = gridsoc("GridSoc: all maps and the report", inputs / "everything.toml")
    results = WORK / "results"
    peers = [peer for peer in (
        Job("Numba", results / "numba", [[sys.executable, HERE / "peer_numba.py", inputs, results / "numba"]]),
        Job("terra", results / "terra", [["Rscript", HERE / "peer_terra.R", inputs, results / "terra"]], slow=True),
    ) if peer.name.lower() in cases]
    race("25 million cells, 30 regions, four maps", [ours, default, *peers], rounds)
    for peer in peers:
        agreement.same_maps(ours.folder, peer.folder, peer.name)
        agreement.same_regions(ours.folder, peer.folder, peer.name)


def correlated(run_file: Path, range_km: float) -> Job:
    """Soil carbon's errors reach `range_km`, and the other inputs' 300 km."""
    text = run_file.read_text().replace('"dg/kg"', f'"dg/kg", correlation = {{ range_km = {range_km}, nugget = 0.3 }}')
    edited = run_file.with_name(f"{run_file.stem}-correlated-{range_km}.toml")
    edited.write_text(text + "\n[uncertainty]\ncorrelation = { range_km = 300, shared = 0.1 }\n")
    return gridsoc(f"with a range of {range_km} km", edited)


def with_correlation(inputs: Path, rounds: int) -> None:
    few, many = inputs / "run.toml", inputs / "regions-3000.toml"
    race("Correlated errors", [gridsoc("30 regions", few), correlated(few, 40), correlated(few, 3)], rounds)
    race("Correlated errors", [gridsoc("3,000 regions", many), correlated(many, 40)], rounds)


def with_draws(run_file: Path, rounds: int) -> None:
    drawn = gridsoc("with 1,000 correlated draws", variants.extended(run_file, WORK, "draws", variants.DRAWS))
    race(f"Draws on {run_file.parent.name}", [gridsoc("A plain run", run_file), drawn], rounds)


def as_a_study(inputs: Path, rounds: int) -> None:
    folder = WORK / "results" / "study"
    study = variants.extended(inputs / "everything.toml", WORK, "study", variants.STUDY)
    eight = Job("A study of eight cases", folder, [[PROGRAM, "study", study, "--out", folder]])
    race("A study on 25 million cells", [gridsoc("One default run", inputs / "everything.toml"), eight], rounds)


def inventory(inputs: Path, rounds: int) -> None:
    if not (inputs / "inventory.toml").exists():
        make_inventory_inputs.main(inputs)
    tables = gridsoc("An inventory's tables", inputs / "inventory.toml")
    race("Five maps of 25 million cells", [gridsoc("The default saturation job", inputs / "everything.toml"), tables], rounds)


def long_scenarios(inputs: Path, rounds: int) -> None:
    """The coarse stack has few cells, so that the sums are most of the memory."""
    plain = inputs / "regions-3000.toml"
    long = gridsoc("20 scenarios of 200 years", variants.extended(plain, WORK, "long", variants.LONG_SCENARIOS), slow=True)
    race("Scenarios for 3,000 regions", [gridsoc("None", plain), long], rounds)


def in_strips(inputs: Path, rounds: int) -> None:
    """GDAL and terra write a GeoTIFF in strips unless they are told to tile it."""
    strips = WORK / "strips"
    strips.mkdir(exist_ok=True)
    for tiled in inputs.glob("*.tif"):
        subprocess.run(["gdal_translate", "-q", "-co", "COMPRESS=DEFLATE", str(tiled), str(strips / tiled.name)], check=True)
    for name in "run.toml", "regions.gpkg":
        shutil.copy(inputs / name, strips)
    jobs = [gridsoc("Tiled", inputs / "run.toml"), gridsoc("In strips", strips / "run.toml")]
    race("The inputs' layout", jobs, rounds)
    agreement.same_total(jobs[0].folder, jobs[1].folder, 1e-9)


def against_a_merge(title: str, run_file: Path, rounds: int) -> None:
    whole = gridsoc("A whole run", run_file)
    whole.commands[0] += ["--threads", "1"]
    parts = WORK / "results" / "shards"
    shutil.rmtree(parts, ignore_errors=True)
    for number in range(1, 9):
        subprocess.run([str(PROGRAM), "run", str(run_file), "-q", "--out", str(parts), "--shard", f"{number}/8"], check=True)
    merged = WORK / "results" / "merged"
    merge = Job("Merging eight shards", merged,
                [["ln", "-s", parts / "shards", merged], [PROGRAM, "merge", merged, "--threads", "1"]])
    race(f"{title}, on one thread", [whole, merge], rounds)
    subprocess.run(["diff", "-r", str(whole.folder / "maps"), str(merged / "maps")], check=True)
    print("  The merged maps have the same bytes.")


def rothc_against_numba(rounds: int) -> None:
    small, large = WORK / "rothc-small", WORK / "rothc-large"
    for folder, side in (small, 1000), (large, 3160):
        if not (folder / "run.toml").exists():
            make_rothc_inputs.main(folder, side)
    ours, theirs = gridsoc("GridSoc", small / "run.toml"), WORK / "results" / "rothc-numba"
    peer = Job("Numba", theirs, [[sys.executable, HERE / "peer_rothc.py", small, theirs]])
    managed = gridsoc("three scenarios and four errors", variants.extended(small / "run.toml", WORK, "managed", variants.MANAGED))
    race("GSOCseq on a million cells", [ours, peer, managed, gridsoc("ten million cells", large / "run.toml", slow=True)], rounds)
    make_rothc_inputs.same_products(ours.folder / "maps", theirs)


def against_gdalwarp(run_file: Path, resolution: float, rounds: int) -> None:
    direct, warped = gridsoc("GridSoc alone", WORK / "direct.toml"), gridsoc("gdalwarp, then GridSoc", WORK / "aligned.toml")
    warped.commands[:0] = prewarp.prepare(run_file, resolution, WORK / "direct.toml", WORK / "aligned.toml", warped.folder)
    race(f"Inputs on other grids, at a resolution of {resolution:g}", [direct, warped], rounds)
    agreement.same_total(direct.folder, warped.folder, 0.01)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench.sh", description=__doc__)
    parser.add_argument("--cases", nargs="*", choices=CASES, default=CASES, help="default: all")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each job; default: 5")
    parser.add_argument("--warp", type=Path, metavar="RUN.toml", help="also race this run file against gdalwarp")
    parser.add_argument("--resolution", type=float, default=1000, help="the cell size for --warp; default: 1000")
    parser.add_argument("--draws", type=Path, metavar="RUN.toml", help="the plain run for draws; default: a synthetic one")
    args = parser.parse_args()
    print(f"{os.cpu_count()} cores. Medians of {args.rounds} rounds; each ratio is to the first row.")
    small = stack("small")
    if {"numba", "terra"} & set(args.cases):
        against_peers(small, args.cases, args.rounds)
    if "regions" in args.cases:
        few, many = gridsoc("30 regions", small / "run.toml"), gridsoc("3,000 regions", small / "regions-3000.toml")
        race("More regions", [few, many], args.rounds)
        agreement.same_total(few.folder, many.folder, 1e-6)
    if "strips" in args.cases:
        in_strips(small, args.rounds)
    if "correlation" in args.cases:
        with_correlation(small, args.rounds)
    if "draws" in args.cases:
        with_draws(args.draws.resolve() if args.draws else stack("coarse", 614, 410) / "everything.toml", args.rounds)
    if "study" in args.cases:
        as_a_study(small, args.rounds)
    if "inventory" in args.cases:
        inventory(small, args.rounds)
    if "scenarios" in args.cases:
        long_scenarios(stack("coarse", 614, 410), args.rounds)
    if "merge" in args.cases:
        maps_only = small / "no-report.toml"
        maps_only.write_text((small / "everything.toml").read_text() + "[output]\nreport = false\n")
        against_a_merge("all maps and the report", small / "everything.toml", args.rounds)
        against_a_merge("all maps", maps_only, args.rounds)
    if "rothc" in args.cases:
        rothc_against_numba(args.rounds)
    if {"scale", "everything"} & set(args.cases):
        large = stack("large", 19456, 12928)
        jobs = [gridsoc("25 million cells", small / "run.toml")]
        if "scale" in args.cases:
            jobs.append(gridsoc("252 million cells", large / "run.toml"))
        if "everything" in args.cases:
            jobs.append(gridsoc("25 million, all maps and report", small / "everything.toml"))
            jobs.append(gridsoc("252 million, the same", large / "everything.toml", slow=True))
        race("More cells", jobs, args.rounds)
    if args.warp:
        against_gdalwarp(args.warp, args.resolution, args.rounds)


if __name__ == "__main__":
    main()
