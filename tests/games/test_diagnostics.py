import numpy as np
import pytest
from hypothesis import example, given, settings

from tests.games import oracles
from tests.games.examples import game_of, games, incidence
from vrpcoop.games import Margin, close, closest_coalitions, diagnose

NINE_PLAYERS = game_of((incidence(9) @ np.arange(10, 19)) ** 0.75 + np.arange(511) % 7 / 20)


@settings(max_examples=25)
@given(games)
@example(NINE_PLAYERS)
def test_diagnostics_agree_with_plain_programs(game):
    found, least_core = diagnose(game), oracles.least_core(game)
    assert found.least_core == pytest.approx(least_core, abs=1e-6)
    base_ranges = oracles.ranges(game, oracles.cheapest_balanced_cover(game))
    assert found.base_ranges == pytest.approx(base_ranges, abs=1e-6)
    assert found.base_unique == (np.ptp(base_ranges, axis=1).max() < 1e-6)
    if least_core > 1e-6:
        assert found.core_ranges is None
    else:
        core_ranges = oracles.ranges(game, oracles.costs_of(game, game.values[-1]))
        assert found.core_ranges == pytest.approx(core_ranges, abs=1e-6)


def test_one_player_has_nothing_to_negotiate():
    game = game_of([7])
    found = diagnose(game)
    assert found.least_core is None
    assert found.core_ranges.tolist() == found.base_ranges.tolist() == [[7, 7]]
    assert closest_coalitions(game, [7]) == ()


def test_closest_coalitions_come_smallest_margin_first():
    closest = closest_coalitions(game_of([10, 6, 12, 5, 15, 11, 14]), [8, 5, 1], count=2)
    assert closest == (Margin(("A", "B"), -1), Margin(("B",), 1))


@settings(max_examples=40)
@given(games)
def test_closing_gives_each_coalition_its_best_partition(game):
    costs = oracles.costs_of(game, game.values)
    expected = [oracles.best_partition(costs, mask) for mask in range(len(costs))]
    assert oracles.costs_of(game, close(game).values).tolist() == expected
