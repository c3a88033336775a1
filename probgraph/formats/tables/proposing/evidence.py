"""What each role of a reading rests on, and the doubts about those that rest on shape alone."""

from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import (
    DomainTable,
    GroupTable,
    Part,
    Parts,
    RoomTable,
    RuleTable,
)
from probgraph.formats.tables.proposing.domain_tables import other_kinds
from probgraph.formats.tables.proposing.mentions import Mentions
from probgraph.formats.tables.proposing.rule_tables import paired_columns, rule_columns
from probgraph.hints import Option
from probgraph.model.reading import CHOICE, DOMAINS, ENTRIES, GROUPS, HEADER, RULES, SHAPE, SKIP
from probgraph.model.schedule.moments import moments_of

_PEOPLE = words.GROUP | words.PRESENT | words.STAFF
_COHORTS = frozenset(("grade", "year", "level", "semester", "form"))
_VOCABULARIES = {
    "variable": words.VARIABLE | words.STAFF | words.PERSON | {"title", "match", "game"},
    "other variable": words.VARIABLE | words.PAIR,
    "group": _PEOPLE | words.ROOM,
    "person": _PEOPLE | words.VARIABLE,
    "values": words.VALUE | words.ALLOWED | words.STAFF | words.WHEN | words.SLOT | {"free"},
}
# The cells that are compared with other tables, and the columns that a question offers.
_SAMPLE, _MOST_CHOICES = 200, 12


