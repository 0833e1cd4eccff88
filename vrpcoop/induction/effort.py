"""How much search each problem gets. Budgets count iterations, so that results repeat."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from vrpcoop.errors import InputError
from vrpcoop.games import PARTIAL_RULES, RULES, Rule
from vrpcoop.routing.task import Stages

Effort = Literal["quick", "normal", "thorough"]
Coalitions = Literal["all", "selected"]

MOST_FOR_ALL = 14  # carriers


@dataclass(frozen=True)
class Search:
    """All that decides which plans are found."""

    seed: int = 0
    effort: Effort = "normal"
    solver: Stages = "alns"
    coalitions: Coalitions = "all"
    rule: Rule = "sc-core"  # steers `selected` only: with `all`, every rule settles the very same plans


def default_coalitions(carriers: int) -> Coalitions:
    """Every coalition where that can be done, and otherwise a selection."""
    return "all" if carriers <= MOST_FOR_ALL else "selected"


def check_search(search: Search, carriers: int) -> None:
    """Raises InputError if this many carriers, or the rule, cannot go with that choice of coalitions."""
    if search.coalitions == "all" and carriers > MOST_FOR_ALL:
        raise InputError(
            f"coalitions is 'all', but {carriers} carriers form {2**carriers - 1:,} coalitions, and the "
            f"limit for 'all' is {MOST_FOR_ALL} carriers. Use --coalitions selected."
        )
    if search.coalitions == "selected" and search.rule in RULES and search.rule not in PARTIAL_RULES:
        other = "Use --coalitions all, or choose" if carriers <= MOST_FOR_ALL else "Choose"
        raise InputError(
            f"rule is {search.rule!r}, which needs the value of every coalition, but coalitions is "
            f"'selected'. {other} one of {', '.join(PARTIAL_RULES)}."
        )


class Spending(NamedTuple):
    """Iterations per order."""

    everyone: float  # for every coalition, once
    deciding: float  # in each round, for those that decide the bills
    rounds: int
    next_nearest: float = 0  # in each round, for those that come after them in nearness to leaving
    grand_factor: float = 1  # how many times as much the grand coalition gets
    grand_first: float = 0  # for its first search, if that is more than for everyone


_OPENING = {
    "quick": Spending(80, 100, 1),
    "normal": Spending(500, 1250, 4, next_nearest=250),
    "thorough": Spending(2000, 3200, 8, next_nearest=800),
}
# Under increments, a game around news moves the bills. Any other later one only moves money between periods.
_AROUND_NEWS = {
    "quick": Spending(60, 60, 1),
    "normal": Spending(200, 400, 1),
    "thorough": Spending(800, 1600, 1),
}
_LATER = {"quick": Spending(20, 20, 1), "normal": Spending(100, 100, 1), "thorough": Spending(400, 400, 1)}

# Among many carriers, the least for the coalitions that matter most, as shares of the work on all of them.
_FOR_GRAND = 0.03
_FOR_ROUNDS = 0.08
_DEARER = 1.5  # an allowance, since an iteration takes longer on those large coalitions than on the average

_FEWEST_ORDERS_PAID_FOR = 30  # small problems are cheap to get right


def single_spending(effort: Effort) -> float:
    """For a coalition routed on its own: all that it could get in the opening game."""
    opening = _OPENING[effort]
    return opening.everyone + opening.deciding * opening.rounds


def spending(effort: Effort, *, opening: bool, around_news: bool, increments: bool) -> Spending:
    """For one subgame. `increments` is whether its shares revise the bills."""
    if opening:
        return _OPENING[effort]
    later, news = _LATER[effort], _AROUND_NEWS[effort]
    if not around_news:
        return later
    # The grand coalition's plan is driven, so it must take the news in well.
    return news if increments else later._replace(grand_factor=news.deciding / later.deciding)


def among_all(spend: Spending, carriers: int) -> Spending:
    """For a game of every coalition. A little less for each of so many pays for much more for a few."""
    on_all = spend.everyone * 2 ** (carriers - 1)  # in problems of the grand coalition's size
    deciding = max(spend.deciding, _FOR_ROUNDS * on_all / (carriers * spend.rounds))
    grand_first = _FOR_GRAND * on_all
    added = (deciding - spend.deciding) * carriers * spend.rounds + max(grand_first - spend.everyone, 0)
    everyone = spend.everyone * (1 - _DEARER * added / on_all)
    return spend._replace(everyone=everyone, deciding=deciding, grand_first=grand_first)


def iterations(per_order: float, orders: int) -> int:
    """The length of one search."""
    return int(per_order * max(orders, _FEWEST_ORDERS_PAID_FOR))
