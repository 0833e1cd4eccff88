"""`vrpcoop run`."""

from typing import Annotated

import typer

from sim.cli import options
from sim.cli.console import show, show_json
from sim.cli.progress import announce_compiling, progress_bar


def run(
    scenario_file: options.ScenarioFile,
    out: options.Out = None,
    periods: Annotated[int | None, typer.Option(help="Cut the day into this many equal periods.")] = None,
    rule: options.Rule = "sc-core",
    seed: options.Seed = 0,
    effort: options.Effort = "normal",
    solver: options.Solver = "both",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    resume: Annotated[bool, typer.Option("--resume", help="Finish the interrupted run in --out.")] = False,
    as_json: options.Json = False,
) -> None:
    """Simulate a day: plan, drive, replan and settle."""
    from sim.cli.summary import show_summary, summary_json
    from sim.runner import simulate
    from vrpcoop import load_scenario

    scenario = load_scenario(scenario_file)
    announce_compiling()
    with progress_bar() as update:
        record = simulate(
            scenario,
            out=out,
            periods=periods,
            rule=rule,
            seed=seed,
            effort=effort,
            solver=solver,
            workers=workers,
            scheduler=scheduler,
            resume=resume,
            progress=lambda period, done: update(f"period {period}", done),
        )
    if as_json:
        show_json(summary_json(record))
    else:
        show_summary(record)
        show(f"Log: {record.log}")
