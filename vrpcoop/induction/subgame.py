"""Finds a plan for every coalition of one subgame."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from itertools import groupby

from vrpcoop.induction.coalitions import Subgame, by_size, members_of
from vrpcoop.induction.effort import Search, iterations
from vrpcoop.induction.loaded import loaded_plans
from vrpcoop.induction.table import PlanTable
from vrpcoop.model.plan import Plan, merged
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.travel import Travel
from vrpcoop.routing.problem import Problem, coalition_problem
from vrpcoop.routing.task import Task, solve

Solver = Callable[[Travel, Task], list[Plan]]


def induce(
    scenario: Scenario,
    subgame: Subgame,
    search: Search,
    executor: Executor,
    on_progress: Callable[[float], object] = lambda done: None,
    solver: Solver = solve,
) -> list[Plan]:
    """A plan for each coalition, by bitmask. `on_progress` hears what share of the search is done."""
    state, carriers = subgame.state, len(scenario.carriers)
    table = PlanTable(scenario, state)

    def search_all(jobs: Sequence[tuple[Problem, Plan]]) -> list[list[Plan]]:
        futures = []
        for problem, start in jobs:
            key = (search.seed, state.period, [order.id for order in problem.orders])
            seed = int.from_bytes(hashlib.sha256(repr(key).encode()).digest()[:8])
            budget = iterations(search.effort, len(problem.orders), opening=state.period == 0)
            task = Task(problem, (start,), seed, budget, search.solver)
            futures.append(executor.submit(solver, scenario.travel, task))
        return [future.result() for future in futures]

    loaded = loaded_plans(scenario, subgame, search_all)

    def offer(mask: int, plan: Plan) -> None:
        table.offer(mask, merged([plan, *(loaded[name] for name in members_of(scenario, mask))]))

    if subgame.in_force is not None:
        table.offer(len(table.plans) - 1, subgame.in_force)
    for size, level in groupby(by_size(carriers), int.bit_count):
        problems = {mask: coalition_problem(scenario, state, members_of(scenario, mask)) for mask in level}
        for mask, problem in problems.items():
            offer(mask, problem.plan([]))
        found = search_all([(problem, table.plans[mask]) for mask, problem in problems.items()])
        for mask, plans in zip(problems, found, strict=True):
            for plan in plans:
                offer(mask, plan)
        on_progress(size / carriers)
        table.close()
    return table.plans
