"""The folder of an edition. It is written whole, and over nothing but an earlier edition."""

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from probgraph.errors import ConflictError, ProbgraphError, quote
from probgraph.feedback import listed

CONTENTS = "edition.json"
"""It lists the other files with their hashes, so that an edited one is known."""
# File managers leave these wherever they have looked.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


@contextmanager
def drafted(
    folder: Path, name: str, edition: int, files: Iterable[tuple[str, bytes]]
) -> Iterator[Callable[[], None]]:
    """Write the files beside a folder, and yield the function that puts them in its place."""
    final = Path(os.path.realpath(folder))
    draft = final.parent / f".probgraph-{secrets.token_hex(6)}.tmp"
    former = draft.with_suffix(".old")

    def put_in_place() -> None:
        if final.exists():
            draft.chmod(final.stat().st_mode & 0o7777)
            final.rename(former)
        try:
            draft.rename(final)
        except OSError:
            with suppress(OSError):
                former.rename(final)
            raise

    try:
        _check(folder, final, name)
        draft.mkdir(parents=True)
        hashes = {}
        for path, content in files:
            (draft / path).parent.mkdir(exist_ok=True)
            (draft / path).write_bytes(content)
            hashes[path] = _hash_of(content)
        contents = {"network": name, "edition": edition, "files": hashes}
        (draft / CONTENTS).write_text(json.dumps(contents, indent=1) + "\n", encoding="utf-8")
        yield put_in_place
    except OSError as error:
        raise ProbgraphError(f"cannot write {folder}: {error.strerror or error}.") from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if final.exists():
            shutil.rmtree(former, ignore_errors=True)


def _check(folder: Path, final: Path, name: str) -> None:
    advice = "Nothing was published. Name a new folder."
    if not final.exists():
        return
    if not final.is_dir():
        raise ConflictError(f"{folder} is a file. {advice}")
    if Path.cwd().is_relative_to(final):
        raise ConflictError(f"{folder} is the folder that you are working in. {advice}")
    ours, owner = dict[str, str](), name
    with suppress(OSError, ValueError, LookupError, TypeError):
        contents = json.loads((final / CONTENTS).read_bytes())
        owner = contents["network"]
        ours = {**contents["files"], CONTENTS: _hash_of((final / CONTENTS).read_bytes())}
    others = []
    for path in sorted(final.rglob("*")):
        if path.name in _LITTER or (path.is_dir() and not path.is_symlink()):
            continue
        known = ours.get(inside := path.relative_to(final).as_posix())
        if known is None or known != _hash_of(path.read_bytes()):
            others.append(inside)
    if others:
        raise ConflictError(
            f"{folder} holds files that are no part of an edition, or were changed since: "
            f"{listed(others, 3)}. {advice}"
        )
    if owner != name:
        raise ConflictError(f"{folder} holds an edition of {quote(owner)}. {advice}")


def _hash_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
