"""The arrays that the plain kernel works in."""

import numpy as np

from vrpcoop.routing.kernel import data
from vrpcoop.routing.kernel.data import Instance, Solution, Workspace

MOST_DONORS = 16

_REMOVAL_WEIGHTS = (0.58, 0.15, 0.02, 0.05, 0.01, 0.19)  # in the order of the constants in kernel/removal.py


def solution_shape(instance: Instance) -> tuple[int, int]:
    """Slots, and room in each for twice the longest feasible tour, since the search passes beyond it."""
    kinds, orders = instance.kinds, len(instance.neighbours)
    slots = len(kinds) + min(orders, int(kinds["count"].sum())) + 1
    nodes = instance.nodes[:orders]
    by_load = np.searchsorted(np.cumsum(np.sort(nodes["demand"])), kinds["capacity"].max(), "right")
    by_time = np.searchsorted(np.cumsum(np.sort(nodes["service"])), instance.nodes["latest"].max(), "right")
    return slots, min(orders, 2 * int(min(by_load, by_time)) + 4) + 2


def empty_solution(instance: Instance, slots: int, width: int) -> Solution:
    kinds, orders = instance.kinds, len(instance.neighbours)
    tours = np.zeros(slots, data.TOUR)
    tours["kind"][: len(kinds)] = np.arange(len(kinds))
    return Solution(
        stops=np.zeros((slots, width), data.STOP),
        spans=np.zeros((slots, width if instance.limited else 1), data.SPAN),
        tours=tours,
        slot_of=np.full(orders, data.LEFT_OUT, np.int64),
        position=np.zeros(len(instance.nodes), np.int64),
        in_use=np.zeros(len(kinds), np.int64),
        totals=np.zeros(1, data.TOTALS),
    )


def workspace(instance: Instance, slots: int) -> Workspace:
    orders = len(instance.neighbours)
    return Workspace(
        search=np.zeros(1, data.SEARCH),
        queue=np.zeros(orders, np.int64),
        keys=np.zeros(orders),
        touched=np.zeros(slots, np.int64),
        is_touched=np.zeros(slots, np.bool_),
        near=np.zeros(slots, np.int64),
        is_near=np.zeros(slots, np.bool_),
        beside=np.zeros(instance.neighbours.shape[1], np.int64),
        is_unsaved=np.zeros(slots, np.bool_),
        links=np.zeros(orders + slots, data.LINK),
        donors=np.zeros((MOST_DONORS, orders), data.DONOR),
        absences=np.zeros(orders),
        removals=np.array(_REMOVAL_WEIGHTS),
    )
