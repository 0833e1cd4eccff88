"""A day's results in the terminal."""

from math import fsum
from typing import Any

from sim.cli.console import show, show_table
from sim.record import RunRecord
from sim.verdict import rising_costs, stability_in_words


def summary_json(record: RunRecord) -> dict[str, Any]:
    finished = record.finished
    return {
        "total_cost": record.total_cost,
        "standalone": record.standalone,
        "bills": record.bills,
        "stable": record.stable,
        "log": str(record.log),
        "complete": record.complete,
        "rule": record.settings.rule,
        "quotes": record.quotes,
        "revisions": record.revisions,
        "outsourced": [event.order for event in record.outsourced],
        "cancelled": [event.order for event in record.cancelled],
        "objections": [objection.model_dump() for objection in finished.objections] if finished else None,
        "periods": [
            {
                "start": period.start,
                "end": period.end,
                "gain": period.gain,
                "alpha": finished.alpha[period.index] if finished else None,
                "beta": period.settled.beta if period.settled else None,
                "spend": period.settled.spend if period.settled else None,
            }
            for period in record.periods
        ],
    }


def show_summary(record: RunRecord) -> None:
    scenario, settings = record.scenario, record.settings
    show(scenario.name, "bold")
    vehicles = len({leg.vehicle for leg in record.legs})
    distance = scenario.units.format_distance(fsum(leg.distance for leg in record.legs))
    show(
        f"Orders served: {len(record.served)} of {len(scenario.orders)}. Vehicles: {vehicles}. Distance: {distance}."
    )
    show(f"Rule {settings.rule}, effort {settings.effort}, seed {settings.seed}.\n")
    _show_bills(record)
    _show_periods(record)
    _show_unserved(record)
    verdict, *reasons = stability_in_words(record)
    show(verdict, "green" if record.stable else "yellow")
    for reason in reasons:
        show(f"  {reason}")
    if rises := rising_costs(record):
        show(
            f"A coalition's remaining cost rose from one period to the next in {rises} case(s); that is allowed."
        )


def _show_bills(record: RunRecord) -> None:
    if record.bills is None:
        return
    scenario, money = record.scenario, record.scenario.units.format_money
    columns = {"cost alone": record.standalone}
    if record.live:
        gains = {
            name: -weight * record.gain for name, weight in zip(scenario.names, scenario.weights, strict=True)
        }
        columns |= {"morning quote": record.quotes, "revisions": record.revisions, "replans": gains}
    columns["bill"] = record.bills
    amounts = [(name, [column[name] for column in columns.values()]) for name in scenario.names]
    amounts.append(("total", [fsum(column.values()) for column in columns.values()]))
    rows = []
    for name, values in amounts:
        alone, saving = values[0], values[0] - values[-1]
        percent = f"{round(100 * saving / alone, 1) + 0.0:.1f}%" if alone > 0 else ""
        rows.append([name, *map(money, values), money(saving), percent])
    show_table("Bills", ["carrier", *columns, "saving", ""], rows)


def _show_periods(record: RunRecord) -> None:
    units, names = record.scenario.units, record.scenario.names
    money = units.format_money
    rows = []
    for period in record.periods:
        if period.settled is None:
            continue
        span = f"{units.format_time(period.start)} to {units.format_time(period.end)}"
        lead = [str(period.index), span, money(period.gain)]
        for name in names:
            alpha = money(record.finished.alpha[period.index][name]) if record.finished else ""
            rows.append([*lead, name, alpha, money(period.settled.beta[name])])
            lead = [""] * len(lead)
    if rows:
        title = "Periods (alpha: share of the cost still to come; beta: payment to the centre)"
        show_table(title, ["period", "time", "replan gain", "carrier", "alpha", "beta"], rows, left=2)


def _show_unserved(record: RunRecord) -> None:
    money = record.scenario.units.format_money
    if record.outsourced:
        rows = [[event.order, event.carrier, money(event.cost)] for event in record.outsourced]
        show_table("Outsourced orders", ["order", "owner", "cost"], rows, left=2)
    if record.cancelled:
        show(f"Cancelled: {', '.join(event.order for event in record.cancelled)}\n")
