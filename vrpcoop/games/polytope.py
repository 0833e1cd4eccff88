"""Linear programs with few variables and up to 2^n constraints."""

import numpy as np
from numpy.typing import NDArray

from vrpcoop.games.game import Vector

Flags = NDArray[np.bool_]

# HiGHS has absolute tolerances. Counting money in thousands of the game's tolerance puts the solver's
# error at a ten-thousandth of that tolerance, whatever the currency.
_UNIT_IN_TOLERANCES = 1e3
_SOLVER_ERROR = 1e-7
_SOLVER_OPTIONS = {"presolve": False, "dual_feasibility_tolerance": 1e-10}
_ZERO = 1e-9  # for duals and directions, which carry no money
_FEW_ROWS = 256
_ROWS_PER_ROUND = 64


class Polytope:
    """The points x with `rows @ x <= limits`, and one of them, `point`, which each step moves.

    Every program is posed as a step from `point`, and staying put is always allowed. So rounding in one
    program cannot make the next infeasible, however thin the polytope has become.
    """

    def __init__(self, rows: Vector, limits: Vector, point: Vector, tolerance: float) -> None:
        self.point = point
        self._rows = rows
        self._limits = limits
        self._unit = _UNIT_IN_TOLERANCES * tolerance
        self._held = np.empty((0, len(point)))
        self._free_directions = np.eye(len(point))
        self._in_use = _first_rows(rows)

    def hold(self, row: Vector) -> None:
        """From now on, keep `row @ x` at its present value."""
        if self._can_vary(row[None])[0]:
            self._held = np.vstack([self._held, row])
            self._free_directions = np.linalg.svd(self._held)[2][len(self._held) :].T

    def maximise(self, direction: Vector) -> float:
        """Moves to a point where `direction @ x` is greatest, and returns that value."""
        if self._can_vary(direction[None])[0]:
            step, _ = _solve(direction, self._rows, self._room(), self._held, self._in_use)
            self.point = self.point + self._unit * step
        return float(direction @ self.point)

    def ranges(self) -> Vector:
        """The least and the greatest value of each coordinate, as a row each."""
        return np.array([[-self.maximise(-axis), self.maximise(axis)] for axis in np.eye(len(self.point))])

    def raise_margins(self, rows: Vector, limits: Vector, scales: Vector) -> Vector:
        """Moves to where the margins `(limits - rows @ x) / scales` are lexicographically max-min."""
        in_use = _first_rows(rows)
        while (varying := self._can_vary(rows)).any():
            rows, limits, scales, in_use = rows[varying], limits[varying], scales[varying], in_use[varying]
            # A row that is merely tight here may be slack at another optimum. A positive dual proves
            # that it is tight at all of them.
            duals = self.raise_least_margin(rows, limits, scales, in_use)
            for row in rows[duals > _ZERO * duals.max()]:
                self.hold(row)
        return self.point

    def raise_least_margin(
        self, rows: Vector, limits: Vector, scales: Vector, in_use: Flags | None = None
    ) -> Vector:
        """Moves to where the least of those margins is greatest, and returns the dual of each row."""
        in_use = _first_rows(rows) if in_use is None else in_use
        own = len(self._rows)
        level = np.concatenate([np.zeros(own), scales / scales.max()])
        all_in_use = np.concatenate([self._in_use, in_use])
        step, duals = _solve(
            np.append(np.zeros(len(self.point)), 1.0),
            np.column_stack([np.vstack([self._rows, rows]), level]),
            np.concatenate([self._room(), (limits - rows @ self.point) / self._unit]),
            np.column_stack([self._held, np.zeros(len(self._held))]),
            all_in_use,
        )
        self._in_use[:], in_use[:] = all_in_use[:own], all_in_use[own:]
        self.point = self.point + self._unit * step[:-1]
        return duals[own:]

    def _room(self) -> Vector:
        return np.maximum(self._limits - self._rows @ self.point, 0.0) / self._unit

    def _can_vary(self, rows: Vector) -> Flags:
        """Which rows lie outside the span of the held ones."""
        return np.asarray((np.abs(rows @ self._free_directions) > _ZERO).any(axis=1))


def _first_rows(rows: Vector) -> Flags:
    """The rows to begin with. Those of single players are enough to bound every program here."""
    if len(rows) <= _FEW_ROWS:
        return np.ones(len(rows), dtype=bool)
    return np.asarray(np.count_nonzero(rows, axis=1) <= 2)


def _solve(gain: Vector, rows: Vector, room: Vector, held: Vector, in_use: Flags) -> tuple[Vector, Vector]:
    """Maximises `gain @ step` with `rows @ step <= room` and `held @ step = 0`. Returns step and duals.

    The solver sees only the rows `in_use`. The most violated others join them, in place, until none is left.
    """
    from scipy.optimize import linprog  # slow to import, and not needed just to hold a game

    while True:
        result = linprog(
            -gain,
            A_ub=rows[in_use],
            b_ub=room[in_use],
            A_eq=held,
            b_eq=np.zeros(len(held)),
            bounds=(None, None),
            method="highs-ds",
            options=_SOLVER_OPTIONS,
        )
        if not result.success:
            raise ArithmeticError(f"a linear program that has a solution was not solved: {result.message}")
        excess = rows @ result.x - room
        violated = np.flatnonzero((excess > _SOLVER_ERROR) & ~in_use)
        if not len(violated):
            duals = np.zeros(len(rows))
            duals[in_use] = -result.ineqlin.marginals
            return result.x, duals
        in_use[violated[np.argsort(-excess[violated], kind="stable")[:_ROWS_PER_ROUND]]] = True
