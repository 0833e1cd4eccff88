"""Finds a plan for every coalition of one subgame."""

import hashlib
from collections.abc import Callable
from concurrent.futures import Executor
from itertools import groupby

from vrpcoop.induction.coalitions import Subgame, by_size, members_of
from vrpcoop.induction.effort import Search, iterations
from vrpcoop.induction.table import PlanTable
from vrpcoop.model.plan import Plan
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.travel import Travel
from vrpcoop.routing.problem import coalition_problem
from vrpcoop.routing.task import Task, solve

Solver = Callable[[Travel, Task], list[Plan]]


def induce(
    scenario: Scenario,
    subgame: Subgame,
    search: Search,
    executor: Executor,
    on_solved: Callable[[float], object] = lambda share: None,
    solver: Solver = solve,
) -> list[Plan]:
    """A plan for each coalition, by bitmask. `on_solved` hears what share of the work each task was."""
    state, carriers = subgame.state, len(scenario.carriers)
    table = PlanTable(scenario, state)
    if subgame.in_force is not None:
        table.offer(len(table.plans) - 1, subgame.in_force)
    for _, level in groupby(by_size(carriers), int.bit_count):
        futures = []
        for mask in level:
            problem = coalition_problem(scenario, state, members_of(scenario, mask))
            table.offer(mask, problem.plan([]))
            digest = hashlib.sha256(repr((search.seed, state.period, mask)).encode()).digest()
            budget = iterations(search.effort, len(problem.orders), opening=state.period == 0)
            task = Task(problem, (table.plans[mask],), int.from_bytes(digest[:8]), budget)
            futures.append((mask, executor.submit(solver, scenario.travel, task)))
        for mask, future in futures:
            for plan in future.result():
                table.offer(mask, plan)
            on_solved(1 / (len(table.plans) - 1))
        table.close()
    return table.plans
