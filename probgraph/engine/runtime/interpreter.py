"""Running a kernel as plain Python, so that a small job need not wait for the compiler.

A mask is then an integer of 512 bits. A call that takes too long, or that needs an instruction with
no twin here, is undone, and left to the compiler.
"""

import builtins
import time
from collections.abc import Callable, Iterator
from functools import cache
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from probgraph.engine.runtime.kernels import SAMPLES

SECONDS_A_CALL, SECONDS_IN_ALL = 1.0, 6.0
_MOST_BYTES = 8 * 2**20
_ALL, _WORD = (1 << SAMPLES) - 1, (1 << 64) - 1


class NeedsCompilerError(Exception):
    pass


class _Allowance:
    spent, end = 0.0, 0.0


def _unsigned(number: Any) -> int:
    if time.monotonic() > _Allowance.end:
        raise NeedsCompilerError
    return int(number) & _WORD


def _store(rows: np.ndarray, row: int, mask: int) -> None:
    rows[row] = np.frombuffer((mask & _ALL).to_bytes(SAMPLES // 8, "little"), np.uint32)


def _wrapping(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(state: Any) -> tuple[int, ...]:
        with np.errstate(over="ignore"):
            return tuple(map(int, function(np.uint64(_unsigned(state)))))

    return call


_INSTRUCTIONS: dict[str, Any] = {
    "uint64": _unsigned,
    "nothing": int,
    "load": lambda rows, row: int.from_bytes(rows[_unsigned(row)].tobytes(), "little"),
    "store": _store,
    "prefetch": lambda *_: None,
    "is_empty": lambda mask: not mask & _ALL,
    "bit_count": lambda mask: (mask & _ALL).bit_count(),
    "lowest_bit": lambda word: (int(word) & -int(word)).bit_length() - 1,
}


@cache
def _twin(function: Any) -> Callable[..., Any]:
    """Return the same code, calling the twins of all that it calls."""
    if function.__name__ == "split_mix":
        return _wrapping(function)
    names = {
        name: _swapped(name, function.__globals__[name])
        for name in function.__code__.co_names
        if name in function.__globals__
    }
    return FunctionType(
        function.__code__, names | {"__builtins__": builtins}, argdefs=function.__defaults__
    )


def _swapped(name: str, thing: Any) -> Any:
    if name in _INSTRUCTIONS:
        return _INSTRUCTIONS[name]
    if isinstance(thing, ModuleType) and thing.__name__.startswith("probgraph."):
        return SimpleNamespace(**{key: _swapped(key, own) for key, own in vars(thing).items()})
    if isinstance(thing, FunctionType) and thing.__module__.startswith("probgraph."):
        return lambda *arguments: _twin(thing)(*arguments)
    return thing


def _arrays(things: tuple[Any, ...]) -> Iterator[np.ndarray]:
    for thing in things:
        if isinstance(thing, tuple):
            yield from _arrays(thing)
        elif isinstance(thing, np.ndarray) and thing.flags.writeable:
            yield thing


def interpreted(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """For one thread at a time."""
    arrays, start = list(_arrays(arguments)), time.monotonic()
    if _Allowance.spent > SECONDS_IN_ALL or sum(one.nbytes for one in arrays) > _MOST_BYTES:
        raise NeedsCompilerError
    before, _Allowance.end = [one.copy() for one in arrays], start + SECONDS_A_CALL
    try:
        with np.errstate(over="raise"):
            return _twin(function)(*arguments)
    except Exception as error:
        for array, saved in zip(arrays, before, strict=True):
            array[...] = saved
        raise NeedsCompilerError from error
    finally:
        _Allowance.spent += time.monotonic() - start
