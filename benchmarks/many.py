"""Many carriers: selected coalitions against complete tables, time and memory, and the steadiness of bills.

oracle   selects from the complete tables of days with 10 and 12 carriers. The peer is the complete table.
         A table takes minutes to search, so it is kept in --cache; empty that folder to search them again.
time     whole commands at `quick` with three periods. The peer is `all` on 12 carriers with 240 orders.
seeds    how far a `stable-shapley` bill moves over five seeds, on ten carriers at `normal`.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from time import perf_counter

import numpy as np

import sim
from benchmarks import ROOT
from benchmarks.scale import VRPCOOP, compile_sources, usage
from vrpcoop import load_scenario
from vrpcoop.games import Game, allocate
from vrpcoop.induction.coalitions import Subgame
from vrpcoop.induction.effort import Search
from vrpcoop.induction.quota import quota
from vrpcoop.induction.selection import first_coalitions, further_coalitions
from vrpcoop.induction.subgame import induce
from vrpcoop.inputs.scenario.generator import generate_scenario
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.state import opening_state
from vrpcoop.routing.checker import plan_cost

DAYS = {
    "oracle": ["ten-trucks", "ten-vans", "10x200-regional", "12x240-uniform", "12x144-regional"],
    "time": ["12x240-all", "12x240-selected", "20x400-selected", "50x500-selected"],
    "seeds": ["ten-vans"],
}
WORKERS = 2


def day_named(name: str, folder: Path) -> Scenario:
    """A generated day, like 12x240-uniform, or one from the folder."""
    if not name[0].isdigit():
        return load_scenario(folder / name)
    size, layout = name.split("-")
    carriers, orders = map(int, size.split("x"))
    return generate_scenario(carriers, orders, layout=layout)


def opening_game(scenario: Scenario, search: Search) -> Game:
    state = opening_state(scenario)
    with ThreadPoolExecutor(WORKERS) as executor:
        plans = induce(scenario, Subgame(state, scenario.names), search, executor)
    return Game.of_masks(scenario.names, {mask: plan_cost(scenario, state, p) for mask, p in plans.items()})


def complete_table(name: str, options: argparse.Namespace) -> Game:
    scenario, path = day_named(name, options.folder), options.cache / f"{name}.json"
    if not path.exists():
        keep_table(options, name, opening_game(scenario, Search(effort="quick")))
    return Game(scenario.names, json.loads(path.read_text()))


def keep_table(options: argparse.Namespace, name: str, table: Game) -> None:
    options.cache.mkdir(parents=True, exist_ok=True)
    (options.cache / f"{name}.json").write_text(json.dumps(table.values.tolist()))


def selected_from(table: Game, search: Search) -> Game:
    """Row generation as in an opening game, with look-ups in place of searches."""
    players = len(table.players)
    allowed, weights = quota(search, players, "opening"), np.full(players, 1 / players)
    held = first_coalitions(players, search, allowed)
    for number in count():
        game = Game.of_masks(table.players, {mask: table.values[mask] for mask in held})
        if not (further := further_coalitions(game, search, weights, number, allowed)):
            return game
        held += further
    raise AssertionError("the quota ends the rounds")


def oracle(options: argparse.Namespace) -> Iterator[str]:
    yield f"{'':34}{'looked up':>10}{'bills off':>10}{'at worst':>10}{'objection':>10}  empty core: is, found"
    for name in options.days:
        table = complete_table(name, options)
        for rule in ("sc-core", "stable-shapley"):
            truth = allocate(table, rule)
            searches = (Search(seed, "quick", "alns", "selected", rule) for seed in range(options.seeds))
            # Only a sample depends on the seed.
            games = [selected_from(table, s) for s in searches if rule != "sc-core" or s.seed == 0]
            results = [allocate(game, rule) for game in games]
            errors = [np.abs(result.shares / truth.shares - 1).max() for result in results]
            objection = max((-table.margins(r.shares)[1:] / table.values[1:]).max() for r in results)
            looked_up = max(game.reach[0] / game.reach[1] for game in games)
            yield (
                f"{name:18}{rule:16}{looked_up:10.1%}{np.mean(errors):10.2%}{max(errors):10.2%}"
                f"{max(0.0, objection):10.2%}  {truth.core_empty}, {all(r.core_empty for r in results)}"
            )


def time(options: argparse.Namespace) -> Iterator[str]:
    yield f"{'':18}{'seconds':>9}{'x first':>9}{'MB':>7}{'log MB':>8}{'replay':>8}{'of run':>8}"
    opening_game(generate_scenario(2, 24), Search(effort="quick"))  # compiles the kernel
    compile_sources()
    first, complete = 0.0, {}
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.days:
            size, coalitions = name.split("-")
            carriers, orders = size.split("x")
            day, out = Path(scratch) / f"day-{name}", (options.keep or Path(scratch)) / name
            usage(*VRPCOOP, "generate", day, "--carriers", carriers, "--orders", orders)
            settings = ["--effort", "quick", "--coalitions", coalitions, "--rule", options.rule or "sc-core"]
            run = usage(*VRPCOOP, "run", day / "scenario.toml", "--out", out, "--workers", WORKERS, *settings)
            first, log = first or run.seconds, (out / "events.jsonl").stat().st_size / 1e6
            row = f"{name:18}{run.seconds:9.1f}{run.seconds / first:9.2f}{run.megabytes:7.0f}{log:8.1f}"
            if coalitions == "all":
                complete[size] = out
            else:
                replay = usage(*VRPCOOP, "replay", out).seconds
                row += f"{replay:8.1f}{replay / run.seconds:8.1%}"
            yield row
        # The tables for the oracle are read last: a command's peak memory is at least that of its parent.
        for size, out in complete.items():
            keep_table(options, f"{size}-uniform", sim.replay(out).periods[0].subgame.game)


def seeds(options: argparse.Namespace) -> Iterator[str]:
    """Only the opening game is solved: it sets the bills, but for the gains of later replans."""
    rule = options.rule or "stable-shapley"
    for name in options.days:
        scenario, bills = day_named(name, options.folder), []
        for seed in range(options.seeds):
            started = perf_counter()
            game = opening_game(scenario, Search(seed, options.effort, "alns", options.coalitions, rule))
            result = allocate(game, rule)
            bills.append(result.shares)
            yield (
                f"{name}, seed {seed}: {perf_counter() - started:.0f} s, {game.reach[0]} coalitions, "
                f"total {game.values[-1]:.0f}, {result.applied_rule} {result.shares.round().tolist()}"
            )
        widest = (np.ptp(bills, axis=0) / np.mean(bills, axis=0)).max()
        yield f"{name}: the widest range of a bill is {widest:.2%}"


def main() -> None:
    parts = {"oracle": oracle, "time": time, "seeds": seeds}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--days", nargs="+", help=f"by default {DAYS}")
    parser.add_argument("--folder", type=Path, default=ROOT.parent / "shared" / "data" / "days")
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir()) / "vrpcoop-tables")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--effort", default="normal", help="for seeds")
    parser.add_argument("--rule", help="by default sc-core for time, and stable-shapley for seeds")
    parser.add_argument("--coalitions", default="selected", help="for seeds")
    parser.add_argument("--keep", type=Path, help="for time: a folder to leave the runs in")
    options = parser.parse_args()
    options.days = options.days or DAYS[options.part]
    for line in parts[options.part](options):
        print(line, flush=True)


if __name__ == "__main__":
    main()
