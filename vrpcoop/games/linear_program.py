"""One linear program with few variables and up to 2^n rows, of which the solver sees only a few."""

import numpy as np
from numpy.typing import NDArray

from vrpcoop.games.game import Vector

Flags = NDArray[np.bool_]

SOLVER_ERROR = 1e-7  # by how much HiGHS may overstep a row
ZERO = 1e-9  # for duals and directions, which carry no money
_FEW_ROWS = 256
_ROWS_PER_ROUND = 64
# The first is the fastest. It can give up where players differ in size by a factor of a million.
_ATTEMPTS = (
    ("highs-ds", {"presolve": False, "dual_feasibility_tolerance": 1e-10}),
    ("highs-ds", {"presolve": True}),
    ("highs-ipm", {"presolve": False}),
)


def first_rows(rows: Vector) -> Flags:
    """The rows to begin with. Those of single players are enough to bound every program here."""
    if len(rows) <= _FEW_ROWS:
        return np.ones(len(rows), dtype=bool)
    return np.asarray(np.count_nonzero(rows, axis=1) <= 2)


def best_step(gain: Vector, rows: Vector, room: Vector, held: Vector, in_use: Flags) -> tuple[Vector, Vector]:
    """Maximises `gain @ step` with `rows @ step <= room` and `held @ step = 0`. Returns step and duals.

    The solver sees only the rows `in_use`. The most violated others join them, in place, until none is left.
    """
    while True:
        seen, seen_room = rows[in_use], room[in_use]
        step, seen_duals = _solve(gain, seen, seen_room, held)
        violated = _most_violated(rows @ step - room, in_use)
        if len(violated):
            tight = np.vstack([held, gain, seen[tight_at_every_optimum(seen_duals)]])
            step = step + _towards_middle(seen, seen_room - seen @ step, free_directions(tight))
            violated = _most_violated(rows @ step - room, in_use)
        if not len(violated):
            duals = np.zeros(len(rows))
            duals[in_use] = seen_duals
            return step, duals
        in_use[violated] = True


def tight_at_every_optimum(duals: Vector) -> Flags:
    """A row that is merely tight at one optimum may be slack at another. A positive dual rules that out."""
    return np.asarray(duals > ZERO * duals.max())


def free_directions(held: Vector) -> Vector:
    """As columns, a basis of the moves that change none of these rows."""
    _, strengths, directions = np.linalg.svd(held, full_matrices=len(held) < held.shape[1])
    return directions[np.count_nonzero(strengths > ZERO) :].T


def can_vary(rows: Vector, directions: Vector) -> Flags:
    return np.asarray((np.abs(rows @ directions) > ZERO).any(axis=1))


def _most_violated(excess: Vector, in_use: Flags) -> np.ndarray:
    violated = np.flatnonzero((excess > SOLVER_ERROR) & ~in_use)
    return violated[np.argsort(-excess[violated], kind="stable")[:_ROWS_PER_ROUND]]


def _towards_middle(rows: Vector, room: Vector, directions: Vector) -> Vector:
    """A move along `directions` that gets as far from all rows as it can.

    Where many points are optimal the solver returns a corner, and cutting off one corner after another
    takes hundreds of rounds. The middle usually satisfies the unseen rows at once.
    """
    varying = can_vary(rows, directions)
    if not varying.any():
        return np.zeros(len(directions))
    clearance = np.append(np.zeros(directions.shape[1]), 1.0)
    moves = np.column_stack([rows[varying] @ directions, np.ones(varying.sum())])
    room = np.maximum(room[varying], 0.0)
    move, _ = _solve(clearance, np.vstack([moves, clearance]), np.append(room, room.max()), moves[:0])
    return directions @ move[:-1]


def _solve(gain: Vector, rows: Vector, room: Vector, held: Vector) -> tuple[Vector, Vector]:
    from scipy.optimize import linprog  # slow to import, and not needed just to hold a game

    for method, options in _ATTEMPTS:
        result = linprog(
            -gain, rows, room, held, np.zeros(len(held)), bounds=(None, None), method=method, options=options
        )
        if result.success:
            return result.x, -result.ineqlin.marginals
    raise ArithmeticError(f"a linear program that has a solution was not solved: {result.message}")
