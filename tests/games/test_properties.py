import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.games import oracles
from tests.games.examples import game_of, games, incidence, random_game, reordered
from vrpcoop.games import RULES, Game, allocate


def shares_of(game, rule):
    return allocate(game, rule, fallback=True).shares


@pytest.mark.parametrize("rule", RULES)
@settings(max_examples=20)
@given(games, st.randoms(use_true_random=False))
def test_shares_add_up_and_ignore_order_and_currency(rule, game, random):
    shares = shares_of(game, rule)
    assert shares.sum() == pytest.approx(game.values[-1], rel=1e-12)
    order = random.sample(range(len(shares)), len(shares))
    assert shares_of(reordered(game, order), rule) == pytest.approx(shares[order], abs=game.tolerance)
    for factor in (1e-3, 1e9):
        scaled = Game(game.players, game.values * factor, game.kind)
        assert shares_of(scaled, rule) / factor == pytest.approx(shares, abs=game.tolerance)


@given(games)
def test_sc_core_is_in_the_core_unless_that_is_empty(game):
    result = allocate(game)
    shortfall = oracles.costs_of(game, game.values[-1]) - oracles.cheapest_balanced_cover(game)
    excess = oracles.costs_of(game, incidence(len(game.players)) @ result.shares - game.values[1:])
    assert result.core_empty == (shortfall > 1e-6)
    assert result.subsidy == pytest.approx(max(shortfall, 0), abs=1e-6)
    assert result.in_core == (excess.max() < 1e-6) == (not result.core_empty)
    assert len(result.blocking) == (excess > 1e-6).sum()


@settings(max_examples=30)
@given(games)
def test_shapley_is_the_average_over_orders(game):
    assert shares_of(game, "shapley") == pytest.approx(oracles.shapley_by_orders(game))


@settings(max_examples=40)
@given(games)
def test_the_base_is_lexicographically_max_min(game):
    assert oracles.base_is_max_min(game, allocate(game).base)


@pytest.mark.parametrize(
    ("rule", "variant"),
    [
        ("nucleolus", {}),
        ("prenucleolus", {"rational": False}),
        ("per-capita-nucleolus", {"per_capita": True}),
    ],
)
@settings(max_examples=50)
@given(games)
@example(random_game(10, seed=1, levels=1))
@example(random_game(9, seed=2, levels=1000))
def test_the_nucleoli_pass_kohlberg(rule, variant, game):
    shares = allocate(game, rule).shares
    assert oracles.passes_kohlberg(game, shares, **variant)
    shares[:2] += [0.01, -0.01]
    assert not oracles.passes_kohlberg(game, shares, **variant)


@settings(max_examples=50)
@given(games)
def test_epm_has_the_least_gap_in_the_core(game):
    result = allocate(game, "epm", fallback=True)
    assert (result.applied_rule == "epm") == result.in_core == (not result.core_empty)
    if result.in_core:
        gap = np.ptp(result.shares / game.standalone)
        assert gap == pytest.approx(oracles.least_gap_in_core(game), abs=1e-7)


@pytest.mark.parametrize("rule", ["sc-core", "nucleolus", "per-capita-nucleolus", "epm"])
@pytest.mark.parametrize("seed", range(6))
def test_a_giant_among_small_players_leaves_the_shares_stable_and_in_order(rule, seed):
    rng = np.random.default_rng(seed)
    rows = incidence(6)
    runways = rng.integers(0, 3, 6) * rng.choice([1, 1e6], 6)
    game = game_of((rows * runways).max(axis=1) + rows @ rng.integers(0, 2, 6))
    result = allocate(game, rule)
    assert result.in_core
    backwards = shares_of(reordered(game, [5, 4, 3, 2, 1, 0]), rule)
    assert backwards[::-1] == pytest.approx(result.shares, abs=game.tolerance)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("noise", [0, 1e-12])
@pytest.mark.parametrize("alone", [[7], [0], [0, 0, 0], [0.1, 0.2, 0.3, 0], [1e6, 1, 0.7, 1.3]])
def test_an_additive_game_is_stable_and_each_pays_its_own(rule, noise, alone):
    values = incidence(len(alone)) @ alone
    game = game_of(values * (1 + noise * np.random.default_rng(0).uniform(-1, 1, len(values))))
    result = allocate(game, rule)
    assert (result.in_core, result.core_empty, result.subsidy, result.note) == (True, False, 0, None)
    assert result.shares == pytest.approx(alone, abs=game.tolerance)
