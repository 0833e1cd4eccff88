"""The rules that every scenario obeys, whether it comes from a file, a log or Python."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import pairwise
from numbers import Integral, Real
from typing import TYPE_CHECKING, NamedTuple

from vrpcoop.errors import InputError
from vrpcoop.model.limits import MAX_MAGNITUDE, MAX_PERIODS, MAX_VEHICLE_TYPES, check_size

if TYPE_CHECKING:
    from vrpcoop.model.scenario import Carrier, Order, Scenario


class Fault(NamedTuple):
    """`order` is the position of the order at fault, so that a reader can name its file and row."""

    text: str
    order: int | None = None


class InvalidScenario(InputError):
    faults: tuple[Fault, ...] = ()


def validate(scenario: Scenario) -> None:
    check_size(
        carriers=len(scenario.carriers),
        orders=len(scenario.orders),
        periods=max(len(scenario.boundaries) - 1, 1),
    )
    faults = tuple(_faults(scenario))
    if faults:
        error = InvalidScenario(*(fault.text for fault in faults))
        error.faults = faults
        raise error


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else some of them."""
    by_folded = {str(name).casefold(): str(name) for name in known}
    if close := get_close_matches(str(word).casefold(), by_folded, n=1):
        return f"Did you mean {by_folded[close[0]]!r}?"
    names = list(by_folded.values())
    return f"Use one of: {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}."


def is_number(value: object) -> bool:
    """Finite, and small enough to calculate with."""
    return isinstance(value, float | int | Real) and bool(abs(value) <= MAX_MAGNITUDE)  # type: ignore[operator]


def number_faults(*, least: float | None = None, **values: float | None) -> Iterator[str]:
    for key, value in values.items():
        if not is_number(value):
            yield f"{key} is {value}. Give a finite number of at most {MAX_MAGNITUDE:g} in size."
        elif least is not None and value is not None and value < least:
            yield f"{key} is {value:g}. It must be at least {least:g}."


def positive_faults(**values: float | None) -> Iterator[str]:
    for key, value in values.items():
        if value is None or not is_number(value) or value <= 0:
            yield f"{key} is {value}. Give a finite number above 0."


def _given(**values: float | None) -> dict[str, float]:
    return {key: value for key, value in values.items() if value is not None}


def _faults(scenario: Scenario) -> Iterator[Fault]:
    day = list(_day_faults(scenario))
    general = [*day, *_carriers_faults(scenario), *_tariff_faults(scenario), *_place_faults(scenario)]
    yield from map(Fault, general)
    seen: set[str] = set()
    capacities = [vehicle.capacity for carrier in scenario.carriers for vehicle in carrier.vehicles]
    largest = max(filter(is_number, capacities), default=MAX_MAGNITUDE)
    for position, order in enumerate(scenario.orders):
        texts = list(_order_faults(order, scenario, day_is_sound=not day))
        if is_number(order.demand) and order.demand > largest >= 0:
            texts.append(
                f"demand {order.demand:g} is above every vehicle's capacity, at most {largest:g}. "
                "Split the order, or check that both are in the same unit."
            )
        if order.id in seen:
            texts.append("this id is used twice. Give each order its own.")
        seen.add(order.id)
        yield from (Fault(f"order {order.id!r}: {text}", position) for text in texts)


def _day_faults(scenario: Scenario) -> Iterator[str]:
    times = scenario.boundaries
    if len(times) < 2 or not all(map(is_number, times)):
        yield f"day: the boundaries {list(times)[:10]} must be finite times from the start to the end."
        return
    show = scenario.units.format_time
    for earlier, later in pairwise(times):
        if later <= earlier:
            yield (
                f"day: {show(later)} does not come after {show(earlier)}. "
                "The start, the boundaries and the end must increase."
            )
            return
    if (periods := len(scenario.period_boundaries) - 1) > MAX_PERIODS:
        yield (
            f"day: replan_on_news opens {periods:,} periods, more than the limit of {MAX_PERIODS:,}. "
            "Turn it off, or round the release and cancel times."
        )
    for key, value, choices in (
        ("vehicle_cost_due", scenario.vehicle_cost_due, ("on-return", "on-dispatch")),
        ("cargo", scenario.cargo, ("interchangeable", "loaded")),
    ):
        if value not in choices:
            yield f"day: {key} is {value!r}. {suggestion(str(value), choices)}"


def _carriers_faults(scenario: Scenario) -> Iterator[str]:
    if not scenario.carriers:
        yield "there is no carrier. Add at least one."
    elif all(carrier.weight == 0 for carrier in scenario.carriers):
        yield "every carrier's weight is 0. Make at least one positive."
    for name, times in Counter(scenario.names).items():
        if times > 1:
            yield f"{times} carriers are named {name!r}. Give each its own name."
    for carrier in scenario.carriers:
        yield from (f"carrier {carrier.name!r}: {text}" for text in _carrier_faults(carrier, scenario))


