"""The fleet phase: takes vehicles away, one at a time, for as long as the others can do the work."""

import numpy as np

from vrpcoop.routing.annealer import Annealer, Found
from vrpcoop.routing.budget import Budget
from vrpcoop.routing.kernel.data import Instance
from vrpcoop.routing.problem import Tour

_WORTH_SHEDDING = 1.0  # a vehicle that costs less than a short leg is left to the annealing
_LEAST_PATIENCE = 0.1  # of the budget, for each attempt


def smallest_fleet(annealer: Annealer, start: Found, budget: Budget, enough: float = 0.0) -> Found:
    """Serves the same orders with fewer vehicles, if it can, until their fixed cost is down to `enough`."""
    instance, smallest = annealer.instance, start
    orders = [order for _, tour in start.tours for order in tour]
    while not budget.spent and smallest.fixed > enough:
        fewer = _without_one(instance, smallest.tours, orders)
        found = None if fewer is None else _attempt(annealer, fewer, orders, budget.part())
        if found is None:
            break
        smallest = found
    return smallest


def _attempt(annealer: Annealer, tours: list[Tour], orders: list[int], budget: Budget) -> Found | None:
    """The nearer it has come, the longer it goes on: a missed vehicle is the largest error there is."""
    return annealer.squeeze(
        tours, orders, budget, lambda missing: budget.progress > max(_LEAST_PATIENCE, missing**-1.5)
    )


def _without_one(instance: Instance, tours: list[Tour], orders: list[int]) -> list[Tour] | None:
    """Drops the tour that costs most per order, unless the load alone needs every vehicle."""
    kinds = instance.kinds
    fresh = [tour for tour in tours if not kinds["on_road"][tour[0]]]
    dear = [tour for tour in fresh if kinds["fixed"][tour[0]] >= _WORTH_SHEDDING]
    if not dear:
        return None
    largest = kinds["capacity"][~kinds["on_road"]].max()
    room = kinds["capacity"][kinds["on_road"]].sum() + (len(fresh) - 1) * largest
    is_last_vehicle = len(fresh) == 1 and not kinds["on_road"].any()
    if is_last_vehicle or np.sum(instance.nodes["demand"][orders]) > room + instance.load_tolerance:
        return None
    dropped = max(dear, key=lambda tour: kinds["fixed"][tour[0]] / len(tour[1]))
    return [tour for tour in tours if tour is not dropped]
