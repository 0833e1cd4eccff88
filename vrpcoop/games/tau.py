"""The tau value (Tijs, 1981)."""

import numpy as np

from vrpcoop.games.errors import UndefinedRule
from vrpcoop.games.game import Game, Vector, coalition_sums


def tau(game: Game) -> Vector:
    """The point between each player's best hope and its worst acceptable share that adds up to the total.

    The best hope is what the player adds to all the others. The worst it need accept is what is left for it
    in its best coalition, once the other members have their best hopes.
    """
    costs, masks = game.costs, np.arange(len(game.values))
    bits = 1 << np.arange(len(game.players))
    best = costs[-1] - costs[masks[-1] ^ bits]
    left_over = costs - coalition_sums(best)
    room = np.array([left_over[masks & bit != 0].min() for bit in bits])
    unshared = left_over[-1]
    if room.min() < -game.tolerance:
        player = int(room.argmin())
        hope, claim = game.sign * best[player], game.sign * (best[player] + room[player])
        raise UndefinedRule(
            f"the game is not quasi-balanced: {game.players[player]} can secure {claim + 0.0:.12g} in a "
            f"smaller coalition, which is better than the {hope + 0.0:.12g} it adds to the grand one"
        )
    room = np.maximum(room, 0.0)
    if unshared > room.sum() + game.tolerance:
        raise UndefinedRule(
            "the game is not quasi-balanced: what the players can secure in smaller coalitions is "
            f"{unshared - room.sum():.12g} better than the grand coalition's total"
        )
    parts = room / room.sum() if room.any() else np.full(len(bits), 1 / len(bits))
    return game.sign * (best + unshared * parts)
