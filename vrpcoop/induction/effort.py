"""How much search each problem gets."""

from dataclasses import dataclass
from typing import Literal

Effort = Literal["quick", "normal", "thorough"]

_PER_ORDER = {"quick": 100, "normal": 1500, "thorough": 6000}


@dataclass(frozen=True)
class Search:
    """All that decides which plans are found."""

    seed: int = 0
    effort: Effort = "normal"
    solver: Literal["both", "alns", "pyvrp"] = "both"


def iterations(effort: Effort, orders: int, *, opening: bool) -> int:
    return max(500, int(_PER_ORDER[effort] * orders * (1 if opening else 0.2)))
