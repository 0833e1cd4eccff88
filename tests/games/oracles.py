"""Textbook definitions, written out plainly. They share no code with the library."""

from itertools import permutations

import numpy as np
from scipy.optimize import linprog

from tests.games.examples import incidence


def costs_of(game, amounts):
    return np.array(amounts) * (1 if game.kind == "cost" else -1)


def shapley_by_orders(game):
    orders = list(permutations(range(len(game.players))))
    shares = np.zeros(len(game.players))
    for order in orders:
        mask = 0
        for player in order:
            shares[player] += game.values[mask | 1 << player] - game.values[mask]
            mask |= 1 << player
    return shares / len(orders)


def cheapest_balanced_cover(game):
    """Bondareva and Shapley: the core is empty exactly when this costs less than the grand coalition."""
    rows = incidence(len(game.players))[:-1]
    return linprog(costs_of(game, game.values[1:-1]), A_eq=rows.T, b_eq=np.ones(rows.shape[1])).fun


def is_balanced(required, optional):
    """Whether some weights cover all players alike: positive on `required`, at least 0 on `optional`."""
    columns = np.vstack([required, optional, -np.ones(required.shape[1])]).T
    bounds = [(1, None)] * len(required) + [(0, None)] * (len(optional) + 1)
    return linprog(np.zeros(len(bounds)), A_eq=columns, b_eq=np.zeros(len(columns)), bounds=bounds).success


def passes_kohlberg(game, shares, *, rational=True, per_capita=False):
    """Kohlberg (1971): at every level, the coalitions with at most that margin are balanced."""
    count = len(game.players)
    rows = incidence(count)[:-1]
    margins = costs_of(game, game.values[1:-1] - rows @ shares)
    single = rows.sum(axis=1) == 1
    if rational and margins[single].min() < -1e-7:
        return False
    at_limit = rows[single & (margins < 1e-7) & rational]
    if per_capita:
        margins = margins / rows.sum(axis=1)
    for level in np.unique(margins.round(7)):
        lowest = rows[margins <= level + 1e-6]
        if not is_balanced(lowest, at_limit):
            return False
        if np.linalg.matrix_rank(lowest) == count:
            break  # whatever is added to a balanced collection of full rank leaves it balanced
    return True
