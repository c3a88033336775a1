"""People's names and addresses. They are no rules, and are kept for what is handed out."""

from collections.abc import Iterable, Mapping, Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.building.groups import group_key
from probgraph.formats.tables.cells.table import Table
from probgraph.model.network import Network
from probgraph.model.reading import Contacts

_ADDRESS = frozenset(("email", "mail", "phone", "telephone", "tel", "mobile", "address"))
_NAME = frozenset(("name", "names", "surname", "forename", "firstname", "lastname"))
_BESIDE_A_NAME = frozenset(("first", "last", "full", "given", "family", "preferred"))


def contacts_in(
    tables: Iterable[Table], network: Network, of_events: Iterable[Table]
) -> tuple[Contacts, dict[Table, list[str]]]:
    """Return what the tables say of people, and the headers that each table gave.

    A wrong address is worse than none. So a table counts only if one column alone names people, and
    a person has no entry under a header where two rows disagree.
    """
    contacts: Contacts = {}
    headers, of_events = {}, list(of_events)
    for table in tables:
        columns = [at for at in table.columns if _is_a_contact(table, at, table in of_events)]
        keys = _columns_of_people(table, network) if columns else []
        if len(keys) != 1:
            continue
        ((key, kind, people),) = keys
        columns = [at for at in columns if at != key and table.cells(at)]
        if columns:
            _gather(table, key, columns, people, contacts.setdefault(kind, {}))
            headers[table] = [table.header.text(at) for at in columns]
    return contacts, headers


def _is_a_contact(table: Table, column: int, lists_events: bool) -> bool:
    """Among events, "Name" and "Address" are those of the event or its venue."""
    said = words.words(table.header.cell(column))
    if lists_events:
        return bool(said & _ADDRESS - {"address"})
    is_a_name = bool(said & _NAME) and said <= _NAME | _BESIDE_A_NAME | words.PERSON
    return is_a_name or bool(said & _ADDRESS)


def _columns_of_people(table: Table, network: Network) -> list[tuple[int, str, dict[str, str]]]:
    """Return each column that mostly names people, with their kind and their names by key."""
    roster, found = network.schedule.roster, []
    kinds: Mapping[str, Iterable[str]] = network.extras.people
    if roster:
        kinds = {roster.person_header: roster.people}
    for kind, members in kinds.items():
        people = {group_key(person): person for person in members}
        for at in table.columns:
            cells, said = table.cells(at), words.words(table.header.cell(at))
            # Small numbers match by chance, so their header must speak of such people.
            is_vague = all(cell.isdigit() and len(cell) < 4 for cell in cells)
            if is_vague and not said & words.words(kind):
                continue
            known = sum(group_key(cell) in people for cell in cells)
            if known and 2 * known >= min(len(cells), len(people)):
                found.append((at, kind, people))
    return found


def _gather(
    table: Table,
    key: int,
    columns: Sequence[int],
    people: Mapping[str, str],
    contacts: dict[str, dict[str, str]],
) -> None:
    for at in columns:
        texts: dict[str, set[str]] = {}
        for row in table.rows:
            person = people.get(group_key(row.cell(key)))
            if person is not None and row.cell(at):
                texts.setdefault(person, set()).add(row.text(at))
        header = table.header.text(at)
        for person, (text, *others) in texts.items():
            if not others:
                contacts.setdefault(person, {}).setdefault(header, text)
