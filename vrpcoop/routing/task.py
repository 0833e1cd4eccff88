"""One search, as a value that any worker can carry out."""

from dataclasses import dataclass
from typing import Literal

from vrpcoop.model.plan import Plan
from vrpcoop.model.travel import Travel
from vrpcoop.routing.budget import Budget
from vrpcoop.routing.problem import Problem

Stages = Literal["both", "alns", "pyvrp"]

MOST_FOR_EXACT = 8  # orders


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
    from vrpcoop.routing import alns, exact, pyvrp_stage
    from vrpcoop.routing.instance import build_instance

    starts = [problem.tours(plan) for plan in task.starts]
    instance = build_instance(travel, problem)
    if len(problem.orders) <= MOST_FOR_EXACT:
        return [problem.plan(exact.optimum(instance))]
    budget = budget or Budget(task.iterations)
    if task.stages == "pyvrp":
        return [problem.plan(pyvrp_stage.improve(instance, [], budget, task.seed))]
    return [problem.plan(alns.improve(instance, starts, budget, task.seed))]
