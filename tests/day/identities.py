"""What must hold in every log, recomputed from its raw JSON."""

from collections import Counter, defaultdict
from itertools import pairwise

from pytest import approx

from tests.day.days import named
from tests.day.oracle import Day, subsets


def close(expected):
    return approx(expected, rel=1e-9, abs=1e-5)


def check_day(events):
    assert [event["seq"] for event in events] == list(range(len(events)))
    assert all(earlier["t"] <= later["t"] for earlier, later in pairwise(events))
    check_orders(events)
    check_driving(events)
    check_games(events)
    check_accounts(events)


def check_orders(events):
    """Each order ends once, and no plan sees it before its release."""
    orders, starts = Day(events[0]).orders, events[0]["boundaries"][:-1]
    endings = [e for e in events if e["event"] in ("order_served", "order_outsourced", "order_cancelled")]
    assert Counter(event["order"] for event in endings) == Counter(list(orders))
    ended = {event["order"]: event for event in endings}
    committed = {leg["to"]: leg["t"] for leg in named(events, "vehicle_departed")}
    for name, event in ended.items():
        order = orders[name]
        if event["event"] == "order_served":
            assert order["earliest"] - 1e-6 <= event["t"] <= order["latest"] + 1e-6
        elif event["event"] == "order_outsourced":
            closes = min(order["latest"], events[0]["boundaries"][-1])
            assert event["t"] == (closes if order["release"] is None else max(closes, order["release"]))
            assert (event["carrier"], event["cost"]) == (order["carrier"], order["outsource_cost"])
        else:
            assert event["t"] >= order["cancel"]
    for started, now in zip(named(events, "period_started"), starts, strict=True):
        assert started["t"] == now
        assert started["open_orders"] == [
            name
            for name, order in orders.items()
            if (order["release"] is None or order["release"] <= now <= order["latest"])
            and (order["cancel"] is None or order["cancel"] > now)
            and committed.get(name, ended[name]["t"]) >= now
        ]


def check_driving(events):
    day, arrivals, carried = Day(events[0]), {}, {}
    for event in events:
        if event["event"] == "period_started":
            assert {v["vehicle"]: (v["at"], v["free_at"], v["residual"]) for v in event["on_road"]} == {
                name: (truck.at, close(max(truck.free_at, event["t"])), truck.room)
                for name, truck in day.on_road.items()
            }
            now = event["t"]
        if event["event"] == "vehicle_departed":
            _check_leg(day, event, now)
            arrivals[event["vehicle"]] = event["to"], close(event["arrives"])
            if event["vehicle"] not in day.on_road:
                carried.update(dict.fromkeys(day.plan[event["vehicle"]]["orders"], event["vehicle"]))
                leaving = event["vehicle"]
                assert leaving not in {e.get("vehicle") for e in events[: event["seq"]]}
            if day.loaded and event["to"]:
                assert carried[event["to"]] == event["vehicle"]
        if event["event"] in ("order_served", "vehicle_returned"):
            assert (event.get("order"), event["t"]) == arrivals.pop(event["vehicle"])
        day.follow(event)
    assert not arrivals and not day.on_road
    for (carrier, kind), used in day.used.items():
        assert day.kind(carrier, kind)["count"] is None or used <= day.kind(carrier, kind)["count"]


def _check_leg(day, leg, period_start):
    route, truck = day.plan[leg["vehicle"]], day.on_road.get(leg["vehicle"])
    depot, order = day.carriers[leg["carrier"]]["depot"], day.orders.get(leg["to"])
    assert leg["to"] == next((name for name in route["orders"] if name not in day.gone), None)
    origin = day.place_of(truck) if truck else depot
    if order is None:
        assert leg["distance"] == close(day.way_home(truck))
        assert leg["t"] == close(max(truck.free_at, period_start))
        assert not route["orders"] or leg["arrives"] <= day.deadline(truck) + 1e-6
    else:
        drive = day.link("duration", origin, order["place"])
        assert (leg["distance"], leg["arrives"]) == close(
            (day.link("distance", origin, order["place"]), leg["t"] + drive)
        )
        if truck:
            assert leg["t"] == close(max(truck.free_at, period_start, order["earliest"] - drive))
            assert order["demand"] <= truck.room
        else:
            assert leg["t"] == close(day.best_departure(period_start, route["orders"], depot))
    fixed, per_unit = (
        truck.rates if truck else day.rates(leg["carrier"], route["vehicle_type"], route["tariff"] or ())
    )
    falls_due = order is None if day.scenario["vehicle_cost_due"] == "on-return" else truck is None
    assert leg["cost"] == close(per_unit * leg["distance"] + fixed * falls_due)


