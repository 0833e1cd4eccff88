"""Honest logs: stored, cut off, saved again by other programs, or settled by another rule."""

import json
import subprocess
import sys
from math import nextafter
from typing import get_args

import pytest
from pytest import approx

from sim import replay
from sim.day.events import Event
from tests.day.days import events_of, log_of, order, random_day, road_day, sloppy
from tests.day.identities import check_day
from tests.log.logs import LINES, SAMPLE, altered, sample_events, saved, saved_bytes
from vrpcoop.errors import InputError
from vrpcoop.games import RULES
from vrpcoop.model.network import Link, Network
from vrpcoop.model.travel import Globe

BILLS = {"A": 91.974431, "B": 436.888846, "C": -52.192236}
SAMPLES_2 = {
    SAMPLE.parents[1] / "log-2" / "disturbed.jsonl": {"A": -7.095093, "B": 462.396816},
    SAMPLE.parents[1] / "log-2" / "selected.jsonl": {"A": -471.333333, "B": 270.666667, "C": 288.666667},
}


def test_a_stored_log_of_format_1_replays_to_its_bills():
    """Never write this sample again: it stands for the logs that users keep."""
    record = replay(SAMPLE)
    assert (record.bills, record.stable) == (approx(BILLS), True)
    check_day(sample_events())


@pytest.mark.parametrize("sample", SAMPLES_2, ids=lambda sample: sample.stem)
def test_a_stored_log_of_format_2_replays_to_its_bills(sample):
    """Never write these samples again either."""
    record = replay(sample)
    assert (record.complete, record.bills, record.stable) == (True, approx(SAMPLES_2[sample]), True)


def test_the_samples_and_the_reference_have_every_event_and_field():
    reference = (SAMPLE.parents[3] / "docs" / "log.md").read_text(encoding="utf-8")
    names = {name for kind in get_args(Event) for name in get_args(kind.model_fields["event"].annotation)}
    fields = {field for kind in get_args(Event) for field in kind.model_fields}
    lines = (line for sample in (SAMPLE, *SAMPLES_2) for line in sample.read_bytes().splitlines())
    assert {json.loads(line)["event"] for line in lines} == names
    assert [word for word in names | fields if f"`{word}`" not in reference] == []


@pytest.mark.parametrize("seed", range(16))
def test_every_honest_log_verifies(tmp_path, seed):
    day = random_day(seed, most_orders=12, live=seed % 2 == 1)
    log = log_of(day, sloppy(day), RULES[seed % len(RULES)])
    record = replay(saved_bytes(tmp_path, log))
    assert record.scenario == day
    assert record.bills == json.loads(log.splitlines()[-1])["alpha"][0]


@pytest.mark.parametrize(
    "travel",
    [
        Globe(radius=57.3, speed=2),
        Network(((0, 0), None), (Link(0, 1, 7, 3, ((5, 1),)), Link(1, 0, 9, 4)), (0, 1)),
    ],
    ids=lambda travel: travel.kind,
)
def test_the_log_alone_rebuilds_every_kind_of_travel(tmp_path, travel):
    day = road_day({"A": 0}, [order("a", "A", 10)], travel_source=travel, geographic=True)
    record = replay(saved_bytes(tmp_path, log_of(day)))
    assert record.scenario == day
    assert record.total_cost == approx({"globe": 120, "network": 116}[travel.kind], abs=0.01)


def test_names_in_any_script_survive(tmp_path):
    names = ["Müller 運送", 'A\n"1"\u2028', "A-1"]
    day = road_day(dict.fromkeys(names, 0), [order(name, name, 10, demand=9) for name in names])
    assert replay(saved_bytes(tmp_path, log_of(day))).bills == approx(dict.fromkeys(names, 120))


