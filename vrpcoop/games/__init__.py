"""Cooperative games: the sharing rules and the core. Numbers only."""

from vrpcoop.games.allocation import RULES, Allocation, allocate
from vrpcoop.games.closure import close
from vrpcoop.games.core import Margin
from vrpcoop.games.diagnostics import Diagnostics, closest_coalitions, diagnose
from vrpcoop.games.errors import InvalidGame, UndefinedRule
from vrpcoop.games.game import MAX_PLAYERS, Game

__all__ = [
    "MAX_PLAYERS",
    "RULES",
    "Allocation",
    "Diagnostics",
    "Game",
    "InvalidGame",
    "Margin",
    "UndefinedRule",
    "allocate",
    "close",
    "closest_coalitions",
    "diagnose",
]