class Evidence:
    def __init__(self, parts: Parts, listed_values: Sequence[str] | None) -> None:
        self._parts = parts
        listings = [parts.values.table] if parts.values else []
        self._listed = set(map(folded, listed_values or ()))
        self._values = Mentions(self._listed, listings)

    def of(self, part: Part, column: int) -> str | None:
        """Return what a column's role rests on. An attribute restricts nothing, and needs none."""
        table, role = part.table, part.roles.get(column)
        if column in table.chosen:
            return CHOICE
        if role in (None, "attribute"):
            return None
        if isinstance(part, RoomTable) and role == "values":
            return HEADER
        if role == "grid" or self._parts.roster:
            is_headed = role != "grid" and words.words(table.header.cell(column))
            return HEADER if is_headed else ENTRIES
        header = words.words(table.heading(column))
        if role not in _VOCABULARIES or header & _VOCABULARIES[role]:
            is_by_entries = role == "rule" and not header & words.RULE
            return ENTRIES if is_by_entries else HEADER
        if isinstance(part, RuleTable) and column in paired_columns(table):
            return HEADER
        if self._has_known_entries(table, column, role):
            return ENTRIES
        return CHOICE if table.kind and len(table.columns) < 3 else SHAPE

    def _has_known_entries(self, table: FoundTable, column: int, role: str) -> bool:
        cells = list(table.cells.get(column, ()))[:_SAMPLE]
        names = [folded(piece) for cell in cells for piece in pieces(cell, r"[;,|\n]")]
        if role == "values":
            known = [name for name in names if moments_of(name) or self._values.is_value(name)]
            return 2 * len(known) > len(names)
        for other in self._parts.every:
            if other.table.name == table.name:
                continue
            for at, other_role in other.roles.items():
                if other_role in _VOCABULARIES and at in other.table.names:
                    theirs = other.table.names[at]
                    shared = max(
                        sum(name in theirs for name in own) for own in (names, map(folded, cells))
                    )
                    if shared and 2 * shared >= min(len(cells), len(theirs)):
                        return True
        return False

    def doubt_shapes(self) -> None:
        """Record a doubt for each table that could as well be read another way."""
        for part in self._parts.every:
            guessed = [at for at in part.roles if self.of(part, at) == SHAPE]
            guessed = [at for at in guessed if at != part.table.made_column]
            if not guessed:
                continue
            if isinstance(part, DomainTable):
                self._doubt_domains(part, guessed)
            elif isinstance(part, GroupTable):
                self._doubt_groups(part, guessed)
            elif isinstance(part, RuleTable):
                self._doubt_rules(part)

    def _doubt_domains(self, part: DomainTable, guessed: Sequence[int]) -> None:
        table = part.table
        variable = table.title(part.variable)
        as_groups = Option("groups", table.path) if table.path else table.taken_as(GROUPS)
        others = _other_columns(part)
        if part.values and part.values[0] in guessed:
            column = part.values[0]
            self._parts.doubt(
                f"{table.place(None, column)}: only its place says that {table.title(column)} "
                f"has the values that each {variable} may take.",
                table.choice(("values", column), ("variable", part.variable)),
                as_groups,
                table.choice(("attribute", column)),
            )
        elif part.grid and not table.kind:
            headers = [table.header.cell(at) for at in part.grid]
            if not any(moments_of(cell) or self._values.is_value(cell) for cell in headers):
                self._parts.doubt(
                    f"{table.place()}: only its shape says that this grid marks the values that "
                    f"each {variable} may take.",
                    table.taken_as(DOMAINS),
                    as_groups,
                )
        elif others := [
            at for at in others if table.is_unique(at) == table.is_unique(part.variable)
        ]:
            self._parts.doubt(
                f"{table.place(None, part.variable)}: only its place says that {variable} is what "
                "is scheduled.",
                *(table.choice(("variable", at)) for at in [part.variable, *others]),
            )

    def _doubt_groups(self, part: GroupTable, guessed: Sequence[int]) -> None:
        table = part.table
        if part.has_a_group_in_each_row and not (table.kind or table.file_kind):
            self._parts.doubt(
                f"{table.place()}: only the table's shape says that each row lists what must "
                "all be at different times, such as one student's exams.",
                table.taken_as(GROUPS),
                table.taken_as(DOMAINS),
            )
        if not part.groups or not part.members:
            return
        groups = [("group", at) for at in part.groups]
        members = [("variable", at) for at in part.members]
        group, member = table.title(part.groups[0]), table.title(part.members[0])
        is_group_guessed, is_member_guessed = part.groups[0] in guessed, part.members[0] in guessed
        options = [table.choice(*members, *groups)]
        if is_group_guessed and is_member_guessed and not part.members[1:]:
            options.append(table.choice(("variable", part.groups[0]), ("group", part.members[0])))
        for at in _other_columns(part):
            if is_member_guessed:
                options.append(table.choice(("variable", at), *groups))
            if is_group_guessed:
                options.append(table.choice(*members, ("group", at)))
        if is_group_guessed and not (table.kind or table.file_kind):
            options.append(table.taken_as(SKIP))
        if options[1:]:
            self._parts.doubt(
                f"{table.place()}: only the table's shape says that {member} is what is scheduled, "
                f"and that one {group} cannot be in two places at once.",
                *options[:_MOST_CHOICES],
            )

    def _doubt_rules(self, part: RuleTable) -> None:
        table = part.table
        if not (table.kind or table.file_kind or rule_columns(table)):
            first, second = table.title(part.firsts[0]), table.title(part.seconds[0])
            self._parts.doubt(
                f"{table.place()}: only the table's shape says that each {first} must differ "
                f"from its {second}.",
                table.taken_as(RULES),
                table.taken_as(GROUPS),
            )


def _other_columns(part: Part) -> list[int]:
    """Return the columns of text that have no role, and so could have had one."""
    table = part.table
    free = [at for at in table.columns if part.roles.get(at, "attribute") == "attribute"]
    remarks = table.headed(words.REMARK - words.CODE | words.SIZE | words.COSTS)
    free = [at for at in free if at not in table.chosen and at not in remarks and table.cells[at]]
    return [at for at in free if not table.has_numbers(at)][:_MOST_CHOICES]


def doubt_no_ties(parts: Parts) -> None:
    """Record that a guessed reading has no rule at all, so that everything fits."""
    if parts.roster:
        return  # What was understood says which rules it lacks.
    for part in parts.domains[:1]:
        table = part.table
        if table.kind or set(part.values) & table.chosen.keys():
            return
        numbered = [at for at in table.headed(_COHORTS) if at in part.attributes]
        columns = dict.fromkeys([*_other_columns(part), *numbered])
        taken = {*table.chosen, *table.headed(words.WHEN)}
        shared = [at for at in columns if at not in taken and not table.is_unique(at)]
        parts.doubt(
            f"{table.place()}: no rule ties any two of these, so all could be at the same time.",
            *(table.choice(("group", at)) for at in shared),
            *(other_kinds(table) if part.values and not table.is_unique(part.variable) else ()),
            table.taken_as(DOMAINS)._replace(label="That is right: there are no rules"),
        )
