"""A set of shares that successive linear programs narrow down."""

import numpy as np

from vrpcoop.games.game import Vector
from vrpcoop.games.linear_program import (
    Flags,
    best_step,
    can_vary,
    first_rows,
    free_directions,
    tight_at_every_optimum,
)

# HiGHS has absolute tolerances. Counting money in thousands of the game's tolerance puts the solver's
# error at a ten-thousandth of that tolerance, whatever the currency.
_UNIT_IN_TOLERANCES = 1e3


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
        self._in_use = first_rows(rows)

    def hold(self, row: Vector) -> None:
        """From now on, keep `row @ x` at its present value."""
        if can_vary(row[None], self._free_directions)[0]:
            self._held = np.vstack([self._held, row])
            self._free_directions = free_directions(self._held)

    def maximise(self, direction: Vector) -> float:
        """Moves to a point where `direction @ x` is greatest, and returns that value."""
        if can_vary(direction[None], self._free_directions)[0]:
            step, _ = best_step(direction, self._rows, self._room(), self._held, self._in_use)
            self.point = self.point + self._unit * step
        return float(direction @ self.point)

    def ranges(self) -> Vector:
        """The least and the greatest value of each coordinate, as a row each."""
        count, in_use = len(self.point), self._in_use
        extremes = []
        for direction in np.vstack([-np.eye(count), np.eye(count)]):
            self._in_use = in_use.copy()  # the rows that bound one side only slow down the next
            extremes.append(self.maximise(direction))
        return np.column_stack([np.negative(extremes[:count]), extremes[count:]])

    def raise_margins(self, rows: Vector, limits: Vector, scales: Vector) -> Vector:
        """Moves to where the margins `(limits - rows @ x) / scales` are lexicographically max-min."""
        in_use = first_rows(rows)
        while (varying := can_vary(rows, self._free_directions)).any():
            rows, limits, scales, in_use = rows[varying], limits[varying], scales[varying], in_use[varying]
            duals = self.raise_least_margin(rows, limits, scales, in_use)
            for row in rows[tight_at_every_optimum(duals)]:
                self.hold(row)
        return self.point

    def raise_least_margin(
        self, rows: Vector, limits: Vector, scales: Vector, in_use: Flags | None = None
    ) -> Vector:
        """Moves to where the least of those margins is greatest, and returns the dual of each row."""
        in_use = first_rows(rows) if in_use is None else in_use
        own = len(self._rows)
        level = np.concatenate([np.zeros(own), scales / scales.max()])
        all_in_use = np.concatenate([self._in_use, in_use])
        step, duals = best_step(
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
