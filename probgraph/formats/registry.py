"""One record for each format. Options, help texts, folders and exports follow from it.

The code is named and not imported, so that listing the formats loads none of it.
"""

from dataclasses import dataclass

from probgraph.feedback import listed


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]
    """Those of the files to read in a folder or an archive."""
    recognise: str | None = None
    """Takes a `Document`, and tells whether it is in this format."""
    read: str | None = None
    """Takes a `Document` and the `ReadOptions`, and returns a network."""
    write: str | None = None
    """Takes a network and a path."""
    written_as: tuple[str, ...] = ()
    keeps_left_out: bool = False
    keeps_non_binary: bool = False
    """It writes those that it can say, and refuses the others itself."""
    keeps_extras: bool = False
    """It writes lengths, rooms and preferences."""
    takes_results: bool = False
    """`write` also takes a result, and whether to write the micro-structure."""
    is_a_programme: bool = False
    """It is a published plan, and takes the option `rooms`."""


_HERE = "probgraph.formats"
# The first to recognise a file reads it. A table comes first, since its title can be any text.
FORMATS = {
    one.name: one
    for one in (
        # In a folder, a calendar is more likely an answer than a model. So it has no extension.
        Format(
            "ics",
            (),
            f"{_HERE}.programmes.calendars:is_calendar",
            f"{_HERE}.programmes.reading:read_calendar",
            is_a_programme=True,
        ),
        Format("itc2007", (".exam",), f"{_HERE}.itc2007:is_exam", f"{_HERE}.itc2007:read_exam"),
        Format(
            "curtois-qu", (), f"{_HERE}.curtois_qu:is_roster", f"{_HERE}.curtois_qu:read_roster"
        ),
        Format(
            "csv",
            (".csv",),
            f"{_HERE}.tables.edge_table:is_edge_table",
            f"{_HERE}.tables.edge_table:read_edge_table",
            f"{_HERE}.tables.edge_table:write_edge_table",
            written_as=(".csv",),
        ),
        Format("tsv", (".tsv",), read=f"{_HERE}.tables.edge_table:read_edge_table"),
        Format(
            "sheets",
            (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
            f"{_HERE}.tables.model:is_model",
            f"{_HERE}.tables.model:read_model",
            f"{_HERE}.tables.workbook_writer:write_workbook",
            written_as=(".xlsx",),
            keeps_non_binary=True,
        ),
        Format(
            "frab",
            (),
            f"{_HERE}.programmes.frab:is_frab",
            f"{_HERE}.programmes.reading:read_frab",
            is_a_programme=True,
        ),
        Format(
            "sessionize",
            (),
            f"{_HERE}.programmes.sessionize:is_sessionize",
            f"{_HERE}.programmes.reading:read_sessionize",
            is_a_programme=True,
        ),
        Format(
            "xcsp2",
            (".xcsp", ".xcsp2"),
            f"{_HERE}.xcsp.version2:is_xcsp2",
            f"{_HERE}.xcsp.version2:read_xcsp2",
        ),
        Format(
            "xcsp3",
            (".xml", ".xcsp3"),
            f"{_HERE}.xcsp.version3.reader:is_xcsp3",
            f"{_HERE}.xcsp.version3.reader:read_xcsp3",
            f"{_HERE}.xcsp.version3.writer:write_xcsp3",
            written_as=(".xml", ".xcsp3"),
            keeps_non_binary=True,
        ),
        Format(
            "json",
            (".json",),
            f"{_HERE}.json_network:is_json",
            f"{_HERE}.json_network:read_json",
            f"{_HERE}.json_network:write_json",
            written_as=(".json",),
            keeps_left_out=True,
            keeps_extras=True,
            keeps_non_binary=True,
        ),
        Format(
            "dimacs",
            (".col", ".dimacs"),
            f"{_HERE}.dimacs:is_dimacs",
            f"{_HERE}.dimacs:read_dimacs",
        ),
        Format(
            "graphml",
            (),
            write=f"{_HERE}.graphml:write_graphml",
            written_as=(".graphml",),
            takes_results=True,
        ),
    )
}
READABLE = {name: one for name, one in FORMATS.items() if one.read}
WRITABLE = {extension: one for one in FORMATS.values() for extension in one.written_as}
READABLE_NAMES = listed(READABLE, len(READABLE), "or")
WRITABLE_EXTENSIONS = listed(WRITABLE, len(WRITABLE), "or")
