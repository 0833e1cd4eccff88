"""Times every sharing rule on large games, against one plain least-core program on the same game.

Run it on a quiet machine: python -m benchmarks games [--players 12 16] [--repeats 3]
"""

import argparse
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import linprog

from vrpcoop.games import RULES, Game, allocate, close, diagnose


def membership_table(count: int) -> np.ndarray:
    return np.array(
        [[mask >> player & 1 for player in range(count)] for mask in range(2**count)], dtype=float
    )


def sample_games(count: int, seed: int) -> dict[str, Game]:
    """One game without ties, one full of them, and one with an empty core."""
    rng = np.random.default_rng(seed)
    members = membership_table(count)
    loads = members @ rng.uniform(50, 150, count)
    costs = {
        "economies of scale": 100 * loads**0.75 * rng.uniform(0.99, 1.01, len(loads)),
        "airport": (members * rng.integers(1, 6, count)).max(axis=1),
        "whole vehicles": 5000 * np.ceil(loads / (loads[-1] / 4.1)) + 5 * loads**0.9,
    }
    players = tuple(f"C{player}" for player in range(count))
    return {name: Game(players, values) for name, values in costs.items()}


def plain_least_core(game: Game, members: np.ndarray) -> None:
    """The peer: HiGHS with every constraint at once. A nucleolus takes up to n - 1 such programs."""
    result = linprog(
        np.append(np.zeros(len(game.players)), 1),
        A_ub=np.column_stack([members[1:-1], -np.ones(len(members) - 2)]),
        b_ub=game.values[1:-1],
        A_eq=[np.append(members[-1], 0)],
        b_eq=game.values[-1:],
        bounds=(None, None),
    )
    if not result.success:
        raise RuntimeError(result.message)


def best_seconds(job: Callable[[], object], repeats: int) -> float:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        job()
        seconds.append(time.perf_counter() - started)
    return min(seconds)


def report(title: str, game: Game, repeats: int) -> None:
    peer = best_seconds(partial(plain_least_core, game, membership_table(len(game.players))), repeats)
    print(f"\n{title:<40}{'seconds':>8}{'x peer':>8}")
    print(f"{'peer: one plain least-core program':<40}{peer:8.3f}{1:8.2f}")
    jobs: dict[str, Callable[[], object]] = {}
    for rule in RULES:
        job = partial(allocate, game, rule, fallback=True)
        applied = job().applied_rule
        jobs[rule if applied == rule else f"{rule} (gives way to the {applied})"] = job
    jobs |= {"diagnostics": partial(diagnose, game), "closure": partial(close, game)}
    for name, timed in jobs.items():
        seconds = best_seconds(timed, repeats)
        print(f"{name:<40}{seconds:8.3f}{seconds / peer:8.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--players", type=int, nargs="+", default=[12, 16])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    for count in options.players:
        for name, game in sample_games(count, options.seed).items():
            report(f"{count} players, {name}", game, options.repeats)


if __name__ == "__main__":
    main()
