"""vrpcoop, PyVRP and VROOM on public instances, one search at a time, every plan checked and priced alike.

--data is a folder with homberger/NAME.txt, cordeau/NAME.txt and best-known.json, which maps "FOLDER/NAME"
to {"vehicles": ..., "distance": ...}. The project may not redistribute those files.
"""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import mean
from time import perf_counter
from typing import NamedTuple

from pyvrp import SolveParams
from pyvrp.stop import MaxRuntime

from benchmarks import ROOT
from benchmarks.peers import LOW_PENALTIES, pyvrp_plan, vroom_plan
from vrpcoop.induction.effort import Search
from vrpcoop.induction.single import plan_coalition
from vrpcoop.inputs.instances import read_instance
from vrpcoop.model.plan import Plan
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.state import opening_state
from vrpcoop.routing.checker import PlanError, check_plan, plan_cost

DATA = ROOT.parent / "shared" / "data" / "instances"


class Contender(NamedTuple):
    name: str
    solve: Callable[[Scenario, int], Plan]
    seeded: bool = True


class Outcome(NamedTuple):
    gap: float | None  # per cent above best known; None unless the plan is feasible and serves every order
    has_best_fleet: bool
    seconds: float


def ours(seconds: float, solver: str = "both") -> Contender:
    def solve(scenario: Scenario, seed: int) -> Plan:
        return plan_coalition(scenario, scenario.names, Search(seed, solver=solver), (seconds, perf_counter))

    return Contender(f"vrpcoop{'' if solver == 'both' else f' --solver {solver}'}, {seconds:g} s", solve)


def pyvrp(seconds: float, name: str, params: SolveParams | None = None) -> Contender:
    return Contender(
        f"PyVRP {name}, {seconds:g} s", lambda day, seed: pyvrp_plan(day, MaxRuntime(seconds), seed, params)
    )


VROOM = Contender("VROOM, level 5", lambda scenario, _: vroom_plan(scenario), seeded=False)

# By folder: the vehicle cost, the distance cost and the contenders.
SETS = {
    "homberger": (5000, 5, [ours(1), ours(5), pyvrp(10, "tuned", LOW_PENALTIES), VROOM]),
    "cordeau": (0, 1, [ours(5), pyvrp(5, "as it comes"), pyvrp(5, "tuned", LOW_PENALTIES)]),
}


def measure(contender: Contender, scenario: Scenario, seed: int, best: float, fleet: int | None) -> Outcome:
    state, started = opening_state(scenario), perf_counter()
    plan = contender.solve(scenario, seed)
    seconds = perf_counter() - started
    try:
        check_plan(scenario, state, scenario.names, plan)
    except PlanError:
        return Outcome(None, False, seconds)
    gap = None if plan.outsourced else 100 * (plan_cost(scenario, state, plan) / best - 1)
    return Outcome(gap, gap is not None and fleet is not None and len(plan.routes) <= fleet, seconds)


def mean_gap(outcomes: list[Outcome]) -> str:
    gaps = [outcome.gap for outcome in outcomes if outcome.gap is not None]
    return f"{mean(gaps):.2f}%" if gaps else "none"


def run_set(folder: Path, seeds: range, contenders: list[Contender]) -> None:
    vehicle_cost, distance_cost, _ = SETS[folder.name]
    known = json.loads((folder.parent / "best-known.json").read_text())
    results: dict[str, list[Outcome]] = {contender.name: [] for contender in contenders}
    print(f"\n{folder.name}, above best known: {' | '.join(results)}")
    for path in sorted(folder.glob("*.txt")):
        scenario = read_instance(path, vehicle_cost=vehicle_cost, distance_cost=distance_cost)
        record = known[f"{folder.name}/{path.stem}"]
        best = vehicle_cost * record.get("vehicles", 0) + distance_cost * record["distance"]
        print(f"{path.stem:10}", end="")
        for contender in contenders:
            outcomes = [
                measure(contender, scenario, seed, best, record.get("vehicles"))
                for seed in (seeds if contender.seeded else seeds[:1])
            ]
            results[contender.name] += outcomes
            print(f"{mean_gap(outcomes):>9}", end="", flush=True)
        print()
    print(f"\n{'':32}{'above best':>11}{'all served':>12}{'best fleet':>12}{'seconds':>9}")
    for name, outcomes in results.items():
        served = f"{sum(outcome.gap is not None for outcome in outcomes)}/{len(outcomes)}"
        fleet = f"{sum(o.has_best_fleet for o in outcomes)}/{len(outcomes)}" if vehicle_cost else ""
        seconds = mean(outcome.seconds for outcome in outcomes)
        print(f"{name:32}{mean_gap(outcomes):>11}{served:>12}{fleet:>12}{seconds:9.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--stages", type=float, metavar="SECONDS", help="compare our stages, not the peers")
    options = parser.parse_args()
    if not (options.data / "best-known.json").is_file():
        print(f"Skipped: {options.data} holds no best-known.json. See --help for the files.", file=sys.stderr)
        return
    for name in options.sets:
        contenders = SETS[name][2]
        if options.stages:
            contenders = [ours(options.stages, solver) for solver in ("both", "alns", "pyvrp")]
        warm_up = read_instance(min((options.data / name).glob("*.txt")))
        ours(0.1).solve(warm_up, 0)
        run_set(options.data / name, range(options.seeds), contenders)
