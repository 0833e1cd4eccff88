"""Direct coalition induction on numbers alone (Zakharov and Shchegryaev, 3.5)."""

from dataclasses import replace

import numpy as np

from vrpcoop.games.game import Game


def close(game: Game) -> Game:
    """The game in which each coalition does as well as its best split: subadditive costs."""
    costs, masks = game.costs, np.arange(len(game.values), dtype=np.int32)
    sizes = np.bitwise_count(masks)
    for size in range(2, len(game.players) + 1):
        wholes = masks[sizes == size]
        # Every subset that leaves out the highest member, which meets each split once.
        parts, rest = np.zeros((1, len(wholes)), dtype=np.int32), wholes
        for _ in range(size - 1):
            lowest = rest & -rest
            parts, rest = np.vstack([parts, parts | lowest]), rest ^ lowest
        costs[wholes] = (costs[parts] + costs[wholes ^ parts]).min(axis=0)
    return replace(game, values=game.sign * costs)
