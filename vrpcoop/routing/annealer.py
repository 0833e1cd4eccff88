"""The Python side of the kernel: owns its memory and runs it in short bursts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import NamedTuple

import numpy as np

from vrpcoop.routing.budget import Budget
from vrpcoop.routing.kernel import data, search
from vrpcoop.routing.kernel.data import Array, Instance, Solution, Workspace
from vrpcoop.routing.memory import MOST_DONORS, empty_solution, solution_shape, workspace
from vrpcoop.routing.pool import Pool
from vrpcoop.routing.problem import Tour

_BURST = 1000  # iterations between changes of the temperature, and between chances to be interrupted
_POOLING_BURST = 250
_SHORT = 12 * _BURST
_FIRST_PENALTY = 3.0
_LAST_CEILING = 1000.0
_NO_CEILING = 1e7
_CEILING_LASTS = 0.85  # of an annealing; the rest is for becoming feasible at any price
_FOR_RESCUE = 0.33  # on top of an annealing that ends infeasible
_FLEET_TEMPERATURE = 3.0
_ROUNDING = 1e-6
MOST_FOR_SMALL = 250  # orders
FEW_TOURS = 10  # so few that every insertion may as well try them all


class Cooling(NamedTuple):
    """Temperatures, and the first ceiling on the penalties, in the cost of a short leg.

    The ceiling rises as the temperature falls, so that routes take their shape before they must be feasible.
    Without a ceiling, every step is feasible.
    """

    hot: float
    cold: float
    ceiling: float | None


_SETTLE = Cooling(hot=0.5, cold=0.05, ceiling=None)


@dataclass(frozen=True)
class Found:
    """A feasible solution, with its costs in the search's money."""

    tours: list[Tour]
    cost: float
    fixed: float


