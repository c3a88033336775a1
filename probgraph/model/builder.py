"""Assembling a network: every reader, and the Python constructors, go through here."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import compress

from probgraph.errors import InputError, located, quote, suggest
from probgraph.feedback import note, progress
from probgraph.model import limits
from probgraph.model.attributes import Attributes
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.non_binary import within
from probgraph.model.constraints.relation import Relation
from probgraph.model.constraints.rules import Rule
from probgraph.model.domain import Domain, Flags, IndexedDomain, Value, as_domain, check_text
from probgraph.model.lookalikes import lookalikes
from probgraph.model.network import LeftOut, Network
from probgraph.model.schedule.calendar import Calendar
from probgraph.model.schedule.extras import NO_EXTRAS
from probgraph.model.schedule.lengths import Span
from probgraph.model.schedule.preferences import AnyPreference
from probgraph.model.schedule.schedule import Sources
from probgraph.model.spelling import tidy

# A rule, and whether its rows are the later of the two variables.
_Oriented = tuple[Rule, bool]
_Recipe = tuple[IndexedDomain, IndexedDomain, tuple[_Oriented, ...]]
_MOST_NOTES = 4


class Builder:
    """Collects variables and constraints, and evaluates the relations last.

    By then the unary constraints have shrunk the domains, and the cost of every relation is known,
    so a network past a limit is refused before any is computed.
    """

    def __init__(self, skips_non_binary: bool = False) -> None:
        self.skips_non_binary = skips_non_binary
        self.attributes = Attributes()
        self.calendar: Calendar | None = None
        self.sources = Sources()
        self.busy: dict[str, Span] = {}
        """Where slots overlap: the slots that start while each event is on."""
        self.extras = NO_EXTRAS
        self.preferences: list[AnyPreference] = []
        self.spans: dict[str, Span] = {}
        self.distinct_spans: dict[Span, Span] = {}
        self.penalty_range = Fraction(0), 1
        """The most that a plan could cost, and the denominator of its smallest unit."""
        self._non_binary: list[NonBinary] = []
        self._scope_count = 0
        self._known: tuple[int, dict[Value, None]] = 0, {}
        """The values of the first so many variables."""
        self.domains: dict[str, IndexedDomain] = {}
        self._order: dict[str, int] = {}
        self._distinct: dict[Domain, IndexedDomain] = {}
        self._rules: dict[tuple[str, str], list[_Oriented]] = {}
        self._places: dict[Rule, str] = {}
        self._left_out: Counter[str] = Counter()
        self._first_lines: dict[str, int] = {}
        self._value_count = 0
        self._rule_count = 0
        self.checks_values = False
        """Whether a number outside a domain gets a note too. Some formats have those by design."""
        self.notes_lookalikes = True
        self.has_text = False
        self._declared: dict[str, IndexedDomain] = {}
        self._mentioned: dict[tuple[str, Hashable, Value], str | None] = {}

    @property
    def values(self) -> dict[str, Domain]:
        """Each variable's values as they were declared."""
        return {name: domain.values for name, domain in self._declared.items()}

    def declared_values(self, name: str) -> Domain:
        """Return a variable's values as they were before any unary constraint narrowed them."""
        return self._declared[name].values

    def domain(self, values: Iterable[object]) -> IndexedDomain:
        """Check a domain once, for any number of variables to share."""
        return self._intern(as_domain(values))

    def _intern(self, values: Domain) -> IndexedDomain:
        return self._distinct.setdefault(values, IndexedDomain(values))

    def declare(self, name: str, domain: IndexedDomain) -> None:
        if check_text(name, "a variable's name") in self.domains:
            raise InputError(f"the variable {quote(name)} is declared twice.")
        self._value_count += len(domain)
        limits.VARIABLES.check(len(self.domains) + 1)
        limits.VALUES.check(self._value_count)
        self._order[name] = len(self.domains)
        self.domains[name] = self._declared[name] = domain
        self.has_text |= domain.magnitude is None

    def mention(self, place: str, role: Hashable, name: str, values: Iterable[Value]) -> None:
        """Record a constraint's values, to warn of those that no variable in that role has."""
        domain = self._declared[name]
        for value in values:
            if value in domain.positions:
                self._mentioned[place, role, value] = None
            elif self.checks_values or isinstance(value, str) or domain.magnitude is None:
                self._mentioned.setdefault((place, role, value), name)

    def _warn_of_strangers(self) -> None:
        strangers = [(key, name) for key, name in self._mentioned.items() if name]
        for (place, _, value), name in strangers[:_MOST_NOTES]:
            hint = suggest(str(value), map(str, self._declared[name].values))
            note(f"In {place}, {quote(value)} is no value of {quote(name)}.{hint}")
        if strangers[_MOST_NOTES:]:
            note(f"The same goes for {len(strangers) - _MOST_NOTES:,} more values.")

    def domain_of(self, name: str) -> IndexedDomain:
        if name not in self.domains:
            hint = suggest(name, self.domains)
            for twin in (known for known in self.domains if tidy(known) == tidy(name)):
                hint = f" It is spelled {name!a} here, and {twin!a} where it is declared."
            raise InputError(f"the variable {quote(name)} is not declared.{hint}")
        return self.domains[name]

    def restrict(self, name: str, keep: Flags) -> None:
        """Apply a unary constraint."""
        self.domains[name] = self._intern(tuple(compress(self.domains[name].values, keep.tolist())))

    def expect(self, constraints: int) -> None:
        """Refuse a global constraint before it is expanded into too many pairs."""
        limits.CONSTRAINTS.check(self._rule_count + constraints)

    def constrain(self, first: str, second: str, rule: Rule, place: str = "") -> None:
        """Add a binary constraint. `place` is named if its rule turns out to be faulty."""
        self.domain_of(first)
        self.domain_of(second)
        if first == second:
            raise InputError(f"a binary constraint needs two variables, not {quote(first)} twice.")
        self.expect(1)
        self._rule_count += 1
        flipped = self._order[first] > self._order[second]
        pair = (second, first) if flipped else (first, second)
        self._rules.setdefault(pair, []).append((rule, flipped))
        self._places.setdefault(rule, place)

    def keep(self, constraint: NonBinary) -> None:
        """Add a constraint that stays whole."""
        for name in constraint.scope:
            self.domain_of(name)
        self._scope_count += len(constraint.scope)
        limits.SCOPES.check(self._scope_count)
        limits.NON_BINARY.check(len(self._non_binary) + 1)
        self._non_binary.append(constraint)

    def count(self, count: Count) -> None:
        self.keep_unless_skipped(self.with_labels_read(count))

    def keep_unless_skipped(self, constraint: NonBinary) -> None:
        if self.skips_non_binary:
            self.leave_out(constraint.kind, 0)
        else:
            self.keep(constraint)

    def with_labels_read(self, count: Count) -> Count:
        """Check a user's count. A value that no variable has is a slip, or a label."""
        for name in count.scope:
            self.domain_of(name)
        if len(self._declared) != self._known[0]:
            self._known = (
                len(self._declared),
                {v: None for own in set(self._declared.values()) for v in own.values},
            )
        known = self._known[1]
        labels = {k: v for own in self.attributes.of_values.values() for k, v in own.items()}
        values: list[Value] = []
        for value in count.counted:
            if value not in known and value not in labels:
                hint = suggest(str(value), map(str, [*known, *labels]))
                if str(value) in map(str, known):
                    hint = " It is text in one place, and a number in the other."
                raise InputError(f"no variable has the value {quote(value)}.{hint}")
            values += [value] if value in known else labels[str(value)]
        return count if tuple(values) == count.counted else replace(count, values=values)

    def leave_out(self, kind: str, line: int, count: int = 1) -> None:
        self._left_out[kind] += count
        self._first_lines.setdefault(kind, line)

    def build(self) -> Network:
        order = self._order
        numbers: dict[_Recipe, int] = {}
        pairs = {}
        for pair in sorted(self._rules, key=lambda pair: (order[pair[0]], order[pair[1]])):
            recipe = self.domains[pair[0]], self.domains[pair[1]], tuple(self._rules[pair])
            pairs[pair] = numbers.setdefault(recipe, len(numbers))
        self._check_cost(numbers)

        distinct: dict[Relation, Relation] = {}
        relations = []
        with progress("Evaluating relations", len(numbers)) as advance:
            for recipe in numbers:
                relation = self._evaluate(*recipe)
                relations.append(distinct.setdefault(relation, relation))
                advance(1)
        domains = {name: domain.values for name, domain in self.domains.items()}
        for text in lookalikes(domains) if self.notes_lookalikes else ():
            note(text)
        self._warn_of_strangers()
        extras = replace(self.extras, spans=self.spans, preferences=tuple(self.preferences))
        return Network(
            domains,
            {pair: relations[number] for pair, number in pairs.items()},
            tuple(LeftOut(kind, n, self._first_lines[kind]) for kind, n in self._left_out.items()),
            non_binary=within(self._non_binary, extras.reach(domains)),
            attributes=self.attributes.within(extras.reach(domains)),
            extras=extras,
        )

    def _check_cost(self, recipes: Iterable[_Recipe]) -> None:
        total = 0
        for rows, columns, rules in recipes:
            size = len(rows) * len(columns)
            total += size
            if size > limits.CONSTRAINT_PAIRS.most:
                with located(self._places[rules[0][0]]):
                    limits.CONSTRAINT_PAIRS.check(size)
        limits.RELATION_PAIRS.check(total)

    def _evaluate(
        self, rows: IndexedDomain, columns: IndexedDomain, rules: tuple[_Oriented, ...]
    ) -> Relation:
        allowed = None
        for rule, flipped in rules:
            with located(self._places[rule]):
                own = rule.matrix(columns, rows).T if flipped else rule.matrix(rows, columns)
            allowed = own if allowed is None else allowed & own
        assert allowed is not None
        return Relation.from_matrix(allowed)
