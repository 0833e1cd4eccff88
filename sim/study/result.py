"""What a sweep found."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean

from sim.study.differences import Difference, paired_difference
from sim.study.grid import Cell, Study, Variant
from sim.study.measures import MEASURES, Key
from vrpcoop.games.game import RELATIVE_TOLERANCE


@dataclass(frozen=True)
class Run:
    """A finished cell. `sim.replay(run.log)` gives its whole day."""

    cell: Cell
    log: Path
    stable: bool
    values: dict[Key, float | None]

    @property
    def periods(self) -> int:
        return self.cell.variant.split.periods

    @property
    def seed(self) -> int:
        return self.cell.seed

    @property
    def total_cost(self) -> float:
        return self.values["total_cost", None] or 0.0


@dataclass(frozen=True)
class Failure:
    cell: Cell
    log: Path
    reason: str


@dataclass(frozen=True)
class Comparison:
    """One measure of one variant: its value by seed, and how it differs from the baseline's."""

    variant: Variant
    measure: str
    carrier: str | None
    by_seed: dict[int, float]
    difference: Difference | None  # None for the baseline itself

    @property
    def mean(self) -> float | None:
        return fmean(self.by_seed.values()) if self.by_seed else None


@dataclass(frozen=True)
class SweepResult:
    """`runs` and `failures` are in the order of the grid."""

    study: Study
    folder: Path
    runs: tuple[Run, ...]
    failures: tuple[Failure, ...]

    @cached_property
    def runs_of(self) -> dict[Variant, list[Run]]:
        grouped: dict[Variant, list[Run]] = {variant: [] for variant in self.study.variants}
        for run in self.runs:
            grouped[run.cell.variant].append(run)
        return grouped

    @cached_property
    def tolerance(self) -> float:
        """Two amounts of money closer than this are equal."""
        return RELATIVE_TOLERANCE * max((run.total_cost for run in self.runs), default=0.0)

    @cached_property
    def comparisons(self) -> dict[Key, list[Comparison]]:
        """By measure and carrier, one for each variant with the baseline first."""
        return {
            (name, carrier): self._compare(name, carrier)
            for name, measure in MEASURES.items()
            for carrier in (self.study.scenario.names if measure.by_carrier else (None,))
        }

    def _compare(self, name: str, carrier: str | None) -> list[Comparison]:
        tolerance = self.tolerance if MEASURES[name].is_money else 0.0
        found: list[Comparison] = []
        for variant, runs in self.runs_of.items():
            values = {run.seed: value for run in runs if (value := run.values[name, carrier]) is not None}
            difference = None
            if found:
                base = found[0].by_seed
                pairs = [(value, base[seed]) for seed, value in values.items() if seed in base]
                difference = paired_difference(pairs, tolerance)
            found.append(Comparison(variant, name, carrier, values, difference))
        return found
