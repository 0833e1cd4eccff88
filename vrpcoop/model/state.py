"""What is left of the day at a boundary."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from vrpcoop.model.plan import Members, Route
from vrpcoop.model.scenario import Order, Scenario


@dataclass(frozen=True)
class OnRoad:
    """A vehicle that has left its depot and has not yet turned for home."""

    vehicle: str
    carrier: str
    vehicle_type: int
    tariff: Members | None
    at: str  # its last served or committed order
    free_at: float
    residual: float
    deadline: float  # the end of the day or of its max_duration
    home_distance: float  # of driving straight home, which is always allowed
    home_duration: float

    def route(self, orders: tuple[str, ...] = ()) -> Route:
        return Route(self.carrier, self.vehicle_type, orders, self.tariff, self.vehicle)


@dataclass(frozen=True)
class Load:
    """Where an order's goods are, once they have left a depot as loaded cargo."""

    vehicle: str
    carrier: str


@dataclass(frozen=True)
class DayState:
    period: int
    time: float
    open_orders: tuple[str, ...]  # in the scenario's order
    on_road: tuple[OnRoad, ...] = ()
    dispatched: Mapping[tuple[str, int], int] = field(default_factory=dict)  # by carrier and vehicle type
    loaded: Mapping[str, Load] = field(default_factory=dict)  # by order

    @cached_property
    def on_road_by_name(self) -> dict[str, OnRoad]:
        return {vehicle.vehicle: vehicle for vehicle in self.on_road}

    def orders_of(self, scenario: Scenario, members: Members) -> list[Order]:
        """The open orders that count as the members': loaded cargo goes with the vehicle's owner."""
        orders = (scenario.order_by_id[order] for order in self.open_orders)
        return [order for order in orders if self.loaded.get(order.id, order).carrier in members]

    def spare(self, scenario: Scenario, carrier: str, vehicle_type: int) -> int | None:
        """How many such vehicles are still at the depot; None for as many as needed."""
        count = scenario.carrier_by_name[carrier].vehicles[vehicle_type].count
        return None if count is None else count - self.dispatched.get((carrier, vehicle_type), 0)


def opening_state(scenario: Scenario) -> DayState:
    """The day at its start, with the orders known by then."""
    start = scenario.start
    known = (
        order.id
        for order in scenario.orders
        if (order.release is None or order.release <= start)
        and (order.cancel is None or order.cancel > start)
    )
    return DayState(period=0, time=start, open_orders=tuple(known))
