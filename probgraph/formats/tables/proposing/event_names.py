"""Which column says what each event is, and what tells apart those that it leaves alike."""

from collections.abc import Sequence, Set

from probgraph.formats.tables import words
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import BY_ENTRIES, BY_HEADER, Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.model.reading import ENTRIES, HEADER, SHAPE

_NO_NAMES = (*MOMENTS, Form.MARKS, Form.DURATIONS, Form.LINKS, Form.RULES)


def name_column_of(draft: Draft, known: Known) -> Column | None:
    """Return the column that is likeliest to say what each row is about."""
    layout = draft.layout
    if chosen := layout.called("variable", "title"):
        return chosen[0]
    free = [column for column in draft.open_columns if column.role is None]
    free = [column for column in free if column.all_names] or free[:1]
    return max(free, key=lambda column: _name_score(column, known, draft), default=None)


def _name_score(column: Column, known: Known, draft: Draft) -> float:
    """Add up what says that a column names the events: its header, other tables, and its form."""
    is_headed = column.says(words.VARIABLE | words.CODE | words.TITLE)
    score = _header_score(column, draft)
    is_the_only = not any(other.says(words.EVENT) for other in draft.free if other is not column)
    if not is_referred_to(column, known.tied | known.listed):
        if column.form is Form.TEXT and not column.is_about(words.WHO | words.ROOM):
            score += known.share_elsewhere(column) / 2
    elif not column.has_numbers or known.is_key(column):
        score += 2 * BY_ENTRIES
    elif is_headed or (is_the_only and column.is_unique):
        score += 1.5  # Numbers match other numbers by chance.
    if column.is_unique and column.is_filled and not column.has_lists:
        score += 1.5 if is_headed else 0.1
    if column.form is Form.TEXT:
        score += 0.5
    elif column.form in _NO_NAMES or not column.cells:
        score -= 2
    return score


def _header_score(column: Column, draft: Draft) -> float:
    is_first = column is draft.layout.columns[0]
    is_an_amount = column.has_numbers and column.says(words.AMOUNT - words.CODE | words.SEATS)
    if is_an_amount or words.is_bound(column.header):
        return -2 * BY_HEADER
    if column.says(words.ALLOWED | words.FORBIDDEN) and not is_first:
        return -2 * BY_HEADER
    if column.is_about(words.EVENT):
        # Of "id" and "name" in a table of courses, the name.
        return BY_HEADER + 1 + (0.1 if words.words(column.header) & words.VARIABLE else 0)
    if column.is_about(words.TITLE):
        return BY_HEADER + 0.5
    if column.is_about(words.VAGUE):
        return BY_HEADER
    if column.is_about(words.SITTER) and column.is_unique and not column.has_lists:
        return 1  # Each student has a defence.
    if column.says({"topic"}) or column.is_about(words.CODE):
        return 0.25
    if holds_staff_to_choose(column, draft):
        return -BY_HEADER
    if column.is_about(words.WHO | words.ROOM | words.STAFF):
        return -1 - column.has_lists
    if any(holds_staff_to_choose(other, draft) for other in draft.free):
        return 1 if column.is_about(words.SLOT) else 0
    is_another_thing = column.says(
        words.VALUE | words.WHEN | words.REMARK | words.SIZE | words.TYPE
    )
    return -2 if is_another_thing else 0


def holds_staff_to_choose(column: Column, draft: Draft) -> bool:
    """Tell whether it says who may take each shift."""
    is_later = column is not draft.layout.columns[0]
    return column.says(words.STAFF) and not column.has_numbers and (is_later or column.has_lists)


def is_referred_to(column: Column, names: Set[str]) -> bool:
    return column.share(names) >= 0.5 or (
        bool(names) and 2 * len(names & column.names) > len(names)
    )


def evidence_of(name: Column, known: Known) -> str:
    if name.says(words.VARIABLE | words.TITLE | words.STAFF | words.PERSON):
        return HEADER
    return ENTRIES if is_referred_to(name, known.tied) or known.is_key(name) else SHAPE


def are_fixtures(people: Sequence[Column]) -> bool:
    return sum(column.says(words.SIDES) for column in people) == 2


def are_titles(draft: Draft, name: Column | None, people: Sequence[Column]) -> bool:
    """Tell whether it has a title and people in each row, and no slots."""
    if any(
        column.says(words.VALUE | words.ALLOWED | words.WHEN | words.SLOT) for column in draft.free
    ):
        return False
    if len(draft.chosen("group")) > 1 and (
        name is None or not (name.role or name.says(words.VARIABLE))
    ):
        return True
    is_a_title = (
        name is not None and name.is_about(words.TITLE) and 2 * len(name.cells) > name.row_count
    )
    return bool(people) and is_a_title


def take_name_of_each_row(
    draft: Draft, known: Known, name: Column | None, people: Sequence[Column]
) -> bool:
    """Where no column names each row, its subject does, with as many people as tell it apart."""
    subject = _subject(draft, known, name, people)
    is_a_name = subject is not None and subject.is_unique and subject.is_filled
    if subject is not None and is_a_name and not draft.has("times") and subject.role != "title":
        draft.take("name", [subject], evidence_of(subject, known), 1)
        return True
    naming = []
    if subject is not None:
        subject = subject if subject.role else _most_telling(draft, subject)
        draft.take("title", [subject], evidence_of(subject, known), 1)
        naming = [subject]
    elif are_fixtures(people):
        naming = [column for column in people if column.says(words.SIDES)]
    for column in sorted(people, key=lambda column: column.says(words.PERSON)):
        is_told_apart = naming and (
            draft.layout.is_unique(*naming) or (subject is None and are_fixtures(people))
        )
        if not is_told_apart and column not in naming:
            naming.append(column)
    draft.fields["title"] = [(column,) for column in naming]
    draft.score += BY_HEADER if subject is None else 0
    return bool(naming)


def _subject(
    draft: Draft, known: Known, name: Column | None, people: Sequence[Column]
) -> Column | None:
    """Return the column that says what each event is, if one does."""
    if name is not None and (name.role or name.is_unique or name not in people):
        is_headed = name.says(words.VARIABLE | words.TITLE | {"topic"})
        if name.role or is_headed or is_referred_to(name, known.tied):
            return name
    if are_fixtures(people) or len(draft.chosen("group")) > 1:
        return None
    others = words.KNOWN - words.CODE | words.WHO | words.PLACE | words.TYPE | words.WHEN
    texts = [
        column for column in draft.free if column.form is Form.TEXT and not column.says(others)
    ]
    widest = max(texts, key=lambda c: (c.is_filled, len(c.cells), _width(c)), default=None)
    if widest is not None and people and 2 * len(widest.cells) <= widest.row_count:
        return None
    return widest


def _width(column: Column) -> int:
    return sum(map(len, column.sample))


def _most_telling(draft: Draft, name: Column) -> Column:
    """Of several headers such as "Exam" and "Module", prefer words to codes, and many to few."""
    if not name.is_about(words.EVENT):
        alike = [c for c in draft.free if c.is_about(words.EVENT) and not c.has_numbers]
        return alike[0] if alike and not name.is_about(words.TITLE) else name
    alike = [c for c in draft.free if c.is_about(words.EVENT) and not c.has_numbers] or [name]
    most = max(len(column.cells) for column in alike)
    return next(column for column in alike if 5 * len(column.cells) >= 4 * most)
