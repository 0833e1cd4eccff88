"""The Shapley value (Shapley, 1953)."""

from math import comb, fsum

import numpy as np

from vrpcoop.games.game import Game, Vector


def shapley(game: Game) -> Vector:
    """What each player adds on joining, averaged over all orders of joining."""
    count = len(game.players)
    masks = np.arange(2**count)
    chance_by_size = np.array([1 / (count * comb(count - 1, size)) for size in range(count)])
    shares = []
    for bit in 1 << np.arange(count):
        others = masks[masks & bit == 0]
        added = game.values[others | bit] - game.values[others]
        shares.append(fsum((chance_by_size[np.bitwise_count(others)] * added).tolist()))
    return np.array(shares)
