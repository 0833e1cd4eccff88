"""Times the study of the four-carrier day against the same cells as separate runs.

The separate runs write their logs and nothing else, so the sweep gets no credit for skipping reports.
CPU time shows what the shared opening game saves; wall time adds what running cells side by side saves.
With --delay-seeds it times a Monte Carlo study of that many draws against one draw instead.

Run it on a quiet machine: python -m benchmarks sweep [--periods 1 2 3 4 6 8 12] [--seeds 5] [--workers 2]
                           python -m benchmarks sweep --delay-seeds 30
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import sim
from benchmarks import FOUR_CARRIERS
from sim.log.file import LOG_NAME
from sim.run.planner import write_run
from sim.run.workers import open_workers
from sim.study.grid import Study
from vrpcoop import load_scenario
from vrpcoop.inputs.scenario.generator import generate_scenario
from vrpcoop.settlement import noise

Result = TypeVar("Result")

DELAYS = {"delays.travel": 0.2, "delays.service": 0.3}


def timed(work: Callable[[], Result]) -> tuple[Result, float, float]:
    """The result, the wall time and the CPU time."""
    wall, cpu = time.perf_counter(), time.process_time()
    result = work()
    return result, time.perf_counter() - wall, time.process_time() - cpu


def separate_runs(study: Study, folder: Path, workers: int) -> list[Path]:
    logs = []
    with open_workers(workers) as executor:
        for cell in study.cells:
            (out := folder / cell.name).mkdir(parents=True)
            noise._shaken_shares.cache_clear()  # a process of its own would not find it filled
            write_run(study.scenario_of(cell.variant), study.settings_of(cell), out, executor)
            logs.append(out / LOG_NAME)
    return logs


def time_delay_seeds(path: Path, count: int, effort: str, workers: int) -> None:
    """Both sweeps write all their files. Neither pays for starting Python, which would flatter the ratio."""
    scenario = load_scenario(path, DELAYS)
    options = {"effort": effort, "workers": workers}
    times = {}
    with tempfile.TemporaryDirectory() as scratch:
        sim.sweep(generate_scenario(2, 24), overrides=DELAYS, out=Path(scratch, "warm-up"), **options)
        for draws in (1, count):
            vary, out = {"delays.seed": range(draws)}, Path(scratch, f"{len(times)}")
            result, *times[draws] = timed(partial(sim.sweep, scenario, vary=vary, out=out, **options))
            if result.failures:
                sys.exit(f"{result.failures[0].cell.label} failed: {result.failures[0].reason}")
    print(f"{scenario.name} with {DELAYS}, effort {effort}, {workers} workers")
    print(f"{'delay seeds':16}{'wall, s':>10}{'CPU, s':>10}")
    for draws, (wall, cpu) in times.items():
        print(f"{draws:<16}{wall:10.1f}{cpu:10.1f}")
    print(f"{'ratio':16}{times[count][0] / times[1][0]:10.1f}{times[count][1] / times[1][1]:10.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--scenario", type=Path, default=FOUR_CARRIERS)
    parser.add_argument("--periods", type=int, nargs="+", default=[1, 2, 3, 4, 6, 8, 12])
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--effort", default="quick")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--delay-seeds", type=int)
    options = vars(parser.parse_args())
    if count := options.pop("delay_seeds"):
        return time_delay_seeds(options["scenario"], count, options["effort"], options["workers"])
    scenario = load_scenario(options.pop("scenario"))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        sim.sweep(generate_scenario(2, 12), effort="quick", out=folder / "warm-up")  # loads the kernel
        result, wall, cpu = timed(lambda: sim.sweep(scenario, out=folder / "sweep", **options))
        if result.failures:
            sys.exit(f"{result.failures[0].cell.label} failed: {result.failures[0].reason}")
        study = result.study
        logs, peer_wall, peer_cpu = timed(lambda: separate_runs(study, folder / "runs", options["workers"]))
        same = sum(
            run.log.read_bytes() == log.read_bytes() for run, log in zip(result.runs, logs, strict=True)
        )
    print(f"{scenario.name}: {len(logs)} cells at effort {options['effort']}, {options['workers']} workers")
    print(f"{'':16}{'opening games':>14}{'wall, s':>10}{'CPU, s':>10}")
    print(f"{'separate runs':16}{len(logs):14}{peer_wall:10.1f}{peer_cpu:10.1f}")
    print(f"{'sweep':16}{len(study.seeds):14}{wall:10.1f}{cpu:10.1f}")
    print(f"{'ratio':30}{wall / peer_wall:10.2f}{cpu / peer_cpu:10.2f}")
    print(f"{same} of {len(logs)} logs are identical")
    if same < len(logs):
        sys.exit(1)


if __name__ == "__main__":
    main()
