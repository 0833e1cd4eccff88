"""The tables of random days under every rule, against the events and the scenario."""

import json
from collections import Counter, defaultdict
from dataclasses import asdict
from functools import cache
from itertools import pairwise
from random import Random

import pytest

import sim
from sim.cli.moment import show_moment
from sim.cli.summary import show_summary
from sim.log.record import fold
from sim.results.day import day_of
from sim.results.report import page
from sim.results.report.rules import compare_rules
from sim.results.tables.margins import judged_games, smallest_margin
from tests.day.planners import careless
from tests.oracles.days import LIVE, some_rules, tiny_day
from tests.results.days import recorded
from vrpcoop.model.plan import rates

SEEDS = range(40)
KINDS = ("vehicles", "distance", "hours", "outsourcing", "lateness", "breakdowns")


@cache
def day(seed):
    scenario = tiny_day(seed, some_rules(seed) + some_rules(-seed, LIVE) + some_rules(~seed, LIVE), orders=7)
    if seed >= 36:  # one small van, which must reload
        scenario = tiny_day(seed, ("reload", "loaded", "collections", "news"), orders=10, carriers=1)
    settings = {"rule": ("sc-core", "shapley")[seed % 2], "payments": "rule" if seed % 3 else "even"}
    return day_of(recorded(scenario, careless(scenario), **settings))


def cents(rows, column, **match):
    return sum(round(100 * row[column]) for row in rows if match.items() <= row.items())


def named(record, name):
    return [event for event in record.events if event.event == name]


