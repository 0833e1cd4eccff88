"""Budgets within budgets."""

from vrpcoop.routing.budget import Budget


def test_an_overrun_is_taken_from_what_comes_after():
    whole = Budget(1000)
    part = whole.part(0.4)
    part.use(400)
    overrun = part.overrun(0.5)
    assert overrun.iterations == 200
    overrun.use(150)
    assert whole.part().iterations == 450


def test_the_outermost_budget_is_never_overrun():
    whole = Budget(1000)
    part = whole.part(0.9).part()
    part.use(900)
    assert part.overrun(0.5).iterations == 100
    whole.use(100)
    assert part.overrun(0.5).spent


def test_an_overrun_keeps_to_a_time_limit():
    now = [50.0]
    part = Budget(10, lambda: now[0]).part(0.8)
    now[0] = 58
    overrun = part.overrun(0.5)
    now[0] = 59.9
    assert not overrun.spent
    now[0] = 60
    assert overrun.spent
