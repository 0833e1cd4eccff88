import json
from pathlib import Path

import pytest

QUICK = ("--effort", "quick", "--solver", "alns")


def test_a_cell_is_the_same_as_that_run(command, day_file):
    options = (day_file, "--effort", "quick", "--rule", "shapley", "--json")
    status, out, err = command("sweep", *options, "--periods", "1,2", "--seed", 3, "--seeds", 2)
    runs = json.loads(out)["runs"]
    assert status == 0
    assert "4 cells" in err and "4 subgames of 7 coalitions" in err
    assert [(run["periods"], run["seed"]) for run in runs] == [(1, 3), (1, 4), (2, 3), (2, 4)]
    assert not list(Path("logs").glob("*/cells/*/*.html"))
    alone = json.loads(command("run", *options, "--periods", 2, "--seed", 4)[1])
    assert Path(runs[3]["log"]).read_bytes() == Path(alone["log"]).read_bytes()
    for key in ("total_cost", "stable", "bills"):
        assert runs[3][key] == alone[key]


def test_lists_on_the_command_line(command, day_file):
    cuts = ("--boundaries", "600, 1200.5", "--boundaries", "900")
    weights = ("--weights", "1,2,3", "--weights", "C=1,B=0.5,A=0")
    runs = json.loads(command("sweep", day_file, *cuts, *weights, *QUICK, "--json")[1])["runs"]
    assert [(run["boundaries"][1:-1], run["weights"]) for run in runs] == [
        (times, ratio) for times in ([600, 1200.5], [900]) for ratio in ([1, 2, 3], [0, 0.5, 1])
    ]


@pytest.mark.parametrize(
    ("seeds", "words"),
    [(1, "With one seed, a difference cannot be told"), (2, "exactly the same with (1 period, shapley)")],
)
def test_the_terminal_says_what_can_be_concluded(command, day_file, seeds, words):
    status, out, _ = command(
        "sweep", day_file, "--periods", 1, "--rule", "tau,shapley", "--seeds", seeds, *QUICK
    )
    assert status == 0
    assert words in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--periods", "1,two"), "periods holds 'two'"),
        (("--periods", ""), "periods holds ''"),
        (("--weights", "A=1,A=2,B=1,C=1"), "weights holds"),
        (("--resume",), "no folder to resume"),
    ],
)
def test_bad_options_end_with_status_2(command, day_file, arguments, message):
    status, out, err = command("sweep", day_file, *arguments)
    assert (status, out) == (2, "")
    assert message in err
    assert not Path("logs").exists()


def test_a_damaged_log_fails_its_cell_and_stays_as_it_is(command, day_file):
    arguments = ("sweep", day_file, "--periods", "1,2", "--out", "out", "--json", *QUICK)
    log = Path(json.loads(command(*arguments)[1])["runs"][1]["log"])
    log.write_bytes(damaged := log.read_bytes().replace(b'"total_cost":', b'"total_cost":1'))
    status, out, err = command(*arguments, "--resume")
    assert status == 1
    assert "1 of 2 cells failed" in err and "total_cost" in err
    assert [[run["periods"] for run in json.loads(out)[key]] for key in ("runs", "failed")] == [[1], [2]]
    assert log.read_bytes() == damaged
