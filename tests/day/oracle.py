"""The model worked out again from a log's raw JSON. It imports nothing from the product."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise, permutations
from math import dist, inf

SLACK = 1e-7


@dataclass
class Truck:
    carrier: str
    kind: int
    rates: tuple
    left_at: float
    cargo: list
    room: float
    at: str = ""
    free_at: float = 0.0


class Day:
    """Follows the events, and knows at any point what is left of the day."""

    def __init__(self, opening):
        self.scenario = scenario = opening["scenario"]
        self.start, self.end = opening["boundaries"][0], opening["boundaries"][-1]
        self.orders = {order["id"]: order for order in scenario["orders"]}
        self.carriers = {carrier["name"]: carrier for carrier in scenario["carriers"]}
        self.loaded = scenario["cargo"] == "loaded"
        self.known = {
            name
            for name, order in self.orders.items()
            if (order["release"] is None or order["release"] <= self.start)
            and (order["cancel"] is None or order["cancel"] > self.start)
        }
        self.gone, self.on_road, self.used, self.holder, self.plan = set(), {}, Counter(), {}, {}

    def follow(self, event):
        match event["event"]:
            case "period_started":
                self.known.update(event["open_orders"])
            case "coalition_valued":
                self.plan = {route["vehicle"]: route for route in event["routes"]}
            case "order_outsourced" | "order_cancelled":
                self.gone.add(event["order"])
            case "vehicle_departed" if event["to"] is None:
                del self.on_road[event["vehicle"]]
            case "vehicle_departed":
                truck = self.on_road.get(event["vehicle"]) or self._dispatch(event)
                order = self.orders[event["to"]]
                self.gone.add(order["id"])
                truck.free_at = event["t"] + self.link("duration", self.place_of(truck), order["place"])
                truck.free_at += order["service"]
                truck.at, truck.room = order["id"], truck.room - order["demand"]

    def _dispatch(self, event):
        route = self.plan[event["vehicle"]]
        carrier, kind = route["carrier"], route["vehicle_type"]
        self.used[carrier, kind] += 1
        if self.loaded:
            self.holder.update(dict.fromkeys(route["orders"], carrier))
        rates, room = self.rates(carrier, kind, route["tariff"] or ()), self.kind(carrier, kind)["capacity"]
        self.on_road[event["vehicle"]] = Truck(carrier, kind, rates, event["t"], route["orders"], room)
        return self.on_road[event["vehicle"]]

    @property
    def open_orders(self):
        return [name for name in self.orders if name in self.known and name not in self.gone]

    def kind(self, carrier, kind):
        return self.carriers[carrier]["vehicles"][kind]

    def rates(self, carrier, kind, coalition):
        agreed = next((t for t in self.scenario["tariffs"] if set(t["members"]) == set(coalition)), {})
        return tuple(
            self.kind(carrier, kind)[key] if agreed.get(key) is None else agreed[key]
            for key in ("vehicle_cost", "distance_cost")
        )

    def place_of(self, truck):
        return self.orders[truck.at]["place"] if truck.at else self.carriers[truck.carrier]["depot"]

    def deadline(self, truck):
        return min(self.end, truck.left_at + (self.kind(truck.carrier, truck.kind)["max_duration"] or inf))

    def link(self, table, origin, target):
        travel = self.scenario["travel_source"]
        if travel["kind"] == "plane":
            return dist(*([self.scenario["places"][end][axis] for axis in "xy"] for end in (origin, target)))
        missing = travel["distance"][origin][target] is None or travel["duration"][origin][target] is None
        return inf if missing else travel[table][origin][target]

    def way_home(self, truck):
        origin, depot = self.place_of(truck), self.carriers[truck.carrier]["depot"]
        if self.link("distance", origin, depot) < inf:
            return self.link("distance", origin, depot)
        places = {self.orders[name]["place"] for name in self.known}
        places |= {carrier["depot"] for carrier in self.carriers.values()}
        best = {place: self.link("distance", origin, place) for place in places}
        for _ in places:
            best = {b: min(best[a] + self.link("distance", a, b) for a in places) for b in places}
        return best[depot]

    def home_at(self, origin, leave, stops, depot):
        """When a vehicle that never idles gets home; inf if it misses a window."""
        for order in map(self.orders.get, stops):
            leave = max(leave + self.link("duration", origin, order["place"]), order["earliest"])
            if leave > order["latest"] + SLACK:
                return inf
            origin, leave = order["place"], leave + order["service"]
        return leave + self.link("duration", origin, depot)

    def best_departure(self, now, stops, depot):
        """The latest departure that gets home no later than leaving now, by bisection."""
        soonest, early, late = self.home_at(depot, now, stops, depot), now, self.end
        for _ in range(40):
            middle = (early + late) / 2
            in_time = self.home_at(depot, middle, stops, depot) <= soonest + SLACK
            early, late = (middle, late) if in_time else (early, middle)
        return early

    def length(self, origin, stops, depot):
        places = [origin, *(self.orders[name]["place"] for name in stops), depot]
        return sum(self.link("distance", *ends) for ends in pairwise(places))

    def load(self, stops):
        return sum(self.orders[name]["demand"] for name in stops)


def subsets(items):
    return [frozenset(part) for size in range(len(items) + 1) for part in combinations(items, size)]


class BruteForce:
    """Every coalition's least cost at time `now`, by trying every route and every way to combine them."""

    def __init__(self, day, now):
        self.day, self.now = day, now
        self.cost = cache(self._cost)
        self._fresh, self._onward = cache(self._fresh_length), cache(self._onward_length)

    def _cost(self, members):
        splits = [self.cost(part) + self.cost(members - part) for part in subsets(members)[1:-1]]
        return min([self._together(members), *splits])

    def _together(self, members):
        day = self.day
        orders = [o for o in day.open_orders if day.holder.get(o, day.orders[o]["carrier"]) in members]
        groups = subsets(orders)
        best = {group: sum(self._outsourcing(name) for name in group) for group in groups}
        for prices in self._vehicles(members, groups):
            best = {
                g: min(price + best[g - part] for part, price in prices.items() if part <= g) for g in groups
            }
        return best[frozenset(orders)]

    def _outsourcing(self, name):
        return inf if name in self.day.holder else self.day.orders[name]["outsource_cost"]

    def _vehicles(self, members, groups):
        """For each vehicle, what it costs with each group of orders."""
        day = self.day
        for name, truck in day.on_road.items():
            if truck.carrier in members:
                due = truck.rates[0] if day.scenario["vehicle_cost_due"] == "on-return" else 0
                allowed = [group for group in groups if not day.loaded or group <= set(truck.cargo)]
                yield {group: due + truck.rates[1] * self._onward(name, group) for group in allowed}
        allowed = [group for group in groups[1:] if not group & day.holder.keys()]
        for carrier in members:
            for kind, vehicle in enumerate(day.carriers[carrier]["vehicles"]):
                fixed, per_unit = day.rates(carrier, kind, members)
                prices = {group: fixed + per_unit * self._fresh(carrier, kind, group) for group in allowed}
                prices = {group: price for group, price in prices.items() if price < inf} | {frozenset(): 0}
                spare = (
                    len(groups[-1])
                    if vehicle["count"] is None
                    else vehicle["count"] - day.used[carrier, kind]
                )
                yield from [prices] * spare

    def _onward_length(self, name, group):
        day, truck = self.day, self.day.on_road[name]
        if not group:
            return day.way_home(truck)
        origin, depot = day.place_of(truck), day.carriers[truck.carrier]["depot"]
        lengths = (
            day.length(origin, stops, depot)
            for stops in permutations(group)
            if day.home_at(origin, max(self.now, truck.free_at), stops, depot) <= day.deadline(truck) + SLACK
        )
        return min(lengths, default=inf) if day.load(group) <= truck.room else inf

    def _fresh_length(self, carrier, kind, group):
        day, best = self.day, inf
        vehicle, depot = day.kind(carrier, kind), day.carriers[carrier]["depot"]
        for stops in permutations(group) if day.load(group) <= vehicle["capacity"] else ():
            home, limit = day.home_at(depot, self.now, stops, depot), vehicle["max_duration"]
            if home > day.end + SLACK or day.length(depot, stops, depot) >= best:
                continue
            if limit is None or home - day.best_departure(self.now, stops, depot) <= limit + SLACK:
                best = day.length(depot, stops, depot)
        return best
