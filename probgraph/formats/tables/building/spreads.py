"""Rules for each two events of one person, and the penalties of slots."""

from dataclasses import dataclass, replace

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed, plural
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.seats import number, penalty_in
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.parts import Parts, SpreadTable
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
    def __init__(self, parts: Parts, groups: Groups, builder: Builder, nouns: Nouns) -> None:
        self._parts, self._groups, self._builder, self._nouns = parts, groups, builder, nouns

    def post(self) -> None:
        builder = self._builder
        if self._parts.spreads:
            builder.extras = replace(
                builder.extras, days=declaring.calendar_of(builder).slots_day_by_day
            )
        for part in self._parts.spreads:
            for row in part.table.filled_rows:
                self._post_row(part, row)

    def _post_row(self, part: SpreadTable, row: Line) -> None:
        table, faults, builder = part.table, self._parts.faults, self._builder
        if sum(map(bool, row.cells)) == 1 and not spread_rule(row.cell(part.rule)):
            table.skipped.append(row)
            return
        penalty = None
        if part.penalty is not None and row.cell(part.penalty):
            with faults.at(table.place(row, part.penalty)):
                penalty = penalty_in(row.cell(part.penalty))
        with faults.at(table.place(row)):
            rule, gap = self._rule(part, row)
            kind = self._kind("" if part.people is None else row.text(part.people))
            if penalty is not None:
                wish = GroupPreference(self._name(rule, gap), penalty, kind, rule, gap)
                declaring.add_preference(builder, wish)
                return
            for first, second in shared_pairs(builder.extras.people[kind].values()):
                spans = builder.spans.get(first), builder.spans.get(second)
                builder.constrain(
                    first, second, _Spaced(rule, gap, builder.extras.days, *spans), table.place(row)
                )

    def _rule(self, part: SpreadTable, row: Line) -> tuple[str, int]:
        found = spread_rule(row.cell(part.rule))
        if found is None:
            raise InputError(
                f"{quote(row.text(part.rule))} is no rule for one person. Those are "
                "'not in a row', 'not on one day' and 'at least 3 slots apart'."
            )
        rule, gap = found
        if rule == ON_ONE_DAY and len(self._builder.extras.days) == 1:
            raise InputError("this rule needs slots on several days. Give them a column 'Day'.")
        if rule == APART and gap is None:
            given = number("" if part.gap is None else row.cell(part.gap))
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


def price_the_slots(parts: Parts, domains: Domains, builder: Builder, nouns: Nouns) -> None:
    """Let each event pay the penalty of each slot that it takes up."""
    values = parts.values
    for row, slot in domains.value_rows if values else ():
        if values and values.penalty is not None and row.cell(values.penalty):
            takers = [name for name, own in domains.of.items() if slot in own]
            with parts.faults.at(values.table.place(row, values.penalty)):
                penalty = penalty_in(row.cell(values.penalty))
                if penalty and takers:
                    count = Count(takers, [slot], at_most=0)
                    declaring.prefer(builder, count, penalty, plural(nouns.value))