def test_the_days_hold_every_kind_of_row():
    kinds = {row["kind"] for seed in SEEDS for row in day(seed).table("routes")}
    assert kinds == {
        *("delivery", "collection", "pickup", "drop", "load", "unload"),
        *("reload", "break", "breakdown", "end"),
    }
    assert all(any(row[f"spend_{kind}"] for s in SEEDS for row in day(s).table("bills")) for kind in KINDS)
    assert any(len(day(seed).splits) > 1 for seed in SEEDS)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_money_adds_up_to_the_cent(seed):
    record = day(seed)
    bills, statement, revisions = map(record.table, ("bills", "statement", "revisions"))
    for row in statement:
        assert sum(cents([row], f"spend_{kind}") for kind in KINDS) == cents([row], "own_spend")
        assert cents(statement, "net_transfer", period=row["period"]) == 0
    for row in bills:
        own = {"carrier": row["carrier"]}
        assert cents([row], "bill") == cents(statement, "payment", **own)
        assert cents([row], "bill") == cents([row], "quote") + cents(revisions, "amount", **own)
        assert row["bill"] == pytest.approx(record.bills[row["carrier"]], abs=0.01)
        last = [each for each in statement if each["carrier"] == row["carrier"]][-1]
        assert (last["quote"], last["own_day"]) == (row["bill"], row["cost_alone"])
        for column in (f"spend_{kind}" for kind in KINDS):
            assert cents([row], column) == cents(statement, column, **own)
    for quoted in named(record, "quoted") if not record.splits else ():
        shown = {row["carrier"]: row["quote"] for row in statement if row["period"] == quoted.boundary - 1}
        assert shown == pytest.approx(quoted.quote, abs=0.05)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_kind_of_spend_follows_from_the_routes_and_the_rates(seed):
    record, spent = day(seed), Counter()
    scenario, routes = record.scenario, record.table("routes")
    for vehicle, route in record.vehicles.items():
        rows = [row for row in routes if row["vehicle"] == vehicle]
        fixed, per_distance, per_hour = rates(scenario, route.carrier, route.vehicle_type, route.tariff)
        finish = next(row["arrive"] for row in reversed(rows) if row["kind"] in ("end", "breakdown"))
        hours = (
            finish - min(row["depart"] for row in rows if row["depart"] is not None)
        ) / scenario.units.hour
        spent[route.carrier, "vehicles"] += fixed
        spent[route.carrier, "distance"] += per_distance * sum(row["distance"] for row in rows)
        spent[route.carrier, "hours"] += per_hour * hours
        late = sum(row["late"] or 0 for row in rows) / scenario.units.hour
        spent[route.carrier, "lateness"] += scenario.delays.late_cost * late
    for kind, name in (("outsourcing", "order_outsourced"), ("breakdowns", "vehicle_broke_down")):
        for event in named(record, name):
            spent[event.carrier, kind] += event.cost
    for row in record.table("bills"):
        for kind in KINDS if not scenario.breakdowns else set(KINDS) - {"hours"}:
            assert row[f"spend_{kind}"] == pytest.approx(spent[row["carrier"], kind], abs=0.03), kind
    outsourcing = sum(event.cost for event in record.outsourced)
    assert sum(row["cost"] for row in routes) + outsourcing == pytest.approx(record.total_cost, abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_routes_table_has_every_call_and_break_with_a_load_that_fits(seed):
    record, by_vehicle = day(seed), defaultdict(list)
    scenario = record.scenario
    for row in record.table("routes"):
        by_vehicle[row["vehicle"]].append(row)
    calls = [event for event in record.events if event.event in ("order_picked_up", "order_served")]
    for vehicle, rows in by_vehicle.items():
        made = [
            (event.order, pytest.approx(event.t, abs=1e-5)) for event in calls if event.vehicle == vehicle
        ]
        assert [(row["order"], row["arrive"]) for row in rows if row["order"]] == made
        breaks = [event.began for event in named(record, "break_taken") if event.vehicle == vehicle]
        assert [row["arrive"] for row in rows if row["kind"] == "break"] == pytest.approx(breaks, abs=1e-5)
        legs = [row for row in rows if row["depart"] is not None]
        assert all(
            (a["service_end"] or a["arrive"]) <= b["depart"] + 1e-5 for a, b in pairwise(legs) if a["order"]
        )
        route = record.vehicles[vehicle]
        limits = scenario.carrier_by_name[route.carrier].vehicles[route.vehicle_type].capacities
        loads = [[value for key, value in row.items() if key.startswith("on_board")] for row in rows]
        assert all(0 <= amount <= limit for load in loads for amount, limit in zip(load, limits, strict=True))
        for row, (before, after) in zip(rows[1:], pairwise(loads), strict=True):
            if row["order"]:
                sign = 1 if row["kind"] in ("collection", "pickup", "load") else -1
                demands = scenario.order_by_id[row["order"]].demands
                assert after == [
                    amount + sign * demand for amount, demand in zip(before, demands, strict=True)
                ]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_margins_show_exactly_the_objections_of_the_log(seed):
    record = day(seed)
    shown = [
        -margin
        for each in judged_games(record)
        for margin in each.game.margins(each.shares)[1:-1]
        if margin < -each.game.tolerance
    ]
    amounts = sorted(objection.amount for objection in record.finished.objections)
    assert sorted(shown) == pytest.approx(amounts)
    listed = [-row["margin"] for row in record.table("coalitions") if row["margin"] < -1e-5]
    leaving = [objection.amount for objection in record.finished.objections if not objection.own_day]
    assert sorted(listed) == pytest.approx(sorted(leaving), abs=1e-5)
    if amounts:
        assert smallest_margin(record) == pytest.approx(-amounts[-1])


def test_the_bills_under_other_rules_are_those_of_a_replay_by_them(tmp_path):
    days = [day(seed) for seed in SEEDS if len(day(seed).scenario.names) == 3]
    chosen = [
        next(each for each in days if each.requotes and not each.splits),
        next(each for each in days if len(each.splits) > 1),
        next(each for each in days if each.splits and each.splits[0].period and each.requotes),
        next(each for each in days if each.gain),
    ]
    for number, record in enumerate(chosen):
        folder = day_of(fold(None, record.events)).save(tmp_path / str(number))
        for result in compare_rules(record).results[::3]:
            bills = sim.replay(folder, rule=result.rule).bills
            assert result.amounts == pytest.approx({name: 100 * bill for name, bill in bills.items()}, abs=1)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_a_day_cut_off_anywhere_can_be_shown(seed, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(page, "_plotly_script", bytes)
    events = day(seed).events
    record = day_of(fold(None, events[: Random(seed).randrange(1, len(events))]))
    moment = record.at(record.scenario.end)
    show_summary(record)
    show_moment(record, moment)
    assert "no verdict" in capsys.readouterr().out
    assert "This log is incomplete" in record.report(tmp_path).read_text("utf-8")
    json.dumps([record.summary(), asdict(moment)], allow_nan=False)
    assert {state.vehicle for state in moment.vehicles} == {leg.vehicle for leg in record.legs}
