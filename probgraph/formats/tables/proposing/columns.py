"""What a column is: first by its entries, and then by its header."""

import re
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import chain, islice

from probgraph.formats.tables import words
from probgraph.formats.tables.building.comparisons import rule_name
from probgraph.formats.tables.cells import clocks, lists
from probgraph.formats.tables.cells.csv_text import column_name
from probgraph.formats.tables.cells.table import AMOUNT, Table, folded
from probgraph.model.schedule.moments import moments_of

_SAMPLE = 200
_LINK = re.compile(r"https?://|www\.|\S+@\S+\.\w+$", re.IGNORECASE)
_DURATION = re.compile(r"\d+([.,]\d+)? ?(m|mins?|minutes?|h|hrs?|hours?)( ?\d+ ?(m|mins?)?)?", re.I)
_ANY_SEPARATOR = re.compile(r"\s*[;,|\n]\s*|\.\.|(?<=\d) (?=\d)")
_DATE_BEFORE_A_TIME = re.compile(r"(\d[-/.]\d+) (?=\d\d?:\d\d)")
_SPACED_CODES = re.compile(r"[^\s\d,;]*\d[^\s,;]*(?: +[^\s\d,;]*\d[^\s,;]*)+")
_WORD = re.compile(r"\w+")
_TIME_WORDS = frozenset(("time", "start", "starts", "begin", "from", "end", "ends", "to", "until"))


class Form(Enum):
    """What most of a column's entries are."""

    EMPTY = auto()
    MARKS = auto()
    NUMBERS = auto()
    INSTANTS = auto()
    DAYS = auto()
    CLOCKS = auto()
    DURATIONS = auto()
    RULES = auto()
    LINKS = auto()
    TEXT = auto()


MOMENTS = (Form.INSTANTS, Form.DAYS, Form.CLOCKS)


