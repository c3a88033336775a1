"""The columns that a valid plan seems to answer for, and that no rule looks at."""

from collections.abc import Iterable

from probgraph.formats.tables import words
from probgraph.model.reading import DOMAINS, PLAN, Reading


def unchecked_columns(reading: Reading, with_own_plan: bool = True) -> list[str]:
    """Return the headers of the rooms and lengths beside the variables."""
    kinds = (DOMAINS, PLAN) if with_own_plan else (DOMAINS,)
    return about_rooms_or_lengths(
        column["header"]
        for table in reading.tables
        if table["kind"] in kinds
        for column in table["columns"]
        if column["role"] in (None, "attribute")
    )


def about_rooms_or_lengths(headers: Iterable[str]) -> list[str]:
    vocabulary = words.ROOM | words.LENGTH
    return [header for header in dict.fromkeys(headers) if words.words(header) & vocabulary]
