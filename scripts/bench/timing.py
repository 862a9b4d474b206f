"""Whole processes, timed in turn, so that a slow spell of the machine falls on all alike."""
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

Command = list[str | Path]


@dataclass
class Job:
    """Commands that run one after another, and write into `folder`, which is emptied before each round."""
    name: str
    folder: Path
    commands: list[Command]
    slow: bool = False
    times: list[float] = field(default_factory=list)
    peak_mb: float = 0

    @property
    def seconds(self) -> float:
        return median(self.times)

    def run(self) -> float:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        start = time.perf_counter()
        for command in self.commands:
            # GNU time is small. A child of Python itself would inherit Python's own peak memory.
            with tempfile.NamedTemporaryFile("r") as peak:
                done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)], capture_output=True)
                if done.returncode != 0:
                    raise SystemExit(f"{self.name} failed:\n{done.stderr.decode(errors='replace')}")
                self.peak_mb = max(self.peak_mb, int(peak.read()) * 1024 / 1e6)
        return time.perf_counter() - start


def race(title: str, jobs: list[Job], rounds: int) -> None:
    """Prints medians, against the first job's. A slow job runs once; the others are first run untimed, to fill the caches."""
    print(f"\n{title}", flush=True)
    for job in jobs:
        if not job.slow:
            job.run()
            job.peak_mb = 0
    for turn in range(rounds):
        for job in jobs:
            if not job.slow or turn == rounds // 2:
                job.times.append(job.run())
    print(f"  {'':32}{'seconds':>9}{'range':>16}{'ratio':>8}{'peak MB':>9}")
    for job in jobs:
        span = f"{min(job.times):.2f}-{max(job.times):.2f}"
        print(f"  {job.name:32}{job.seconds:9.2f}{span:>16}{job.seconds / jobs[0].seconds:8.2f}{job.peak_mb:9.0f}", flush=True)
