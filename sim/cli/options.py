"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

ScenarioFile = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario.toml file.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where to write. Default: a new folder in logs/.")
]
Rule = Annotated[
    str,
    typer.Option(
        help="sc-core, shapley, nucleolus, prenucleolus, per-capita-nucleolus, epm, tau or proportional."
    ),
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Effort = Annotated[str, typer.Option(help="How long to search: quick, normal or thorough.")]
Solver = Annotated[str, typer.Option(help="The routing stages to use: both, alns or pyvrp.")]
Workers = Annotated[int | None, typer.Option(help="Searches to run at once. Default: one per core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Search on this Dask cluster, like tcp://host:8786.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
