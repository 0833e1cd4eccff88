"""Real logs from a plain greedy planner, so that these tests need no search."""

from dataclasses import replace

from sim.day.coordinator import run_day
from sim.day.events import Settings
from sim.day.planner import Valued
from sim.log.file import LOG_NAME, EventLog
from sim.log.record import fold
from sim.results.day import day_of
from tests.day.days import Simple
from vrpcoop.games.sampled_shapley import shapley_sample
from vrpcoop.induction.coalitions import in_order, members_of
from vrpcoop.inputs.scenario.generator import generate_scenario
from vrpcoop.model.breaks import Break
from vrpcoop.model.disruptions import Breakdown, Leaving
from vrpcoop.model.plan import Plan, Route
from vrpcoop.model.scenario import Carrier, Order, Scenario, VehicleType
from vrpcoop.model.travel import Place

HOSTILE_NAMES = ("<script>alert(1)</script>", "[red] <plotly>", "<b>&amp;</b> %{x} :smile:")

VAN = VehicleType(capacity=10, vehicle_cost=100, distance_cost=1)

# A's van leaves at 0, serves a from 10 to 15, waits until 50, serves b from 60 to 65 and is home at 85.
# That is 40 of distance and 140 in all. Alone, A pays 120 and B, whose depot is 30 from b, pays 160.
# The SC-core's base is (120, 160), and its slack of 140 is halved: the bills are 50 and 90.
# At 25 the van can go home for 110, or by way of b for 130, and B alone still pays 160:
# the shares are then 40 and 90.
ON_PAPER = Scenario(
    name="On paper",
    boundaries=(0, 25, 100),
    carriers=(Carrier("A", 0, (VAN,)), Carrier("B", 1, (VAN,))),
    orders=(Order("a", "A", 2, 3, 10, 10, 5, 1000), Order("b", "B", 3, 4, 60, 60, 5, 1000)),
    places=(Place(0, 0), Place(50, 0), Place(10, 0), Place(20, 0)),
)


def triangle():
    """Any two of three orders fill a van, so the core is empty."""
    names = ("A", "B", "C")
    orders = tuple(Order(name.lower(), name, 1, 5, 0, 50, 0, 1000) for name in names)
    carriers = tuple(Carrier(name, 0, (VAN,)) for name in names)
    return Scenario("Triangle", (0, 100), carriers, orders, (Place(0, 0), Place(3, 4)))


def hostile():
    """The triangle with news, and with markup in every name."""
    day = triangle()
    orders = (*day.orders[:2], replace(day.orders[2], release=5))
    day = replace(day, boundaries=(0, 10, 100), orders=orders)
    return renamed(day, "</title></script><!--[bold]\x1b[2J", HOSTILE_NAMES, "<img src=x>")


def renamed(scenario, name, carriers, order_prefix):
    new = dict(zip(scenario.names, carriers, strict=True))
    return replace(
        scenario,
        name=name,
        carriers=tuple(replace(carrier, name=new[carrier.name]) for carrier in scenario.carriers),
        orders=tuple(replace(o, id=order_prefix + o.id, carrier=new[o.carrier]) for o in scenario.orders),
    )


def logged_day(scenario, folder, rule="sc-core", plan=None):
    folder.mkdir(parents=True, exist_ok=True)
    events = []

    planner = Simple(scenario, lambda state, members: (plan or greedy)(scenario, state, members))
    with (folder / LOG_NAME).open("wb") as file:
        log = EventLog(file)
        run_day(
            scenario, Settings(rule=rule), planner, lambda event: (log.write(event), events.append(event))
        )
    return fold(folder / LOG_NAME, events)


def recorded(scenario, planner, **settings):
    events = []
    run_day(scenario, Settings(**settings), planner, events.append)
    return fold(None, events)


class Selecting(Simple):
    """Values each carrier alone, all but each one, a sample for the Shapley value, and all together."""

    def __init__(self, scenario, pairs=0):
        super().__init__(scenario, lambda state, members: greedy(scenario, state, members))
        self.pairs = pairs

    def subgame(self, subgame, part):
        state, count = subgame.state, len(subgame.players)
        everyone, singles = (1 << count) - 1, [1 << at for at in range(count)]
        masks = {
            *singles,
            *(everyone ^ one for one in singles),
            *shapley_sample(count, self.pairs, 0),
            everyone,
        }
        return [
            Valued(mask, self.plan_of(state, members_of(subgame.players, mask)))
            for mask in in_order(masks - {0})
        ]


def greedy(scenario, state, members):
    """Appends each order, the most urgent first, to the nearest vehicle that can take it."""
    drive, carriers = scenario.travel.duration, scenario.carrier_by_name
    tours = [
        (vehicle.route(), scenario.order_by_id[vehicle.at].place, vehicle.free_at, vehicle.residual)
        for vehicle in state.on_road
        if vehicle.carrier in members
    ]
    fresh = [
        (Route(name, 0, ()), carriers[name].depot, state.time, carriers[name].vehicles[0].capacity)
        for name in members
    ]
    outsourced = []
    for order in sorted(state.orders_of(scenario, members), key=lambda order: order.latest):
        options = []
        for index, (route, place, free, room) in enumerate(tours + fresh):
            start = max(free + float(drive[place, order.place]), order.earliest)
            home = start + order.service + drive[order.place, carriers[route.carrier].depot]
            if start <= order.latest and home <= scenario.end and order.demand <= room:
                longer = replace(route, calls=(*route.orders, order.id))
                tour = (longer, order.place, start + order.service, room - order.demand)
                options.append((index >= len(tours), drive[place, order.place], index, tour))
        if options:
            is_new, _, index, tour = min(options)
            index = len(tours) if is_new else index
            tours[index : index + 1] = [tour]
        else:
            outsourced.append(order.id)
    return Plan(tuple(route for route, *_ in tours), tuple(outsourced))


def planned(scenario, **settings):
    """A day as Python users get it, from the greedy planner."""
    planner = Simple(scenario, lambda state, members: greedy(scenario, state, members))
    return day_of(recorded(scenario, planner, **settings))


def with_van(scenario, **fields):
    carriers = tuple(replace(carrier, vehicles=(replace(VAN, **fields),)) for carrier in scenario.carriers)
    return replace(scenario, carriers=carriers)


def many(count, pairs=0, **settings):
    scenario = generate_scenario(count, count, 1, periods=2)
    return day_of(recorded(scenario, Selecting(scenario, pairs), coalitions="selected", **settings))


# A's van is out for the day once it has served a, for 30. At 25, a second one is sent to b.
BROKEN = replace(ON_PAPER, breakdowns=(Breakdown(12, "A-1", None, 30),))
# B takes b back at 25. A's van goes home for 110 where its share was 40, and B pays 160 for its share of 90.
PARTED = replace(ON_PAPER, leavings=(Leaving(20, ("B",)),))
# The wait at b counts as a rest. On the way home, A's van has driven 15 at 80, and rests until 90.
RESTED = with_van(ON_PAPER, breaks=(Break(10, after_driving=15),), hour_cost=1)