def _carrier_faults(carrier: Carrier, scenario: Scenario) -> Iterator[str]:
    if not isinstance(carrier.name, str) or not carrier.name.strip():
        yield "the name is empty or is not text. Give it one."
    elif "," in carrier.name:
        yield "the name holds a comma, which separates the members of a coalition. Leave it out."
    yield from _location_faults("depot", carrier.depot, scenario)
    yield from number_faults(least=0, weight=carrier.weight)
    if not 1 <= len(carrier.vehicles) <= MAX_VEHICLE_TYPES:
        yield f"it has {len(carrier.vehicles)} vehicle types. Give it from 1 to {MAX_VEHICLE_TYPES}."
    for number, vehicle in enumerate(carrier.vehicles, 1):
        faults = [
            *number_faults(
                least=0,
                capacity=vehicle.capacity,
                vehicle_cost=vehicle.vehicle_cost,
                distance_cost=vehicle.distance_cost,
                **_given(count=vehicle.count),
            ),
            *positive_faults(**_given(max_duration=vehicle.max_duration)),
        ]
        if not isinstance(vehicle.count, Integral | None):
            faults.append(f"count is {vehicle.count}. Give a whole number.")
        yield from (f"vehicle type {number}: {text}" for text in faults)


def _tariff_faults(scenario: Scenario) -> Iterator[str]:
    seen: set[frozenset[str]] = set()
    for tariff in scenario.tariffs:
        members = frozenset(tariff.members)
        rates = _given(vehicle_cost=tariff.vehicle_cost, distance_cost=tariff.distance_cost)
        faults = list(number_faults(least=0, **rates))
        for name in sorted(members - set(scenario.names)):
            faults.append(f"there is no carrier {name!r}. {suggestion(name, scenario.names)}")
        if not members or len(members) < len(tariff.members):
            faults.append("name one or more members, each once.")
        if members in seen:
            faults.append("this coalition has two tariffs. Keep one.")
        seen.add(members)
        yield from (f"tariff of {','.join(tariff.members)!r}: {text}" for text in faults)


def _place_faults(scenario: Scenario) -> Iterator[str]:
    yield from (f"travel: {text}" for text in scenario.travel_source.faults(scenario.places))
    if scenario.travel_source.kind == "globe" and not scenario.geographic:
        yield "travel: great circles need latitudes and longitudes. Set geographic."
    used = {carrier.depot for carrier in scenario.carriers} | {order.place for order in scenario.orders}
    for index in range(len(scenario.places)):
        if index not in used:  # the others are reported with their carrier or order
            yield from (f"place {index}: {text}" for text in _location_faults("place", index, scenario))


def _location_faults(key: str, index: int, scenario: Scenario) -> Iterator[str]:
    if not isinstance(index, int | Integral) or not 0 <= index < len(scenario.places):
        yield f"{key} is {index}, but there are {len(scenario.places)} places, counted from 0."
        return
    place = scenario.places[index]
    if place.x is None and place.y is None and not scenario.travel_source.needs_coordinates:
        return
    if not scenario.geographic:
        yield from number_faults(least=None, x=place.x, y=place.y)
        return
    for name, value, bound in (("latitude", place.y, 90), ("longitude", place.x, 180)):
        if value is None or not abs(value) <= bound:
            yield (
                f"{name} {value} is not between -{bound} and {bound}. "
                "Give degrees, and see that latitude and longitude are not swapped."
            )


def _order_faults(order: Order, scenario: Scenario, *, day_is_sound: bool) -> Iterator[str]:
    if not isinstance(order.id, str) or not order.id.strip():
        yield "the id is empty or is not text. Give it one."
    if order.carrier not in scenario.carrier_by_name:
        yield f"unknown carrier {order.carrier!r}. {suggestion(order.carrier, scenario.names)}"
    yield from _location_faults("place", order.place, scenario)
    yield from number_faults(
        least=0, demand=order.demand, service=order.service, outsource_cost=order.outsource_cost
    )
    news = _given(release=order.release, cancel=order.cancel)
    if faults := list(number_faults(least=None, earliest=order.earliest, latest=order.latest, **news)):
        yield from faults
        return
    show = scenario.units.format_time
    if order.latest < order.earliest:
        yield (
            f"the window ends (latest {show(order.latest)}) before it starts "
            f"(earliest {show(order.earliest)}). Swap or correct the two."
        )
    if order.release is None:
        return
    if day_is_sound and order.release > scenario.end:
        yield (
            f"release {show(order.release)} is after the day's end, {show(scenario.end)}. "
            "Release it earlier or leave the order out."
        )
    if order.cancel is not None and order.cancel < order.release:
        yield f"cancel {show(order.cancel)} is before its release, {show(order.release)}. Correct one."
