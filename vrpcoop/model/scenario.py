"""A day as its users describe it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from vrpcoop.model.limits import check_size
from vrpcoop.model.network import Network
from vrpcoop.model.travel import Globe, Matrices, Place, Plane, Point, Travel
from vrpcoop.model.units import Units
from vrpcoop.model.validation import validate

Cargo = Literal["interchangeable", "loaded"]
VehicleCostDue = Literal["on-return", "on-dispatch"]
# How travel was given. It is stored in the log, so it must rebuild the matrices without any file.
TravelSource = Plane | Globe | Matrices | Network


@dataclass(frozen=True)
class VehicleType:
    """`count` None means as many as needed; `max_duration` None means the whole day."""

    capacity: float
    vehicle_cost: float
    distance_cost: float
    count: int | None = None
    max_duration: float | None = None
    name: str = ""


@dataclass(frozen=True)
class Carrier:
    """`depot` indexes the scenario's places; `weight` is lambda before scaling to a sum of 1."""

    name: str
    depot: int
    vehicles: tuple[VehicleType, ...]
    weight: float = 1.0


@dataclass(frozen=True)
class Order:
    """Service must start in [earliest, latest]. `place` indexes the scenario's places."""

    id: str
    carrier: str
    place: int
    demand: float
    earliest: float
    latest: float
    service: float
    outsource_cost: float
    release: float | None = None
    cancel: float | None = None


@dataclass(frozen=True)
class Tariff:
    """The rates of exactly this coalition. None keeps each vehicle type's own rate."""

    members: tuple[str, ...]
    vehicle_cost: float | None = None
    distance_cost: float | None = None


@dataclass(frozen=True)
class Scenario:
    """`boundaries` runs from the start of the day to its end, both included."""

    name: str
    boundaries: tuple[float, ...]
    carriers: tuple[Carrier, ...]
    orders: tuple[Order, ...]
    places: tuple[Place, ...]
    travel_source: TravelSource = field(default_factory=Plane)
    geographic: bool = False
    tariffs: tuple[Tariff, ...] = ()
    vehicle_cost_due: VehicleCostDue = "on-return"
    cargo: Cargo = "interchangeable"
    replan_on_news: bool = False
    units: Units = field(default_factory=Units)

    def __post_init__(self) -> None:
        validate(self)

    @property
    def start(self) -> float:
        return self.boundaries[0]

    @property
    def end(self) -> float:
        return self.boundaries[-1]

    @cached_property
    def travel(self) -> Travel:
        return self.travel_source.remembered(self.places)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(carrier.name for carrier in self.carriers)

    @cached_property
    def weights(self) -> tuple[float, ...]:
        total = sum(carrier.weight for carrier in self.carriers)
        return tuple(carrier.weight / total for carrier in self.carriers)

    @cached_property
    def order_by_id(self) -> dict[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def carrier_by_name(self) -> dict[str, Carrier]:
        return {carrier.name: carrier for carrier in self.carriers}

    @cached_property
    def period_boundaries(self) -> tuple[float, ...]:
        """The boundaries in force: with `replan_on_news`, every piece of news adds one."""
        if not self.replan_on_news:
            return self.boundaries
        news = {time for order in self.orders for time in (order.release, order.cancel) if time is not None}
        return tuple(sorted({*self.boundaries, *(time for time in news if self.start < time < self.end)}))

    def path(self, origin: int, target: int) -> list[Point]:
        """The points (x, y) to draw for a leg between two places; none if either has no coordinates."""
        return self.travel_source.path(self.places, origin, target)

    def with_periods(self, periods: int) -> "Scenario":
        """The same day cut into equal periods."""
        return replace(self, boundaries=equal_periods(self.start, self.end, periods))


def equal_periods(start: float, end: float, periods: int) -> tuple[float, ...]:
    check_size(periods=periods)
    return (start, *(start + (end - start) * k / periods for k in range(1, periods)), end)
