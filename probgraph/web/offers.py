"""What a form can offer to pick, from what the network has."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from probgraph.feedback import Collector, listening
from probgraph.model.attributes import Labels
from probgraph.model.losses.labels import ValueLabels
from probgraph.model.network import Network
from probgraph.model.plans import values_of
from probgraph.model.spelling import number_of

_MOST_PICKS, _MOST_LABELS, _FEW_VARIABLES = 500, 60, 30


class Offer(NamedTuple):
    values: Sequence[str]
    is_numeric: bool
    value_labels: Mapping[str, Sequence[str]]
    """The labels of each attribute that is worth losing by, days first."""
    variable_labels: Mapping[str, Sequence[str]]
    variables: Sequence[str]
    weights: Sequence[str]
    has_plan: bool
    is_small: bool


def offer_of(network: Network) -> Offer:
    used = {value for domain in set(network.domains.values()) for value in domain}
    values, of_variables = (
        [v for v in values_of(network) if v in used],
        network.attributes.of_variables,
    )
    with listening(Collector()):
        of_values = ValueLabels(values, network.attributes.of_values).attributes
    first = sorted(of_values, key=lambda name: name.casefold() != "day")
    days = of_values.get("Day", {})
    if len(days) < len(of_values.get("Date", ())):  # Two Mondays are two days.
        first.sort(key=lambda name: name != "Date")
    return Offer(
        list(map(str, values[:_MOST_PICKS])),
        all(number_of(value) is not None for value in values),
        _worth_offering({name: of_values[name] for name in first}),
        _worth_offering(of_variables),
        list(network.domains)[:_MOST_PICKS],
        [name for name, labels in of_variables.items() if _are_numbers(labels)],
        network.plan is not None,
        len(network.domains) <= _FEW_VARIABLES,
    )


def _are_numbers(labels: Labels) -> bool:
    return all(number_of(label) is not None for label in labels)


def _worth_offering(attributes: Mapping[str, Labels]) -> dict[str, list[str]]:
    """Leave out amounts, and an attribute that groups things as an earlier one does."""
    found, seen = {}, set()
    for name, labels in attributes.items():
        parts = frozenset(map(frozenset, labels.values()))
        is_amount = _are_numbers(labels) and name.casefold() not in ("day", "week", "site")
        if 1 < len(labels) <= _MOST_LABELS and parts not in seen and not is_amount:
            found[name] = list(labels)
            seen.add(parts)
    return found
