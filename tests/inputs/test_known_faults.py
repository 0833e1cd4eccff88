"""Kinds of fault that have hit the users of other routing tools."""

import math

import pytest

from tests.inputs.conftest import BERLIN, CLOCK, carrier
from vrpcoop.induction.effort import Search
from vrpcoop.induction.single import plan_coalition
from vrpcoop.model.schedule import schedule
from vrpcoop.model.state import opening_state

MATRIX = 'distances = "m.csv"'


def vehicle(capacity=100, fixed=0, per_distance=1, more=""):
    return f"{{ capacity = {capacity}, vehicle_cost = {fixed}, distance_cost = {per_distance}{more} }}"


def planned(scenario, members=None):
    plan = plan_coalition(scenario, members or scenario.names, Search(effort="quick"))
    return plan, [schedule(scenario, opening_state(scenario), route) for route in plan.routes]


def test_distance_is_not_rounded(load):
    _, [legs] = planned(load("x,y\n1,1").scenario)
    assert sum(leg.distance for leg in legs) == 2 * math.sqrt(2)


def test_fractional_demands_are_not_rounded(load):
    plan, _ = planned(load("x,y,demand\n" + "1,1,0.6\n" * 3, carriers=carrier(vehicle=vehicle(1))).scenario)
    assert [len(route.orders) for route in plan.routes] == [1, 1, 1]


def test_fractional_legs_add_up_against_the_duration_limit(load):
    matrix = "\n".join(",".join("0" if i == j else "1.9" for j in range(10)) for i in range(10))
    orders = "id,demand\n" + "".join(f"o{n},1\n" for n in range(9))
    fleet = carrier(vehicle=vehicle(more=", max_duration = 15"))
    plan, routes = planned(load(orders, travel=MATRIX, m_csv=matrix, carriers=fleet).scenario)
    assert (len(routes), plan.outsourced) == (2, ())
    assert max(map(len, routes)) <= 7


def test_a_vehicle_that_pays_only_with_many_orders_is_used(load):
    orders = "x,y,outsource_cost\n" + "".join(f"{n},1,100\n" for n in range(10))
    plan, _ = planned(load(orders, carriers=carrier(vehicle=vehicle(100, 101, 0.001))).scenario)
    assert [len(route.orders) for route in plan.routes] == [10]


def test_a_matrix_runs_from_row_to_column(load):
    _, [[out, home]] = planned(load("id,demand\no,1", travel=MATRIX, m_csv="0,10\n5,0").scenario)
    assert (out.arrive, out.distance + home.distance) == (10, 15)


def test_the_diagonal_is_zero(load):
    orders = "id,location\no,P\np,P"
    scenario, notices = load(orders, travel=MATRIX, m_csv=",A,P\nA,9999,3\nP,4,9999")
    assert scenario.travel.distance.tolist() == [[0, 3, 3], [4, 0, 0], [4, 0, 0]]
    assert "diagonal" in notices and "9999" in notices


@pytest.mark.parametrize("gap", ["null", "", "inf", "2147483647"])
def test_a_gap_is_no_link(load, refusal, gap):
    orders = "id,demand\nnear,1\nfar,1"
    scenario, _ = load(orders, travel=MATRIX, m_csv=f"0,1,{gap}\n1,0,2\n4,{gap},0")
    assert scenario.travel.distance[0, 2] == scenario.travel.duration[2, 1] == math.inf
    assert scenario.orders[1].outsource_cost == 2 * (1 + 2 + 4)
    assert [route.orders for route in planned(scenario)[0].routes] == [("near", "far")]

    cut_off = f"0,1,{gap}\n1,0,{gap}\n4,2,0"
    assert "row 3: order 'far': no link" in refusal(orders, travel=MATRIX, m_csv=cut_off)
    scenario, notices = load("id,outsource_cost\nnear,50\nfar,50", travel=MATRIX, m_csv=cut_off)
    assert "'far': no link" in notices
    assert planned(scenario)[0].outsourced == ("far",)


def test_an_order_may_be_in_time_only_by_way_of_another(load):
    scenario, _ = load(
        "id,carrier,location,latest\nb,Q,B,\nc,P,C,250",
        day="end = 50000",
        travel=MATRIX,
        m_csv=",A,B,C\nA,0,100,10000\nB,100,0,100\nC,10000,100,0",
        carriers=carrier("P", '{ location = "A" }') + carrier("Q", '{ location = "A" }'),
    )
    assert [route.orders for route in planned(scenario)[0].routes] == [("b", "c")]
    assert planned(scenario, ("P",))[0].outsourced == ("c",)


def test_an_impossible_latitude_is_refused(refusal):
    message = refusal("id,lat,lon\nodd,120,13.4", day=CLOCK, carriers=carrier(depot=BERLIN))
    assert "row 2: order 'odd': latitude 120" in message


def test_swapped_coordinates_are_named(load):
    orders = "id,lat,lon\ngood,52.5,13.3\nodd,13.41,52.53\nfar,53.55,10"
    _, notices = load(orders, day=CLOCK, carriers=carrier(depot=BERLIN))
    [line] = [line for line in notices.splitlines() if "look swapped" in line]
    assert "'odd'" in line and "good" not in line and "far" not in line and "depot" not in line


@pytest.mark.parametrize(
    ("change", "right"),
    [
        ({"day": "end = 9\nperiodes = 2"}, "day.periodes. Did you mean 'periods'?"),
        ({"travel": "sped = 2"}, "Did you mean 'speed'?"),
        ({"carriers": carrier().replace("capacity", "capacty")}, "Did you mean 'capacity'?"),
        ({"top": 'columns.demnd = "kg"'}, "Did you mean 'demand'?"),
        ({"top": "periods = 2"}, "It belongs under [day]"),
    ],
)
def test_a_misspelt_key_gets_the_right_one(refusal, change, right):
    [message] = refusal("x,y\n1,1", **change).splitlines()
    assert right in message


def test_every_bad_order_is_named_at_once(refusal):
    rows = {
        "heavy,A,1,1,101,0,9": "order 'heavy': demand 101 is above every vehicle's capacity",
        "late,A,1,1,1,9,5": "order 'late': the window ends (latest 5) before it starts",
        "nan,A,NaN,1,1,0,9": "order 'nan': x 'NaN' is not a number",
        "late,A,1,1,1,0,9": "order 'late': this id is used twice",
        "lost,Z,1,1,1,0,9": "order 'lost': unknown carrier 'Z'",
    }
    message = refusal("\n".join(["id,carrier,x,y,demand,earliest,latest", *rows]))
    assert len(message.splitlines()) == len(rows)
    for number, reason in enumerate(rows.values(), 2):
        assert f"orders.csv, row {number}: {reason}" in message


def test_an_order_that_only_a_partner_can_serve(load):
    carriers = carrier("A", vehicle=vehicle(5, 10)) + carrier("B", vehicle=vehicle(50, 10))
    scenario, notices = load("id,carrier,x,y,demand\nbig,A,3,4,20", carriers=carriers)
    assert "'big'" in notices and "'A' alone would outsource it" in notices
    assert [route.carrier for route in planned(scenario)[0].routes] == ["B"]
    assert planned(scenario, ("A",))[0].outsourced == ("big",)
