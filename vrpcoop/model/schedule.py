"""When a route's legs are driven."""

from dataclasses import dataclass

from vrpcoop.model.plan import Route
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.state import DayState


@dataclass(frozen=True)
class Leg:
    """A drive to an order, where service starts on arrival, or home if `to` is None."""

    to: str | None
    depart: float
    arrive: float
    distance: float


def time_tolerance(scenario: Scenario) -> float:
    """Two times this close differ by rounding alone."""
    return 1e-9 * (scenario.end - scenario.start) + 1e-13 * max(abs(scenario.start), abs(scenario.end))


def schedule(scenario: Scenario, state: DayState, route: Route) -> list[Leg]:
    """A vehicle waits where it is, leaves so as to arrive as a window opens, and goes home at once."""
    travel = scenario.travel
    depot = scenario.carrier_by_name[route.carrier].depot
    orders = [scenario.order_by_id[order] for order in route.orders]
    if route.vehicle is None:
        place, free = depot, latest_departure(scenario, state, route)
    else:
        vehicle = state.on_road_by_name[route.vehicle]
        place, free = scenario.order_by_id[vehicle.at].place, vehicle.free_at
        if not orders:
            return [Leg(None, free, free + vehicle.home_duration, vehicle.home_distance)]

    legs = []
    for order in orders:
        drive = float(travel.duration[place, order.place])
        depart = max(free, order.earliest - drive)
        # A feasible route is outside the window by rounding at most.
        arrive = max(depart, min(max(depart + drive, order.earliest), order.latest))
        legs.append(Leg(order.id, depart, arrive, float(travel.distance[place, order.place])))
        place, free = order.place, arrive + order.service
    home = free + float(travel.duration[place, depot])
    if home - scenario.end <= time_tolerance(scenario):
        home = max(free, min(home, scenario.end))
    return [*legs, Leg(None, free, home, float(travel.distance[place, depot]))]


def latest_departure(scenario: Scenario, state: DayState, route: Route) -> float:
    """As late as the vehicle can leave its depot without getting home later."""
    place, busy = scenario.carrier_by_name[route.carrier].depot, 0.0
    no_waiting_from, in_time_until = state.time, float("inf")
    for order in map(scenario.order_by_id.__getitem__, route.orders):
        busy += float(scenario.travel.duration[place, order.place])
        no_waiting_from = max(no_waiting_from, order.earliest - busy)
        in_time_until = min(in_time_until, order.latest - busy)
        place, busy = order.place, busy + order.service
    return max(state.time, min(no_waiting_from, in_time_until))
