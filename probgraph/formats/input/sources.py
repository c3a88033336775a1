"""Finding the bytes to read: files, standard input, folders, zip archives and compression."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO, NamedTuple, Protocol

from probgraph.errors import InputError, UsageError, located, suggest
from probgraph.feedback import counted, listed, note
from probgraph.formats.input.frames import frame_as_csv
from probgraph.formats.registry import READABLE
from probgraph.model import limits
from probgraph.model.arguments import PathLike, as_path, one_or_many

STANDARD_INPUT = "-"
_COMPRESSED = r"(\.(lzma|xz|gz|bz2|zip|b))*$"
_EXTENSIONS = re.compile(r"(\.[a-z][a-z0-9]{0,6})?" + _COMPRESSED, re.IGNORECASE)
_KNOWN = (re.escape(extension) for one in READABLE.values() for extension in one.extensions)
_NETWORK_FILE = re.compile(f"({'|'.join(_KNOWN)}){_COMPRESSED}", re.IGNORECASE)
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_CODECS: list[tuple[re.Pattern[bytes], Callable[[io.BytesIO], Any]]] = [
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"BZh[1-9]"), bz2.open),
    # The older LZMA container has no signature, only its usual settings and a dictionary size.
    (re.compile(rb"\xfd7zXZ\x00|\x5d\x00"), lzma.open),
]
DAMAGE = (OSError, EOFError, ValueError, RuntimeError, lzma.LZMAError, zlib.error)
_MOST_LAYERS = 3


class Frame(Protocol):
    """A data frame of pandas or Polars."""

    @property
    def columns(self) -> Any: ...


Readable = PathLike | BinaryIO | Frame


class Source(NamedTuple):
    """One network's file."""

    label: str
    """Where it is, for messages."""
    load: Callable[[], bytes]
    """Returns its bytes, decompressed."""
    is_only_a_name: bool = False
    is_on_disk: bool = False

    @property
    def name(self) -> str:
        """The file's name without its extensions."""
        base = os.fsencode(Path(self.label).name).decode(errors="replace")
        return _EXTENSIONS.sub("", base, count=1) or base


def find(path: str | os.PathLike[str]) -> Iterator[Source]:
    """Yield the sources at a path. One that cannot be read fails when it is loaded."""
    if as_path("a file", path) == STANDARD_INPUT:
        yield from _unpacked("stdin", lambda: _capped(sys.stdin.buffer))
    elif os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        files = [file for file in sorted(Path(path).rglob("*")) if file.is_file()]
        names = [file.relative_to(path).as_posix() for file in files]
        wanted = _network_files(str(path), names, archives=True)
        if not wanted:
            yield _failing(str(path), InputError("this folder holds no network file."))
        for name in wanted:
            yield from find(Path(path, name))
    else:
        for source in _unpacked(str(path), partial(_file_bytes, Path(path))):
            yield source._replace(is_on_disk=source.label == str(path))


def looks_like_path(text: str) -> bool:
    return os.sep in text or bool(_NETWORK_FILE.search(text))


def one(file: Readable | Source) -> Source:
    """Return the only network at a path, or in an open file, whose name is never opened."""
    if isinstance(file, Source):
        return file
    if isinstance(file, io.TextIOBase):
        raise UsageError("open the file in binary mode, with 'rb', or give its path.")
    if hasattr(file, "columns"):
        return Source("table", partial(frame_as_csv, file))
    if hasattr(file, "read"):
        label = str(getattr(file, "name", "network"))
        found = _unpacked(label, partial(_capped, file))
    else:
        label, found = str(file), find(as_path("a file", file))
    first = next(found)
    if next(found, None):
        raise InputError(f"{label} holds several networks: import it, then name one of them.")
    return first


def every(files: Readable | Iterable[Readable]) -> list[Source]:
    """Return the sources of some paths, folders, open files and data frames."""
    is_one = hasattr(files, "columns") or hasattr(files, "read")
    found: list[Source] = []
    given: list[Any] = [files] if is_one else one_or_many(files)
    for file in given:
        found += find(file) if isinstance(file, str | os.PathLike) else [one(file)]
    return found


def _failing(label: str, error: InputError) -> Source:
    def load() -> bytes:
        raise error

    return Source(label, load)


def _file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return _capped(file)
    except FileNotFoundError:
        hint = suggest(path.name, (other.name for other in path.parent.glob("*")))
        raise InputError(f"no such file.{hint}") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}.") from None


def _capped(stream: Any) -> bytes:
    pieces, size = [], 0
    while piece := stream.read(2**20):
        size += len(piece)
        limits.FILE_BYTES.check(size)
        pieces.append(piece)
    return b"".join(pieces)


def _expanded(open_stream: Callable[[], Any]) -> bytes:
    try:
        with open_stream() as stream:
            return _capped(stream)
    except InputError:
        raise
    except (*DAMAGE, zipfile.BadZipFile) as error:
        raise InputError(f"the compressed data is cut short or damaged ({error}).") from None


def _decompressed(data: bytes) -> bytes:
    for _ in range(_MOST_LAYERS):
        codec = next((codec for magic, codec in _CODECS if magic.match(data)), None)
        if codec is None:
            break
        data = _expanded(partial(codec, io.BytesIO(data)))
    return data


def _unpacked(label: str, read: Callable[[], bytes]) -> Iterator[Source]:
    try:
        data = read()
        if data.startswith(_ZIP):
            yield from _members(label, data)
        else:
            yield Source(label, partial(_decompressed, data))
    except InputError as error:
        yield _failing(label, error)


def _members(label: str, data: bytes) -> Iterator[Source]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (*DAMAGE, zipfile.BadZipFile) as error:
        raise InputError(f"the archive or workbook is cut short or damaged ({error}).") from None
    names = sorted(name for name in archive.namelist() if not name.endswith("/"))
    if "[Content_Types].xml" in names or "mimetype" in names:
        yield Source(label, lambda: data)
        return
    wanted = names if len(names) == 1 else _network_files(label, names, archives=False)
    if not wanted:
        raise InputError("this archive holds no network file.")

    def load(name: str) -> bytes:
        with located("in the archive"):
            return _decompressed(_expanded(partial(archive.open, name)))

    for name in wanted:
        yield Source(f"{label}/{name}", partial(load, name))


def _network_files(label: str, names: list[str], archives: bool) -> list[str]:
    """Choose by extension inside a folder or an archive, where a README is no error."""
    visible = [
        name
        for name in names
        if not any(part.startswith((".", "__MACOSX", "~$")) for part in PurePosixPath(name).parts)
    ]
    wanted: list[str] = []
    others: list[str] = []
    for name in visible:
        is_archive = archives and name.lower().endswith(".zip")
        (wanted if is_archive or _NETWORK_FILE.search(name) else others).append(name)
    if others:
        note(
            f"{label}: passed over {counted(len(others), 'file')} without a network's extension: "
            f"{listed(others, 4)}"
        )
    return wanted
