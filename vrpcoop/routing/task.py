"""One search, as a value that any worker can carry out."""

from dataclasses import dataclass
from typing import Literal

from vrpcoop.model.plan import Plan
from vrpcoop.model.travel import Travel
from vrpcoop.routing.budget import Budget
from vrpcoop.routing.problem import Problem

Stages = Literal["both", "alns", "pyvrp"]

MOST_FOR_EXACT = 8  # orders

_PYVRP_SHARE = 0.2
# A shorter search gains more from the ALNS than PyVRP could make up for after setting itself up.
_LEAST_FOR_PYVRP = 120_000  # iterations
_LEAST_PER_ORDER_FOR_PYVRP = 150


@dataclass(frozen=True)
class Task:
    problem: Problem
    starts: tuple[Plan, ...]  # any plans: what does not fit the problem is dropped
    seed: int
    iterations: int
    stages: Stages = "both"


def solve(travel: Travel, task: Task, budget: Budget | None = None) -> list[Plan]:
    """Candidate plans, for the checker to choose from. `budget` overrides the task's iterations."""
    problem = task.problem
    if not problem.orders or not problem.vehicles:
        return [problem.plan([])]
    # Late, because numba and PyVRP are slow to load.
    from vrpcoop.routing import alns, exact
    from vrpcoop.routing.instance import build_instance

    instance = build_instance(travel, problem)
    if len(problem.orders) <= MOST_FOR_EXACT:
        return [problem.plan(exact.optimum(instance))]
    budget = budget or Budget(task.iterations)
    found = alns.first_plans(instance, [problem.tours(plan) for plan in task.starts], task.seed)
    pyvrp_share = _pyvrp_share(task.stages, budget.iterations, len(problem.orders))
    if pyvrp_share < 1:
        found = alns.improve(instance, found, budget.part(1 - pyvrp_share), task.seed)
    if pyvrp_share > 0:
        from vrpcoop.routing import pyvrp_stage

        found = pyvrp_stage.improve(instance, found, budget.part(), task.seed) + found
    return [problem.plan(tours) for tours in found]


def _pyvrp_share(stages: Stages, iterations: float, orders: int) -> float:
    if stages == "both":
        is_long = iterations >= max(_LEAST_FOR_PYVRP, _LEAST_PER_ORDER_FOR_PYVRP * orders)
        return _PYVRP_SHARE if is_long else 0.0
    return float(stages == "pyvrp")
