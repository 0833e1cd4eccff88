"""How a game's search is spent on its coalitions."""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from vrpcoop.induction.coalitions import Subgame
from vrpcoop.induction.effort import Search, Spending, among_all
from vrpcoop.induction.priorities import further_efforts
from vrpcoop.induction.subgame import induce
from vrpcoop.inputs.scenario.generator import generate_scenario
from vrpcoop.model.state import opening_state
from vrpcoop.routing.task import solve

# The pairs bind the base at 50 each, which is half of what a carrier pays alone.
THREE = ("A", "B", "C"), np.array([0, 100, 100, 100, 100, 100, 100, 140.0])


def test_the_coalitions_that_bind_the_bills_get_most_and_the_longest_search_comes_first():
    efforts = further_efforts(*THREE, Spending(1, 900, 2, next_nearest=100))
    assert efforts == {7: 900, 3: 900, 5: 900, 6: 900, 1: 100, 2: 100, 4: 100}
    assert [mask.bit_count() for mask in efforts] == [3, 2, 2, 2, 1, 1, 1]


def test_a_coalition_without_effort_is_not_searched():
    assert set(further_efforts(*THREE, Spending(1, 900, 1))) == {3, 5, 6, 7}


def test_a_round_stays_small_where_every_coalition_binds():
    costs = np.array([10.0 * mask.bit_count() for mask in range(2**8)])
    efforts = further_efforts(tuple("ABCDEFGH"), costs, Spending(1, 1000, 1))
    assert 255 in efforts and len(efforts) == 33
    assert sum(mask.bit_count() * effort for mask, effort in efforts.items()) == approx(8 * 8 * 1000)


def test_among_many_carriers_the_plan_that_is_driven_gets_a_long_search_at_little_cost():
    spend = Spending(80, 100, 1)
    of_four, of_ten = among_all(spend, 4), among_all(spend, 10)
    assert of_four.grand_first < spend.everyone and of_four.deciding == spend.deciding
    on_all = sum(spend.everyone * mask.bit_count() / 10 for mask in range(2**10))
    assert 10 * spend.everyone < of_ten.grand_first < 0.05 * on_all


@pytest.mark.parametrize("carriers", range(1, 15))
def test_the_longer_searches_among_many_carriers_add_no_work(carriers):
    def work(spend):
        first = sum(spend.everyone * mask.bit_count() / carriers for mask in range(2**carriers - 1))
        return first + max(spend.everyone, spend.grand_first) + spend.deciding * carriers * spend.rounds

    for spend in (Spending(80, 100, 1), Spending(500, 1250, 4)):
        shifted = among_all(spend, carriers)
        assert 0.9 * work(spend) < work(shifted) <= work(spend)
        assert shifted.everyone > 0.8 * spend.everyone


def briefly_searched(effort):
    """The tasks of each coalition in turn, and the progress that was told."""
    scenario, tasks, progress = generate_scenario(4, 48), defaultdict(list), []

    def solver(travel, task):
        tasks[frozenset(order.carrier for order in task.problem.orders)].append(task)
        return solve(travel, replace(task, iterations=200))

    with ThreadPoolExecutor(1) as executor:
        subgame = Subgame(opening_state(scenario), scenario.names)
        induce(scenario, subgame, Search(effort=effort), executor, progress.append, solver)
    return tasks, progress


@pytest.mark.parametrize(("effort", "rounds"), [("normal", 2), ("thorough", 4)])
def test_every_coalition_of_four_is_searched_from_scratch_and_then_from_both_results(effort, rounds):
    tasks, _ = briefly_searched(effort)
    assert len(tasks) == 15
    for searches in tasks.values():
        assert [bool(task.starts) for task in searches[-rounds:]] == [False, True] * (rounds // 2)
        assert len({task.seed for task in searches}) == len(searches) > rounds


@pytest.mark.parametrize("effort", ["quick", "normal", "thorough"])
def test_progress_rises_to_one_with_the_last_search(effort):
    _, progress = briefly_searched(effort)
    assert progress == sorted(set(progress))
    assert progress[-1] == approx(1)
