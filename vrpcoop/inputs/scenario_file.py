"""A scenario file, and the files that it names, to a Scenario."""

from os import PathLike
from pathlib import Path
from typing import Any

from vrpcoop.errors import InputError
from vrpcoop.inputs.reach import Reach
from vrpcoop.inputs.spec import DaySpec, Policies, ScenarioSpec
from vrpcoop.inputs.tables import read_table
from vrpcoop.inputs.toml_file import read_spec
from vrpcoop.model.limits import check_size
from vrpcoop.model.scenario import Carrier, Order, Scenario, Tariff, VehicleType, equal_periods
from vrpcoop.model.travel import Place
from vrpcoop.model.validation import InvalidScenario

_REQUIRED = ("id", "carrier", "x", "y", "demand", "earliest", "latest", "service")
_OPTIONAL = ("outsource_cost", "release", "cancel")


def load_scenario(path: str | PathLike[str]) -> Scenario:
    """Raises InputError with every problem found; warns with InputWarning."""
    path = Path(path)
    spec = read_spec(path)
    check_size(carriers=len(spec.carriers), where=str(path))
    places = [Place(carrier.depot.x, carrier.depot.y) for carrier in spec.carriers]
    problems: list[str] = []
    rows = _order_rows(path.parent / spec.orders, problems)
    orders = []
    for _, values in rows:
        places.append(Place(values.pop("x"), values.pop("y")))
        orders.append(Order(**{"outsource_cost": 0.0, **values}, place=len(places) - 1))
    try:
        scenario = Scenario(
            name=spec.name,
            boundaries=_boundaries(spec.day, path),
            carriers=tuple(
                Carrier(c.name, depot, tuple(VehicleType(**dict(v)) for v in c.vehicles), c.weight)
                for depot, c in enumerate(spec.carriers)
            ),
            orders=tuple(orders),
            places=tuple(places),
            tariffs=tuple(Tariff(tuple(t.members), t.vehicle_cost, t.distance_cost) for t in spec.tariffs),
            **_policies(spec, path),
        )
    except InvalidScenario as error:
        problems += [f"{path if at is None else rows[at][0]}: {text}" for text, at in error.faults]
    if problems:
        raise InputError(*problems)
    return Reach(scenario).with_default_prices(
        {values["id"] for _, values in rows if "outsource_cost" not in values}
    )


def _order_rows(path: Path, problems: list[str]) -> list[tuple[str, dict[str, Any]]]:
    table = read_table(path)
    header, *body = table.rows
    check_size(orders=len(body), where=str(path))
    if missing := [name for name in _REQUIRED if name not in header.cells]:
        raise InputError(f"{path}: no column {', '.join(missing)}. Add it to the header.")
    number = table.numbers(cell for row in body for cell in row.cells)
    rows = []
    for row in body:
        where = f"{path}, row {row.number}"
        cells = {name: row.cell(column) for column, name in enumerate(header.cells)}
        values: dict[str, Any] = {"id": cells["id"], "carrier": cells["carrier"]}
        try:
            for name in (*_REQUIRED[2:], *filter(cells.get, _OPTIONAL)):
                values[name] = number(cells[name])
            rows.append((where, values))
        except ValueError as error:
            problems.append(f"{where}: order {cells['id']!r}: {name} {error}")
    return rows


def _boundaries(day: DaySpec, path: Path) -> tuple[float, ...]:
    times = day.boundaries or []
    if day.boundaries is not None and day.periods is not None:
        raise InputError(f"{path}: day has both periods and boundaries. Keep one.")
    if day.end is None:
        raise InputError(f"{path}: the key day.end is missing. Add it.")
    start = day.start or 0.0
    if day.periods is not None:
        return equal_periods(start, day.end, day.periods)
    return (start, *(time for time in times if time not in (start, day.end)), day.end)


def _policies(spec: ScenarioSpec, path: Path) -> dict[str, Any]:
    chosen = {}
    for key in Policies.model_fields:
        values = {getattr(spec, key), getattr(spec.day, key)} - {None}
        if len(values) > 1:
            raise InputError(f"{path}: {key} and day.{key} differ. Keep one.")
        if values:
            chosen[key] = values.pop()
    return chosen
