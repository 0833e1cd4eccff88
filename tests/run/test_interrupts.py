"""Ctrl-C is an interrupt, also where a library would make another error of it."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from pydantic import BaseModel, field_serializer

import sim
from sim.cli import app
from sim.interrupts import plain_interrupts
from tests.log.logs import SAMPLE
from vrpcoop import generate_scenario

DAY = generate_scenario(2, 6)


class Struck(BaseModel):
    value: int = 0

    @field_serializer("value")
    def _press_ctrl_c(self, value):
        signal.raise_signal(signal.SIGINT)


def strike_in_a_serializer(*given, **named):
    Struck().model_dump()


@pytest.fixture(autouse=True)
def usual_handler():
    """A job in the background of a shell starts with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(
    ("place", "call"),
    [
        ("sim.log.file.EventLog.write", lambda out: sim.simulate(DAY, out=out, effort="quick")),
        ("sim.study.runner.begin_study", lambda out: sim.sweep(DAY, periods=[1], out=out, effort="quick")),
        ("sim.log.audit.Audit.compare", lambda out: sim.replay(SAMPLE)),
    ],
)
def test_python_gets_the_interrupt_and_its_handler_back(monkeypatch, tmp_path, place, call):
    monkeypatch.setattr(place, strike_in_a_serializer)
    with pytest.raises(KeyboardInterrupt):
        call(tmp_path)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_any_command_ends_with_the_status_of_an_interrupt(monkeypatch, tmp_path):
    monkeypatch.setattr("vrpcoop.inputs.scenario.generator.generate_scenario", strike_in_a_serializer)
    with pytest.raises(SystemExit) as ending:
        app(["generate", str(tmp_path / "day")])
    assert ending.value.code == 130


def test_errors_stay_errors_if_the_callers_own_handler_lets_the_run_go_on():
    heard = []
    signal.signal(signal.SIGINT, lambda number, frame: heard.append(number))
    with pytest.raises(ValueError, match="plain"), plain_interrupts():
        signal.raise_signal(signal.SIGINT)
        raise ValueError("plain")
    assert heard == [signal.SIGINT]


def test_a_day_runs_on_a_thread_that_may_not_handle_signals():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(sim.simulate, DAY, out=False, effort="quick").result().complete
