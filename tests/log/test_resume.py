"""An interrupted run ends with the bytes of an unbroken one, and no run harms another."""

import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from sim import RunError, VerificationError, simulate
from sim.day.events import Settings
from sim.run.folder import claim_folder
from sim.run.simulation import write_run
from tests.day.days import random_day
from tests.log.logs import SAMPLE, saved_bytes
from vrpcoop.errors import InputError
from vrpcoop.model.travel import Plane

DAY = random_day(668, most_orders=9, live=True)
QUICK = Settings(effort="quick")

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and resource limits")


def run(folder, day=DAY, settings=QUICK, **options):
    with ThreadPoolExecutor(1) as executor:
        return write_run(day, settings, folder, executor, **options).log.read_bytes()


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return run(tmp_path_factory.mktemp("unbroken"))


def test_every_cut_resumes_to_the_same_bytes_and_searches_only_what_is_missing(tmp_path, unbroken):
    lines = unbroken.splitlines(keepends=True)
    events = [json.loads(line) for line in lines]
    solved_at = {event["period"]: event["seq"] for event in events if event.get("members") == list(DAY.names)}
    searched = set()
    for count, line in enumerate(lines):
        torn = [b"", line[:3], line[: len(line) // 2], line[:-1]][count % 4]
        saved_bytes(tmp_path, b"".join(lines[:count]) + torn)
        searched.clear()
        assert run(tmp_path, progress=lambda period, done: searched.add(period)) == unbroken
        whole = count + (torn == line[:-1])
        assert searched <= {period for period, seq in solved_at.items() if seq >= whole}
        assert count or 0 in searched


def test_a_run_begun_with_both_stages_goes_on_with_them_unless_another_solver_is_named(tmp_path):
    whole = run(tmp_path, settings=Settings(effort="quick", solver="both"))
    saved_bytes(tmp_path, whole[: len(whole) // 2])
    with pytest.raises(InputError, match="solver"):
        run(tmp_path, settings=Settings(effort="quick", solver="alns"))
    assert run(tmp_path) == whole


def test_a_day_too_large_to_solve_exactly_resumes_to_the_same_bytes(tmp_path):
    """Its searches start from earlier plans, which must be the same whether found or read back."""
    day = random_day(5, most_orders=50, live=True, travel_source=Plane(), replan_on_news=False)
    whole = run(tmp_path, day)
    for kept in (len(whole) // 3, len(whole) // 2):
        saved_bytes(tmp_path, whole[:kept])
        assert run(tmp_path, day) == whole


@pytest.mark.parametrize("kept", [1, 8, 99, -1])
def test_a_cut_in_the_first_or_last_line_resumes(tmp_path, unbroken, kept):
    saved_bytes(tmp_path, unbroken[:kept])
    assert run(tmp_path) == unbroken


def child(folder, preparation):
    """Resumes the day in a process of its own."""
    code = (
        "import os, signal, sys; from sim import simulate; from sim.log.file import EventLog\n"
        f"from tests.log.test_resume import DAY\n{preparation}\n"
        "simulate(DAY, out=sys.argv[1], effort='quick', resume=True)"
    )
    command = [sys.executable, "-c", code, folder]
    return subprocess.run(command, cwd=SAMPLE.parents[3], capture_output=True, text=True, check=False)


def signal_at(seq, name):
    return (
        "deliver = EventLog.info\n"
        f"EventLog.info = lambda log, line: os.kill(os.getpid(), signal.{name}) "
        f"if line.startswith('{{\"seq\":{seq},') else deliver(log, line)"
    )


@posix_only
def test_a_run_killed_again_and_again_ends_with_the_same_bytes(tmp_path, unbroken):
    lines = unbroken.splitlines(keepends=True)
    for seq, name in ((5, "SIGKILL"), (len(lines) // 2, "SIGINT"), (len(lines) - 1, "SIGKILL")):
        assert child(tmp_path, signal_at(seq, name)).returncode == -getattr(signal, name)
        assert (tmp_path / "events.jsonl").read_bytes() == b"".join(lines[:seq])
    assert simulate(DAY, out=tmp_path, effort="quick", resume=True).log.read_bytes() == unbroken


@posix_only
def test_a_full_disk_keeps_what_was_written(tmp_path, unbroken):
    room = len(unbroken) // 2
    failed = child(tmp_path, f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))")
    assert "RunError" in failed.stderr and "--resume" in failed.stderr
    assert (tmp_path / "events.jsonl").read_bytes() == unbroken[:room]
    assert run(tmp_path) == unbroken


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"settings": Settings(effort="quick", seed=1)}, r"settings\.seed is 0 there and 1 now"),
        ({"settings": Settings(effort="quick", rule="tau")}, r"settings\.rule"),
        ({"settings": Settings()}, r"settings\.effort"),
        ({"day": DAY.with_periods(7)}, r"scenario\.boundaries"),
        ({"day": replace(DAY, orders=(replace(DAY.orders[0], demand=9), *DAY.orders[1:]))}, r"\[0\]\.demand"),
    ],
)
def test_another_scenario_or_other_settings_are_refused(tmp_path, unbroken, change, complaint):
    for data in (unbroken[: len(unbroken) // 2], unbroken):
        log = saved_bytes(tmp_path, data)
        with pytest.raises(InputError, match=complaint):
            run(tmp_path, **change)
        assert log.read_bytes() == data


@pytest.mark.parametrize(
    ("edit", "error"),
    [
        (lambda data: data.replace(b'"period":0', b'"period":1', 1), VerificationError),
        (lambda data: data.replace(b"\n", b"\r\n"), RunError),
        (lambda data: b"my notes", InputError),
        (lambda data: b"my notes\n", InputError),
    ],
)
def test_an_edited_log_is_not_resumed_and_not_touched(tmp_path, unbroken, edit, error):
    data = edit(unbroken[: len(unbroken) // 2])
    log = saved_bytes(tmp_path, data)
    with pytest.raises(error):
        run(tmp_path)
    assert log.read_bytes() == data


def test_a_finished_run_is_never_overwritten(tmp_path, unbroken):
    log = saved_bytes(tmp_path, unbroken)
    written = log.stat().st_mtime_ns
    with pytest.raises(InputError, match="already holds a run"):
        simulate(DAY, out=tmp_path, effort="quick", seed=1)
    assert run(tmp_path, progress=lambda *_: pytest.fail("searched again")) == unbroken
    assert log.stat().st_mtime_ns == written


def test_two_runs_cannot_write_to_one_folder(tmp_path):
    with claim_folder(tmp_path, "first"):
        assert "another run is writing" in child(tmp_path, "").stderr
        with pytest.raises(InputError, match="another run is writing"):
            simulate(DAY, out=tmp_path, effort="quick", resume=True)
    assert not (tmp_path / "events.jsonl").exists()


def test_runs_begun_at_once_get_their_own_folders_under_logs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with claim_folder(None, "../A day") as first, claim_folder(None, "../A day") as second:
        assert first != second
        assert first.parent.resolve() == second.parent.resolve() == tmp_path / "logs"


def test_a_file_in_place_of_the_folder_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot write here"):
        simulate(DAY, out=saved_bytes(tmp_path, b"mine"), effort="quick")
