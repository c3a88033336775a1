"""Writing a file so that it is either whole or as it was before."""

import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from probgraph.errors import ProbgraphError


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a path beside `target`, and move it into place if the block succeeds."""
    final = Path(os.path.realpath(target))
    draft = final.parent / f".probgraph-{secrets.token_hex(6)}.tmp"
    try:
        if final.exists() and not final.is_file():
            raise ProbgraphError(f"cannot write {target}: it is not a regular file.")
        draft.touch(exist_ok=False)
        if final.exists():
            draft.chmod(final.stat().st_mode & 0o777 | 0o200)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(final)
    except OSError as error:
        raise ProbgraphError(f"cannot write {target}: {error.strerror or error}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(target: Path) -> None:
    """Refuse a path that cannot be written, before any work is done for it."""
    final = Path(os.path.realpath(target))
    try:
        if final.exists() and not final.is_file():
            raise ProbgraphError(f"cannot write {target}: it is not a regular file.")
        with tempfile.TemporaryFile(dir=final.parent):
            pass
    except OSError as error:
        raise ProbgraphError(f"cannot write {target}: {error.strerror or error}.") from None