def games(events, name="coalition_valued"):
    found = defaultdict(dict)
    for event in named(events, name):
        assert frozenset(event["members"]) not in found[event["period"]]
        found[event["period"]][frozenset(event["members"])] = event["cost"]
    return dict(found)


def check_games(events):
    everyone = list(Day(events[0]).carriers)
    for game in [*games(events).values(), *games(events, "valued_before_news").values()]:
        assert set(game) == set(subsets(everyone)[1:])
        for whole, cost in game.items():
            assert all(
                cost <= (game[part] + game[whole - part]) * (1 + 1e-9) for part in subsets(whole)[1:-1]
            )
    on_road = {event["period"]: event["on_road"] for event in named(events, "period_started")}
    for valued in named(events, "coalition_valued"):
        own = {
            vehicle["vehicle"]
            for vehicle in on_road[valued["period"]]
            if vehicle["carrier"] in valued["members"]
        }
        assert own <= {route["vehicle"] for route in valued["routes"]}


def check_accounts(events):
    day, starts = Day(events[0]), events[0]["boundaries"][:-1]
    names, last, everyone = list(day.carriers), len(starts), frozenset(day.carriers)
    weight = {n: day.carriers[n]["weight"] / sum(c["weight"] for c in day.carriers.values()) for n in names}
    zero = dict.fromkeys(names, 0)
    share = {e["period"]: e["share"] for e in named(events, "allocated")} | {last: zero}
    before = {e["period"]: e["share"] for e in named(events, "allocated_before_news")}
    gain = Counter({e["period"]: e["gain"] for e in named(events, "replanned")})
    assert all(amount > 0 and 0 < period < last for period, amount in gain.items())
    value, value_before = games(events), games(events, "valued_before_news")
    spend, missed = ([Counter() for _ in starts] for _ in range(2))
    seen = {name for started in named(events, "period_started") for name in started["open_orders"]}
    for event in named(events, "vehicle_departed") + named(events, "order_outsourced"):
        period = sum(start <= event["t"] for start in starts) - 1
        spend[period][event["carrier"]] += event["cost"]
        if "order" in event and event["order"] not in seen:
            missed[period][event["carrier"]] += event["cost"]

    settled, finished, revised = named(events, "period_settled"), events[-1], named(events, "bills_revised")
    assert [event["period"] for event in settled] == list(range(last))
    assert finished["total_cost"] == close(sum(spent.total() for spent in spend))
    stable = not any(event["core_empty"] for event in named(events, "allocated"))
    objections = {}
    for k, account in enumerate(settled):
        rest = (value_before.get(k + 1) or value.get(k + 1) or {everyone: 0})[everyone]
        assert value[k][everyone] == close(spend[k].total() - missed[k].total() + gain[k + 1] + rest)
        assert sum(share[k].values()) == close(value[k][everyone])
        assert sum(account["beta"].values()) == close(spend[k].total())
        assert account["centre_balance"] == close(0)
        for n in names:
            closing = before.get(k + 1, share[k + 1])[n]
            assert account["beta"][n] == close(share[k][n] - closing - weight[n] * gain[k + 1] + missed[k][n])
            assert (account["spend"][n], account["net"][n]) == close(
                (spend[k][n], account["beta"][n] - spend[k][n])
            )
            revision = share[k][n] - before[k][n] if k in before else 0
            assert sum(e["revision"][n] for e in revised if e["period"] == k) == close(
                revision + missed[k][n]
            )
            assert finished["alpha"][k][n] == close(sum(later["beta"][n] for later in settled[k:]))
        next_news = min((period for period in before if period > k), default=last)
        gains = sum(gain[period] for period in range(k + 1, next_news + 1))
        for members, cost in value[k].items():
            if (excess := sum(share[k][n] - weight[n] * gains for n in members) - cost) > 1e-5:
                objections[k, members] = close(excess)
    for n in names:
        revisions = sum(event["revision"][n] for event in revised)
        assert finished["alpha"][0][n] == close(share[0][n] + revisions - weight[n] * gain.total())
    assert {(o["period"], frozenset(o["members"])): o["amount"] for o in finished["objections"]} == objections
    assert finished["stable"] == (stable and not objections)
