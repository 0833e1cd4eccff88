"""The Python side of the kernel: owns its memory and runs it in short bursts."""

from dataclasses import dataclass

import numpy as np

from vrpcoop.routing.budget import Budget
from vrpcoop.routing.kernel import data, insertion, search
from vrpcoop.routing.kernel.data import Array, Instance, Solution, Workspace
from vrpcoop.routing.problem import Tour

P = dict(
    p0=10,
    p1=10,
    p2=0.1,
    p3=5,
    p4=0.02,
    p5=0.02,
    p6=0.3,
    p7=1.0,
    pen=3.0,
    react=0.1,
    floor=0.2,
    rem=(0.6, 0.12, 0.03, 0.1, 0.05, 0.05, 0.05),
    ins=(0.8, 0.15, 0.05),
)

_BURST = 1000  # iterations between updates of the weights, and between chances to be interrupted


@dataclass(frozen=True)
class Found:
    """A feasible solution, with its costs in the search's money."""

    tours: list[Tour]
    cost: float
    fixed: float


class Annealer:
    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance = instance
        self._trial, self._current, self._best = (_empty_solution(instance) for _ in range(3))
        self._space = _workspace(instance, slots=len(self._trial.tours))
        self._state = self._space.search[0]
        self._state["random"] = seed
        self._state["penalty_floor"], self._state["penalty_ceiling"] = 0.02, 1e7
        for i in range(8):
            self._state[f"p{i}"] = P[f"p{i}"]

    def complete(self, tours: list[Tour], *, eager: bool = False) -> Found:
        """Makes any tours feasible and inserts the missing orders; `eager` inserts them at any price."""
        self._load(tours, strict=True, shedding=False, eager=eager)
        return self._found()

    def anneal(self, start: Found, budget: Budget, hot: float, cold: float, strict: bool = False) -> Found:
        self._load(start.tours, strict=True, shedding=False, eager=False)
        self._state["strict"] = strict
        while not budget.spent:
            self._burst(budget, hot, cold)
        return min(start, self._found(), key=lambda found: found.cost)

    def squeeze(
        self, tours: list[Tour], budget: Budget, hot: float, cold: float, strict: bool = False
    ) -> Found | None:
        """Tries to serve every order with no vehicles but these."""
        self._load(tours, strict=strict, shedding=True, eager=True, penalty=P.get("spen", 3))
        self._space.absences[:] = 1
        self._state["penalty_ceiling"] = P.get("sceil", 1e7)
        try:
            while not self._serves_all():
                if budget.spent:
                    return None
                self._burst(budget, hot, cold)
        finally:
            self._state["penalty_ceiling"] = 1e7
        return self._found()

    def _serves_all(self) -> bool:
        totals = self._best.totals[0]
        return not (totals["left_out"] or totals["lateness"] or totals["overload"])

    def _burst(self, budget: Budget, hot: float, cold: float) -> None:
        self._state["temperature"] = hot * (cold / hot) ** budget.progress
        self._state["cooling"] = 1.0
        iterations = budget.next_burst(_BURST)
        solutions = self._trial, self._current, self._best
        budget.use(search.iterate(self.instance, *solutions, self._space, iterations))
        _adapt_weights(self._space.removals, P["rem"])
        _adapt_weights(self._space.insertions, P["ins"])

    def _load(self, tours: list[Tour], *, strict: bool, shedding: bool, eager: bool, penalty=None) -> None:
        trial, kinds = self._trial, self.instance.kinds
        trial.slot_of[:] = data.LEFT_OUT
        trial.tours["size"] = 0
        slots = len(kinds)
        for kind, orders in tours:
            orders = orders[: trial.stops.shape[1] - 2]
            slot = kind if kinds[kind]["on_road"] else slots
            slots += slot == slots
            trial.tours[slot]["kind"], trial.tours[slot]["size"] = kind, len(orders)
            trial.stops["node"][slot, 1 : len(orders) + 1] = orders
            trial.slot_of[list(orders)] = slot
        trial.totals["slots"] = slots
        state = self._state
        state["strict"], state["shedding"], state["eager"], state["noise"] = strict, shedding, eager, 0.0
        state["time_penalty"] = state["load_penalty"] = penalty or P["pen"]
        search.prepare(self.instance, trial, self._current, self._best, self._space)

    def _found(self) -> Found:
        best, totals = self._best, self._best.totals[0]
        tours = [
            (int(tour["kind"]), tuple(best.stops["node"][slot, 1 : tour["size"] + 1].tolist()))
            for slot, tour in enumerate(best.tours[: totals["slots"]])
            if tour["size"]
        ]
        cost = totals["fixed"] + totals["driving"] + totals["outsourcing"]
        return Found(tours, float(cost), float(totals["fixed"]))


def _adapt_weights(heuristics: Array, prior) -> None:
    """Moves each weight towards the heuristic's reward per unit of work, as Ropke and Pisinger do."""
    merit = np.array(prior) * heuristics["reward"] / np.maximum(heuristics["work"], 1)
    if merit.any():
        target = P["floor"] * np.array(prior) + (1 - P["floor"]) * merit / merit.sum()
        heuristics["weight"] += P["react"] * (target - heuristics["weight"])
    heuristics["reward"] *= 0.8
    heuristics["work"] *= 0.8


def _empty_solution(instance: Instance) -> Solution:
    kinds, orders = instance.kinds, len(instance.neighbours)
    slots = len(kinds) + min(orders, int(kinds["count"].sum())) + 1
    # Room for twice the longest feasible tour, since the search passes through infeasible ones.
    nodes = instance.nodes[:orders]
    by_load = np.searchsorted(np.cumsum(np.sort(nodes["demand"])), kinds["capacity"].max(), "right")
    by_time = np.searchsorted(np.cumsum(np.sort(nodes["service"])), instance.nodes["latest"].max(), "right")
    width = min(orders, 2 * int(min(by_load, by_time)) + 4) + 2
    tours = np.zeros(slots, data.TOUR)
    tours["kind"][: len(kinds)] = np.arange(len(kinds))
    return Solution(
        stops=np.zeros((slots, width), data.STOP),
        spans=np.zeros((slots, width if instance.limited else 1), data.SPAN),
        tours=tours,
        slot_of=np.full(orders, data.LEFT_OUT, np.int64),
        in_use=np.zeros(len(kinds), np.int64),
        totals=np.zeros(1, data.TOTALS),
    )


def _workspace(instance: Instance, slots: int) -> Workspace:
    orders = len(instance.neighbours)
    removals, insertions = np.zeros(7, data.HEURISTIC), np.zeros(3, data.HEURISTIC)
    removals["weight"], insertions["weight"] = P["rem"], P["ins"]
    return Workspace(
        search=np.zeros(1, data.SEARCH),
        queue=np.zeros(orders, np.int64),
        keys=np.zeros(orders),
        touched=np.zeros(slots, np.int64),
        is_touched=np.zeros(slots, np.bool_),
        offers=np.zeros((insertion.MOST_FOR_REGRET, slots), data.OFFER),
        absences=np.zeros(orders),
        removals=removals,
        insertions=insertions,
    )
