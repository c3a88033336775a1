"""Labels of values, such as a slot's day, and of variables, such as a radio's site."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from probgraph.errors import InputError, located, quote, suggest
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.domain import Domain, Value, as_value, check_text

Labels = Mapping[str, tuple[Value, ...]]
"""Each label of one attribute, with the values or the variables that have it."""
GivenAttributes = Mapping[str, Mapping[Any, Iterable[Any]]]


@dataclass(frozen=True)
class Attributes:
    of_values: Mapping[str, Labels] = field(default_factory=dict)
    of_variables: Mapping[str, Labels] = field(default_factory=dict)
    bounds: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """The ends of each CPMpy variable that a constraint has narrowed. A loss may name them all."""

    @classmethod
    def checked(
        cls, of_values: object, of_variables: object, domains: Mapping[str, Domain]
    ) -> "Attributes":
        values = {value for domain in set(domains.values()) for value in domain}
        return cls(
            _checked(of_values or {}, "value", values),
            _checked(of_variables or {}, "variable", set(domains)),
        )

    def within(self, domains: Mapping[str, Domain]) -> "Attributes":
        """Drop the values that no variable has any longer."""
        values = {value for domain in set(domains.values()) for value in domain}
        kept = {
            name: {
                label: left
                for label, own in labels.items()
                if (left := tuple(filter(values.__contains__, own)))
            }
            for name, labels in self.of_values.items()
        }
        return replace(self, of_values=kept)


def _checked(given: object, noun: str, known: set[Value]) -> dict[str, Labels]:
    if not isinstance(given, Mapping) or not all(isinstance(v, Mapping) for v in given.values()):
        raise InputError(f"the attributes of {noun}s must map names to labels, and those to lists.")
    found: dict[str, Labels] = {}
    for name, labels in given.items():
        with located(f"the attribute {quote(name)}"):
            convert = as_value if noun == "value" else as_name
            found[check_text(name, "its name")] = own = {
                check_text(as_name(label), "a label"): tuple(
                    dict.fromkeys(map(convert, one_or_many(members)))
                )
                for label, members in labels.items()
            }
            for member in (one for members in own.values() for one in members if one not in known):
                hint = suggest(str(member), map(str, known))
                raise InputError(f"{quote(member)} is no {noun} of this network.{hint}")
    return found
