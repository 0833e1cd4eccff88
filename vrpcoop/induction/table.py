"""The best plan known for each coalition."""

from collections.abc import Iterable

import numpy as np

from vrpcoop.induction.coalitions import members_of, parts_of
from vrpcoop.model.plan import Plan, merged
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.state import DayState
from vrpcoop.routing.checker import PlanError, check_plan, plan_cost

_ROUNDING = 1e-11  # a plan that is cheaper by this share or less is no better


class PlanTable:
    """Costs here always charge vehicles on return, so that the way of charging cannot steer the search."""

    def __init__(self, scenario: Scenario, state: DayState) -> None:
        self.scenario, self.state = scenario, state
        self.plans = [Plan()] * (1 << len(scenario.carriers))
        self.costs = np.full(len(self.plans), np.inf)
        self.costs[0] = 0.0

    def offer(self, mask: int, plan: Plan) -> None:
        """Keeps the plan if the checker passes it and it is cheaper."""
        try:
            check_plan(self.scenario, self.state, members_of(self.scenario, mask), plan)
        except PlanError:
            return
        cost = plan_cost(self.scenario, self.state, plan, "on-return")
        if cost < self.costs[mask] * (1 - _ROUNDING):
            self.plans[mask], self.costs[mask] = plan, cost

    def close(self, masks: Iterable[int]) -> None:
        """None of these, taken from small to large, costs more than its best split (formula 3.5)."""
        for mask in masks:
            parts = parts_of(mask)
            if not parts.size:
                continue
            totals = self.costs[parts] + self.costs[mask ^ parts]
            if totals.min() < self.costs[mask] * (1 - _ROUNDING):
                part = int(parts[totals.argmin()])
                self.plans[mask] = merged([self.plans[part], self.plans[mask ^ part]])
                self.costs[mask] = totals.min()
