"""Users' queries on SQLite. One with a time limit runs this file as a process of its own.

SQLite looks at the clock only between its steps, and one step, such as a LIKE on long text, can
take minutes. Only a process can be stopped whatever it is doing. To start fast, this imports
nothing of probgraph.
"""

import faulthandler
import pickle
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_LARGEST_CELL, _MOST_COLUMNS = 100_000, 200
_READING = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_TIMED_OUT = 1  # The status with which faulthandler's watchdog ends a process.


def run_here(connection: sqlite3.Connection, sql: str, parameters: Any) -> tuple[list[str], Any]:
    connection.set_authorizer(_authorize)
    cursor = connection.execute(sql, parameters or ())
    return [column[0] for column in cursor.description or ()], cursor


def _authorize(action: int, subject: str | None, *_: str | None) -> int:
    describes = action == sqlite3.SQLITE_PRAGMA and subject in ("table_info", "table_list")
    # A table-valued function such as json_each declares itself this way. Nothing is written.
    declares = action == sqlite3.SQLITE_UPDATE and subject == "sqlite_master"
    return sqlite3.SQLITE_OK if action in _READING or describes or declares else sqlite3.SQLITE_DENY


@contextmanager
def run_apart(
    uri: str, sql: str, parameters: Any, seconds: float
) -> Iterator[tuple[list[str], Iterator[Any]]]:
    pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-I", "-S", __file__], **pipes) as process:
        assert process.stdin
        try:
            with process.stdin:
                pickle.dump((uri, sql, parameters, seconds), process.stdin)
            answers = _answers(process)
            yield next(answers), answers
        finally:
            process.kill()


def _answers(process: Any) -> Iterator[Any]:
    with suppress(EOFError, pickle.UnpicklingError):
        while (answer := pickle.load(process.stdout)) is not None:
            if isinstance(answer, Exception):
                raise answer
            yield answer
        return
    if process.wait() == _TIMED_OUT:
        raise TimeoutError
    raise sqlite3.OperationalError("its process ended early")


def _main() -> None:
    uri, sql, parameters, seconds = pickle.load(sys.stdin.buffer)
    faulthandler.dump_traceback_later(seconds, exit=True)
    out, ending = sys.stdout.buffer, None
    try:
        connection = sqlite3.connect(uri, timeout=seconds, isolation_level=None, uri=True)
        connection.execute("PRAGMA query_only = ON")
        connection.execute("SELECT count(*) FROM sqlite_master").fetchall()
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LARGEST_CELL)
        connection.setlimit(sqlite3.SQLITE_LIMIT_COLUMN, _MOST_COLUMNS)
        columns, rows = run_here(connection, sql, parameters)
        pickle.dump(columns, out)
        for row in rows:
            pickle.dump(row, out)
        connection.close()
    except sqlite3.Error as error:
        ending = error
    except (MemoryError, UnicodeError, OverflowError) as error:
        ending = sqlite3.DataError(str(error) or "out of memory")
    pickle.dump(ending, out)


if __name__ == "__main__":
    _main()
