"""Paired differences over seeds, with Student's t interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import fmean, stdev
from typing import Literal

CONFIDENCE = 0.95

Verdict = Literal["lower", "higher", "within the noise", "no difference", "too few seeds"]


@dataclass(frozen=True)
class Difference:
    """The mean of `pairs` differences. `half_width` is that of its interval, which needs two pairs."""

    pairs: int
    mean: float | None
    half_width: float | None
    verdict: Verdict

    @property
    def interval(self) -> tuple[float, float] | tuple[None, None]:
        if self.mean is None or self.half_width is None:
            return None, None
        return self.mean - self.half_width, self.mean + self.half_width

    @property
    def is_clear(self) -> bool:
        return self.verdict in ("lower", "higher")


def paired_difference(pairs: Sequence[tuple[float, float]], tolerance: float = 0.0) -> Difference:
    """Of each value less its baseline. Two numbers within `tolerance` differ only by rounding."""
    from scipy.special import stdtrit

    differences = [value - base if abs(value - base) > tolerance else 0.0 for value, base in pairs]
    count = len(differences)
    if count == 0:
        return Difference(0, None, None, "too few seeds")
    if not any(differences):
        return Difference(count, 0.0, 0.0 if count > 1 else None, "no difference")
    mean = fmean(differences)
    if count == 1:
        return Difference(1, mean, None, "too few seeds")
    half_width = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * stdev(differences) / sqrt(count)
    if abs(mean) <= half_width:
        return Difference(count, mean, half_width, "within the noise")
    return Difference(count, mean, half_width, "lower" if mean < 0 else "higher")
