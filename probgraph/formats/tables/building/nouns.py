"""What the answers call a model's variables and values: what its own headers call them."""

from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import naming_columns
from probgraph.formats.tables.building.event_rows import has_made_names
from probgraph.formats.tables.building.relations import Relations, is_planned
from probgraph.formats.tables.mapping.fields import ATTENDANCE, DUTIES, EVENTS, PAIRS, RULES, SLOTS
from probgraph.model.nouns import Nouns
from probgraph.model.schedule.roster import DUTY

_SPEAKERS = frozenset(("speaker", "speakers", "presenter", "presenters"))


def nouns_of(relations: Relations) -> Nouns:
    if relations.of(DUTIES):
        return Nouns(DUTY, "shift")
    nouns = _in_the_headers(relations)
    is_timed = any(is_planned(events) or events.has("length") for events in relations.of(EVENTS))
    if nouns.variable == Nouns().variable and is_timed:
        return Nouns("event", "slot")
    return nouns


def _in_the_headers(relations: Relations) -> Nouns:
    variables = _header_of_variables(relations)
    for slots in relations.of(SLOTS):
        naming = naming_columns(slots)
        found = Nouns.from_headers(
            variables, f"{slots.table.header.text(naming[0])} {slots.table.name}"
        )
        return found._replace(value="slot") if naming[1:] else found
    for events in relations.of(EVENTS)[:1]:
        is_named = events.has("allowed") and not events.has("mark")
        return Nouns.from_headers(variables, events.label("allowed") if is_named else variables)
    return Nouns.from_headers(variables, "")


def _header_of_variables(relations: Relations) -> str:
    """Return the first header above the variables that says what they are."""
    headers = []
    for relation in [*relations.of(EVENTS), *relations.of(ATTENDANCE, RULES, PAIRS)]:
        columns = relation.columns("name", "event", "first")
        if relation.holds == EVENTS and has_made_names(relation):
            columns = relation.columns("title")
            said = words.words(relation.table.heading(columns[0]))
            if said & words.SIDES:
                return "match"
            if relation.has("times") or "subject" in said:
                return "lesson"
        header = relation.table.caption(columns[0])
        headers.append(" ".join([header, *sorted(words.words(header))]))
    telling = [header for header in headers if Nouns.from_headers(header, "") != Nouns()]
    beside = (cell for events in relations.of(EVENTS) for cell in events.table.header.cells)
    if not telling and any(words.words(cell) & _SPEAKERS for cell in beside):
        return "talk"
    return next(iter(telling or headers), "")


def about_values(relations: Relations) -> str:
    """Return the headers and titles that may name the unit of the values, such as MHz."""
    columns = []
    for events in relations.of(EVENTS):
        is_a_list = events.has("allowed") and not events.has("mark")
        columns += [(events.table, at) for at in events.columns("allowed" if is_a_list else "name")]
    columns += [(slots.table, at) for slots in relations.of(SLOTS) for at in naming_columns(slots)]
    headers = " ".join(table.header.text(at) for table, at in columns)
    titles = (
        line.first
        for table, _ in columns
        for line in table.sheet.lines[:3]
        if line.number < table.header.number
    )
    return headers if "hz" in headers.casefold() else " ".join([headers, *titles])
