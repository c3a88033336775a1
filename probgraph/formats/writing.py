"""Writing a network in the format that a file's extension names."""

from pathlib import Path

from probgraph.errors import UsageError
from probgraph.feedback import note, progress
from probgraph.files import atomic_path
from probgraph.formats.graphml import write_graphml
from probgraph.formats.json_network import write_json
from probgraph.formats.tables.edge_table import write_edge_table
from probgraph.formats.xcsp.version3.writer import write_xcsp3
from probgraph.model.network import Network
from probgraph.results.result import Result

_WRITERS = {
    ".xml": write_xcsp3,
    ".xcsp3": write_xcsp3,
    ".json": write_json,
    ".csv": write_edge_table,
}


def write_network(network: Network, path: Path, result: Result | None, micro: bool) -> None:
    extension = path.suffix.lower()
    if extension != ".graphml":
        if extension not in _WRITERS:
            raise UsageError(f"{path} must end in .xml (XCSP3), .json, .csv or .graphml.")
        if result is not None or micro:
            raise UsageError("a run's results and the micro-structure go to .graphml only.")
    with atomic_path(path) as draft, progress(f"Writing {path.name}"):
        if extension == ".graphml":
            write_graphml(network, result, micro, draft)
        else:
            with draft.open("w", encoding="utf-8", newline="") as out:
                _WRITERS[extension](network, out)
    if network.left_out and extension != ".json":
        note(f"{path} does not record that the import left constraints out. JSON does.")
