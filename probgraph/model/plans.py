"""A plan gives variables their values. It may lack some variables, and may break rules."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from probgraph.errors import InputError, NotFoundError, located, quote, suggest
from probgraph.model.arguments import as_name
from probgraph.model.domain import Value
from probgraph.model.losses.labels import ValueLabels
from probgraph.model.network import Network
from probgraph.model.spelling import in_order, meaning, name_key

Plan = Mapping[str, Value]


def values_of(network: Network) -> list[Value]:
    """Return all values in their order, also the listed ones that no variable may take."""
    order = network.nouns.order
    return in_order([order, *network.domains.values()], order)


class PlanNames:
    """Finds a network's variables and values, however a plan spells them."""

    def __init__(self, network: Network) -> None:
        self._domains, values = network.domains, values_of(network)
        self._variables = {name_key(name).casefold(): name for name in network.domains}
        self._by_text = {str(value): value for value in values}
        self._by_meaning = {_caseless(value): value for value in reversed(values)}
        self._labels = ValueLabels(values, network.attributes.of_values)
        self._bounds = list(network.attributes.bounds.values())

    def has_variable(self, text: str) -> bool:
        return name_key(text).casefold() in self._variables

    def is_label(self, text: str) -> bool:
        with suppress(NotFoundError):
            return bool(self._described(text))
        return False

    def variable(self, text: str) -> str:
        if not self.has_variable(text):
            raise InputError(
                f"{quote(text)} is not among the variables.{suggest(text, self._domains)}"
            )
        return text if text in self._domains else self._variables[name_key(text).casefold()]

    def value(self, *texts: str) -> Value:
        """Return the one value that some texts, such as a date and a time, all describe."""
        whole = " ".join(texts)
        for found in (self._by_text.get(whole), self._by_meaning.get(_caseless(whole))):
            if found is not None:
                return found
        if whole.isdecimal() and any(low <= int(whole) <= high for low, high in self._bounds):
            return int(whole)
        try:
            meant = set(self._labels.named(whole)) or set.intersection(*map(self._described, texts))
        except NotFoundError as error:
            raise InputError(error.cause) from None
        if len(meant) > 1:
            raise InputError(
                f"{quote(whole)} stands for {len(meant)} values, and a plan needs one."
            )
        if not meant:
            raise InputError(
                f"{quote(whole)} is no value of this network.{suggest(whole, self._by_text)}"
            )
        return meant.pop()

    def _described(self, text: str) -> set[Value]:
        return {self._by_text[text]} if text in self._by_text else set(self._labels.named(text))


def plan_from(given: Mapping[Any, Any], network: Network) -> dict[str, Value]:
    names, plan = PlanNames(network), {}
    for key, value in given.items():
        with located(f"the plan for {quote(key)}"):
            name = names.variable(as_name(getattr(key, "name", key)))
            if value is not None:
                is_own = isinstance(value, int | str) and value in network.domains[name]
                plan[name] = value if is_own else names.value(str(value))
    return plan


def _caseless(value: Value) -> object:
    means = meaning(value)
    return " ".join(means.casefold().split()) if isinstance(means, str) else means
