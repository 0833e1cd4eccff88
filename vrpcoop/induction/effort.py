"""How much search each problem gets. Budgets count iterations, so that results repeat."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from vrpcoop.routing.task import Stages

Effort = Literal["quick", "normal", "thorough"]


@dataclass(frozen=True)
class Search:
    """All that decides which plans are found."""

    seed: int = 0
    effort: Effort = "normal"
    solver: Stages = "both"


class Spending(NamedTuple):
    """Iterations per order."""

    everyone: float  # for every coalition, once
    deciding: float  # in each round, for those that decide the bills
    rounds: int
    next_nearest: float = 0  # in each round, for those that come after them in nearness to leaving


_OPENING = {
    "quick": Spending(80, 100, 1),
    "normal": Spending(500, 1250, 4, next_nearest=250),
    "thorough": Spending(2000, 3200, 8, next_nearest=800),
}
# A game around news moves the bills, as the opening game does; any other only moves money between periods.
_AROUND_NEWS = {
    "quick": Spending(60, 60, 1),
    "normal": Spending(200, 400, 1),
    "thorough": Spending(800, 1600, 1),
}
_LATER = {"quick": Spending(20, 20, 1), "normal": Spending(100, 100, 1), "thorough": Spending(400, 400, 1)}

_FEWEST_ORDERS_PAID_FOR = 30  # small problems are cheap to get right


def single_spending(effort: Effort) -> float:
    """For a coalition routed on its own: all that it could get in the opening game."""
    opening = _OPENING[effort]
    return opening.everyone + opening.deciding * opening.rounds


def spending(effort: Effort, period: int, *, around_news: bool) -> Spending:
    if period == 0:
        return _OPENING[effort]
    return (_AROUND_NEWS if around_news else _LATER)[effort]


def iterations(per_order: float, orders: int) -> int:
    return int(per_order * max(orders, _FEWEST_ORDERS_PAID_FOR))
