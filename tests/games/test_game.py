import numpy as np
import pytest

from tests.games.examples import game_of
from vrpcoop.games import MAX_PLAYERS, Game, InvalidGame, allocate


def test_margins_are_positive_where_staying_is_better():
    assert game_of([5, 7, 10]).margins([6, 4]).tolist() == [0, -1, 3, 0]
    assert game_of([5, 7, 10], "profit").margins([6, 4]).tolist() == [0, 1, -3, 0]


def test_members_follow_the_bits():
    assert game_of([1] * 7).members(0b101) == ("A", "C")


def test_values_are_copied_and_read_only():
    values = np.array([0.0, 1.0])
    game = Game(("A",), values)
    values[1] = 2
    assert game.values[1] == 1
    with pytest.raises(ValueError, match="read-only"):
        game.values[1] = 3


def test_tolerance_follows_the_size_of_the_game():
    assert game_of([5e6, 7e6, 1e7]).tolerance == pytest.approx(0.01)
    assert game_of([0, 0, 0]).tolerance > 0


def test_a_prohibitive_cost_does_not_hide_an_empty_core():
    assert allocate(game_of([10, 10, 1e15, 10, 12, 12, 23])).subsidy == pytest.approx(1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (((), [0]), "has 0"),
        ((tuple(map(str, range(MAX_PLAYERS + 1))), [0]), "has 17"),
        ((("A", "A"), [0, 1, 1, 2]), "'A' is listed 2 times"),
        ((("A", ""), [0, 1, 1, 2]), "not empty"),
        ((("A", "B"), [0, 1, 1]), "need 4 values"),
        ((("A",), [1, 1]), "empty coalition"),
        ((("A", "B"), [0, 1, np.nan, 2]), "coalition B is worth nan"),
        ((("A",), [0, 1], "loss"), "'loss'"),
    ],
)
def test_a_bad_game_is_refused(arguments, message):
    with pytest.raises(InvalidGame, match=message):
        Game(*arguments)
