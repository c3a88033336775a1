"""Random steps in the life of a small session, each checked against brute force.

PROBGRAPH_TEST_CASES=300 makes it long.
"""

import copy
import os

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import probgraph
from tests.helpers import sized
from tests.life.oracle import SLOTS, STUDENTS, State
from tests.life.session import after_importing, closed, lost, save

CASES = int(os.environ.get("PROBGRAPH_TEST_CASES", sized(5, 15)))
EXAMS = ["Art", "Law", "Maths", "Zoology"]
sitters = st.sets(st.sampled_from(STUDENTS), min_size=1, max_size=3)
picks = st.integers(0, 11)


def pick(things, number):
    return sorted(things)[number % len(things)]


class Life(RuleBasedStateMachine):
    def __init__(self, folder):
        super().__init__()
        self.folder, self.workspace = folder, probgraph.Workspace(folder / "life.db")
        self.earlier, self.editions, self.told = [], [], dict.fromkeys(STUDENTS, frozenset())

    def teardown(self):
        self.workspace.close()

    @initialize(
        use=st.sampled_from(["own", "whole"]), of_art=sitters, of_law=sitters, of_maths=sitters
    )
    def start(self, use, of_art, of_law, of_maths):
        exams = {"Art": of_art | {"Ann"}, "Law": of_law | {"Ann"}, "Maths": of_maths}
        self.state = State(use, exams, list(SLOTS), {"Gym": 4, "Lab": 2})
        self.workspace.import_files(self.files(), name="life", rooms=use)
        self.take(self.workspace.solve("life", use=True))

    def files(self):
        return save(self.state.tables(), self.folder / "files")

    def take(self, found):
        self.state.plan = {x: (slot, *found["rooms"][x]) for x, slot in found["solution"].items()}

    def repair(self, state, wanted=None, **asked):
        """Ask for the repair of a new state, and go on with it if there is one."""
        exam, slot = wanted or (None, None)
        possible = [x for x in state.repairs(exam) if exam is None or x[exam][0] == slot]
        found = self.workspace.repair("life", use=True, **asked)
        assert found["solvable"] is bool(possible)
        if possible:
            assert (found["move_count"], found["room_changes"]) == min(map(state.changes, possible))
            self.earlier.append(self.state)
            self.state = state
            is_valid = copy.deepcopy(state).is_valid
            self.take(found)
            assert is_valid(state.plan)

    @rule(slot=picks, room=st.sampled_from([None, "Gym", "Lab"]))
    def lose(self, slot, room):
        state = copy.deepcopy(self.state)
        slot = pick([slot for slot in state.slots if slot >= state.now], slot)
        if (room, slot) not in state.losses and room in (None, *state.seats):
            state.losses.append((room, slot))
            self.repair(state, losses=closed(room, slot) if room else lost(slot))

    @rule()
    def let_a_slot_pass(self):
        state = copy.deepcopy(self.state)
        ahead = [slot for slot in state.slots if slot >= state.now]
        if ahead[2:] and state.is_valid(state.plan):
            state.now = ahead[1]
            self.repair(state, now=state.now)

    @precondition(lambda self: self.state.sitters.keys() - self.state.over)
    @rule(exam=picks, slot=picks)
    def move(self, exam, slot):
        state = copy.deepcopy(self.state)
        exam, slot = pick(state.sitters.keys() - state.over, exam), pick(state.slots, slot)
        state.pinned.add(exam)
        self.repair(state, (exam, slot), move={exam: slot})

    @rule()
    def mend(self):
        self.repair(copy.deepcopy(self.state))

    def update(self, state):
        if state == self.state:
            return
        state.plan = {exam: place for exam, place in state.plan.items() if exam in state.sitters}
        state.pinned &= state.plan.keys()
        state.losses = [
            x for x in state.losses if x[1] in state.slots and x[0] in (None, *state.seats)
        ]
        before, self.state = self.state, state
        self.earlier.append(before)
        renamed = dict.fromkeys(before.sitters.keys() - state.sitters.keys())
        found = self.workspace.update("life", self.files(), renamed=renamed)
        assert set(found["added"]) == state.sitters.keys() - before.sitters.keys()
        assert set(found["removed"]) == renamed.keys()
        changed = {x for x, own in state.sitters.items() if before.sitters.get(x, own) != own}
        assert set(found["changed"]) == changed

    @rule(exam=st.sampled_from(EXAMS), students=sitters)
    def enrol(self, exam, students):
        state = copy.deepcopy(self.state)
        state.sitters[exam] = students | ({"Ann"} if exam in ("Art", "Law") else set())
        self.update(state)

    @rule(exam=st.sampled_from(["Maths", "Zoology"]))
    def withdraw(self, exam):
        state = copy.deepcopy(self.state)
        state.sitters.pop(exam, None)
        self.update(state)

    @rule(slot=picks)
    def take_a_slot_out(self, slot):
        state = copy.deepcopy(self.state)
        if later := [slot for slot in state.slots[1:] if slot > state.now][: len(state.slots) - 4]:
            state.slots.remove(pick(later, slot))
            self.update(state)

    @rule()
    def give_up_the_lab_or_get_it_back(self):
        state = copy.deepcopy(self.state)
        state.seats = {"Gym": 4, "Den": 1} if "Lab" in state.seats else {"Gym": 4, "Lab": 2}
        self.update(state)

    @precondition(lambda self: self.state.losses or self.state.pinned)
    @rule(number=picks)
    def lift(self, number):
        self.earlier.append(copy.deepcopy(self.state))
        state, pins = self.state, self.workspace.status("life")["pinned"]
        number %= len(state.losses) + len(pins)
        self.workspace.lift("life", number + 1)
        if number < len(state.losses):
            del state.losses[number]
        else:
            state.pinned.remove(pins[number - len(state.losses)])

    @precondition(lambda self: self.earlier)
    @rule()
    def undo(self):
        self.workspace.undo("life")
        self.state = self.earlier.pop()

    @rule()
    def publish(self):
        state, folder = self.state, self.folder / f"edition-{len(self.editions)}"
        if not state.is_valid(state.plan):
            with pytest.raises(probgraph.InputError, match="needs a repair"):
                self.workspace.publish("life", folder)
            return
        found = self.workspace.publish("life", folder)
        self.editions.append(folder)
        now = {student: state.timetable_of(student) for student in STUDENTS}
        assert set(found["people"]) == {x for x in STUDENTS if now[x] != self.told[x]}
        self.told = now
        whole = after_importing(*(edition / "plan.ics" for edition in self.editions))
        assert whole == {(exam, *place) for exam, place in state.plan.items()}
        for student in STUDENTS:
            calendars = (edition / f"people/{student}.ics" for edition in self.editions)
            assert after_importing(*calendars) == now[student]

    @invariant()
    def the_status_is_the_state(self):
        state, status = self.state, self.workspace.status("life")
        assert {
            x: (slot, *status["rooms"][x]) for x, slot in status["solution"].items()
        } == state.plan
        assert (set(status["pinned"]), len(status["losses"])) == (state.pinned, len(state.losses))
        assert (status["now"] or "", status["needs_repair"]) == (
            state.now,
            not state.is_valid(state.plan),
        )

    @invariant()
    def the_places_are_those_of_brute_force(self):
        state = self.state
        if not (ahead := state.sitters.keys() - state.over):
            return
        exam, fewest = pick(ahead, len(self.earlier)), dict.fromkeys(state.slots)
        for placing in state.repairs(exam):
            moves, slot = state.changes(placing)[0], placing[exam][0]
            fewest[slot] = moves if fewest[slot] is None else min(moves, fewest[slot])
        places = self.workspace.places("life", exam, time_limit=60)["places"]
        assert {place["value"]: place["move_count"] for place in places} == fewest
        assert all(place["is_best"] for place in places)


def test_random_steps(tmp_path_factory):
    run_state_machine_as_test(
        lambda: Life(tmp_path_factory.mktemp("life")),
        settings=settings(max_examples=CASES, stateful_step_count=16, phases=["generate"]),
    )
