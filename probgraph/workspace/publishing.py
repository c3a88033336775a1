"""Writing the plan of an answer to a file."""

import os
from pathlib import Path
from typing import cast

from probgraph.feedback import note
from probgraph.formats.publication import Publication
from probgraph.model.arguments import as_path
from probgraph.model.network import Network
from probgraph.report.repairs import changes_of, reasons_of
from probgraph.results.plans import Repair, Sturdiest
from probgraph.results.verdict import Verdict


def output_path(
    output: str | os.PathLike[str] | None, network: Network | None = None
) -> Path | None:
    """Check it before the work is done."""
    if output is None:
        return None
    from probgraph.formats.plan_writer import check_output

    check_output(path := Path(as_path("output", output)), network)
    return path


def publication_of(found: Verdict | Repair | Sturdiest, network: Network) -> Publication:
    plan, seating = found["solution"] or {}, found.get("seats") or {}
    contacts = network.reading.contacts
    if "moves" not in found:
        changes = cast("Sturdiest", found).get("changes")
        return Publication(network, plan, seating, changes, contacts=contacts)
    repair = cast("Repair", found)
    left_out = [name for name in repair.get("unplaced", ()) if name in network.domains]
    changes, reasons = changes_of(repair), reasons_of(repair)
    return Publication(network, plan, seating, changes, reasons, left_out, contacts=contacts)


def write(path: Path | None, found: Verdict | Repair | Sturdiest, network: Network) -> None:
    if path and found["solution"] is None:
        note(f"There is no {network.nouns.solution} to write to {path}.")
    elif path:
        from probgraph.formats.plan_writer import write_plan

        write_plan(path, publication_of(found, network))
