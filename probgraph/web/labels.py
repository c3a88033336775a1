"""What the pages call their fields, so that advice can name them as she sees them."""

import re

from probgraph.errors import ProbgraphError
from probgraph.feedback import listed
from probgraph.hints import Command, Option, Terms, with_hint

LABELS = {
    "unit": "One loss is",
    "width": "Width of a band",
    "percent": "Chance, in percent",
    "chance": "Chance",
    "room_percent": "Chance that a room closes, in percent",
    "notice": "You learn of a loss",
    "amount": "How many",
    "per": "Separately for each",
    "more": "More losses, one a line",
    "moves": "Also count the moves that the plan will need",
    "max_penalty": "Highest penalty that is acceptable",
    "time_limit": "Time limit, in seconds",
    "samples": "Samples",
    "seed": "Seed",
    "label": "A name for this answer",
    "now": "Already over: all before",
    "only_later": "Nothing may move to an earlier time",
    "make_up": "Make up what was missed, in what is over",
    "partial": "If no repair exists, show what must be dropped",
    "max_changes": "Most changes, for a lower penalty",
    "weight": "A move costs",
    "from": "A band from",
    "to": "up to",
    "pick": "What is lost",
    "who": "Only for some",
    "room": "Rooms that close",
    "closed_from": "Closed from",
    "closed_to": "up to and with",
    "when": "On which days",
    "stay": "What must stay",
    "with_reserves": "Reserves that may be used",
    "target": "Highest risk that is acceptable, in percent",
    "lasts": "It lasts, in days",
    "during": "A scenario, such as snow or flu",
    "during_percent": "Chance of the scenario, in percent",
    "then_percent": "Chance of each loss during it, in percent",
    "reserve": "Its name",
    "like": "A copy of",
    "seats": "Seats",
    "cost": "Cost",
    "name": "Name",
    "values": "Slots or values, in order",
    "encoding": "Encoding",
    "colors": "Colours of a DIMACS graph",
    "skip_non_binary": "Skip constraints on three variables or more",
    "zone": "Time zone",
    "group_gap": "Least gap within a group",
    "rooms": "How rooms are used",
}
_BUTTONS = {
    "repair": "Something has happened",
    "solve": "Find one from nothing",
    "networks": "Your files",
    "runs": "Answers",
    "update": "The files have changed",
}


def named(field: str) -> str:
    return f"\u201c{LABELS.get(field, field)}\u201d"


class PageTerms(Terms):
    """Advice that would lead to the command line is left out."""

    def offers(self, part: Option | Command) -> bool:
        if isinstance(part, Command):
            return part.name in _BUTTONS
        return part.name in LABELS and part.name != "chance"

    def option(self, option: Option) -> str:
        if option.value is None or option.value is True:
            return named(option.name)
        value = listed(option.value) if isinstance(option.value, list) else option.value
        return f"{named(option.name)} set to {value}"

    def command(self, command: Command) -> str:
        return f"\u201c{_BUTTONS[command.name]}\u201d"


def for_a_page(error: ProbgraphError) -> str:
    """Word an error, without the line in which the command line would have written its loss."""
    cause = re.sub(r"^the loss (['\"])--.*?\1: ", "", error.cause, flags=re.DOTALL)
    text = with_hint(cause, error.hint, PageTerms())
    starts_with_a_word = re.match("[a-z]+ ", text)  # And not with the name of a file.
    return text[:1].upper() + text[1:] if starts_with_a_word else text
