"""Compiling kernels with Numba, once per installation where a cache can be written."""

import threading
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from probgraph.analysis.runtime.kernels import UNREGISTERED, Function
from probgraph.feedback import note

# Kernels allocate nothing and divide by nothing unchecked. Without reference counts on arrays,
# calls between them are free, and threads do not fight over the counters.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_lock = threading.Lock()
_ready: dict[Callable[..., Any], Any] = {}


def compiled(function: Function) -> Function:
    """Return the kernel as machine code, which runs without the global interpreter lock."""

    def call(*arguments: Any) -> Any:
        if function not in _ready:
            with _lock:
                if function not in _ready:
                    _ready[function] = _compile(function, arguments)
        return _ready[function](*arguments)

    return cast("Function", call)


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    while UNREGISTERED:
        register_jitable(forceinline=True, **_OPTIONS)(UNREGISTERED.pop())
    # Numba's cache watches only the entry point's own file, but is filed under its name.
    entry = FunctionType(function.__code__, function.__globals__)
    entry.__qualname__ = f"{function.__name__}_{_fingerprint()}"
    signature = tuple(map(numba.typeof, arguments))
    with event.install_listener("numba:compile", _Announcer()):
        try:
            dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(entry)
            dispatcher.compile(signature)
        except (RuntimeError, OSError):
            note("The compiled kernel cannot be cached. Set NUMBA_CACHE_DIR to a writable folder.")
            dispatcher = numba.njit(nogil=True, **_OPTIONS)(entry)
            dispatcher.compile(signature)
    return dispatcher


@cache
def _fingerprint() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return f"{zlib.crc32(b''.join(source.read_bytes() for source in sources)):08x}"


class _Announcer(event.Listener):  # type: ignore[misc]
    """Hears of a compilation only when the cache has missed."""

    announced = False

    def on_start(self, _: object) -> None:
        if not self.announced:
            self.announced = True
            note("Compiling a kernel for this machine. It takes a few seconds, the first time.")

    def on_end(self, _: object) -> None:
        pass
