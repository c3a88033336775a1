"""A broken rule in words: whom it protects, or which row it comes from."""

from collections.abc import Iterator, Sequence

from probgraph.feedback import counted, listed
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.network import Network
from probgraph.model.schedule import room_check
from probgraph.model.schedule.roster import rest_between
from probgraph.model.schedule.schedule import Source
from probgraph.results.plans import Breach

_MOST_BREACHES = 8
_ROOM_FAULTS = {
    room_check.CLOSED: "{where} is closed, and holds {events}",
    room_check.GONE: "{events} is in {where}, which the files no longer have",
    room_check.NOT_ALLOWED: "{events} may not use {where}",
    room_check.OVERFULL: "{where} has {bound:,} seats, and holds {load:,} for {events}",
    room_check.NOT_ALONE: "{events} may not share {where}",
    room_check.SPLIT: "{events} may not be split over rooms",
    room_check.UNSEATED: "{events} has {load:,} seats, and needs {bound:,}",
}


def breach_in_words(breach: Breach, network: Network) -> str:
    """The network must have its people, or a clash cannot name them."""
    names, sources = breach["variables"], network.schedule.sources
    placed = listed(f"{x} ({value})" for x, value in zip(names, breach["values"], strict=True))
    is_a_slot = breach["values"][:1] and breach["values"][0] in network.schedule.calendar.by_value
    if breach["kind"] == "domain" and network.reading.tables and not is_a_slot:
        return f"{names[0]} is at {breach['values'][0]}, which the files no longer have"
    if breach["kind"] == "domain":
        source = sources.of_events.get(names[0])
        where = f" (its row is {source.place})" if source else ""
        return f"{names[0]} may not take {breach['values'][0]}{where}"
    if breach["kind"] == "rule":
        return f"{placed} {what_ties(names[0], names[1], network)}{_rest_left(breach, network)}"
    if breach["kind"] == room_check.OVERFULL and breach["load"] == len(names):
        # Each takes one place, as where a room's seats are the events that it holds.
        return f"{breach['name']} holds {listed(names)} at once, and has room for {breach['bound']}"
    if breach["kind"] in _ROOM_FAULTS:
        fields = {"events": listed(names), "where": breach["name"]}
        return _ROOM_FAULTS[breach["kind"]].format(
            **fields, load=breach["load"], bound=breach["bound"]
        )
    name, load, bound = breach["name"] or f"a {breach['kind']}", breach["load"], breach["bound"]
    where = f" ({sources.of_limits[name].place})" if name in sources.of_limits else ""
    if load is None or bound is None:
        return f"{placed} break {name}{where}"
    if load < bound:
        return f"{name}: {load:,.15g}, and at least {bound:,.15g} needed{where}"
    if breach["kind"] == PatternCount.kind:
        return f"{name}: {load:,.15g}, and at most {bound:,.15g} allowed{where}"
    return f"{name}: {load:,.15g} for {listed(names)}, and at most {bound:,.15g} allowed{where}"


def _rest_left(breach: Breach, network: Network) -> str:
    """Say how much rest two shifts leave, where a contract asks for some."""
    ward, slots = network.schedule.ward, network.schedule.calendar.by_value
    if ward is None or not any(contract.rest_minutes for contract in ward.contracts.values()):
        return ""
    if not all(value in slots for value in breach["values"]):
        return ""
    minutes = rest_between(*(slots[value] for value in breach["values"]))
    return "" if minutes is None else f", and leave {max(minutes, 0) / 60:g} hours of rest"


def what_ties(first: str, second: str, network: Network) -> str:
    """Return a text such as "share 3 students, such as S1002"."""
    shared = list(_shared_people(first, second, network))
    rules = list(map(_in_words, dict.fromkeys(network.schedule.sources.between(first, second))))
    if not shared and not rules:
        return "break the rule between them"
    if not shared:
        return f"break {listed(rules)}"
    return f"share {listed(shared)}" + (f", and have {listed(rules)}" if rules else "")


def _shared_people(first: str, second: str, network: Network) -> Iterator[str]:
    for kind, members in network.extras.people.items():
        both = [
            person for person, events in members.items() if first in events and second in events
        ]
        if len(both) == 1:
            yield f"the {kind.lower()} {both[0]}"
        elif both:
            yield f"{counted(len(both), kind.lower())}, such as {both[0]}"


def _in_words(source: Source) -> str:
    if not source.reason:
        return f"the rule in {source.place}"
    return f"the rule that {source.reason}" + (f" ({source.place})" if source.place else "")


def breaches_in_words(broken: Sequence[Breach], plan: str = "As given, the plan") -> list[str]:
    """Tell what is still to be mended apart from what is over."""
    ahead = [breach["text"] for breach in broken if not breach.get("is_over")]
    over = [breach["text"] for breach in broken if breach.get("is_over")]
    said = []
    if ahead:
        said.append(f"{plan} breaks {counted(len(ahead), 'rule')}: {_some(ahead)}.")
    if over:
        rules = counted(len(over), "rule")
        said.append(
            f"In what is over, the plan broke {rules}, which no repair can mend: {_some(over)}."
        )
    return said


def _some(texts: Sequence[str]) -> str:
    shown = "; ".join(texts[:_MOST_BREACHES])
    return f"{shown}; and {len(texts) - _MOST_BREACHES:,} more" if texts[_MOST_BREACHES:] else shown
