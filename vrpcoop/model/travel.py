"""Places, and the distance and duration of the way between any two."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class Place:
    """Where a depot or an order is. On the globe, x is the longitude and y the latitude."""

    x: float | None = None
    y: float | None = None
    name: str | None = None


@dataclass(frozen=True, eq=False)
class Travel:
    """Distance and duration from place (row) to place (column); inf where there is no link.

    Neither symmetry nor the triangle inequality is assumed. The diagonal is zero.
    """

    distance: Matrix
    duration: Matrix

    def __post_init__(self) -> None:
        self.distance.setflags(write=False)
        self.duration.setflags(write=False)

    def shortest_way(self, origin: int, target: int, via: Sequence[int]) -> tuple[float, float]:
        """Distance and duration of the direct link or, with none, of the shortest way over `via`."""
        if np.isfinite(self.distance[origin, target]):
            return float(self.distance[origin, target]), float(self.duration[origin, target])
        from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

        places = [origin, target, *sorted(set(via) - {origin, target})]
        graph = csgraph_from_dense(self.distance[np.ix_(places, places)], null_value=np.inf)
        lengths, previous = dijkstra(graph, indices=0, return_predecessors=True)
        if not np.isfinite(lengths[1]):
            return np.inf, np.inf
        duration, stop = 0.0, 1
        while stop != 0:
            duration += float(self.duration[places[previous[stop]], places[stop]])
            stop = previous[stop]
        return float(lengths[1]), duration


@dataclass(frozen=True)
class Plane:
    """Straight lines, unrounded, times `detour`; `speed` is distance per unit of time."""

    speed: float = 1.0
    detour: float = 1.0
    kind: Literal["plane"] = "plane"

    def build(self, places: Sequence[Place]) -> Travel:
        x = np.array([place.x for place in places], dtype=float)
        y = np.array([place.y for place in places], dtype=float)
        # Not hypot: a square root is rounded alike on every machine.
        distance = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) * self.detour
        return Travel(distance, distance if self.speed == 1 else distance / self.speed)


@dataclass(frozen=True)
class Matrices:
    """Given tables, a row and a column per place; None where there is no link."""

    distance: tuple[tuple[float | None, ...], ...]
    duration: tuple[tuple[float | None, ...], ...]
    kind: Literal["matrices"] = "matrices"

    def build(self, places: Sequence[Place]) -> Travel:
        distance = np.array(self.distance, dtype=float)
        duration = np.array(self.duration, dtype=float)
        missing = np.isnan(distance) | np.isnan(duration)
        for matrix in (distance, duration):
            matrix[missing] = np.inf
            np.fill_diagonal(matrix, 0.0)
        return Travel(distance, duration)


# How travel was given. It is stored in the log, so it must rebuild the matrices without any file.
TravelSource = Plane | Matrices
