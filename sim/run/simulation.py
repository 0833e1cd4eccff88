"""One simulated day, from a scenario to a folder of results."""

from collections.abc import Callable
from pathlib import Path

from sim.day.events import Settings
from sim.errors import RunError
from sim.interrupts import plain_interrupts
from sim.log.file import LOG_NAME
from sim.results.day import SimulatedDay, day_of
from sim.results.outputs import write_outputs
from sim.run.fingerprint import fingerprint_in, installed, leave_fingerprint, warn_of_other_code
from sim.run.folder import claim_folder
from sim.run.hindsight import cost_of, foreseen
from sim.run.options import (
    Out,
    ScenarioSource,
    check_out,
    check_run,
    scenario_from,
    settings_for,
    whole_number,
)
from sim.run.planner import OwnRule, Progress, write_run
from sim.run.workers import open_workers
from vrpcoop.errors import InputError
from vrpcoop.inputs.scenario.missed_news import warn_of_missed_news
from vrpcoop.model.scenario import Scenario


def simulate(
    scenario: ScenarioSource,
    *,
    out: Out = None,
    periods: int | None = None,
    rule: str | OwnRule = "sc-core",
    payments: str = "rule",
    coalitions: str | None = None,
    hindsight: bool = False,
    seed: int = 0,
    effort: str = "normal",
    solver: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    progress: Progress | None = None,
    on_start: Callable[[Scenario, Settings, Path | None], object] | None = None,
) -> SimulatedDay:
    """Runs a day: plans for the coalitions, drives, replans and settles.

    Args:
        scenario: The day, or the path of its file.
        out: The folder for the log, the tables and the report; by default a new one under `logs/`.
            With False nothing is written, and `save` can write the same files later.
        periods: Cuts the day into this many equal periods, in place of its own.
        rule: One of `vrpcoop.games.RULES`, or a function from a `Game` to one share for each player,
            in order. Its shares must add up to the cost, and are judged like any rule's.
        payments: "rule" pays by the rule in every period. "even" spreads the same bills evenly over the day.
        coalitions: "all" or "selected". By default all are valued for up to 14 carriers.
        hindsight: Also finds `hindsight_cost`, which the report shows: the cost with all orders known at
            dawn, the cancelled ones left out, and no disruption. It is not part of the log.
        seed: The same seed gives the same log, with any number of workers.
        effort: How long to search: "quick", "normal" or "thorough".
        solver: The search: "alns" (the default), "pyvrp", or "both" in turn.
        workers: How many searches run at once. By default one for each core.
        scheduler: The address of a Dask cluster to search on, like "tcp://host:8786".
        resume: Finishes the interrupted run in `out`. Warns if other search code began it.
        progress: Is called with the period, and the share of its searches that is done.
        on_start: Is called with the scenario, the settings and the folder, once all have been accepted.

    Raises:
        InputError: An option cannot be used, or `out` already holds a run.
        RunError: The run could not be finished. What was written can be resumed.
        VerificationError: The log to resume has been altered.
    """
    scenario = scenario_from(scenario)
    if periods is not None:
        scenario = scenario.with_periods(whole_number("periods", periods))
    settings = settings_for(
        scenario, rule, coalitions, payments=payments, seed=seed, effort=effort, solver=solver
    )
    check_run(scenario, settings)
    check_out(out, "run", resume=resume)
    # All that can be refused is refused before a folder is made.
    with (
        plain_interrupts(),
        open_workers(workers, scheduler) as executor,
        claim_folder(out, scenario.name) as folder,
    ):
        if folder:
            _begin(folder, resume=resume)
        warn_of_missed_news(scenario)
        if on_start:
            on_start(scenario, settings, folder)
        own_rule = rule if callable(rule) else None
        record = write_run(scenario, settings, folder, executor, progress=progress, own_rule=own_rule)
        if folder is None:
            day = day_of(record, log=None, _fingerprint=installed())
        else:
            day = day_of(record, _fingerprint=fingerprint_in(folder))
        if hindsight:
            known = foreseen(scenario)
            day.hindsight_cost = cost_of(known, settings, executor) if known else day.total_cost
        if folder:
            write_outputs(day, folder)
    return day


def _begin(folder: Path, *, resume: bool) -> None:
    log = folder / LOG_NAME
    if log.exists() and not resume:
        raise InputError(f"{folder} already holds a run. Give another --out, or --resume to finish it.")
    if log.exists() and log.stat().st_size:
        warn_of_other_code(folder, fingerprint_in(folder))
        return
    try:
        leave_fingerprint(folder)
    except OSError as error:
        raise RunError(f"{folder}: cannot write here ({error.strerror}). Fix that, and run again.") from None