def test_a_cut_off_log_replays_as_far_as_it_goes(tmp_path):
    for count in range(1, len(LINES)):
        for torn in (b"", LINES[count][: len(LINES[count]) // 2]):
            record = replay(saved_bytes(tmp_path, b"".join(LINES[:count]) + torn))
            assert (len(record.events), record.complete, record.bills) == (count, False, None)
            assert record.standalone.keys() <= BILLS.keys()


@pytest.mark.parametrize("data", [b"", b"\n", LINES[0][:99], b"id,x\n1,2\n", b"{}\n"], ids=range(5))
def test_a_file_without_a_first_event_is_bad_input(tmp_path, data):
    with pytest.raises(InputError, match=r"events\.jsonl, line 1"):
        replay(saved_bytes(tmp_path, data))


def test_a_folder_without_a_log_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot read the log"):
        replay(tmp_path)


def test_a_newer_format_is_refused_whatever_else_has_changed(tmp_path):
    for events in (altered((0, "format_version"), lambda _: 3), [{"format_version": 3}]):
        with pytest.raises(InputError, match=r"format_version is 3.*newer vrpcoop"):
            replay(saved(tmp_path, events))


def rewritten(**numbers):
    events = (json.loads(line, **numbers) for line in LINES)
    return "".join(json.dumps(event, sort_keys=True) + "\n" for event in events).encode()


@pytest.mark.parametrize(
    "resave",
    [
        pytest.param(lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"), id="Notepad"),
        pytest.param(lambda data: data.replace(b"\n", b"\r\n").decode().encode("utf-16"), id="PowerShell"),
        pytest.param(lambda data: data.replace(b"\n", b"\r"), id="CR"),
        pytest.param(lambda data: data.rstrip(), id="no last newline"),
        pytest.param(lambda data: b"\n" + data.replace(b"\n", b" \n\n"), id="blank lines"),
        pytest.param(lambda data: data.replace(b'{"seq"', b'{"note":1,"seq"'), id="further fields"),
        pytest.param(
            lambda _: rewritten(
                parse_float=lambda text: int(text[:-2]) if text[-2:] == ".0" else float(text)
            ),
            id="sorted keys and 5 for 5.0",
        ),
        pytest.param(lambda _: rewritten(parse_int=float), id="5.0 for 5"),
    ],
)
def test_a_log_saved_again_still_verifies(tmp_path, resave):
    assert replay(saved_bytes(tmp_path, resave(SAMPLE.read_bytes()))).bills == replay(SAMPLE).bills


def test_sorted_keys_do_not_reorder_the_carriers(tmp_path):
    events = events_of(road_day({"Z": 0, "A": 0}, [order("z", "Z", 10), order("a", "A", 30, release=5)]))
    resaved = json.loads(json.dumps(events, sort_keys=True))
    assert repr(replay(saved(tmp_path, resaved)).events) == repr(replay(saved(tmp_path, events)).events)


def test_a_log_in_a_code_page_is_refused_with_the_cause(tmp_path):
    log = log_of(road_day({"Müller": 0}, []))
    with pytest.raises(InputError, match="line 1 is not UTF-8"):
        replay(saved_bytes(tmp_path, log.decode().encode("cp1252")))


def test_another_machines_rounding_is_no_fault(tmp_path):
    def rounded_up(text):
        return float(text) and nextafter(float(text), 1e99)

    events = [json.loads(line, parse_float=rounded_up) for line in LINES[1:]]
    assert replay(saved(tmp_path, [sample_events()[0], *events])).bills == approx(BILLS)


@pytest.mark.parametrize("rule", RULES[1:])
def test_replay_under_a_rule_equals_a_run_under_it(tmp_path, rule):
    day = random_day(668, most_orders=9, live=True)
    record = replay(saved_bytes(tmp_path, log_of(day, sloppy(day))), rule=rule)
    replayed = [event.model_dump(mode="json") | {"seq": seq} for seq, event in enumerate(record.events)]
    assert replayed == events_of(day, sloppy(day), rule)


def test_a_cut_off_log_can_be_settled_by_another_rule(tmp_path):
    whole = replay(SAMPLE, rule="shapley").events
    for count in range(1, len(LINES), 7):
        part = replay(saved_bytes(tmp_path, b"".join(LINES[:count])), rule="shapley")
        assert not part.complete and part.events == whole[: len(part.events)]
        assert count - 7 <= len(part.events) <= count


def test_an_unknown_rule_is_bad_input():
    with pytest.raises(InputError, match="Choose one of sc-core"):
        replay(SAMPLE, rule="dice")


def test_replay_loads_no_search():
    code = "import sim, sys; sim.replay(sys.argv[1]); print({'numba', 'pyvrp'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code, SAMPLE], text=True).strip() == "set()"
