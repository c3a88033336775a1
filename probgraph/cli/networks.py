"""Commands for networks."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated

from typer import Argument, Exit, Option

from probgraph.cli import options as o
from probgraph.cli.output import Record, print_listing, print_object, say
from probgraph.cli.reading import Reading, expanded, has_tables, reads
from probgraph.cli.terminal import Terminal, advise, complain
from probgraph.doubts import advice_of
from probgraph.errors import UsageError, quote
from probgraph.feedback import counted, note
from probgraph.hints import with_hint

_HEADINGS = {
    "network": "network",
    "variable_count": "variables",
    "value_count": "values",
    "constraint_count": "constraints",
    "support_edge_count": "support edges",
    "ac_value_count": "after AC",
}


@reads
def import_(
    files: Annotated[
        list[str] | None,
        Argument(metavar="FILE...", help="Files, folders, zip archives, or - for standard input."),
    ] = None,
    name: Annotated[
        str | None, Option("--name", metavar="NAME", help="Default: the file's name.")
    ] = None,
    save_mapping: Annotated[
        str | None,
        Option(metavar="FILE", help="Write the tables' mapping, or its draft if they are refused."),
    ] = None,
    update: Annotated[
        str | None,
        Option(metavar="NAME", help="Store its next version. The files that are not given stay."),
    ] = None,
    renamed: Annotated[
        list[str] | None, Option(metavar="OLD=NEW", help="In an update: an event's new name.")
    ] = None,
    force: Annotated[
        bool, Option("--force", help="Update with files that share almost nothing with the last.")
    ] = False,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Store networks from files, or the next version of one."""
    if update is not None and name not in (None, update):
        raise UsageError("an update keeps its name. Leave out --name.")
    if update is not None:
        with o.workspace(db) as workspace:
            found = workspace.update(
                update,
                expanded(files),
                renamed=renamed or (),
                force=force,
                save_mapping=save_mapping,
                **reading,
            )
        _print_update(found, output)
        return
    if renamed or force:
        raise UsageError("--renamed and --force go only with --update.")
    if not (files or has_tables(reading)):
        raise UsageError("name a file to import.")
    imported, failed = [], False
    with o.workspace(db) as workspace:
        for outcome in workspace.import_files(
            expanded(files),
            name=name,
            save_mapping=save_mapping,
            **reading,
        ):
            if isinstance(outcome, Exception):
                complain(outcome)
                failed = True
                continue
            imported.append(outcome)
            if not outcome["is_new"]:
                note(f"{outcome['network']} is already stored, with the same content.")
    if imported:
        _print_networks(imported, output)
    if failed:
        raise Exit(1)


def networks(db: o.Db = None, output: o.Output = o.Format.table) -> None:
    """List the stored networks."""
    with o.workspace(db) as workspace:
        _print_networks(workspace.networks(), output)


def info(network: o.NetworkName, db: o.Db = None, output: o.Output = o.Format.table) -> None:
    """Describe a network."""
    with o.workspace(db) as workspace:
        _print_info(workspace.info(network), output)


def derive(
    network: o.NetworkName,
    name: Annotated[str, Argument(metavar="NAME", help="The name of the new network.")],
    drop: Annotated[
        list[str] | None,
        Option(metavar="VARIABLE=V,V", help="Remove these values or ranges, from a pattern."),
    ] = None,
    enforce_ac: Annotated[
        bool, Option("--enforce-ac", help="Then remove the values that lack support.")
    ] = False,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Store a copy of a network without some values."""
    dropped: dict[str, list[str]] = defaultdict(list)
    for entry in drop or ():
        pattern, _, values = entry.partition("=")
        if not pattern.strip() or not values.strip():
            raise UsageError(f"{quote(entry)} does not name values: write VARIABLE=V,V.")
        dropped[pattern.strip()].append(values.strip())
    with o.workspace(db) as workspace:
        _print_info(workspace.derive(network, name, drop=dropped, enforce_ac=enforce_ac), output)


def _print_update(found: Record, output: o.Format) -> None:
    """As JSON it is a list of one, like any import."""
    if output is not o.Format.table:
        print_listing(output, [found], _HEADINGS)
        return
    say(found["text"])
    if found["needs_repair"]:
        advise("To mend it, use {}.", "repair", found["network"], use=True)


def _print_networks(records: Sequence[Record], output: o.Format) -> None:
    headings = dict(_HEADINGS)
    if any(record["non_binary_count"] for record in records):
        headings["non_binary_count"] = "non-binary"
    if any(record["version"] > 1 for record in records):
        headings["version"] = "version"
    print_listing(output, records, headings)


def _print_info(record: Record, output: o.Format) -> None:
    if output is not o.Format.table:
        print_object(output, record)
        return
    facts = {
        "network": record["network"],
        "variables": f"{record['variable_count']:,}",
        "values": f"{record['value_count']:,}",
        "arc-consistent values": f"{record['ac_value_count']:,}",
        "constraints": f"{record['constraint_count']:,}",
        "non-binary constraints": f"{record['non_binary_count']:,}",
        "support edges": f"{record['support_edge_count']:,}",
        "runs and sweeps": f"{record['run_count']:,} and {record['sweep_count']:,}",
        "source": record["source"],
        "stored": record["created_at"],
    }
    if record["version"] > 1:
        facts["version"] = str(record["version"])
    for name, fact in facts.items():
        say(f"{name:<24}{fact}")
    for entry in record["left_out"]:
        where = f", from line {entry['first_line']}" if entry["first_line"] else ""
        say(f"{'left out':<24}{counted(entry['count'], entry['kind'] + ' constraint')}{where}")

    if record["understood"]:
        say()
        say(" ".join(record["understood"]))
    for table in record["reading"]:
        say()
        say(f"{table['table']}: {table['summary']}")
    for doubt in record["doubts"]:
        say()
        say(f"Warning: {with_hint(doubt['text'], advice_of(doubt), Terminal.terms)}")
