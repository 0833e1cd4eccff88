"""Which coalitions are worth searching again."""

import numpy as np

from vrpcoop.games import Game
from vrpcoop.games.core import base_polytope
from vrpcoop.games.game import Vector
from vrpcoop.games.sc_core import fairest_base

_WITHIN_REACH = 0.02  # the share of its cost that a further search might still save a coalition
_MOST_PER_CARRIER = 3


def deciding_coalitions(names: tuple[str, ...], costs: Vector) -> list[int]:
    """The grand coalition, and those that bind the SC-core's base or would if they got a little cheaper.

    These fix the default bills, and they are the nearest to leaving. The run's own rule is not asked, so
    that every rule settles the very same plans.
    """
    grand = len(costs) - 1
    if grand == 1:
        return [grand]
    game = Game(names, costs)
    margins = game.margins(fairest_base(game, base_polytope(game)))[1:-1]
    # Rounded, so that ties do not hang on the last bits of a linear program.
    closeness = np.round(margins / np.maximum(costs[1:-1], game.tolerance), 6)
    nearest = np.argsort(closeness, kind="stable")[: _MOST_PER_CARRIER * len(names)]
    return [grand, *(int(index) + 1 for index in nearest if closeness[index] <= _WITHIN_REACH)]
