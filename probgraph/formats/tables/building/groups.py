"""Telling which groups are one, across spellings and tables."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from probgraph.errors import quote
from probgraph.feedback import plural
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.model.lookalikes import first_pair, loosely
from probgraph.model.schedule.preferences import People

_NAMING = frozenset({"id", "no", "nr", "number", "name", "code", "ref"})
_PEOPLE = words.GROUP | words.PRESENT | words.ROOM
_NO_NOUNS = frozenset(("home", "away", "homes", "aways", "faculty", "prof"))
Members = dict[str, tuple[str, ...]]


def group_key(name: str) -> str:
    """Return what the spellings of a group have in common."""
    return name.lstrip("0") if name.isdigit() else folded(name)


def noun_of(header: str) -> str:
    """Return what one group under a header is called: "student" for "Roll no"."""
    found = words.words(header)
    if found & words.SIDES:
        return "team"
    if found & {"set", "sets", "group", "groups"}:
        return "group"
    known = sorted(found & _PEOPLE - _NO_NOUNS)
    singular = [noun for noun in sorted(_PEOPLE) if plural(noun) in known]
    return next(iter(singular or known), "group")


class Groups:
    def __init__(self) -> None:
        self.members: dict[str, Members] = {}
        """For each header, each group's variables. "Student" and "Student ID" share theirs."""
        self.sitters: Counter[str] = Counter()
        """For each variable, the students who sit it."""
        self._kinds: dict[frozenset[str] | str, Members] = {}
        self._repeats: list[str] = []

    def add(
        self, table: Table, header: str, groups: Mapping[str, Collection[str]], need_seats: bool
    ) -> list[tuple[str, ...]]:
        """Take in a table's groups, and return all the variables of each.

        One person may stand in several tables, unless each just numbers its own from 1.
        """
        kind = frozenset(word.removesuffix("s") for word in words.words(header) - _NAMING)
        if kind and kind <= words.SITTER - {"person"}:
            kind = frozenset(["student"])  # One table's candidates are another's students.
        known = self.members[header] = self._kinds.setdefault(kind or header, {})
        earlier = {group_key(name): name for name in known}
        are_people = kind & words.PERSON and not ("1" in earlier and "1" in map(group_key, groups))
        repeated, added = [], []
        for name, own in groups.items():
            before: tuple[str, ...] = ()
            if twin := earlier and earlier.get(group_key(name)):
                if are_people:
                    name, before = twin, known[twin]
                else:
                    if {*own} != {*known[twin]}:
                        repeated.append(name)
                    name = f"{name} ({table.name})"
                    while name in known:
                        name += "'"
            known[name] = tuple(dict.fromkeys((*before, *sorted(own))))
            if need_seats:
                self.sitters.update(known[name][len(before) :])
            added.append(known[name])
        self._repeats += [
            f"{table.place()}: {quote(name)} is also in an earlier table, and the two count "
            "as separate groups. If they are one, put their rows in one table."
            for name in repeated[:1]
        ]
        return added

    def kinds(self) -> dict[str, str]:
        """Return what the people under each header are called, such as Student."""
        names: dict[int, str] = {}
        for header, members in self.members.items():
            name = noun_of(header).capitalize()
            if name == "Group" or name in names.values():
                name = header
            names.setdefault(id(members), name)
        return {header: names[id(members)] for header, members in self.members.items()}

    def people(self) -> People:
        return {kind: self.members[header] for header, kind in self.kinds().items()}

    def warnings(self) -> Iterator[str]:
        """Two groups that should be one would lose the clashes between them."""
        yield from self._repeats
        for known in self._kinds.values():
            if pair := first_pair(known, loosely):
                yield (
                    f"{quote(pair[0])} and {quote(pair[1])} are two groups. "
                    "If they are one, spell them alike."
                )
