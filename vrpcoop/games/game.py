"""A cooperative game with transferable money. A coalition is a bitmask: bit i stands for player i."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vrpcoop.games.errors import InvalidGame

Vector = NDArray[np.float64]
Kind = Literal["cost", "profit"]

MAX_PLAYERS = 16
RELATIVE_TOLERANCE = 1e-9
LARGEST_VALUE = 1e100  # sums and products of values must stay finite


def coalition_sums(amounts: ArrayLike) -> Vector:
    """x(S) for every coalition, by bitmask."""
    sums = np.zeros(1)
    for amount in np.asarray(amounts, dtype=float):
        sums = np.concatenate([sums, sums + amount])
    return sums


def membership(count: int) -> Vector:
    """One row of zeros and ones for each proper coalition, in the order of `values[1:-1]`."""
    masks = np.arange(1, 2**count - 1)
    return (masks[:, None] >> np.arange(count) & 1).astype(float)


def check_players(players: tuple[str, ...]) -> None:
    if not 1 <= len(players) <= MAX_PLAYERS:
        raise InvalidGame(f"a game takes 1 to {MAX_PLAYERS} players, and this one has {len(players)}")
    for name in players:
        if not isinstance(name, str) or not name:
            raise InvalidGame(f"a player's name must be text and not empty, but one is {name!r}")
    name, times = Counter(players).most_common(1)[0]
    if times > 1:
        raise InvalidGame(f"the player {name!r} is listed {times} times; give each player its own name")


@dataclass(frozen=True, eq=False)
class Game:
    """What each coalition would pay (`kind="cost"`) or earn (`kind="profit"`) on its own."""

    players: tuple[str, ...]
    values: Vector  # by bitmask, so values[0] is 0 and values[-1] is the grand coalition's
    kind: Kind = "cost"

    def __post_init__(self) -> None:
        object.__setattr__(self, "players", tuple(self.players))
        check_players(self.players)
        if self.kind not in ("cost", "profit"):
            raise InvalidGame(f"the kind is {self.kind!r}; write 'cost' or 'profit'")
        values = np.array(self.values, dtype=float)
        if values.shape != (2 ** len(self.players),):
            raise InvalidGame(
                f"{len(self.players)} players need {2 ** len(self.players)} values, one for each bitmask, "
                f"but the values have shape {values.shape}"
            )
        if values[0] != 0:
            raise InvalidGame(f"the empty coalition is worth {values[0]}; values[0] must be 0")
        unusable = np.flatnonzero(~(np.abs(values) <= LARGEST_VALUE))
        if len(unusable):
            mask = int(unusable[0])
            raise InvalidGame(
                f"coalition {self.label(mask)} is worth {values[mask]}; "
                f"give a finite number, at most {LARGEST_VALUE:g} in size"
            )
        values.flags.writeable = False
        object.__setattr__(self, "values", values)

    @property
    def sign(self) -> float:
        """The factor that turns this game's money into costs, and back. The rules work on costs."""
        return 1.0 if self.kind == "cost" else -1.0

    @property
    def costs(self) -> Vector:
        return self.sign * self.values

    @property
    def standalone(self) -> Vector:
        """Each player's value alone."""
        return self.values[1 << np.arange(len(self.players))]

    @cached_property
    def tolerance(self) -> float:
        """Two amounts of money closer than this are equal: a billionth of the game's size.

        The size is the largest of the stand-alone values, the total and any coalition's earnings. A
        prohibitive cost on some coalition does not count, or it would hide every real difference.
        """
        size = max(np.abs(self.standalone).max(), abs(self.values[-1]), -self.costs.min())
        return RELATIVE_TOLERANCE * (float(size) if size > 1 / LARGEST_VALUE else 1.0)

    def members(self, mask: int) -> tuple[str, ...]:
        return tuple(name for index, name in enumerate(self.players) if mask >> index & 1)

    def label(self, mask: int) -> str:
        return ",".join(self.members(mask))

    def margins(self, shares: ArrayLike) -> Vector:
        """By bitmask, how much better off each coalition is with these shares than on its own."""
        return self.sign * (self.values - coalition_sums(self.per_player(shares, "shares"))) + 0.0

    def per_player(self, amounts: ArrayLike, what: str) -> Vector:
        """`amounts` as a vector with one finite number for each player."""
        vector = np.array(amounts, dtype=float)
        if vector.shape != (len(self.players),) or not np.isfinite(vector).all():
            raise InvalidGame(
                f"the {what} must be {len(self.players)} finite numbers, one for each player, "
                f"not {vector.tolist()}"
            )
        return vector
