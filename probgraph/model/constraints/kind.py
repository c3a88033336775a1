"""What every kind of non-binary constraint has, and what it can ask of a solver."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol

from probgraph.model.domain import Domain, Value

Checker = Callable[[Sequence[Value]], bool]
"""Takes the values of a constraint's scope, in order."""


class Terms(Protocol):
    """A network's variables as CPMpy expressions. The engine makes it, and so imports CPMpy."""

    cp: Any
    domains: Mapping[str, Domain]
    definitions: list[Any]
    """Constraints that define helper variables. They must hold whatever else does."""

    def takes(self, name: str, values: Iterable[Value]) -> Any:
        """Return the Boolean that a variable takes one of these values."""

    def number(self, name: str) -> Any:
        """Return a variable as an integer."""

    def weighted_sum(self, parts: Sequence[tuple[int, Any]]) -> Any: ...

    def code(self, value: Value) -> int:
        """Return the integer that stands for a value."""


class NonBinary(Protocol):
    @property
    def scope(self) -> tuple[str, ...]:
        """Its variables, each once."""

    @property
    def kind(self) -> str: ...

    @property
    def name(self) -> str | None:
        """What its author called it, or where it stands in its file."""

    @property
    def definition(self) -> str:
        """All but its scope, kind and name, as the JSON that is stored and hashed."""

    def checker(self) -> Checker:
        """Return its test of a solution, which shares no code with `posted`."""

    def posted(self, terms: Terms) -> Any:
        """Return it as a CPMpy constraint."""

    def clause_count(self, domains: Mapping[str, Domain]) -> float:
        """Guess how many clauses it takes. Infinite if clauses suit it badly."""
