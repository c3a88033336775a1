"""Where one event could go, in words and as a table."""

from collections.abc import Sequence

from probgraph.feedback import counted, listed, plural
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.model.situation.outlook import Outlook
from probgraph.report.answers import Answer
from probgraph.report.assumptions import not_checked
from probgraph.report.tables import Table
from probgraph.results.places import Place, Places


def why_not_there(event: str, slot: Value, outlook: Outlook) -> str:
    if not outlook.past.is_ahead(event, (slot,)).all():
        return "It is over."
    if slot in outlook.network.domains[event]:
        if needed := outlook.withheld.needed_for(event, slot):
            return f"It needs {listed(needed)}, a reserve that is not held."
        return "It is lost."
    if slot in outlook.network.extras.reach(outlook.network.domains)[event]:
        return f"{event} is too long to start there."
    return f"The files do not allow {event} there."


def why_fixed(names: Sequence[str], outlook: Outlook) -> str:
    def state(name: str) -> str:
        if name in outlook.past.variables:
            return "over"
        return "pinned" if name in outlook.situation.pinned else "it has no other place"

    return f"In the way, and fixed: {listed(f'{name} ({state(name)})' for name in names)}."


def what_moves(in_the_way: Sequence[str], others: Sequence[str], room_changes: int) -> str:
    said = []
    if in_the_way:
        said.append(f"In the way: {listed(in_the_way, 4)}.")
    if others:
        said.append(f"Also moved: {listed(others, 3)}.")
    if room_changes:
        said.append(f"{counted(room_changes, 'room change')}.")
    return " ".join(said)


def moves_in_words(place: Place) -> str:
    if place["solvable"] is False:
        return "impossible"
    least, count = place["least_moves"] or 0, place["move_count"]
    if count is None:
        return f"{counted(least, 'move')} or more"
    return counted(count, "move") if place["is_best"] else f"{least} to {counted(count, 'move')}"


def places_in_words(found: Places, network: Network, forced: int, unread: Sequence[str]) -> str:
    event, nouns = found["event"], network.nouns
    others = [place for place in found["places"] if not place["is_planned"]]
    possible = [place for place in others if place["move_count"] is not None]
    open_ones = [place for place in others if place["solvable"] is None]
    said = [f"{event} is at {place['value']}." for place in found["places"] if place["is_planned"]]
    if possible:
        best = min(possible, key=lambda place: (place["move_count"], place["penalty"]))
        slots = f"{len(possible):,} of the {counted(len(others), nouns.value)}"
        said.append(f"It can go to {slots}{' besides' if said else ''}.")
        cheapest = f"The cheapest found is {best['value']}, with {moves_in_words(best)} in all."
        said.append(cheapest)
    elif not open_ones:
        said.append(f"{event} can go to no{' other' if said else ''} {nouns.value}.")
    if open_ones:
        slots = counted(len(open_ones), nouns.value)
        said.append(f"Not worked out, and so perhaps impossible: {slots}.")
    if forced:
        said.append(
            f"Each count has the {counted(forced, 'move')} that the plan needs in any case."
        )
    return " ".join([*said, *not_checked(unread)])


def places_answer(found: Places, nouns: Nouns) -> Answer:
    headings = {"value": nouns.value, "moves": "in all"}
    if any(place["penalty"] for place in found["places"]):
        headings["penalty"] = "penalty"
    rows = []
    for place in found["places"]:
        why = f"It is here now. {place['why']}".strip() if place["is_planned"] else place["why"]
        rows.append({**place, "moves": moves_in_words(place), "why": why})
    table = Table(plural(nouns.value).capitalize(), headings | {"why": "why"}, rows, prose=("why",))
    return Answer([found["text"], table], list(Place.__annotations__), found["places"])
