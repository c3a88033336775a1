"""What a form can offer to pick, from what the network has."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from probgraph.feedback import Collector, listening
from probgraph.model.attributes import Labels
from probgraph.model.network import Network
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.moments import moments_of
from probgraph.model.spelling import number_of

# More ticks than these make a page slow, and nobody finds one among them.
_MOST_PICKS, _MOST_LABELS, _MOST_PEOPLE = 3000, 60, 500
_FEW_VARIABLES = 30


class Offer(NamedTuple):
    values: Sequence[str]
    is_numeric: bool
    """Its values are numbers and have no days, as channels are."""
    value_labels: Mapping[str, Sequence[str]]
    """The labels of each attribute that is worth losing by, days first."""
    day_attribute: str | None
    days: Sequence[str]
    groups: Mapping[str, Sequence[str]]
    """People, and other labels of variables."""
    attributes: Sequence[str]
    variables: Sequence[str]
    rooms: Sequence[str]
    weights: Sequence[str]
    is_roster: bool
    has_penalties: bool
    is_small: bool
    reserves: Sequence[str]


def day_attribute(network: Network) -> str | None:
    """Return the attribute that `days_of_values` goes by."""
    days, attributes = _days_and_attributes(network)
    same = [name for name, labels in attributes.items() if days and labels.keys() == days.keys()]
    return min(same, key=lambda name: name.casefold() != "day", default=None)


def _days_and_attributes(network: Network) -> tuple[Labels, Mapping[str, Labels]]:
    with listening(Collector()):
        labels = ValueLabels(network.schedule.calendar.values, network.attributes.of_values)
        return network.schedule.calendar.slots_by_day, labels.attributes


def groups_of(network: Network) -> dict[str, Labels]:
    """Return the variables of each person, and of each other label."""
    people: dict[str, Labels] = {**network.extras.people}
    return {**network.attributes.of_variables, **people}


def offer_of(network: Network) -> Offer:
    reach, grid = network.extras.reach(network.domains), network.schedule.roster
    used = {value for domain in set(reach.values()) for value in domain}
    values = [value for value in network.schedule.calendar.values if value in used]
    (days, of_values), by_day = _days_and_attributes(network), day_attribute(network)
    of_variables, rooms = network.attributes.of_variables, network.extras.rooms
    groups = _worth_offering(groups_of(network), _MOST_PEOPLE)
    # Ticks add up, so Monday and 09:00 would be all of Monday and every morning.
    of_values = {name: own for name, own in of_values.items() if not (days and _are_times(own))}
    by_days: dict[str, Labels] = {by_day: days} if by_day else {}
    value_labels = _worth_offering({**by_days, **of_values, **by_days}, _MOST_LABELS)
    if by_day:
        value_labels = {by_day: list(days)} | value_labels
    return Offer(
        values=list(map(str, values[:_MOST_PICKS])),
        is_numeric=not days and all(number_of(value) is not None for value in values),
        value_labels={} if grid else value_labels,
        day_attribute="Day" if grid else by_day,
        days=grid.days if grid else list(days),
        groups={grid.person_header: grid.people} if grid else groups,
        attributes=list(_worth_offering(of_variables, _MOST_PEOPLE)),
        variables=[] if grid else list(network.domains)[:_MOST_PICKS],
        rooms=list(rooms.seats) if rooms else [],
        weights=[name for name, labels in of_variables.items() if _are_numbers(labels)],
        is_roster=grid is not None,
        has_penalties=network.extras.has_penalties,
        is_small=len(network.domains) <= _FEW_VARIABLES,
        reserves=list(network.extras.reserves),
    )


def _are_times(labels: Labels) -> bool:
    return all(any(moment.time for moment in moments_of(label)) for label in labels)


def _are_numbers(labels: Labels) -> bool:
    return all(number_of(label) is not None for label in labels)


def _worth_offering(attributes: Mapping[str, Labels], most: int) -> dict[str, list[str]]:
    """Leave out amounts, and an attribute that groups things as an earlier one does."""
    found, seen = {}, set()
    for name, labels in attributes.items():
        parts = frozenset(map(frozenset, labels.values()))
        is_amount = _are_numbers(labels) and name.casefold() not in ("day", "week", "site")
        if 1 < len(labels) <= most and parts not in seen and not is_amount:
            found[name] = list(labels)
            seen.add(parts)
    return found
