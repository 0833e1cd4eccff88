"""The ALNS stage: a start, then the smallest fleet that pays, then the shortest routes."""

from vrpcoop.routing.annealer import Annealer, Found
from vrpcoop.routing.budget import Budget
from vrpcoop.routing.kernel.data import Instance
from vrpcoop.routing.problem import Tour


def improve(instance: Instance, starts: list[list[Tour]], budget: Budget, seed: int) -> list[Tour]:
    annealer = Annealer(instance, seed)
    best = _cheapest(
        [annealer.complete(tours, eager=eager) for tours in starts or [[]] for eager in (False, True)]
    )
    shedding = budget.part(0.2)
    smallest = best
    while not shedding.spent:
        fresh = [tour for tour in smallest.tours if not instance.kinds[tour[0]]["on_road"]]
        if not fresh:
            break
        shortest = min(fresh, key=lambda tour: len(tour[1]))
        found = annealer.squeeze(
            [tour for tour in smallest.tours if tour is not shortest], shedding, 3, 3, True
        )
        if found is None:
            break
        smallest = found
    best = _cheapest([annealer.anneal(found, budget.part(0.1), 1, 0.1, True) for found in (best, smallest)])
    return annealer.anneal(best, budget.part(), 3, 0.05).tours


def _cheapest(candidates: list[Found]) -> Found:
    return min(candidates, key=lambda found: found.cost)
