"""A day as Python users get it: the record of its events, and all that can be made from it."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from html import escape
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

from sim.day.settings import checked_settings
from sim.interrupts import plain_interrupts
from sim.log import replay as verification
from sim.log.file import LOG_NAME, EventLog, log_path
from sim.log.record import RunRecord
from sim.results.outputs import write_outputs
from sim.results.report.day import REPORT_NAME, write_report
from sim.results.snapshot import Snapshot, snapshot_of
from sim.results.summary import summary_json
from sim.results.tables.atomic import write_atomically
from sim.results.tables.bills import bill_table
from sim.results.tables.files import TABLES, table_of
from sim.results.tables.spreadsheet import plain_cell
from sim.results.tables.statement import Statement, statement_of
from sim.results.verdict import stability_in_words
from vrpcoop.errors import InputError
from vrpcoop.games import Game
from vrpcoop.model.faults import suggestion

FINGERPRINT_NAME = "search-code.txt"


@dataclass(repr=False)
class SimulatedDay(RunRecord):
    """What `simulate` and `replay` return. Of a cut-off log it holds what had happened by then.

    Attributes:
        scenario: The day that was run.
        settings: Its `rule`, `seed`, `effort`, `solver`, `payments` and `coalitions`.
        complete: Whether the day ran to its end. If not, the next three are None.
        total_cost: What the day cost all carriers together.
        bills: What each carrier pays, by name.
        stable: Whether no group of carriers would have done better by leaving.
        standalone: What each carrier would have paid alone, by name.
        own_days: What the day would have cost each valued group by itself, by names like "A,B".
        late: By order, how late it was served.
        quotes: The shares of the opening game, by name.
        revisions: What news added to each bill, by name.
        gain: What the replans saved.
        events: Every event of the log, in order.
        log: The path of the log, or None if none was written.
        hindsight_cost: The day's cost with all orders known at dawn, if `simulate` was asked for it.
    """

    hindsight_cost: float | None = field(default=None, compare=False, kw_only=True)
    _fingerprint: str | None = field(default=None, compare=False, kw_only=True)

    def table(self, name: str) -> list[dict[str, Any]]:
        """The rows of `NAME.csv` with plain values, ready for `pandas.DataFrame`. An empty cell is None.

        Args:
            name: `bills`, `statement`, `revisions`, `routes`, `outcomes`, `coalitions`, or any other
                table of a run's folder.

        Raises:
            InputError: There is no such table, or the log is cut off.
        """
        if not isinstance(name, str) or name not in TABLES:
            raise InputError(f"there is no table {name!r}. {suggestion(str(name), TABLES)}")
        if not self.complete:
            raise InputError(f"{self.log} is cut off, so it has no tables. Resume the run to finish it.")
        header, rows = table_of(self, self._statement, name)
        return [dict(zip(header, map(plain_cell, row), strict=True)) for row in rows]

    def game(self, period: int = 0) -> Game:
        """What each coalition would pay for the work that is left at the start of a period.

        Args:
            period: Counted from 0, which gives the opening game. -1 is the last.

        Raises:
            InputError: The day has no game for that period.
        """
        games = [self.opening, *(each.subgame for each in self.periods[1:])]
        solved = [game for game in games if game.solved]
        is_whole = isinstance(period, Integral) and not isinstance(period, bool)
        if not is_whole or not -len(solved) <= period < len(solved):
            held = f"Give a period from 0 to {len(solved) - 1}." if solved else "The log ends before any."
            raise InputError(f"there is no game for period {period!r}. {held}")
        return solved[period].game

    def summary(self) -> dict[str, Any]:
        """The object that `vrpcoop run --json` prints."""
        hindsight = {} if self.hindsight_cost is None else {"hindsight_cost": self.hindsight_cost}
        return summary_json(self) | hindsight

    def at(self, time: float | str) -> Snapshot:
        """The vehicles, the orders and the money paid at one time, as `vrpcoop replay --at` shows them.

        Args:
            time: A number in the day's unit, or a clock time like "09:30".

        Raises:
            InputError: It is no time, or lies outside the day.
        """
        scenario = self.scenario
        return snapshot_of(self, scenario.units.parse_time(str(time), scenario.start, scenario.end))

    def report(self, out: str | PathLike[str] | None = None) -> Path:
        """Writes the report, one HTML file that works offline, and returns its path.

        Args:
            out: A file, or a folder that exists. By default `report.html` beside the log.

        Raises:
            InputError: The file cannot be written, or would take the place of a log.
        """
        if not (place := out or (self.log and self.log.parent)):
            raise InputError("this day has no folder. Name the report's file, like 'report.html'.")
        target = Path(place)
        if target.is_dir():
            target /= REPORT_NAME
        is_the_log = self.log and self.log.exists() and target.exists() and target.samefile(self.log)
        if is_the_log or target.resolve().suffix == ".jsonl":
            raise InputError(f"{target}: a report must not take the place of a log. Give another --out.")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            write_report(self, self._statement, target)
        except OSError as error:
            raise InputError(f"{target}: cannot write here ({error.strerror}). Give another --out.") from None
        return target

    def save(self, folder: str | PathLike[str]) -> Path:
        """Writes the files that `simulate(out=folder)` would have written, and returns the folder.

        A day that had no `log` has this one from then on. A cut-off day gets no tables.

        Args:
            folder: It is made if need be.

        Raises:
            InputError: The folder already holds a run, or cannot be written to.
            RunError: The log was written, but another file could not be.
        """
        folder = Path(folder)
        path = folder / LOG_NAME
        if path.exists():
            raise InputError(f"{folder} already holds a run. Save to another folder.")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._write_log(path)
            if self._fingerprint:
                write_atomically(folder / FINGERPRINT_NAME, f"{self._fingerprint}\n".encode())
        except OSError as error:
            raise InputError(
                f"{folder}: cannot write here ({error.strerror}). Save to another folder."
            ) from None
        self.log = self.log or path
        if self.complete:
            write_outputs(self, folder)
        else:
            self.report(folder)
        return folder

    def _write_log(self, path: Path) -> None:
        file = path.open("xb")
        try:
            with file:
                log = EventLog(file)
                for event in self.events:
                    log.write(event)
        except BaseException:
            path.unlink()  # or it would stand in the way of a second try
            raise

    @cached_property
    def _statement(self) -> Statement:
        return statement_of(self)

    def __repr__(self) -> str:
        scenario = self.scenario
        size = f"{len(scenario.carriers)} carriers, {len(scenario.orders)} orders"
        outcome = "incomplete"
        if self.total_cost is not None:
            verdict = "stable" if self.stable else "not stable"
            outcome = f"total cost {scenario.units.format_money(self.total_cost)}, {verdict}"
        return f"<SimulatedDay {scenario.name!r}: {size}, {outcome}>"

    def _repr_html_(self) -> str:
        header, *rows = bill_table(self, self._statement) or [[]]
        caption = f"{self.scenario.name}, by {self.settings.rule}"
        return f"{html_table(caption, header, rows)}<p>{escape(stability_in_words(self)[0])}</p>"


def html_table(caption: str, header: list[str], rows: list[list[str]]) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return (
        f"<table><caption>{escape(caption)}</caption>"
        f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    )


def day_of(record: RunRecord, **changes: Any) -> SimulatedDay:
    return SimulatedDay(**{each.name: getattr(record, each.name) for each in fields(record)} | changes)


def replay(
    path: str | PathLike[str], *, rule: str | None = None, payments: str | None = None
) -> SimulatedDay:
    """Verifies a log from nothing but the log, and returns its day. Nothing is searched or written.

    A log that was made with a function as its rule is verified in all but that rule.

    Args:
        path: An `events.jsonl`, or the folder that holds it. If it is cut off, `complete` is False.
        rule: Settles the same day by this rule, one of `vrpcoop.games.RULES`.
        payments: Settles the same day with these payments, "rule" or "even".

    Raises:
        InputError: The file is no log, or an option is not known.
        VerificationError: An event does not follow from those before it.
    """
    changes: dict[str, Any] = {"rule": rule, "payments": payments}
    changes = {key: value for key, value in changes.items() if value is not None}
    checked_settings(**changes)
    with plain_interrupts():
        return day_of(verification.replay(log_path(Path(path)), **changes))
