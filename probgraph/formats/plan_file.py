"""Reading a plan from any table, from JSON or from a calendar."""

import re
from collections.abc import Mapping
from dataclasses import replace

from probgraph.errors import InputError, located
from probgraph.formats import itc2007
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON
from probgraph.formats.programmes import calendars
from probgraph.formats.programmes import plans as programme_plans
from probgraph.formats.tables.plan_tables import plan_in_tables
from probgraph.model.network import Network
from probgraph.model.plans import with_their_rooms
from probgraph.model.situation.sick_cells import plan_in
from probgraph.model.situation.situation import Plan


def read_plan(file: sources.Readable, network: Network, encoding: str | None) -> Plan:
    source = sources.one(file)
    with located(source.label):
        document = Document(source.label, source.load(), encoding)
        if calendars.is_calendar(document):
            return programme_plans.plan_of(calendars.programme_of(document), network)
        if not document.is_workbook and STARTS_AS_JSON.match(document.text):
            plan = plan_in(_mapping(document.json, network), network)
            absent = isinstance(document.json, dict) and document.json.get("absent")
            return replace(plan, absent=absent) if isinstance(absent, dict) else plan
        if not document.is_workbook and _is_a_sln_file(document, network):
            return plan_in(itc2007.read_solution(document.text, network), network)
        return plan_in_tables(document, network)


def _is_a_sln_file(document: Document, network: Network) -> bool:
    """A plan of numbers with no header looks the same, so only the file's name tells."""
    is_named = re.search(r"\.(sln|sol)(\.\w+)?$", document.label, re.IGNORECASE)
    return bool(is_named and network.extras.rooms) and itc2007.is_solution(document.text)


def _mapping(found: object, network: Network) -> Mapping[object, object]:
    if isinstance(found, dict) and "solution" in found and "solution" not in network.domains:
        found = found["solution"] and with_their_rooms(found)
    if isinstance(found, dict) and "plan" in found and "plan" not in network.domains:
        found = found["plan"]
    if isinstance(found, list) and all(
        isinstance(one, dict) and {"variable", "value"} <= {*one} for one in found
    ):
        return {str(one["variable"]): (one["value"], one.get("room")) for one in found}
    if not isinstance(found, dict):
        raise InputError("a plan in JSON is an object that gives each variable its value.")
    return found
