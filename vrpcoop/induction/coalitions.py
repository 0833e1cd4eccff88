"""Coalitions as bitmasks, in which bit i stands for the scenario's carrier i."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from vrpcoop.model.plan import Members, Plan
from vrpcoop.model.scenario import Scenario
from vrpcoop.model.state import DayState


@dataclass(frozen=True)
class Subgame:
    """A game to solve, and the plans to start from."""

    state: DayState
    before_news: bool = False  # solved only to close the last period on what was known in it
    in_force: Plan | None = None  # the rest of the plan being driven
    previous: Sequence[Plan] = ()  # the plans of the subgame before, by bitmask
    after_news: bool = False


def members_of(scenario: Scenario, mask: int) -> Members:
    return tuple(name for index, name in enumerate(scenario.names) if mask >> index & 1)


def by_size(carriers: int) -> list[int]:
    """Every coalition, from small to large."""
    return sorted(range(1, 1 << carriers), key=lambda mask: (mask.bit_count(), mask))


def parts_of(mask: int) -> NDArray[np.int64]:
    """One side of every split of a coalition in two."""
    parts = np.zeros(1, dtype=np.int64)
    for bit in range(mask.bit_length() - 1):
        if mask >> bit & 1:
            parts = np.concatenate([parts, parts | 1 << bit])
    return parts[1:]
