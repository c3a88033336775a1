"""Whom to ring: for each person, the best repair in which they take a lost shift. No database."""

import math
import time
from collections.abc import Mapping
from typing import TYPE_CHECKING

from probgraph.errors import InputError, UsageError
from probgraph.feedback import listed, passing_note
from probgraph.hints import Command, Hint, Option
from probgraph.model.domain import Value
from probgraph.model.graphs import constraint_graph, domains_of
from probgraph.model.network import Network
from probgraph.model.reading import Contacts
from probgraph.model.schedule.roster import duty_name
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Situation
from probgraph.questions.compute import open_pool
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings
from probgraph.report import stand_ins as words
from probgraph.report.repairs import loss_in_words
from probgraph.results.plans import Repair
from probgraph.results.stand_ins import StandIn, StandIns
from probgraph.workspace.repair_records import Asked, Recorder
from probgraph.workspace.repairing import left_for_a_repair

if TYPE_CHECKING:
    from probgraph.questions.plans.repair import Repaired

# The rest of the time is for explaining and storing the repairs.
_SHARE_FOR_THE_SEARCH = 0.9
_FIRST_NAMES = 3


class StandingIn:
    """The first shift that is still to come, and that an absence takes."""

    def __init__(self, network: Network, situation: Situation) -> None:
        roster = network.schedule.roster
        if roster is None:
            hint = Hint("For a timetable, use {}.", Command("repair"))
            raise UsageError("only a roster has stand-ins.", hint)
        self._network, self._roster, self._outlook = network, roster, Outlook(network, situation)
        if not self._outlook.absent:
            raise UsageError("nobody is absent.", Hint("Say who is with {}.", Option("absent")))
        self._plan, over = situation.plan.values, self._outlook.past.variables
        lost = [
            (person, day)
            for day in roster.days
            for person, duty in zip(roster.people, roster.duties_on(day), strict=True)
            if duty in self._outlook.absent and duty not in over
            if self._plan.get(duty) in roster.worked
        ]
        if not lost:
            raise InputError(
                "this absence takes no shift that is still to come, so nobody need stand in.",
                Hint(
                    "To record it, use {}.", Command("repair", (), {"absent": "...", "use": True})
                ),
            )
        self._absentee, self._day = lost[0]
        self._shift = self._plan[duty_name(*lost[0])]
        self._left = left_for_a_repair(constraint_graph(network), self._outlook)
        self._recorder = Recorder(network, self._outlook)
        self._forced = sum(self._plan.get(duty) in roster.worked for duty in self._outlook.absent)

    def ranked(
        self, contacts: Contacts, deadline: float, jobs: int | None
    ) -> tuple[StandIns, dict[str, Repair]]:
        """Return everybody else, the first to ring first, and the repair of each who has one."""
        from probgraph.questions.plans.places import repairs_by_choice

        domains, shift = domains_of(self._left), self._shift
        duties = {x: duty_name(x, self._day) for x in self._roster.people if x != self._absentee}
        choices = {
            (duty, shift): self._forced + (duty in self._plan)
            for duty in duties.values()
            if shift in domains[duty] and self._plan.get(duty) != shift
        }
        with open_pool(self._left, Settings(SIMULATION, jobs=jobs)) as pool:
            seconds = _SHARE_FOR_THE_SEARCH * (deadline - time.monotonic())
            found = repairs_by_choice(pool, self._outlook.plan, choices, seconds, self._tell_early)
        recorder, outlook = self._recorder, self._outlook
        asked = Asked(
            loss_in_words(outlook.situation.losses, self._network), outlook.damage, outlook.past
        )
        rows, repairs = [], {}
        for person, duty in duties.items():
            repaired = found.get((duty, shift))
            if repaired is not None and repaired.solution is not None:
                repairs[person] = recorder.record(repaired, asked._replace(stand_in=duty))
            row = self._row(person, repaired, repairs.get(person))
            row["phone"] = words.phone_in(
                contacts.get(self._roster.person_header, {}).get(person, {})
            )
            rows.append(row)
        rows.sort(key=_rank)
        answer: StandIns = {
            "network": None,
            "ranking": None,
            "absent": self._absentee,
            "day": self._day,
            "shift": shift,
            "stand_ins": rows,
            "text": "",
        }
        answer["text"] = words.stand_ins_text(
            answer, repairs, self._roster, outlook, recorder.broken
        )
        return answer, repairs

    def _tell_early(self, found: "Mapping[tuple[str, Value], Repaired]") -> None:
        """Name those whose repairs are proved to be as small as any, while the rest are sought."""
        fewest = min((one.least_moves for one in found.values() if not one.conflict), default=0)
        ready = [
            duty.removesuffix(duty_name("", self._day))
            for (duty, _), one in found.items()
            if one.is_best and one.solution and one.least_moves == fewest
        ]
        if ready:
            passing_note(
                f"With the fewest moves: {listed(ready, _FIRST_NAMES, 'or')}. Trying the others."
            )

    def _row(self, person: str, repaired: "Repaired | None", repair: Repair | None) -> StandIn:
        duty = duty_name(person, self._day)
        if repair is not None:
            why = words.what_else_changes(repair, duty, self._outlook.absent)
        elif repaired is None:
            why = words.why_never(person, self._day, self._shift, self._outlook)
        elif repaired.conflict:
            why = words.why_not(self._recorder.broken_by({duty: self._shift}))
        else:
            why = "The time ran out with no repair found, and no proof of none."
        is_open = repair is None and repaired is not None and not repaired.conflict
        return {
            "person": person,
            "move_count": repair["move_count"] if repair else None,
            "penalty": repair["penalty"] if repair else None,
            "why": why,
            "repair": None,
            "solvable": None if is_open else repair is not None,
            "is_best": repair["is_best"] if repair else not is_open,
            "phone": None,
        }


def _rank(row: StandIn) -> tuple[float, ...]:
    if not row["solvable"]:
        return math.inf, row["solvable"] is False
    return row["move_count"] or 0, row["penalty"] or 0
