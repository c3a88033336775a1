"""Who is absent in an outcome, in a graph that has the values of absences that may happen.

Those values are there only for a duty that has lost all its shifts. That is the one place where a
loss brings something with it. So no bound that needs "more lost is never better" holds of such a
graph, and each outcome is completed here with the values that it rules out.
"""

import numpy as np

from probgraph.model.domain import Assignment, Integers, Value
from probgraph.model.graphs import Graph, domains_of, extras_of
from probgraph.model.numbering import owners, starts
from probgraph.model.situation.absence import EXCUSED, absent_from, is_absent


class Presence:
    def __init__(self, graph: Graph) -> None:
        roster, planned = extras_of(graph).roster, extras_of(graph).may_be_absent
        assert roster is not None
        domains = domains_of(graph)
        self._first = starts(map(len, domains.values()))
        self.owners = owners(np.diff(self._first))
        values = [(name, value) for name, domain in domains.items() for value in domain]
        numbers: dict[tuple[str, object], int] = {
            pair: number for number, pair in enumerate(values)
        }
        self.is_at_risk = np.array([name in planned for name in domains])
        self.is_a_shift = np.array([value in roster.worked for _, value in values])
        self._is_added = np.array([name in planned and is_absent(value) for name, value in values])
        self._excused = np.array([numbers.get((name, EXCUSED), -1) for name in domains])
        self._absent_from = np.array(
            [
                number if is_absent(value) else numbers.get((name, absent_from(value, roster)), -1)
                for number, (name, value) in enumerate(values)
            ]
        )
        self._planned = np.array([numbers.get((name, planned.get(name)), -1) for name in domains])

    def ruled_out(self, is_away: np.ndarray, planned: Integers | None = None) -> np.ndarray:
        """Flag the values that are gone if the flagged duties are absent, and the others not.

        `planned` has the number of each planned value. On a day off, the day off stays.
        """
        planned = self._planned if planned is None else planned
        absence = np.where(planned >= 0, self._absent_from[planned], self._excused)
        gone = self._is_added | (is_away & (absence != self._excused))[self.owners]
        gone[absence[is_away]] = False
        return np.asarray(gone)

    def completed(self, lost: Integers, positions: Integers | None = None) -> Integers:
        """Add what some lost values rule out, under the plan with these positions."""
        is_lost = np.zeros(len(self.owners), np.bool_)
        is_lost[lost] = True
        can_work = np.logical_or.reduceat(self.is_a_shift & ~is_lost, self._first[:-1])
        planned = None
        if positions is not None and (positions >= 0).any():
            planned = np.where(positions >= 0, self._first[:-1] + positions, -1)
        return np.flatnonzero(is_lost | self.ruled_out(self.is_at_risk & ~can_work, planned))


def presence_of(graph: Graph) -> Presence | None:
    if not extras_of(graph).may_be_absent:
        return None
    if "presence" not in graph.graph:
        graph.graph["presence"] = Presence(graph)
    found: Presence = graph.graph["presence"]
    return found


def as_worked(repair: Assignment, graph: Graph) -> dict[str, Value]:
    """Return a repair as it would be if nobody who may be absent had been."""
    roster, at_risk = extras_of(graph).roster, extras_of(graph).may_be_absent
    assert roster is not None
    plan, domains = dict(repair), domains_of(graph)
    for name in at_risk:
        if is_absent(repair[name]):
            own = (x for x in domains[name] if not is_absent(x))
            plan[name] = next(
                (x for x in own if absent_from(x, roster) == repair[name]), repair[name]
            )
    return plan
