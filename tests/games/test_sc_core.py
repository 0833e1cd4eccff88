import pytest

from tests.games.examples import EMPTY_CORE, game_of
from vrpcoop.games import InvalidGame, Margin, UndefinedRule, allocate

# Only A and B gain together, so the base may split their 12 in any way that leaves neither above 10 or 6.
PAIR_AND_LONER = game_of([10, 6, 12, 5, 15, 11, 14])


def test_the_fairest_base_evens_out_savings():
    result = allocate(PAIR_AND_LONER)
    assert result.base == pytest.approx([8, 4, 5])
    assert result.shares == pytest.approx([7, 3, 4])


def test_weights_share_the_slack():
    assert allocate(PAIR_AND_LONER, weights=[1, 0, 0]).shares == pytest.approx([5, 4, 5])


def test_another_optimal_base_can_be_pinned():
    assert allocate(PAIR_AND_LONER, base=[10, 2, 5]).shares == pytest.approx([9, 1, 4])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"base": [11, 1, 5]}, "coalition A 1 worse off"),
        ({"base": [8, 3, 5]}, "adds up to 16, but an optimal one to 17"),
        ({"base": [8, 4]}, "3 finite numbers"),
        ({"weights": [1, 1, 1]}, "add up to 1"),
        ({"weights": [2, -1, 0]}, "at least 0"),
    ],
)
def test_a_bad_base_or_bad_weights_are_refused(options, message):
    with pytest.raises(InvalidGame, match=message):
        allocate(PAIR_AND_LONER, **options)


def test_an_empty_core_gives_the_nucleolus_and_is_not_stable():
    result = allocate(EMPTY_CORE)
    assert (result.rule, result.applied_rule) == ("sc-core", "nucleolus")
    assert "core is empty" in result.note
    assert (result.core_empty, result.in_core) == (True, False)
    assert result.shares == pytest.approx([22 / 3] * 3)
    assert result.subsidy == pytest.approx(4)
    assert result.blocking == tuple(Margin(tuple(pair), pytest.approx(8 / 3)) for pair in ("AB", "AC", "BC"))


def test_players_who_lose_by_joining_have_no_nucleolus():
    game = game_of([1, 2, 5])
    with pytest.raises(UndefinedRule, match="worse off together"):
        allocate(game, "nucleolus")
    result = allocate(game)
    assert result.applied_rule == "prenucleolus"
    assert result.shares == pytest.approx([2, 3])


def test_an_unknown_rule_is_refused_even_with_a_fallback():
    with pytest.raises(UndefinedRule, match="choose from sc-core"):
        allocate(EMPTY_CORE, "fair", fallback=True)
