"""Compiling kernels with Numba, once per installation where a cache can be written."""

import re
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, cast

import numba
from numba.extending import register_jitable

from probgraph.engine.runtime.budget import clocks_paused
from probgraph.engine.runtime.interpreter import NeedsCompilerError, interpreted
from probgraph.engine.runtime.kernels import UNREGISTERED, Function
from probgraph.errors import ProbgraphError
from probgraph.feedback import passing_note, progress

_IMPORT = re.compile(r"^from (probgraph[\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_lock = threading.Lock()
_uncached: set[Callable[..., Any]] = set()
_ready: dict[Callable[..., Any], Any] = {}


def compiled(function: Function, runs_uncompiled: bool = False) -> Function:
    """Return the kernel as machine code, which runs without the global interpreter lock.

    Until it has been compiled, small calls are interpreted. No time limit covers either wait.
    """
    if numba.config.DISABLE_JIT:
        if runs_uncompiled:
            return function
        raise ProbgraphError(
            "NUMBA_DISABLE_JIT is set, and this work needs vector instructions, which only "
            "compiled code has. Unset it."
        )

    def call(*arguments: Any) -> Any:
        if function not in _ready:
            with _lock, clocks_paused():
                if function not in _ready and function not in _uncached:
                    _load(function, arguments, may_compile=runs_uncompiled)
                if function not in _ready:
                    with suppress(NeedsCompilerError):
                        return interpreted(function, arguments)
                    _load(function, arguments, may_compile=True)
        return _ready[function](*arguments)

    return cast("Function", call)


@cache
def _options() -> dict[str, object]:
    """Kernels allocate nothing and divide by nothing unchecked.

    Without reference counts on arrays, calls between kernels are free, and threads do not fight
    over the counters. Without a wrapper for C, each compiles faster. These two options are private,
    so each is used only while Numba still knows it.
    """
    options: dict[str, object] = {"error_model": "numpy"}
    with suppress(ImportError):
        from numba.core.options import DefaultOptions

        for name, setting in ("_nrt", False), ("no_cfunc_wrapper", True):
            if hasattr(DefaultOptions, name):
                options[name] = setting
    return options


class _CacheMiss(BaseException):
    """It must pass the handlers of a damaged cache."""


def _load(function: Callable[..., Any], arguments: tuple[Any, ...], may_compile: bool) -> None:
    try:
        with _on_a_miss(may_compile):
            _ready[function] = _compile(function, arguments)
    except _CacheMiss:
        _uncached.add(function)


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    while UNREGISTERED:
        register_jitable(forceinline=True, **_options())(UNREGISTERED.pop())
    # Numba's cache watches only the entry point's own file, but is filed under its name.
    entry = FunctionType(function.__code__, function.__globals__)
    entry.__qualname__ = f"{function.__name__}_{fingerprint(Path(function.__code__.co_filename))}"
    signature = tuple(map(numba.typeof, arguments))
    for discard_cache in (False, True):
        # A cache file that is empty, cut or foreign can fail in any way.
        with suppress(Exception):
            dispatcher = numba.njit(cache=True, nogil=True, **_options())(entry)
            if discard_cache:
                dispatcher.recompile()
            dispatcher.compile(signature)
            return dispatcher
    dispatcher = numba.njit(nogil=True, **_options())(entry)
    dispatcher.compile(signature)
    passing_note("The compiled kernel cannot be cached. Set NUMBA_CACHE_DIR to a writable folder.")
    return dispatcher


def fingerprint(entry: Path, root: Path = Path(__file__).parents[3]) -> str:
    """Hash a kernel's file, and every file of the package that it imports, however indirectly."""
    sources, waiting = {}, [entry]
    while waiting:
        if (path := waiting.pop()) not in sources and path.is_file():
            sources[path] = path.read_bytes()
            for module, names in _IMPORT.findall(sources[path].decode()):
                place = root.joinpath(*module.split("."))
                waiting.append(place.with_suffix(".py"))
                waiting += (place / f"{name}.py" for name in re.findall(r"\w+", names))
    return f"{zlib.crc32(b''.join(sources.values())):08x}"


@cache
def _announce_once() -> None:
    passing_note("Compiling for this machine, once. It can take half a minute.")


@contextmanager
def _on_a_miss(may_compile: bool) -> Iterator[None]:
    """When the cache misses, say so or give up. If Numba's events change, it just compiles."""
    with ExitStack() as shown, ExitStack() as stack:
        with suppress(Exception):
            from numba.core import event

            class Announcer(event.Listener):  # type: ignore[misc]
                has_begun = False

                def on_start(self, _: object) -> None:
                    if not may_compile:
                        raise _CacheMiss
                    if not self.has_begun:
                        self.has_begun = True
                        _announce_once()
                        shown.enter_context(progress("Compiling"))

                def on_end(self, _: object) -> None:
                    pass

            stack.enter_context(event.install_listener("numba:compile", Announcer()))
        yield