@dataclass(eq=False)
class Column:
    table: Table
    at: int
    header: str
    cells: Counter[str]
    """How often it has each text, without rows of totals and notes."""
    row_count: int
    role: str | None = None
    """The one that the user gave it."""
    is_made: bool = False
    """A step makes it, of a grid's headers or of its cells."""

    # Its header.

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset() if self.is_made else words.words(self.table.heading(self.at))

    @cached_property
    def noun(self) -> str:
        """What its header is about: an "Exam room" is a room, and a "Room code" is one too."""
        return "" if self.is_made else words.main_noun(self.table.heading(self.at))

    def says(self, vocabulary: Set[str]) -> bool:
        return not self.words.isdisjoint(vocabulary)

    def is_about(self, vocabulary: Set[str]) -> bool:
        return self.noun in vocabulary

    def is_called(self, role: str) -> bool:
        """Tell whether it has a role by choice, or else by the very name of its header."""
        if self.role is not None:
            return self.role == role
        return not self.is_made and column_name(self.header).replace("_", " ") == role

    @property
    def title(self) -> str:
        return "the cells" if self.is_made else self.table.title(self.at)

    @property
    def place(self) -> str:
        return self.table.place(None, None if self.is_made else self.at)

    def as_a(self, role: str) -> tuple[str, int]:
        return role, self.at

    # Its entries.

    @cached_property
    def sample(self) -> list[str]:
        """Some of its different cells, whatever the order of the rows."""
        cells = sorted(self.cells)
        return cells[:: len(cells) // _SAMPLE + 1]

    @cached_property
    def form(self) -> Form:
        if not self.cells:
            return Form.EMPTY
        if self.has_marks and not self.are_digits:
            return Form.MARKS
        known = [
            cell for cell in self.sample if cell.casefold() not in words.UNKNOWN
        ] or self.sample
        forms = Counter(map(self._form_of, known))
        moments = {form: forms[form] for form in MOMENTS}
        if 2 * sum(moments.values()) > len(known):
            return max(moments, key=moments.__getitem__)
        form, count = forms.most_common(1)[0]
        return form if 2 * count > len(known) else Form.TEXT

    def _form_of(self, cell: str) -> Form:
        if AMOUNT.fullmatch(cell) and not self._has_dotted_times and not moments_of(cell):
            return Form.NUMBERS
        if _DURATION.fullmatch(cell) and not self._has_dotted_times:
            return Form.DURATIONS
        for moment in moments_of(clocks.respelled(cell))[:1]:
            if moment.has_day:
                return Form.INSTANTS if moment.time else Form.DAYS
            return Form.CLOCKS
        if _LINK.match(cell):
            return Form.LINKS
        return Form.TEXT if rule_name(cell.lstrip("'")) is None else Form.RULES

    @cached_property
    def _has_dotted_times(self) -> bool:
        """Only a header tells 9.30 or 0930 from a number."""
        if not self.says(_TIME_WORDS) or self.says(words.LENGTH | words.CODE | {"slot", "slots"}):
            return False
        are_times = all(moments_of(clocks.respelled(cell)) for cell in self.sample)
        are_small = all(cell.isdigit() and len(cell) < 4 for cell in self.sample)
        beside = (moment for cell in self.table.rows[0].cells for moment in moments_of(cell))
        is_dated = any(moment.has_day for moment in beside)
        have_a_sign = all(re.fullmatch(r"\d\d?h\d\d", cell) for cell in self.sample)
        return are_times and not are_small and (is_dated or have_a_sign)

    @cached_property
    def has_marks(self) -> bool:
        return all(cell.casefold() in words.YES | words.NO for cell in self.cells)

    @cached_property
    def has_numbers(self) -> bool:
        return self.form is Form.NUMBERS

    @cached_property
    def are_digits(self) -> bool:
        return all(map(str.isdigit, self.cells))

    @cached_property
    def is_unique(self) -> bool:
        """Whether no two rows have the same there, a blank included."""
        return len(self.cells) == self.cells.total() >= self.row_count - 1

    @property
    def is_filled(self) -> bool:
        return self.cells.total() == self.row_count

    @property
    def repeats(self) -> bool:
        return len(self.cells) < self.cells.total()

    @cached_property
    def has_lists(self) -> bool:
        """Whether some cells have several entries, of which some come again."""
        pieces: Counter[str] = Counter()
        for cell, count in islice(self.cells.items(), 10 * _SAMPLE):
            text = _DATE_BEFORE_A_TIME.sub(r"\1T", lists.without_date_commas(cell))
            pieces.update(dict.fromkeys(_ANY_SEPARATOR.split(text), count))
            pieces[""] -= count
        has_more = pieces.total() > 0
        del pieces[""]
        return has_more and (len(pieces) < pieces.total() or len(self.table.columns) == 2)

    @cached_property
    def names(self) -> set[str]:
        return set(map(folded, self.cells))

    @cached_property
    def all_names(self) -> set[str]:
        """Also those in rows that hold nothing else."""
        if self.is_made or self.table.cells(self.at) is self.cells:
            return self.names
        others = self.table.cells(self.at).keys() - self.cells.keys()
        return self.names | {
            folded(c) for c in others if not words.is_total(c) and not words.is_note(c)
        }

    @cached_property
    def entries(self) -> set[str]:
        """The folded entries of its lists, and its other cells."""
        found: set[str] = set()
        for cell in self.cells:
            if _SPACED_CODES.fullmatch(cell):
                found.update(map(folded, cell.split()))
            elif cell.isalnum():
                found.add(folded(cell))
            else:
                found.update(map(folded, lists.pieces(cell, lists.WITH_COMMAS)))
        return found

    def share(self, known: Set[str]) -> float:
        """Return the share of its different cells that are among some folded names."""
        return len(self.names & known) / max(len(self.names), 1) if known else 0

    def _may_name_any(self, known: Set[str]) -> bool:
        """Tell quickly whether its cells share any word with some folded names."""
        return not self._every_word.isdisjoint(chain(*map(_WORD.findall, known)))

    @cached_property
    def _every_word(self) -> set[str]:
        return set(_WORD.findall(folded(" ".join(self.sample))))

    def lists(self, known: Set[str]) -> bool:
        """Tell whether it has lists, and most of their entries are among some folded names."""
        if not known or (self.form is not Form.TEXT and self.are_digits):
            return False
        if self.names <= known or not self._may_name_any(known):
            return False
        cells = self.sample
        separator = lists.pattern_of(name_signs(self, known, has_one_row=True))
        entries = {folded(entry) for cell in cells for entry in lists.pieces(cell, separator)}
        return entries != set(map(folded, cells)) and 2 * len(entries & known) > len(entries)


_WEAK_SIGNS = ((",",), ("/", "+", "&", " and "), (" ",))


def name_signs(column: Column, known: Set[str], has_one_row: bool) -> list[str]:
    """Return the signs between the names in a column's cells.

    A comma or a space may be part of a name, so it takes evidence: the pieces are `known`, or are
    codes, or come again in other lists where each owner of a list `has_one_row`.
    """
    signs = list(lists.USUAL)
    cells = [cell for cell in column.cells if not cell.isalnum() and folded(cell) not in known]
    plain = [cell for cell in column.cells if cell.isalnum() and folded(cell) not in known]
    every_text = "\n".join(cells)
    for weak in _WEAK_SIGNS:
        if not any(sign.strip() in every_text for sign in weak) or not cells:
            continue
        usual, wider = lists.pattern_of(signs), lists.pattern_of([*signs, *weak])
        entries = [lists.pieces(cell, wider) for cell in cells]
        longer = [own for own in entries if own[1:]]
        before = Counter(chain(plain, *(lists.pieces(cell, usual) for cell in cells)))
        names = Counter(chain(plain, *entries))
        if not longer or names == before:
            continue
        if known:
            is_list = sum(folded(n) in known for n in names) > sum(
                folded(n) in known for n in before
            )
        elif all(re.fullmatch(r"\S*\d\S*", name) for name in names):
            is_list = weak == (",",) or has_one_row
        else:
            is_list = has_one_row and _are_lists(
                column, weak, names, longer, entries + [[]] * len(plain)
            )
        # Between commas, "Y1/A" is one class, and not the classes Y1 and A.
        is_a_suffix = weak != (",",) and any(len(own[-1]) == 1 for own in longer)
        has_other_lists = any(lists.pieces(cell, usual)[1:] for cell in cells)
        if is_list and (known or not (is_a_suffix and has_other_lists)):
            signs += [sign for sign in weak if any(sign in cell for cell in cells)]
    return signs


def _are_lists(
    column: Column,
    weak: tuple[str, ...],
    names: Counter[str],
    longer: Sequence[list[str]],
    every: Sequence[list[str]],
) -> bool:
    # In "Oak, Ann" and "Oak, Bo", no first piece is ever a last one.
    firsts, lasts = {own[0] for own in longer}, {own[-1] for own in longer}
    are_people = all(len(own) == 2 for own in every) and firsts.isdisjoint(lasts)
    recurs = max(names.values()) > 1
    if weak == (" ",):
        return min(names.values()) > 1 and is_plural(column)
    are_full_names = all(" " in name for own in longer for name in own)
    if are_full_names and column.says(words.WHO):
        return True
    if recurs:
        return is_plural(column) or not are_people
    return weak == (",",) and is_plural(column)


def is_plural(column: Column) -> bool:
    header = column.header.casefold()
    return header.endswith(("s", "(s)", " list")) or header in ("panel", "committee")


def people_signs(column: Column, has_one_row: bool) -> list[str]:
    """Return the signs between the people in a column's cells.

    With several rows for an event, "Oak, Ann" is more likely one name, so only codes and what
    comes again in other lists are split at a comma.
    """
    if has_one_row:
        return name_signs(column, frozenset(), has_one_row)
    cells = [cell for cell in column.cells if "," in cell]
    entries = [lists.pieces(cell, lists.WITH_COMMAS) for cell in cells]
    are_codes = all(re.fullmatch(r"\S*\d\S*", name) for own in entries for name in own)
    alone = {own[0] for own in entries if own} | column.cells.keys() - set(cells)
    are_lists = any(own[2:] or own[-1] in alone for own in entries if own[1:])
    if cells and (are_codes or (are_lists and is_plural(column))):
        return [*lists.USUAL, ","]
    return list(lists.USUAL)
