"""A doubt about a planner's tables, as a question with the answers that settle it.

A doubt is plain data. A terminal, a page and a program each put it in their own way.
"""

from collections.abc import Sequence
from typing import Any

from typing_extensions import TypedDict

from probgraph.hints import Hint, Option, either


class Choice(TypedDict):
    text: str
    options: dict[str, Any]
    """The reading options that give this answer. `values` is None where she must list them."""


class Doubt(TypedDict):
    text: str
    """The place, and what is uncertain there."""
    question: str | None
    """None if only a change to the file can settle it."""
    choices: list[Choice]


_ABOUT_A_COLUMN = {
    "variable": "What is to be scheduled?",
    "group": "Who cannot be in two places at once?",
    "person": "Who needs a seat?",
    "values": "Which column says when or where each can be?",
    "size": "Which column says how many seats each needs?",
    "seats": "Which column has the seats?",
}
_ABOUT_AN_OPTION = {
    "columns": "What does this column say?",
    "sheets": "What does this table hold?",
    "groups": "What does this table hold?",
    "marks": "What does it mean?",
    "rooms": "How are the rooms used?",
    "no_header": "Is the first row a header?",
    "values": "Which slots or values are there?",
}
_ROLES = {
    "variable": "is what is scheduled",
    "other variable": "is the other of each pair",
    "group": "cannot be in two places at once",
    "person": "needs a seat, and cannot be in two places at once",
    "values": "says what is allowed",
    "unavailable": "says what is ruled out",
    "times": "says how many times each is held",
    "size": "says how many seats each needs",
    "seats": "has the seats",
    "at least": "is the least number",
    "at most": "is the greatest number",
    "length": "says how long each lasts",
    "needs": "says which rooms each can have",
    "alone": "marks those that must be alone in a room",
    "penalty": "is a penalty",
    "attribute": "only describes it",
}
_KINDS = {
    "domains": "lists what each may take",
    "groups": "says who takes part in what",
    "events": "has a row for each event",
    "people": "says when people are free",
    "values": "lists the slots or values",
    "plan": "is the plan",
    "roster": "is a roster",
}


def doubt_of(text: str, options: Sequence[Option] = ()) -> Doubt:
    """Make the question whose answers are the options, any one of which settles it.

    >>> doubt_of("line 1: which?", [Option("columns", "variable=Paper")])["question"]
    'What is to be scheduled?'
    """
    answers = [option for option in options if _is_an_answer(option)]
    choices: list[Choice] = [
        {"text": option.label or choice_in_words(option), "options": {option.name: option.value}}
        for option in answers
    ]
    return {"text": text, "question": _question(answers) if answers else None, "choices": choices}


def options_of(choice: Choice) -> list[Option]:
    return [Option(name, value, choice["text"]) for name, value in choice["options"].items()]


def is_about_a_renaming(doubt: Doubt) -> bool:
    return any("renamed" in choice["options"] for choice in doubt["choices"])


def advice_of(doubt: Doubt) -> Hint | None:
    """Say which options settle a doubt, to someone who cannot be asked."""
    options = [option for choice in doubt["choices"] for option in options_of(choice)]
    return either("To settle it, use", options)


def _is_an_answer(option: Option) -> bool:
    return option.name == "values" or (option.name in _ABOUT_AN_OPTION and option.value is not None)


def _texts(option: Option) -> list[str]:
    return list(map(str, option.value if isinstance(option.value, list) else [option.value]))


def _question(answers: Sequence[Option]) -> str:
    first = answers[0]
    if first.name == "columns":
        roles = [_texts(answer)[0].partition("=")[0] for answer in answers]
        is_about_one_role = len(answers) == 1 or roles[1] == roles[0] or roles[0] == "group"
        if is_about_one_role and roles[0] in _ABOUT_A_COLUMN:
            return _ABOUT_A_COLUMN[roles[0]]
    return _ABOUT_AN_OPTION[first.name]


def choice_in_words(option: Option) -> str:
    """Word a reading option as an answer.

    >>> choice_in_words(Option("columns", ["variable=Exam", "group=Sits!Student"]))
    'Exam is what is scheduled, and Student cannot be in two places at once'
    """
    if option.name == "rooms":
        if option.value == "shared":
            return "Rooms can be shared and split"
        if option.value == "whole":
            return "Each has one room, which others may share"
        return "Each needs a room of its own"
    if option.name == "no_header":
        return "No, it is a row like the others" if option.value else "Yes, it is a header"
    if option.name == "values":
        return "List them, such as 1..20 or Mon,Tue,Wed"
    if option.name == "groups":
        return f"It {_KINDS['groups']}"
    return ", and ".join(_entry_in_words(option.name, text) for text in _texts(option))


def role_in_words(header: str, role: str) -> str:
    if role == "ignore":
        return f"Leave {header} out"
    return f"{header} {_ROLES.get(role, f'is the {role}')}"


def _entry_in_words(name: str, text: str) -> str:
    if name == "columns":
        role, _, header = text.partition("=")
        return role_in_words(header.rpartition("!")[2], role)
    subject, _, answer = text.rpartition("=")
    if name == "marks":
        return f"{subject} means {answer}"
    if answer == "skip":
        return f"Leave {subject} out"
    return f"{subject} {_KINDS.get(answer, f'holds the {answer}')}"
