"""Wall time and peak memory of whole commands, from the start of Python to its end. Needs a Unix.

The peer is a process in which PyVRP makes 1,000 iterations on the grand coalition of the four-carrier day.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median
from time import perf_counter
from typing import NamedTuple

from benchmarks import FOUR_CARRIERS, ROOT

VRPCOOP = [sys.executable, "-m", "sim"]
PEER = f"""
from benchmarks.peers import LOW_PENALTIES, pyvrp_plan
from pyvrp.stop import MaxIterations
from vrpcoop import load_scenario
pyvrp_plan(load_scenario({str(FOUR_CARRIERS)!r}), MaxIterations(1000), 0, LOW_PENALTIES)
"""
BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def compile_sources() -> None:
    """As pip does when it installs. With PYTHONDONTWRITEBYTECODE set, each command would do it again."""
    for package in ("vrpcoop", "sim"):
        compileall.compile_dir(ROOT / package, quiet=1)


def usage(*command: object) -> Usage:
    started = perf_counter()
    with tempfile.TemporaryFile() as errors:
        arguments = list(map(str, command))
        process = subprocess.Popen(arguments, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, resources = os.wait4(process.pid, 0)
        if status:
            errors.seek(0)
            sys.exit(f"{' '.join(arguments)} failed:\n{errors.read().decode()}")
    return Usage(perf_counter() - started, resources.ru_maxrss * BYTES_PER_UNIT / 1e6)


def run(scenario: Path, out: Path, effort: str, workers: int, seed: int) -> Usage:
    options = ["--effort", effort, "--workers", workers, "--seed", seed]
    return usage(*VRPCOOP, "run", scenario, "--out", out / f"{effort}-{workers}-{seed}", *options)


def quick_day(scenario: Path, out: Path, seeds: int) -> list[Usage]:
    return [run(scenario, out, "quick", 2, seed) for seed in range(seeds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--days", nargs="*", metavar="CARRIERSxORDERSxSEEDS", default=["8x400x3", "4x2000x3", "12x240x3"]
    )
    parser.add_argument("--seeds", type=int, default=5, help="for the four-carrier day")
    options = parser.parse_args()
    compile_sources()
    peer = [usage(sys.executable, "-c", PEER) for _ in range(3)]

    def show(name: str, runs: list[Usage]) -> None:
        seconds, megabytes = sum(run.seconds for run in runs) / len(runs), max(run.megabytes for run in runs)
        peer_seconds, peer_megabytes = map(median, zip(*peer, strict=True))
        ratios = f"{seconds / peer_seconds:8.1f}{megabytes:8.0f}{megabytes / peer_megabytes:8.1f}"
        print(f"{name:44}{seconds:8.1f}{ratios}", flush=True)

    print(f"{'':44}{'seconds':>8}{'x peer':>8}{'MB':>8}{'x peer':>8}")
    show("peer", peer)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.environ["VRPCOOP_CACHE_DIR"] = str(scratch / "cache")
        small = scratch / "small"
        usage(*VRPCOOP, "generate", small, "--carriers", 3, "--orders", 30)
        show("first run: compiling, and 30 orders", quick_day(small / "scenario.toml", small, 1))
        show("four-carriers, quick, workers: 2", quick_day(FOUR_CARRIERS, scratch, options.seeds))
        # In turns, so that a change in the machine's speed falls on both.
        pairs = [
            [run(FOUR_CARRIERS, scratch, "normal", workers, seed) for workers in (2, 1)]
            for seed in range(options.seeds)
        ]
        show("four-carriers, normal, workers: 2", [two for two, _ in pairs])
        show("four-carriers, normal, workers: 1", [one for _, one in pairs])
        gains = [one.seconds / two.seconds for two, one in pairs]
        print(f"two workers: {mean(gains):.2f} times as fast as one, {min(gains):.2f} to {max(gains):.2f}")
        logs = sorted(scratch.glob("normal-2-*/events.jsonl"))
        show("replay of four-carriers", [usage(*VRPCOOP, "replay", log) for log in logs])
        for size in options.days:
            carriers, orders, seeds = size.split("x")
            usage(*VRPCOOP, "generate", scratch / size, "--carriers", carriers, "--orders", orders)
            runs = quick_day(scratch / size / "scenario.toml", scratch / size, int(seeds))
            show(f"{carriers} carriers, {orders} orders, quick, workers: 2", runs)
