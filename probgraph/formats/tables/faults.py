"""Gathering the bad cells of a model's tables, so that one message names several."""

from collections.abc import Iterator
from contextlib import contextmanager

from probgraph.errors import InputError, placed

# More would not be read, and many of them tend to have one cause.
MOST_FAULTS = 10


class Faults:
    def __init__(self) -> None:
        self._by_cause: dict[str, InputError] = {}

    def add(self, place: str, error: InputError) -> None:
        """Keep a fault, once for each cause. One that comes with a question stops the reading."""
        if error.doubts or len(self._by_cause) == MOST_FAULTS:
            raise placed(place, error) from None
        self._by_cause.setdefault(error.cause, placed(place, error))

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Keep any fault inside, and go on."""
        try:
            yield
        except InputError as error:
            self.add(place, error)

    @contextmanager
    def reported(self) -> Iterator[None]:
        """Raise the faults that were kept inside. They go before an error that they may cause."""
        try:
            yield
        except InputError:
            if not self._by_cause:
                raise
        self.check()

    def check(self) -> None:
        """Raise the faults so far, if there are any."""
        errors = list(self._by_cause.values())
        if len(errors) == 1:
            raise errors[0] from None
        if errors:
            first, *others = (error.cause for error in errors)
            ending = " There may be more." if len(errors) == MOST_FAULTS else ""
            also = "".join(f" Also {cause}" for cause in others)
            raise InputError(first + also + ending, errors[-1].hint) from None
