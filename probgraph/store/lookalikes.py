"""Finding the stored network of which some files may be the next version."""

from collections import Counter
from collections.abc import Collection

from sqlalchemy import Connection, select

from probgraph.store import schema, versions
from probgraph.store.schema import networks

# A sample of the events tells as well as all, and fits in one statement.
_MOST_EVENTS = 500


def likeliest(
    connection: Connection, events: Collection[str], files: Collection[str]
) -> str | None:
    """It shares half of its events and of theirs. Files with no events go by their names alone."""
    query = select(networks.c.name, networks.c.variable_count).where(versions.is_newest())
    query = query.order_by(networks.c.id.desc())
    if not events:
        named = query.add_columns(schema.files.c.name.label("file")).join(schema.files).distinct()
        rows = connection.execute(named.order_by(None).where(schema.files.c.name.in_(files)))
        counts = Counter(row.name for row in rows)
        return next((name for name, count in counts.items() if count == len(files)), None)
    sample = list(events)[:: len(events) // _MOST_EVENTS + 1]
    having = query.join(schema.variables).where(schema.variables.c.name.in_(sample))
    for (name, size), count in Counter(map(tuple, connection.execute(having))).most_common():
        if 2 * count * len(events) / len(sample) >= max(size, len(events)):
            return str(name)
    return None
