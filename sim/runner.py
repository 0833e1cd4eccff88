"""One simulated day, from a scenario to a folder of results."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from pathlib import Path

from pydantic import ValidationError

from sim.day.coordinator import run_day
from sim.events import Event, Settings
from sim.folder import claim_folder
from sim.log import LOG_NAME, EventLog
from sim.record import RunRecord, fold
from sim.workers import open_workers
from vrpcoop.errors import InputError
from vrpcoop.games import RULES
from vrpcoop.induction.coalitions import Subgame, by_size
from vrpcoop.induction.effort import Search
from vrpcoop.induction.subgame import induce
from vrpcoop.model.plan import Plan
from vrpcoop.model.scenario import Scenario

# Hears the period, and what share of one subgame's work was just done.
Progress = Callable[[int, float], None]


def simulate(
    scenario: Scenario,
    *,
    out: str | Path | None = None,
    periods: int | None = None,
    rule: str = "sc-core",
    seed: int = 0,
    effort: str = "normal",
    solver: str = "both",
    workers: int | None = None,
    progress: Progress | None = None,
) -> RunRecord:
    """Runs the day and writes its log to `out`, by default a new folder under logs/."""
    settings = checked_settings(rule=rule, seed=seed, effort=effort, solver=solver)
    if periods is not None:
        scenario = scenario.with_periods(periods)
    with open_workers(workers) as executor, claim_folder(out, scenario.name) as folder:
        return write_run(scenario, settings, folder, executor, progress=progress)


def checked_settings(**values: object) -> Settings:
    try:
        settings = Settings.model_validate(values)
    except ValidationError as error:
        problems = (f"{e['loc'][0]} is {e['input']!r}. {e['msg']}." for e in error.errors())
        raise InputError(*problems) from None
    if settings.rule not in RULES:
        raise InputError(f"rule is {settings.rule!r}. Choose one of {', '.join(RULES)}.")
    return settings


def write_run(
    scenario: Scenario,
    settings: Settings,
    folder: Path,
    executor: Executor,
    *,
    progress: Progress | None = None,
) -> RunRecord:
    path = folder / LOG_NAME
    if path.exists():
        raise InputError(f"{folder} already holds a run. Give another --out.")
    search = Search(settings.seed, settings.effort)

    def planner(subgame: Subgame) -> Iterable[Plan]:
        period = subgame.state.period
        plans = induce(
            scenario, subgame, search, executor, lambda share: progress and progress(period, share)
        )
        return [plans[mask] for mask in by_size(len(scenario.carriers))]

    events: list[Event] = []
    with path.open("ab") as file:
        log = EventLog(file)

        def emit(event: Event) -> None:
            log.write(event)
            events.append(event)

        run_day(scenario, settings, planner, emit)
    return fold(path, events)
