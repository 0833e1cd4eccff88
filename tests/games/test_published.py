"""Answers that others have printed."""

import json

import numpy as np
import pytest

from tests.games.examples import PAPER
from vrpcoop.games import allocate
from vrpcoop.inputs.game_file import read_games

# Zakharov and Shchegryaev. Their whole numbers are off by up to 1.
TABLE_2 = [14382.5, 11630.3, 10571.1, 11294.1]
TABLE_4 = [[16203, 11208, 13226, 13420], [8720, 15419, 15980, 12433], [9725, 2782, 12328, 7802]]
TABLE_5_ALPHA = [[14658, 9663, 11681, 11875], [5220, 11919, 12480, 8933], [9157, 2214, 11760, 7234]]
TABLE_5_BETA = [[9438, -2256, -799, 2942], [-3937, 9705, 720, 1699], [9157, 2214, 11760, 7234]]


def by_period(result, key):
    return np.array([period[key] for period in result["periods"]])


def test_table_2_and_that_shapley_leaves_the_core(result_of):
    result = result_of(PAPER / "games.json", "--rule", "shapley")
    assert result["periods"][0]["alpha"] == pytest.approx(TABLE_2, abs=0.05)
    assert by_period(result, "in_core").tolist() == [True, True, False]
    assert not result["stable"]


def test_tables_4_and_5(result_of):
    result = result_of(PAPER / "games-pinned.json")
    for key, table in (("base", TABLE_4), ("alpha", TABLE_5_ALPHA), ("beta", TABLE_5_BETA)):
        assert by_period(result, key) == pytest.approx(np.array(table), abs=1.5)
    assert result["stable"]
    assert result["balance"]["holds"]


def test_the_papers_base_is_not_unique_and_its_costs_rise(result_of):
    result = result_of(PAPER / "games.json")
    assert by_period(result, "base")[:2] == pytest.approx(np.array(TABLE_4[:2]), abs=1.5)
    assert result["periods"][2]["base"] == pytest.approx([7913.05, 4594.14, 12327.52, 7801.74])
    assert np.ptp(by_period(result, "base_ranges"), axis=2).max(axis=1) == pytest.approx(
        [0, 730, 1812], abs=1
    )
    assert [rise["period"] for rise in result["rises"]] == [1] * 7
    assert result["rises"][0] == {"period": 1, "members": ["D2"], "before": 19263.8, "after": 20099.82}


def test_the_papers_csv_and_json_hold_the_same_games():
    for table, document in zip(
        read_games(PAPER / "games.csv"), read_games(PAPER / "games.json"), strict=True
    ):
        assert table.game.players == document.game.players
        assert table.game.values.tolist() == document.game.values.tolist()


def test_published_games(public_data):
    answers = sorted((public_data / "games").glob("*.expected.json"))
    assert answers
    for path in answers:
        published = json.loads(path.read_text())
        [(game, _)] = read_games(path.with_name(path.name.replace(".expected", "")))
        assert allocate(game).core_empty == published["core_empty"], path.name
        for rule, shares in published["expected"].items():
            expected = pytest.approx(shares, abs=published["tolerance"])
            assert allocate(game, rule).shares == expected, (path.name, rule)
