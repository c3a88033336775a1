"""What a valid plan seems to answer for, and no rule looks at."""

from collections.abc import Iterable

from probgraph.formats.tables import words
from probgraph.model.reading import DOMAINS, PLAN, Reading


def unchecked_columns(reading: Reading, with_own_plan: bool = True) -> list[str]:
    """Name the rooms and lengths that no rule uses, and each column or table that is in doubt."""
    kinds = (DOMAINS, PLAN) if with_own_plan else (DOMAINS,)
    names = about_rooms_or_lengths(
        column["header"]
        for table in reading.tables
        if table["kind"] in kinds
        for column in table["columns"]
        if column["role"] in (None, "attribute")
    )
    for table in reading.tables:
        doubted = (column for column in table["columns"] if column.get("is_doubted"))
        names += [column["header"] or f"column {column['letter']}" for column in doubted]
        if table.get("is_doubted"):
            names.append(table["table"])
    return list(dict.fromkeys(names))


def about_rooms_or_lengths(headers: Iterable[str]) -> list[str]:
    vocabulary = words.ROOM | words.LENGTH
    return [header for header in dict.fromkeys(headers) if words.words(header) & vocabulary]
