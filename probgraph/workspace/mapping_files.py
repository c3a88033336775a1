"""Writing the mapping of some tables to a file, or its draft where they are refused."""

from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from probgraph.errors import InputError, UsageError
from probgraph.feedback import current_listener, note
from probgraph.files import atomic_path, check_writable
from probgraph.formats.input.sources import Source
from probgraph.formats.options import ReadOptions
from probgraph.formats.reading import proposed_reading, read_source
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike, as_path
from probgraph.model.network import Network


def read_and_save_mapping(source: Source, options: ReadOptions, path: PathLike | None) -> Network:
    """With no `path`, a draft is written only for someone at a terminal, and over no other file."""
    target = mapping_target(path)
    try:
        network = read_source(source, options)
    except UsageError:
        raise
    except InputError as error:
        if target is not None or current_listener().can_ask:
            _save_draft(source, options, target, error)
        raise
    if target is not None:
        write_mapping(target, network, source.label)
    return network


def write_mapping(target: Path, network: Network, label: str) -> None:
    if not network.reading.mapping:
        raise UsageError(f"{label} has no tables, and so needs no mapping.")
    _write(target, network.reading.mapping)
    note(f"The mapping is in {target}.")


def mapping_target(path: PathLike | None) -> Path | None:
    """A slip in the command must not write over one of the planner's own tables."""
    if path is None:
        return None
    target = Path(as_path("save_mapping", path))
    if target.exists() and target.suffix.casefold() != ".toml":
        raise UsageError(f"{target} exists, and is no mapping. Choose a name that ends in .toml.")
    check_writable(target)
    return target


def _save_draft(
    source: Source, options: ReadOptions, target: Path | None, error: InputError
) -> None:
    is_her_own = target is None and options.mapping is not None
    draft = "" if is_her_own else proposed_reading(source, options, error.cause).mapping
    if not draft:
        return
    if target is None:
        names = chain([source.name], (f"{source.name}-{number}" for number in count(2)))
        paths = (Path(f"{name}.toml") for name in names)
        target = next(path for path in paths if not path.exists() or _holds(path, draft))
    with suppress(InputError):  # The refusal says more than a folder that cannot be written to.
        _write(target, draft)
        hint = Hint("Correct it, and then add {}.", Option("mapping", str(target)))
        note(f"A draft of the mapping is in {target}, with what it lacks at its top.", hint)


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode()


def _write(target: Path, text: str) -> None:
    with atomic_path(target) as path:
        path.write_bytes(text.encode())
