"""Loops over plain arrays, written in the part of Python that Numba compiles.

Importing this module does not import Numba: `compiler.compiled` does, when speed calls for it.
"""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

Array = Any
"""A NumPy array, or a memoryview of one when a kernel runs uncompiled."""

Mask = Any
"""512 samples, one per bit. See `sampling.masks`."""

SAMPLES = 512
"""The samples in a mask."""

UNREGISTERED: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Let compiled code call a function, which stays plain Python."""
    UNREGISTERED.append(function)
    return function
