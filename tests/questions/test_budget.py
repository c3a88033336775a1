"""Budgets of work, and the loop that grows them."""

from itertools import islice

import pytest

from probgraph.engine.runtime.budget import FIRST_EFFORT, Agenda, Budget, efforts


def test_the_work_of_a_part_counts_for_the_whole():
    whole = Budget(work=3)
    first, second = whole.part(work=10), whole.part(work=1)
    first.spend(2)
    assert not first.is_spent
    second.spend(1.5)
    assert (whole.spent, first.spent) == (3.5, 2)
    assert whole.is_spent
    assert first.is_spent


def test_ending_a_budget_ends_its_parts_and_not_its_whole():
    whole = Budget()
    middle = whole.part()
    part = middle.part()
    middle.end()
    assert (whole.is_spent, middle.is_spent, part.is_spent) == (False, True, True)


def test_efforts_grow_fourfold_up_to_the_most():
    given = list(efforts(Budget(), lambda: True, most_effort=20 * FIRST_EFFORT))
    assert given == pytest.approx([FIRST_EFFORT * times for times in (1, 4, 16, 20)])


def test_a_hard_task_starves_no_other():
    needs = {"hopeless": float("inf"), "easy": FIRST_EFFORT, "middling": 10 * FIRST_EFFORT}
    agenda = Agenda(needs.__contains__)
    for task in needs:
        agenda.add(task)
    budget, turns = Budget(work=100 * FIRST_EFFORT), []
    for task, effort in agenda.turns(budget):
        turns.append(task)
        budget.spend(effort)
        if effort >= needs[task]:
            del needs[task]
    assert turns[:3] == ["hopeless", "easy", "middling"]
    assert list(needs) == ["hopeless"]


def test_a_weighty_task_grows_first_but_every_task_has_its_first_try():
    weights = {"heavy": 1.0, "light": 1e-6}
    agenda = Agenda(lambda _: True, weights.__getitem__)
    for task in weights:
        agenda.add(task)
    turns = [task for task, _ in islice(agenda.turns(Budget()), 5)]
    assert turns == ["heavy", "light", "heavy", "heavy", "heavy"]
