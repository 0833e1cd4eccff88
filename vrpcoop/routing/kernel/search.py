"""The search loop, and the way into it."""

import numpy as np

from vrpcoop.routing.kernel.chance import roulette, uniform
from vrpcoop.routing.kernel.data import LEFT_OUT, Instance, Record, Solution, Workspace
from vrpcoop.routing.kernel.insertion import (
    MOST_FOR_REGRET,
    NOISY_GREEDY,
    REGRET,
    insert_by_regret,
    insert_greedily,
)
from vrpcoop.routing.kernel.jit import compiled, entry_point, inlined
from vrpcoop.routing.kernel.removal import ruin
from vrpcoop.routing.kernel.solutions import (
    add_up,
    copy_all,
    copy_changes,
    count_vehicles,
    forget_changes,
    is_feasible,
    penalised,
    price,
)
from vrpcoop.routing.kernel.tours import overload, rebuild

EAGER_RATE = 0.03
PENALTY_PERIOD = 50
IMPROVEMENT = 1e-7  # costs are scaled so that a short leg costs about one


@inlined
def _adapted(search: Record, penalty: float, violation: float) -> float:
    """Dearer while the current solution breaks the constraint, cheaper while it does not."""
    factor = 1 + search.p4 if violation > 0 else 1 / (1 + search.p5)
    return min(max(penalty * factor, search.penalty_floor), search.penalty_ceiling)


@inlined
def _absent_weight(solution: Solution, space: Workspace) -> float:
    weight = 0.0
    for index in range(space.search[0].queued):
        if solution.slot_of[space.queue[index]] == LEFT_OUT:
            weight += space.absences[space.queue[index]]
    return weight


@inlined
def _accepts(trial: Solution, current: Solution, space: Workspace) -> bool:
    search, new, old = space.search[0], trial.totals[0], current.totals[0]
    if not is_feasible(new) and (search.strict or (new.fixed < old.fixed and not search.shedding)):
        return False  # saving a vehicle by breaking constraints is the fleet phase's job
    allowance = -search.temperature * np.log(1.0 - uniform(search))
    if search.shedding and search.strict:
        a, b = _absent_weight(trial, space), _absent_weight(current, space)
        for index in range(search.queued):
            if trial.slot_of[space.queue[index]] == LEFT_OUT:
                space.absences[space.queue[index]] += 1
        return new.left_out < old.left_out or a < b or (a == b and new.driving < old.driving + allowance)
    return penalised(new, search) < penalised(old, search) + allowance


@entry_point
def iterate(
    instance: Instance, trial: Solution, current: Solution, best: Solution, space: Workspace, iterations: int
) -> int:
    """Ruins and recreates under simulated annealing. Returns the number of iterations made."""
    search, new, old = space.search[0], trial.totals[0], current.totals[0]
    for iteration in range(iterations):
        removal, insertion = roulette(search, space.removals), roulette(search, space.insertions)
        search.eager = uniform(search) < (0.3 if old.left_out else EAGER_RATE)
        search.noise = search.p7 if insertion == NOISY_GREEDY else 0.0
        ruin(instance, trial, space, removal)
        work = search.queued + 2
        if insertion == REGRET and search.queued <= MOST_FOR_REGRET:
            insert_by_regret(instance, trial, space)
            work *= 3
        else:
            insert_greedily(instance, trial, space)
        add_up(instance, trial)

        if search.shedding:
            if is_feasible(new) and new.left_out == 0:
                copy_all(instance, trial, best)
                copy_changes(instance, trial, current, space)
                return iteration + 1
        elif is_feasible(new) and price(new) < price(best.totals[0]) - IMPROVEMENT:
            copy_all(instance, trial, best)
        reward = 0.0
        if _accepts(trial, current, space):
            reward = min(abs(penalised(new, search) - penalised(old, search)) / search.temperature, 3.0)
            copy_changes(instance, trial, current, space)
        else:
            copy_changes(instance, current, trial, space)
        for heuristic in (space.removals[removal], space.insertions[insertion]):
            heuristic.reward += reward
            heuristic.work += work

        search.temperature *= search.cooling
        if iteration % PENALTY_PERIOD == 0:
            search.time_penalty = _adapted(search, search.time_penalty, old.lateness)
            search.load_penalty = _adapted(search, search.load_penalty, old.overload)
    return iterations


@compiled
def _trim(instance: Instance, solution: Solution, slot: int) -> None:
    """Leaves out orders until the tour is feasible: the first late one, or else the last one."""
    tour, stops = solution.tours[slot], solution.stops[slot]
    while tour.lateness > 0 or (tour.size > 0 and overload(instance, tour.kind, tour.load) > 0):
        position = 1
        while position < tour.size and stops[position].warp_before <= instance.time_tolerance:
            position += 1
        solution.slot_of[stops[position].node] = LEFT_OUT
        rebuild(instance, solution, slot)


@entry_point
def prepare(instance: Instance, trial: Solution, current: Solution, best: Solution, space: Workspace) -> None:
    """Makes all three solutions of the nodes written into `trial`, and inserts the missing orders."""
    search = space.search[0]
    for slot in range(trial.totals[0].slots):
        rebuild(instance, trial, slot)
        if search.strict:
            _trim(instance, trial, slot)
    count_vehicles(instance, trial)
    for order in range(len(trial.slot_of)):
        if trial.slot_of[order] == LEFT_OUT:
            space.queue[search.queued] = order
            search.queued += 1
    insert_greedily(instance, trial, space)
    add_up(instance, trial)
    copy_all(instance, trial, current)
    copy_all(instance, trial, best)
    forget_changes(space)