class Annealer:
    """Runs the plain kernel. A subclass runs the full one, whose arrays have all the fields used here."""

    _kernel: ModuleType = search

    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance = instance
        self._trial, self._current, self._best, self._space = self._allocate()
        self._state = self._space.search[0]
        self._state["random"] = seed
        self.pool: Pool | None = None  # once it is set, the annealings fill it

    def served(self, tours: list[Tour]) -> list[int]:
        """The orders in the tours. Any other stop has a higher number."""
        orders = len(self.instance.neighbours)
        return [node for _, tour in tours for node in tour if node < orders]

    def room_needed(self, orders: list[int]) -> float:
        """No fleet with less capacity can serve them."""
        return float(np.sum(self.instance.nodes["demand"][orders]))

    def complete(self, tours: list[Tour], *, eager: bool = False) -> Found:
        """Makes any tours feasible and inserts the missing orders; `eager` inserts them at any price."""
        self._load(tours, eager=eager)
        return _found(self._best)

    def build_with(self, preferred: Array) -> Found:
        """A new solution that uses other kinds of spare vehicle only for what the preferred ones leave."""
        kinds = self.instance.kinds.copy()
        kinds["count"] *= preferred | kinds["on_road"]
        self._load([], eager=True, instance=self.instance._replace(kinds=kinds))
        return self.complete(_found(self._best).tours)

    def anneal(self, start: Found, budget: Budget, cooling: Cooling) -> Found:
        """The best solution met, which may be the start."""
        self._cool(start, budget, cooling)
        candidates, current = [start, _found(self._best)], self._current.totals[0]
        if current["lateness"] or current["overload"]:
            candidates.append(self._rescue(_found(self._current).tours, budget.overrun(_FOR_RESCUE)))
        return cheapest(candidates)

    def squeeze(
        self, tours: list[Tour], orders: Sequence[int], budget: Budget, hopeless: Callable[[int], bool]
    ) -> Found | None:
        """Tries to serve the orders on a fleet that costs no more. `hopeless` hears the fewest missing."""
        state, absences, kinds = self._state, self._space.absences, self.instance.kinds
        fleet = sum(kinds["fixed"][kind] for kind, _ in tours if not kinds["on_road"][kind])
        state["fleet_limit"] = fleet + _ROUNDING
        absences[:] = 0
        absences[orders] = 1
        state["excused"], state["temperature"] = len(absences) - len(orders), _FLEET_TEMPERATURE
        self._load(tours, shedding=True, eager=True)
        while state["fewest_missing"] > 0:
            if budget.spent or hopeless(int(state["fewest_missing"])):
                return None
            self._burst(budget)
        return _found(self._best)

    def partitioned(self, elite: Sequence[Found]) -> list[Found]:
        """Plans from the pool's tours that may be cheaper than the first of the elite."""
        if self.pool is None:
            return []
        for found in elite:
            self._load(found.tours)
            self.pool.add(self._feasible_tours(self._current))
        return [self.complete(tours) for tours in self.pool.best_plans([found.tours for found in elite])]

    def graft_from(self, donors: Sequence[list[Tour]]) -> None:
        rows = self._space.donors
        rows["next"], rows["first"] = data.HOME, False
        for row, tours in zip(rows, donors, strict=False):
            for _, orders in tours:
                row["next"][list(orders[:-1])] = orders[1:]
                row["first"][orders[0]] = True
        self._state["donors"] = min(len(donors), MOST_DONORS)

    def _allocate(self) -> tuple[Solution, Solution, Solution, Workspace]:
        slots, width = solution_shape(self.instance)
        trial, current, best = (empty_solution(self.instance, slots, width) for _ in range(3))
        return trial, current, best, workspace(self.instance, slots)

    def _cool(self, start: Found, budget: Budget, cooling: Cooling) -> None:
        state, current = self._state, self._current.totals[0]
        self._load(start.tours)
        state["strict"] = cooling.ceiling is None
        first_ceiling = cooling.ceiling or _NO_CEILING
        while not budget.spent:
            state["temperature"] = cooling.hot * (cooling.cold / cooling.hot) ** budget.progress
            rising = first_ceiling * (_LAST_CEILING / first_ceiling) ** budget.progress
            state["penalty_ceiling"] = rising if budget.progress < _CEILING_LASTS else _NO_CEILING
            for penalty, violation in (("time_penalty", "lateness"), ("load_penalty", "overload")):
                # A short annealing would end before the kernel's small steps had made the penalty bite.
                boost = 1 + (budget.iterations < _SHORT and current[violation] > 0)
                state[penalty] = min(state[penalty] * boost, state["penalty_ceiling"])
            if self.pool:
                self._burst(budget, _POOLING_BURST)
                self.pool.add(self._feasible_tours(self._current))
            else:
                self._burst(budget)

    def _feasible_tours(self, solution: Solution) -> dict[Tour, float]:
        tours, nodes = solution.tours[: solution.totals[0]["slots"]], solution.stops["node"]
        costs, fits = self._costs_and_fits(tours)
        slots = np.flatnonzero(fits & (tours["size"] > 0) & (tours["lateness"] == 0))
        columns = (each[slots].tolist() for each in (tours["kind"], tours["size"], nodes, costs))
        return {
            (kind, tuple(stops[1 : size + 1])): cost for kind, size, stops, cost in zip(*columns, strict=True)
        }

    def _costs_and_fits(self, tours: Array) -> tuple[Array, Array]:
        """What each tour adds to the cost of its vehicle left idle, and whether its load fits."""
        kinds = self.instance.kinds[tours["kind"]]
        costs = kinds["fixed"] + kinds["rate"] * (tours["distance"] - kinds["idle_distance"])
        return costs, tours["load"] <= kinds["capacity"] + self.instance.load_tolerance

    def _rescue(self, tours: list[Tour], budget: Budget) -> Found:
        """On a tight fleet, mere completion would add a vehicle and so waste the annealing."""
        feasible = self.squeeze(tours, self.served(tours), budget, lambda missing: False)
        if feasible is None:
            return self.complete(tours)
        self._cool(feasible, budget.part(), _SETTLE)
        return _found(self._best)

    def _burst(self, budget: Budget, most: int = _BURST) -> None:
        solutions = self._trial, self._current, self._best
        made = self._kernel.iterate(self.instance, *solutions, self._space, budget.next_burst(most))
        budget.use(made)

    def _load(
        self,
        tours: list[Tour],
        *,
        shedding: bool = False,
        eager: bool = False,
        instance: Instance | None = None,
    ) -> None:
        trial, on_road = self._trial, self.instance.kinds["on_road"].tolist()
        kinds, sizes, nodes = trial.tours["kind"], trial.tours["size"], trial.stops["node"]
        trial.slot_of[:], sizes[:] = data.LEFT_OUT, 0
        slots = len(on_road)
        for kind, orders in tours:
            orders = orders[: nodes.shape[1] - 2]
            slot = kind if on_road[kind] else slots
            slots += slot == slots
            kinds[slot], sizes[slot] = kind, len(orders)
            nodes[slot, 1 : len(orders) + 1] = orders
            trial.slot_of[self.served([(kind, orders)])] = slot
        trial.totals["slots"] = slots
        state = self._state
        state["strict"], state["shedding"], state["eager"] = True, shedding, eager
        state["time_penalty"] = state["load_penalty"] = state["penalty_ceiling"] = _FIRST_PENALTY
        state["tour_size"] = len(trial.slot_of) / max(len(tours), 1)
        state["has_many_tours"] = len(tours) > FEW_TOURS
        state["is_local"] = state["has_many_tours"] and not shedding and len(trial.slot_of) > MOST_FOR_SMALL
        self._kernel.iterate(instance or self.instance, trial, self._current, self._best, self._space, 0)


def cheapest(candidates: Sequence[Found]) -> Found:
    return min(candidates, key=lambda found: found.cost)


def _found(solution: Solution) -> Found:
    totals = solution.totals[0]
    tours = [
        (kind, tuple(solution.stops["node"][slot, 1 : size + 1].tolist()))
        for slot, (kind, size, *_) in enumerate(solution.tours[: totals["slots"]].tolist())
        if size
    ]
    cost = totals["fixed"] + totals["driving"] + totals["outsourcing"]
    return Found(tours, float(cost), float(totals["fixed"]))
