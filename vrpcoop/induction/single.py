"""The opening plan of one coalition, without the rest of the game."""

from collections.abc import Callable

from vrpcoop.induction.effort import Search, iterations
from vrpcoop.induction.table import PlanTable
from vrpcoop.model.plan import Members, Plan
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.state import opening_state
from vrpcoop.routing.budget import Budget
from vrpcoop.routing.problem import coalition_problem
from vrpcoop.routing.task import Task, solve


def plan_coalition(
    scenario: Scenario,
    members: Members,
    search: Search,
    time_limit: tuple[float, Callable[[], float]] | None = None,
) -> Plan:
    """`time_limit`, in seconds and with the clock to count them on, replaces the effort's iterations."""
    state = opening_state(scenario)
    problem = coalition_problem(scenario, state, members)
    task = Task(problem, (), search.seed, iterations(search.effort, len(problem.orders), opening=True))
    budget = Budget(*time_limit) if time_limit else None
    table, mask = PlanTable(scenario, state), sum(1 << scenario.names.index(name) for name in members)
    for plan in (problem.plan([]), *solve(scenario.travel, task, budget)):
        table.offer(mask, plan)
    return table.plans[mask]
