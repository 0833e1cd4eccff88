"""Order tables to orders. A bad cell is noted and replaced, so that every other problem is found too."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from vrpcoop.errors import InputError
from vrpcoop.inputs.headings import Header, find_header, header_row, key, near_misses
from vrpcoop.inputs.notices import some, warn
from vrpcoop.inputs.numbers import degrees
from vrpcoop.inputs.order_columns import SPELLINGS
from vrpcoop.inputs.scale import SECONDS
from vrpcoop.inputs.spec import OrderFile
from vrpcoop.inputs.tables import Row, Table, read_tables
from vrpcoop.inputs.times import Day, duration
from vrpcoop.model.limits import MAX_ORDER_FILE_BYTES, check_size
from vrpcoop.model.scenario import Order
from vrpcoop.model.travel import Place

_NUMERIC = (
    "x",
    "y",
    "lat",
    "lon",
    "demand",
    "earliest",
    "latest",
    "service",
    "outsource_cost",
    "release",
    "cancel",
)
_ESSENTIAL = ("demand", "earliest", "latest", "service", "outsource_cost", "release", "cancel")
_BLANKS = ("", "-", "\u2013", "\u2014", "n/a", "na", "null", "none")
_TOTAL = re.compile(r"(grand |sub)?totals?\b|sum\b|summe\b|gesamt|итог|всего", re.IGNORECASE)
_RANGE = re.compile(r"\s+(?:-|to)\s+|\s*[\u2013\u2014]\s*")


class Entry(NamedTuple):
    """`order` has no place yet, and an empty id if its file gives none. `place` is None if unreadable."""

    where: str
    order: Order
    place: Place | None
    priced: bool


class TableReading(NamedTuple):
    """How one table was read."""

    table: Table
    header: Header
    orders: int


@dataclass
class OrderBook:
    """Collects the orders of every file. `geographic` is None until a depot or a table has shown it."""

    carriers: list[str]
    day: Day
    time_unit: str | None
    defaults: dict[str, float]
    geographic: bool | None
    needs_coordinates: bool
    entries: list[Entry] = field(default_factory=list)
    readings: list[TableReading] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def read(self, path: Path, spec: OrderFile, owner: str | None) -> None:
        expected = [*self.carriers, *spec.columns.values(), *" ".join(SPELLINGS.values()).split()]
        tables = read_tables(path, spec, expected=expected, limit=MAX_ORDER_FILE_BYTES)
        for table in self._chosen(tables, spec, owner):
            header = find_header(table, SPELLINGS, spec.columns, "columns")
            rows = _order_rows(table, header)
            check_size(orders=len(self.entries) + len(rows), where=table.name)
            named = owner or self.carrier(table.sheet or "") or self.carrier(path.stem)
            only = self.carriers[0] if len(self.carriers) == 1 else None
            self._check_header(table, header, spec, named or only)
            reader = _RowReader(self, table, header, spec, rows)
            self.entries += [reader.entry(row, owner, named or only) for row in rows]
            for name, left in reader.empty.items():
                warn(f"{table.name}: {name} is empty, and taken as 0, in row {some(left)}.")
            self.readings.append(TableReading(table, header, len(rows)))

    def carrier(self, text: str) -> str | None:
        """The carrier of this name, or else the only one that differs in case or spaces."""
        if text in self.carriers:
            return text
        close = [name for name in self.carriers if name.casefold().split() == text.casefold().split()]
        return close[0] if len(close) == 1 else None

    def _chosen(self, tables: list[Table], spec: OrderFile, owner: str | None) -> list[Table]:
        """The sheets that hold orders: the one that does, or one for each carrier."""
        if len(tables) == 1:
            return tables
        owners = [owner] if owner else self.carriers
        chosen = [table for table in tables if self.carrier(table.sheet or "") in owners]
        if not chosen:
            chosen = [table for table in tables if _has_orders(table, spec)]
            if len(chosen) != 1:
                names = some([repr(table.sheet) for table in chosen or tables])
                raise InputError(
                    f"{tables[0].path}: the orders could be on any of the sheets {names}. "
                    f'Name one: orders = {{ file = "{spec.file}", sheet = "..." }}.'
                )
        if not owner and (others := [repr(table.sheet) for table in tables if table not in chosen]):
            warn(f"{tables[0].path}: these sheets are not used: {some(others)}.")
        return chosen

    def _check_header(self, table: Table, header: Header, spec: OrderFile, owner: str | None) -> None:
        columns, where = header.columns, table.at(header.row)
        if self.geographic is None and columns.keys() & {"lat", "x"}:
            self.geographic = "lat" in columns
        axes, others = (("lat", "lon"), ("x", "y"))[:: 1 if self.geographic else -1]
        for name in (*others, *(["window"] if columns.keys() & {"earliest", "latest"} else [])):
            columns.pop(name, None)
        required = [
            *(axes if self.needs_coordinates or columns.keys() & axes else ()),
            *["carrier"] * (not owner),
        ]
        problems = [
            f"{where}: there is no column for {name} among {some([repr(c) for c in header.row.cells if c])}. "
            + (f"The depots have {' and '.join(axes)}. " if name in axes else "")
            + f'Add it, or name its heading: columns.{name} = "...".'
            + (
                " A file of one carrier's orders can be named under that carrier."
                if name == "carrier"
                else ""
            )
            for name in required
            if name not in columns
        ]
        absent = [name for name in _ESSENTIAL if name not in columns and name not in spec.columns]
        problems += [
            f"{where}: the column {heading!r} is unknown. Did you mean {name!r}? "
            f'Set columns.{name} = "{heading}" to use it, or columns.{name} = "" to leave it out.'
            for heading, name in near_misses(header, SPELLINGS, absent)
        ]
        if problems:
            raise InputError(*problems)
        if unused := header.unused():
            lacking = [name for name in absent[:4] if name in _ESSENTIAL[:4] and "window" not in columns]
            hint = f" There is none for {some(lacking)}: [columns] can name one." if lacking else ""
            warn(f"{table.name}: these columns are not used: {some(list(map(repr, unused)))}.{hint}")
        if "demand" in absent and "demand" not in self.defaults:
            warn(f"{table.name} has no demand column, so every demand is 0. Add one or set defaults.demand.")


def _has_orders(table: Table, spec: OrderFile) -> bool:
    row = header_row(table, SPELLINGS, spec.columns)
    if row is None or row is table.rows[-1]:
        return False
    try:
        columns = find_header(table, SPELLINGS, spec.columns, "columns").columns
    except InputError:
        return any(key(heading) in map(key, row.cells) for heading in spec.columns.values() or ["id"])
    return len(columns) > 1 and bool(columns.keys() & {"x", "lat", "location", "demand"})


def _order_rows(table: Table, header: Header) -> list[Row]:
    """Without totals and notes, which have no place."""
    rows, skipped = [], []
    for row in header.body(table):
        filled = [cell for cell in row.cells if cell]
        total = _TOTAL.match(filled[0]) and not any(
            header.cell(row, name) not in ("", filled[0]) for name in ("carrier", "location")
        )
        total = total and len(filled) < len(header.columns)
        note = len(filled) == 1 and len(header.columns) > 2 and (" " in filled[0] or filled[0][0] == "#")
        if total or note:
            skipped.append(f"{row.number} ({filled[0]!r:.40})")
        else:
            rows.append(row)
    if skipped:
        warn(f"{table.name}: taken as a total or a note, not as an order: row {some(skipped)}.")
    return rows


class _RowReader:
    def __init__(
        self, book: OrderBook, table: Table, header: Header, spec: OrderFile, rows: list[Row]
    ) -> None:
        self._book, self._table, self._header, self._spec = book, table, header, spec
        numeric = [name for name in _NUMERIC if name in header.columns]
        self._number = table.numbers(header.cell(row, name) for row in rows for name in numeric)
        self._faults: list[str] = []
        self.empty: dict[str, list[str]] = defaultdict(list)

    def entry(self, row: Row, owner: str | None, fallback: str | None) -> Entry:
        book, where = self._book, self._table.at(row)
        cells: dict[str, str] = defaultdict(
            str, {name: row.cell(at) for name, at in self._header.columns.items()}
        )
        self._faults = list(filter(None, [self._header.overflow(row)]))
        carrier = book.carrier(cells["carrier"]) or str(cells["carrier"]) or fallback or ""
        if owner and carrier != owner:
            self._faults.append(
                f"its carrier is {carrier!r}, but the file is named under {owner!r}. "
                'Correct one, or set columns.carrier = "" to leave that column out.'
            )
            carrier = owner
        if "id" in self._header.columns and not cells["id"]:
            self._faults.append("the id is empty. Give it one.")
        if cells["window"].casefold() not in _BLANKS:
            cells["earliest"], cells["latest"] = self._ends(cells["window"])
        place, values = self._place(cells), dict(self._values(cells, row))
        earliest, latest = values.get("earliest"), values.get("latest")
        if earliest is not None and latest is not None:
            earliest, latest = book.day.window(earliest, latest)
        if earliest is None:
            earliest = book.day.start if latest is None else min(book.day.start, latest)
        price = values.get("outsource_cost")
        order = Order(
            str(cells["id"]),
            carrier,
            0,
            values.get("demand", 0.0),
            earliest,
            max(book.day.end, earliest) if latest is None else latest,
            values.get("service", 0.0),
            price or 0.0,
            values.get("release"),
            values.get("cancel"),
        )
        subject = f"{where}: order {order.id!r}" if order.id else where
        book.problems += [f"{subject}: {fault}" for fault in self._faults]
        return Entry(where, order, place, price is not None)

    def _ends(self, window: str) -> tuple[str, str]:
        ends = _RANGE.split(window) if _RANGE.search(window) else window.split("-")
        if len(ends) != 2:
            self._faults.append(f"window {window!r} is not two times. Write it like 08:00-12:00.")
            return "", ""
        return ends[0].strip(), ends[1].strip()

    def _read(self, name: str, text: str, parse: Callable[[str], float]) -> float | None:
        try:
            return parse(text)
        except ValueError as error:
            self._faults.append(f"{name} {error}" if text else f"{name} is empty. Fill it in.")
            return None

    def _place(self, cells: dict[str, str]) -> Place | None:
        name = str(cells["location"]) or None
        axes = ("lon", "lat") if self._book.geographic else ("x", "y")
        if not self._book.needs_coordinates and not any(cells[axis] for axis in axes):
            return Place(name=name)
        x, y = (
            self._read(axis, cells[axis], degrees if self._book.geographic else self._number) for axis in axes
        )
        return None if x is None or y is None else Place(x, y, name)

    def _values(self, cells: dict[str, str], row: Row) -> Iterator[tuple[str, float]]:
        defaults = self._book.defaults
        for name in _ESSENTIAL:
            given = name in self._header.columns
            if cells[name].casefold() not in _BLANKS or (name == "demand" and given and name not in defaults):
                if (value := self._read(name, cells[name], self._parser(name))) is not None:
                    yield name, value
            elif name in defaults:
                yield name, defaults[name]
            elif name == "service" and given:
                self.empty[name].append(str(row.number))

    def _parser(self, name: str) -> Callable[[str], float]:
        if name == "demand":
            return self._number
        if name == "outsource_cost":
            return lambda text: self._number(
                text if text[0].isdigit() and text[-1].isdigit() else text.strip("€$£₽¥ \u00a0")
            )
        headed = self._header.units.get(name)
        unit = "min" if headed == "m" else headed if headed in SECONDS else None
        if name == "service":
            return lambda text: duration(
                text, self._number, self._book.time_unit, self._spec.service_unit or unit
            )
        return lambda text: self._book.day.time(
            text, self._number, self._spec.time_unit or unit, closing=name == "latest"
        )
