import numpy as np
import pytest

from tests.games.examples import EMPTY_CORE, game_of, incidence
from vrpcoop.games import MAX_PLAYERS, UndefinedRule, allocate


def test_the_largest_bankruptcy_game_has_the_talmud_rule_as_its_nucleolus():
    """Aumann and Maschler: a small estate is shared equally, but nobody gets more than half its claim."""
    claims = 10.0 * np.arange(1, MAX_PLAYERS + 1)
    talmud = np.minimum(claims / 2, 52)
    unclaimed = talmud.sum() - (claims.sum() - incidence(MAX_PLAYERS) @ claims)
    assert allocate(game_of(np.maximum(unclaimed, 0), "profit"), "nucleolus").shares == pytest.approx(talmud)


def test_proportional_shares_by_standalone_cost():
    assert allocate(game_of([10, 30, 20]), "proportional").shares == pytest.approx([5, 15])


def test_epm_evens_out_the_players_between_the_extremes():
    # A cannot save and B must save 60%. That sets the gap, and leaves C and D free to split 6 in many ways.
    rows = incidence(4)
    values = rows @ [10, 10, 10, 20]
    values[rows[:, 1] == 1] -= 6
    values[0b0010 - 1] = 10
    values[rows[:, 2:].all(axis=1)] -= 6
    assert allocate(game_of(values), "epm").shares == pytest.approx([10, 4, 8, 16])


def test_under_epm_a_carrier_with_no_cost_pays_nothing():
    assert allocate(game_of([10, 30, 30, 0, 8, 30, 28]), "epm").shares == pytest.approx([7, 21, 0])


@pytest.mark.parametrize(
    ("rule", "game", "reason"),
    [
        ("epm", EMPTY_CORE, "core is empty"),
        ("epm", game_of([10, 10, 20, 0, 5, 5, 15]), "needs a saving for C"),
        ("epm", game_of([0, 0, 1], "profit"), "all 0"),
        ("proportional", game_of([0, 0, 1], "profit"), "all 0"),
        ("proportional", game_of([-1, 3, 1]), "A has -1"),
        ("tau", EMPTY_CORE, "A can secure 2 in a smaller coalition"),
        ("tau", game_of([1, 1, 0, 1, 0, 0, 2], "profit"), "1 better than the grand"),
    ],
)
def test_an_undefined_rule_says_why_or_gives_way(rule, game, reason):
    with pytest.raises(UndefinedRule, match=reason):
        allocate(game, rule)
    result = allocate(game, rule, fallback=True)
    assert result.rule == rule
    assert result.applied_rule.endswith("nucleolus")
    assert reason in result.note
    assert result.shares == pytest.approx(allocate(game, result.applied_rule).shares)
