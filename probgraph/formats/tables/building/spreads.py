"""Rules for each two events of one person, and the penalties of slots."""

from dataclasses import dataclass, replace
from itertools import product

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed, plural
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.seats import number, penalty_in
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import SLOTS, SPACING
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.spread_rules import spread_rule
from probgraph.model import declaring
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Domain, Flags, IndexedDomain
from probgraph.model.nouns import Nouns
from probgraph.model.schedule.lengths import Span
from probgraph.model.schedule.preferences import (
    APART,
    IN_A_ROW,
    ON_ONE_DAY,
    GroupPreference,
    shared_pairs,
)
from probgraph.model.schedule.spacing import too_close


@dataclass(frozen=True)
class _Spaced:
    """Such a rule where it has no penalty, and so must hold."""

    rule: str
    gap: int
    days: tuple[Domain, ...]
    first: Span | None
    second: Span | None

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
        return ~too_close(
            self.rule, self.gap, self.days, (rows.values, self.first), (columns.values, self.second)
        )


class Spreads:
    def __init__(
        self, relations: Relations, groups: Groups, builder: Builder, nouns: Nouns
    ) -> None:
        self._relations, self._groups, self._builder, self._nouns = (
            relations,
            groups,
            builder,
            nouns,
        )

    def post(self) -> None:
        builder = self._builder
        for spacing in self._relations.of(SPACING):
            days = declaring.calendar_of(builder).slots_day_by_day
            builder.extras = replace(builder.extras, days=days)
            for row in spacing.table.rows:
                self._post_row(spacing, row)

    def _post_row(self, spacing: Relation, row: Line) -> None:
        table, faults, builder = spacing.table, self._relations.faults, self._builder
        penalty = None
        if spacing.cell(row, "penalty"):
            with faults.at(spacing.place(row, "penalty")):
                penalty = penalty_in(spacing.cell(row, "penalty"))
        with faults.at(table.place(row)):
            rule, gap = self._rule(spacing, row)
            kind = self._kind(spacing.text(row, "each"))
            if penalty is not None:
                wish = GroupPreference(self._name(rule, gap), penalty, kind, rule, gap)
                declaring.add_preference(builder, wish)
                return
            for first, second in shared_pairs(builder.extras.people[kind].values()):
                spans = builder.spans.get(first), builder.spans.get(second)
                builder.constrain(
                    first, second, _Spaced(rule, gap, builder.extras.days, *spans), table.place(row)
                )

    def _rule(self, spacing: Relation, row: Line) -> tuple[str, int]:
        found = spread_rule(spacing.cell(row, "rule"))
        if found is None:
            raise InputError(
                f"{quote(spacing.text(row, 'rule'))} is no rule for one person. Those are "
                "'not in a row', 'not on one day' and 'at least 3 slots apart'."
            )
        rule, gap = found
        if rule == ON_ONE_DAY and len(self._builder.extras.days) == 1:
            raise InputError("this rule needs slots on several days. Give them a column 'Day'.")
        if rule == APART and gap is None:
            given = number(spacing.cell(row, "gap"))
            if not isinstance(given, int):
                raise InputError(f"slots are whole, so {given} is no gap.")
            gap = given
        return rule, gap or 0

    def _kind(self, text: str) -> str:
        kinds = self._groups.kinds()
        wanted = words.words(text) - {"each", "every", "for"}
        forms = {form for word in wanted for form in (word, word.removesuffix("s"))}
        for header, kind in kinds.items():
            if folded(text) == folded(header) or forms & {
                kind.casefold(),
                *words.words(header) - words.CODE,
            }:
                return kind
        if not wanted and len(set(kinds.values())) == 1:
            return next(iter(kinds.values()))
        known = f" There are {listed(map(quote, dict.fromkeys(kinds.values())))}." if kinds else ""
        whom = (
            f"there are no groups of {quote(text)}"
            if wanted
            else "say for whom it holds, under 'For each'"
        )
        raise InputError(f"{whom}.{known}")

    def _name(self, rule: str, gap: int) -> str:
        two = f"two {plural(self._nouns.variable)}"
        if rule == APART:
            return f"{two} fewer than {counted(gap, self._nouns.value)} apart"
        return f"{two} in a row" if rule == IN_A_ROW else f"{two} on one day"


def price_the_slots(relations: Relations, domains: Domains, builder: Builder, nouns: Nouns) -> None:
    """Let each event pay the penalty of each slot that it takes up."""
    for slots, (row, slot) in product(relations.of(SLOTS), domains.value_rows):
        if slots.cell(row, "penalty"):
            takers = [name for name, own in domains.of.items() if slot in own]
            with relations.faults.at(slots.place(row, "penalty")):
                penalty = penalty_in(slots.cell(row, "penalty"))
                if penalty and takers:
                    count = Count(takers, [slot], at_most=0)
                    declaring.prefer(builder, count, penalty, plural(nouns.value))
