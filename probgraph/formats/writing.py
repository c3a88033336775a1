"""Writing a network in the format that a file's extension names."""

from pathlib import Path
from pkgutil import resolve_name

from probgraph.errors import InputError, UsageError
from probgraph.feedback import counted, listed, note, progress
from probgraph.files import atomic_path
from probgraph.formats.registry import WRITABLE, WRITABLE_EXTENSIONS
from probgraph.model import limits
from probgraph.model.network import Network
from probgraph.model.schedule.preferences import Objective
from probgraph.results.result import Result


def write_network(network: Network, path: Path, result: Result | None, micro: bool) -> None:
    chosen = WRITABLE.get(path.suffix.lower())
    if chosen is None:
        raise UsageError(f"{path} must end in {WRITABLE_EXTENSIONS}.")
    if (result is not None or micro) and not chosen.takes_results:
        raise UsageError("a run's results and the micro-structure go to .graphml only.")
    if network.non_binary and not chosen.keeps_non_binary:
        lost = counted(len(network.non_binary), "non-binary constraint")
        raise InputError(f"{path} would lose {lost}. Export to .json, which keeps everything.")
    if not chosen.keeps_extras and not chosen.takes_results:
        _check_extras(network, path)
    more = (result, micro) if chosen.takes_results else ()
    with atomic_path(path) as draft, progress(f"Writing {path.name}"):
        resolve_name(str(chosen.write))(network, draft, *more)
    if chosen.read and (size := path.stat().st_size) > limits.FILE_BYTES.most:
        note(
            f"{path} has {size:,} bytes, and an import takes at most {limits.FILE_BYTES.most:,}. "
            "JSON and XCSP3 write each distinct relation only once."
        )
    if network.left_out and not chosen.keeps_left_out:
        note(f"{path} does not record that the import left constraints out. JSON does.")


def _check_extras(network: Network, path: Path) -> None:
    """Refuse to lose what restricts or prices a timetable, unless a release did write it so."""
    extras, lost = network.extras, []
    if extras.spans:
        lost.append("lengths")
    if extras.rooms and not extras.rooms.is_counted:
        lost.append("rooms")
    is_an_objective = all(isinstance(one, Objective) for one in extras.preferences)
    if extras.has_penalties and not (extras.preferences and is_an_objective):
        lost.append("preferences")
    if extras.reserves:
        lost.append("reserves")
    if lost:
        raise InputError(
            f"{path} would lose the {listed(lost)}. Export to .json, which keeps everything."
        )
    if extras.preferences:
        note(f"{path} does not have the objective. JSON does.")
    if extras.rooms:
        note(f"{path} has the rooms only as limits on each slot. JSON has them by name.")
