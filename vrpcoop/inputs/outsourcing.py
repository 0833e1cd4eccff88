"""The default price of leaving an order out."""

from collections.abc import Collection
from dataclasses import replace

from vrpcoop.model.scenario import Scenario


def with_default_prices(scenario: Scenario, unpriced: Collection[str]) -> Scenario:
    """Prices these orders at twice a dedicated trip by the owner's dearest vehicle type."""
    depots, everywhere = [carrier.depot for carrier in scenario.carriers], range(len(scenario.places))
    out = scenario.travel_source.between(scenario.places, depots, everywhere).distance
    back = scenario.travel_source.between(scenario.places, everywhere, depots).distance
    orders = []
    for order in scenario.orders:
        if order.id in unpriced:
            owner = scenario.names.index(order.carrier)
            trip = float(out[owner, order.place] + back[order.place, owner])
            fleet = scenario.carriers[owner].vehicles
            price = 2 * max(vehicle.vehicle_cost + vehicle.distance_cost * trip for vehicle in fleet)
            order = replace(order, outsource_cost=price)
        orders.append(order)
    return replace(scenario, orders=tuple(orders))
