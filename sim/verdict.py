"""Whether the agreement holds, in plain words."""

from itertools import pairwise

from sim.record import RunRecord

_MOST_NAMED = 5


def stability_in_words(record: RunRecord) -> list[str]:
    """The verdict first, then the reasons for it."""
    if record.finished is None:
        return ["The log is incomplete, so there is no verdict on stability."]
    money = record.scenario.units.format_money
    if record.finished.stable:
        lines = [
            "The agreement is stable: at the start of no period could any group of carriers pay less by "
            "leaving, judged against the best plans found."
        ]
    else:
        lines = ["The agreement is NOT stable."]
    for period in record.periods:
        allocated = period.subgame.allocated
        if allocated and allocated.core_empty:
            lines.append(
                f"In period {period.index} no sharing could satisfy every group (the core is empty); "
                f"a subsidy of {money(allocated.subsidy)} would restore stability."
            )
        if allocated and allocated.applied_rule != allocated.rule:
            lines.append(
                f"In period {period.index} {allocated.rule} is not defined, "
                f"so the {allocated.applied_rule} was used."
            )
    objections = sorted(record.finished.objections, key=lambda objection: -objection.amount)
    lines += [
        f"{' + '.join(objection.members)} would save {money(objection.amount)} by leaving at the start of "
        f"period {objection.period}."
        for objection in objections[:_MOST_NAMED]
    ]
    if len(objections) > _MOST_NAMED:
        lines.append(f"The log's last event lists {len(objections) - _MOST_NAMED} more such cases.")
    return lines


def rising_costs(record: RunRecord) -> int:
    """How often a coalition's remaining cost is higher than a period before, news aside."""
    rises = 0
    for earlier, later in pairwise(record.periods):
        following = later.before_news if later.before_news.solved else later.subgame
        if following.solved:
            game = earlier.subgame.game
            rises += int((following.game.values > game.values + game.tolerance).sum())
    return rises
