"""A study, from its options to a folder of logs, tables and a page."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import closing
from pathlib import Path
from typing import Any

from sim.errors import RunError
from sim.interrupts import plain_interrupts
from sim.run.folder import claim_folder
from sim.run.options import Out, ScenarioSource, check_out
from sim.run.planner import OwnRule
from sim.run.workers import default_workers, open_workers
from sim.study.cells import CELLS_FOLDER, run_cells
from sim.study.grid import Cell, Study
from sim.study.hindsight import runs_with_hindsight
from sim.study.manifest import begin_study
from sim.study.options import plan_study
from sim.study.outcomes import Failure, Run
from sim.study.page import PAGE_NAME, write_study_page
from sim.study.result import SweepResult
from sim.study.tables import TABLE_NAMES, write_tables

_MOST_LANES = 16  # one interpreter drives all the days, and cannot keep more of them going


def sweep(
    scenario: ScenarioSource | Iterable[ScenarioSource],
    *,
    periods: Sequence[int] | None = None,
    boundaries: Sequence[Sequence[float | str]] | None = None,
    rules: Sequence[str | OwnRule] | None = None,
    weights: Sequence[Sequence[float] | Mapping[str, float]] | None = None,
    vehicle_cost_due: Sequence[str] | None = None,
    payments: str | Sequence[str] | None = None,
    coalitions: str | Sequence[str] | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    overrides: Mapping[str, Any] | None = None,
    hindsight: bool | None = None,
    seed: int | None = None,
    seeds: int | Sequence[int] | None = None,
    effort: str | None = None,
    solver: str | None = None,
    out: Out = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> SweepResult:
    """Runs each day once for every combination of the options, and compares each with the day's first.

    An option that is left out is the study file's, or else as in `simulate`. A cell that fails raises
    nothing: it is in the result's `failures`.

    Args:
        scenario: A day or the path of its file, a list of such days, or the path of a study file.
        periods: Numbers of equal periods.
        boundaries: Lists of times at which to cut the day.
        rules: Names of rules, or functions as for `simulate`.
        weights: Sets of weights, each a list or a mapping by carrier.
        vehicle_cost_due: "on-return", "on-dispatch" or both.
        payments: "rule", "even" or both.
        coalitions: "all", "selected" or both.
        vary: Keys of the scenario as further axes: `{"day.dispatch": ["at-boundaries", "at-once"]}`.
            `{"delays.seed": range(30)}` makes a Monte Carlo study, in which each variant meets all
            thirty draws of the delays.
        overrides: Keys of the scenario to change in every cell, as for `vrpcoop.load_scenario`.
        hindsight: Also measures each day's cost with all orders known at dawn.
        seed: The first seed of the search.
        seeds: How many seeds to run, or a list of them.
        effort: As for `simulate`.
        solver: As for `simulate`.
        out: The folder for the logs, the tables and the page. With False nothing is written.
        workers: As for `simulate`.
        scheduler: As for `simulate`.
        resume: Finishes the interrupted sweep in `out`.

    Raises:
        InputError: An option cannot be used, or `out` holds something else. Nothing has been searched.
        RunError: The disk is full, or the cluster is lost. What was written can be resumed.
    """
    study = plan_study(
        scenario,
        periods=periods,
        boundaries=boundaries,
        rules=rules,
        weights=weights,
        vehicle_cost_due=vehicle_cost_due,
        payments=payments,
        coalitions=coalitions,
        vary=vary,
        overrides=overrides,
        hindsight=hindsight,
        seed=seed,
        seeds=seeds,
        effort=effort,
        solver=solver,
    )
    return run_study(study, out=out, workers=workers, scheduler=scheduler, resume=resume)


def run_study(
    study: Study,
    *,
    out: Out,
    workers: int | None,
    scheduler: str | None,
    resume: bool,
    on_start: Callable[[Path | None], object] = lambda folder: None,
    on_cell: Callable[[Run | Failure], object] = lambda outcome: None,
) -> SweepResult:
    check_out(out, "sweep", resume=resume)
    with (
        plain_interrupts(),
        open_workers(workers, scheduler) as executor,
        claim_folder(out, f"sweep {study.name}") as folder,
    ):
        lanes = _MOST_LANES if scheduler else min(_MOST_LANES, int(workers or default_workers()) + 1)
        again = f"run the same command again with --out {folder} --resume" if folder else "run it again"
        kept = "What was written is kept" if folder else "Nothing was written"
        try:
            if folder:
                study = begin_study(study, folder, (CELLS_FOLDER, PAGE_NAME, *TABLE_NAMES), resume=resume)
            on_start(folder)
            result = _result(study, folder, executor, lanes, on_cell)
            if folder:
                write_tables(result, folder)
                write_study_page(result, folder)
        except BrokenExecutor as error:
            raise RunError(
                f"{error.args[0]}. {kept}: {again}, on a cluster or without --scheduler."
            ) from None
        except OSError as error:
            raise RunError(
                f"{error.filename or folder}: cannot write here ({error.strerror or error}). "
                f"{kept}: fix the cause, and {again}."
            ) from None
    return result


def _result(
    study: Study,
    folder: Path | None,
    executor: Executor,
    lanes: int,
    on_cell: Callable[[Run | Failure], object],
) -> SweepResult:
    outcomes: dict[Cell, Run | Failure] = {}
    with closing(run_cells(study, folder, executor, lanes)) as ended:
        for outcome in ended:
            outcomes[outcome.cell] = outcome
            on_cell(outcome)
    in_order = [outcomes[cell] for cell in study.cells]
    runs = tuple(outcome for outcome in in_order if isinstance(outcome, Run))
    if study.hindsight:
        runs = tuple(runs_with_hindsight(study, runs, executor))
    failures = tuple(outcome for outcome in in_order if isinstance(outcome, Failure))
    return SweepResult(study, folder, runs, failures)
