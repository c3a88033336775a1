"""Lowering a ward's contracts and requests to the constraints of a network."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from probgraph.model import declaring, limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import Pattern, PatternCount, Step
from probgraph.model.constraints.rules import PairTable
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule import ward as terms
from probgraph.model.schedule.roster import Roster, duty_name, says_absent, too_close_shifts
from probgraph.model.schedule.schedule import Source
from probgraph.model.schedule.ward import Contract, Ward


class WardRules:
    """Posts rules, or preferences where the ward's wishes give them a penalty."""

    def __init__(self, builder: Builder, roster: Roster, ward: Ward) -> None:
        self.builder, self.roster, self.ward = builder, roster, ward
        self._work = Step(roster.worked)
        self._off = Step(tuple(value for value in roster.not_worked if not says_absent(str(value))))

    def with_penalty(self, rule: str, penalty: Number | None) -> "WardRules":
        """Return the same, for a row of the files that may have a penalty of its own."""
        if penalty is None:
            return self
        ward = replace(self.ward, wishes={**self.ward.wishes, rule: penalty})
        return WardRules(self.builder, self.roster, ward)

    def post(self, rule: str, constraint: NonBinary, place: str = "") -> None:
        """`rule` is its name among the wishes, and `place` its row in the files."""
        if rule in self.ward.wishes:
            self.prefer(rule, constraint)
            return
        if isinstance(constraint, Count):
            self.builder.count(constraint)
        else:
            self.builder.keep_unless_skipped(constraint)
        if place and constraint.name:
            self.builder.sources.of_limits[constraint.name] = Source(place)

    def prefer(self, wish: str, constraint: NonBinary, times: int = 1) -> None:
        if penalty := self.ward.wishes.get(wish):
            declaring.prefer(self.builder, constraint, times * penalty, wish)

    def forbid_after(
        self,
        rule: str,
        people: Sequence[str],
        pairs: Sequence[tuple[Value, ...]],
        source: Source,
    ) -> None:
        """Keep some people from working the second shift of a pair the day after its first."""
        if rule in self.ward.wishes:
            steps = [(Step((first,)), Step((second,))) for first, second in dict.fromkeys(pairs)]
            for person in people:
                self.post(rule, self._none_of(person, steps, f"the {rule} of {person}"))
            return
        table = PairTable([pair[0] for pair in pairs], [pair[1] for pair in pairs], allowed=False)
        starts = Pattern((self._work,) * 2, starts=self.ward.starts_of(2))
        for person in people if pairs else ():
            duties = self.roster.duties_of(person)
            for day in starts.starts_in(len(duties)):
                self.builder.constrain(duties[day], duties[day + 1], table, source.place)
                self.builder.sources.add(duties[day], duties[day + 1], source)

    def post_contract(self, person: str, contract: Contract) -> None:
        place = contract.place
        for rule, constraint in self._limits_of(person, contract):
            name = (constraint.name or "")[: limits.NAME_LENGTH.most]
            self.post(rule, replace(constraint, name=name), place)
        if contract.rest_minutes:
            calendar = declaring.calendar_of(self.builder)
            shifts = [slot for slot in calendar.slots if slot.value in self.roster.worked]
            pairs = list(too_close_shifts(shifts, contract.rest_minutes))
            reason = f"{person} has {contract.rest_minutes / 60:g} hours of rest between shifts"
            self.forbid_after(terms.REST, [person], pairs, Source(place, reason))

    def _limits_of(self, person: str, contract: Contract) -> Iterator[tuple[str, PatternCount]]:
        duties, work, off = self.roster.duties_of(person), self._work, self._off
        if contract.most_minutes is not None or contract.least_minutes:
            hours = self.hours_of(person, contract.least_minutes or 0, contract.most_minutes)
            yield terms.CONTRACT, hours
        for shift in self.roster.worked:
            if 0 < (most := contract.most_of.get(str(shift), 0)) < len(duties):
                name, each = f"the shifts {shift} of {person}", (Pattern((Step((shift,)),)),)
                count = PatternCount(duties, each, at_most=most, noun="shift", name=name)
                yield terms.MOST_SHIFTS, count
        if (longest := contract.longest_run) is not None and longest < len(duties):
            name = f"the rule that {person} works at most {longest} days in a row"
            yield terms.LONGEST_RUN, self._none_of(person, [(work,) * (longest + 1)], name)
        if (shortest := contract.shortest_run or 0) > 1:
            yield terms.SHORTEST_RUN, self.short_runs_of(person, shortest)
        if (shortest := min(contract.shortest_break or 0, len(duties))) > 1:
            name = f"the rule that {person} has at least {shortest} days off in a row"
            breaks = [(work, *(off,) * length, work) for length in range(1, shortest)]
            yield terms.SHORTEST_BREAK, self._none_of(person, breaks, name)
        if contract.most_weekends is not None and contract.most_weekends < len(self.ward.weekends):
            yield terms.MOST_WEEKENDS, self._weekends_of(person, contract.most_weekends)

    def hours_of(self, person: str, least: int, most: int | None) -> PatternCount:
        """The bounds are in minutes."""
        by_length: dict[int, list[Value]] = {}
        for shift in self.roster.worked:
            by_length.setdefault(self.ward.paid_minutes[str(shift)], []).append(shift)
        return PatternCount(
            self.roster.duties_of(person),
            tuple(Pattern((Step(tuple(own)),), paid) for paid, own in by_length.items() if paid),
            least,
            most,
            per=60,
            noun="hour",
            credits_absence=True,
            name=f"the hours of {person}",
        )

    def short_runs_of(self, person: str, shortest: int) -> PatternCount:
        """A run that touches the first or the last day may go on outside the roster."""
        lengths = range(1, min(shortest, len(self.roster.days)))
        runs = [(self._off, *(self._work,) * length, self._off) for length in lengths]
        name = f"the rule that {person} works at least {shortest} days in a row"
        return self._none_of(person, runs, name)

    def _none_of(self, person: str, runs: Sequence[tuple[Step, ...]], name: str) -> PatternCount:
        patterns = tuple(Pattern(run, starts=self.ward.starts_of(len(run))) for run in runs)
        return PatternCount(self.roster.duties_of(person), patterns, at_most=0, name=name)

    def _weekends_of(self, person: str, most: int) -> PatternCount:
        """A weekend counts on the first of its days that is worked."""
        weekends, no_work = self.ward.weekends, Step(self.roster.worked, is_negated=True)
        patterns = (
            Pattern((self._work,), starts=tuple(days[0] for days in weekends)),
            Pattern((no_work, self._work), starts=tuple(days[0] for days in weekends if days[1:])),
        )
        duties, name = self.roster.duties_of(person), f"the weekends of {person}"
        return PatternCount(duties, patterns, at_most=most, noun="weekend", name=name)

    def post_requests(self) -> None:
        for request in self.ward.requests:
            duty = duty_name(request.person, self.roster.days[request.day])
            penalty = request.penalty
            if penalty is None:
                penalty = self.ward.wishes.get(terms.REQUESTS, 0)
            if request.is_wanted:
                count = Count([duty], request.shifts, at_least=1)
            else:
                count = Count([duty], request.shifts, at_most=0)
            if penalty:
                declaring.prefer(self.builder, count, penalty, terms.REQUESTS)
