"""Losses, as a user states them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any, cast

from probgraph.errors import UsageError, located, quote, suggest
from probgraph.model.arguments import as_name, as_whole, check_choice, one_or_many, wrong_type
from probgraph.model.domain import Value, check_text, is_storable
from probgraph.model.losses.chances import Lengths, parse_chance, parse_lengths, spelled_lengths
from probgraph.model.losses.hypothesis import Amount, parse_removal
from probgraph.model.spelling import number_of

EACH, SHARED, TOGETHER, ABSENT = MODES = "each", "shared", "together", "absent"
FIELDS: tuple[str, ...] = (
    "variables",
    "values",
    "mode",
    "remove",
    "chance",
    "name",
    "by",
    "width",
    "per",
    "rooms",
)
FIELDS += ("lasts", "during", "during_chance")
SHAPES = ("by", "width", "per")
FORMS = {
    "remove": "PATTERN=K|P%",
    "remove-shared": "PATTERN=K|P%",
    "chance": "PATTERN[=VALUES]@P",
    "chance-shared": "PATTERN[=VALUES]@P",
    "event": "PATTERN=VALUES[@P]",
    "close": "ROOMS[=VALUES][@P]",
    "absent": "PEOPLE[=DAYS][@P]",
}
"""The ways to write a loss in one line, each under the name of its option."""

_NUMBER, _WORDS = r"[0-9.][0-9.eE+-]*\s*%?", "by|width|per|lasts|during"
_SHAPED = re.compile(rf"(.*[=@]\s*{_NUMBER})(\s+(?:{_WORDS})\s+[^=@]+)", re.DOTALL)
_DURING = re.compile(rf"(.*\S)\s+during\s+([^=@]+?)\s*@\s*({_NUMBER})(\s+[^=@]+)?", re.DOTALL)
_ACCEPTED = "a dictionary such as {'x': 3}, or a list of such pairs, of Loss or of its fields"


@dataclass(frozen=True)
class Loss:
    """Something that may be lost: some `values` (default: all) of the `variables` that match.

    The mode cuts that into items, each lost whole or not at all: one value of one variable
    (`each`), one value wherever it occurs (`shared`), or everything (`together`). Either `remove`
    of the items go, or each goes with its own `chance`.

    `by` names an attribute of values, and makes one item of those with the same label. `width`
    makes each item a band, which starts at a value. `per` names an attribute of variables, and
    repeats the loss for those of each label.

    With `rooms`, it closes those rooms in the `values`: each room in each value (`each`), each
    room (`shared`), or all at once (`together`).

    In the mode `absent`, the `variables` are people and the `values` are days. Each person is one
    item, or with `by="Day"` each person on each day.

    With `lasts`, each item of a loss by day starts a spell: of 2 days, of "1..3" with equal
    shares, or of lengths with their shares, such as {1: 0.7, 2: 0.3}. With `during`, the loss is
    drawn only in that scenario, which comes with `during_chance`.

    >>> Loss("exam*", mode="shared", chance="10%").chance
    0.1
    """

    variables: str | Iterable[str] = "*"
    _: KW_ONLY
    values: Value | float | Iterable[Value | float] | None = None
    mode: str = EACH
    remove: int | str | None = None
    chance: float | str | None = None
    name: str | None = None
    typed: str = field(default="", compare=False, repr=False)
    """The loss in one line, as the user wrote it or else as the command line would take it."""
    by: str | None = None
    width: float | str | None = None
    per: str | None = None
    rooms: str | Iterable[str] | None = None
    lasts: int | str | Mapping[Any, float | str] | Lengths | None = None
    during: str | None = None
    during_chance: float | str | None = None

    def __post_init__(self) -> None:
        def fix(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        fix("variables", tuple(map(as_name, one_or_many(self.variables))))
        if self.rooms is not None:
            fix("rooms", tuple(map(as_name, one_or_many(self.rooms))))
        if self.values is not None:
            fix("values", tuple(map(_as_text, one_or_many(self.values))))
        is_typed = bool(self.typed)
        fix("typed", self.typed or self._spelled(self.lasts))
        with located(self.place):
            self._check()
            if self.lasts is not None:
                fix("lasts", parse_lengths(self.lasts))
                self._check_spells()
                if not is_typed:
                    fix("typed", self._spelled(spelled_lengths(self.lengths)))
            if self.during_chance is not None:
                fix("during_chance", parse_chance(self.during_chance))
            if self.width is not None:
                fix("width", _as_width(self.width))
            if self.remove is not None:
                Amount.parse(self.remove)
                fix("remove", str(self.remove).strip() if self._is_text() else int(self.remove))
            else:
                fix("chance", 1.0 if self.chance is None else parse_chance(self.chance))

    def _is_text(self) -> bool:
        return isinstance(self.remove, str) and "%" in self.remove

    def _check(self) -> None:
        check_choice("a mode", self.mode, MODES)
        if not is_storable(self.typed):
            raise UsageError("it cannot hold a NUL or a broken character.")
        if not self.patterns or not all(self.patterns) or self.listed == ():
            raise UsageError("it must name a variable, and a list of values cannot be empty.")
        for key in (
            key for key in ("name", "by", "per", "during") if getattr(self, key) is not None
        ):
            check_text(getattr(self, key), f"its {key!r}")
        if self.mode == TOGETHER and (self.by, self.width) != (None, None):
            raise UsageError("what is lost together is one item, and takes no 'by' or 'width'.")
        if self.rooms is not None and (self.patterns != ("*",) or self.width or self.per):
            raise UsageError("rooms close for all variables, and take no 'width' or 'per'.")
        if self.rooms is not None and not (self.closed and all(self.closed)):
            raise UsageError("it must name a room.")
        if self.mode == ABSENT and (self.remove, self.rooms, self.width, self.per) != (None,) * 4:
            raise UsageError("an absence takes a 'chance' and 'by', and no other amount or shape.")
        if self.remove is not None and self.chance is not None:
            raise UsageError("give either 'remove' or 'chance', not both.")
        if self.mode == TOGETHER and self.remove is not None:
            raise UsageError("what is lost together takes a 'chance', and no 'remove'.")
        if self.mode in (EACH, SHARED) and self.remove is None and self.chance is None:
            raise UsageError("it needs an amount: give 'remove' or 'chance'.")

        if self.during is None and self.during_chance is not None:
            raise UsageError("it has a 'during_chance', so name its scenario with 'during'.")

    def _check_spells(self) -> None:
        if self.by is None or self.width is not None:
            raise UsageError("a spell is counted in days, so it needs 'by Day', and no 'width'.")
        if self.remove is not None and len(self.lengths) > 1:
            raise UsageError("spells of several lengths take a 'chance', and no 'remove'.")

    def _spelled(self, lasts: object) -> str:
        text = ",".join(self.closed or self.patterns)
        text += "" if self.listed is None else f"={','.join(self.listed)}"
        amount = self.remove if as_whole(self.remove) is None else as_whole(self.remove)
        text += "" if self.remove is None else f"={amount}"
        text += "" if self.chance is None else f"@{self.chance}"
        text += "".join(
            f" {key} {one}" for key in SHAPES if (one := getattr(self, key)) is not None
        )
        text += "" if lasts is None else f" lasts {lasts}"
        text += "" if self.during is None else f" during {self.during}"
        text += "" if self.during_chance is None else f"@{self.during_chance}"
        if self.closed:
            return f"--close {text}"
        if self.mode == ABSENT:
            return f"--absent {text}"
        if self.is_plain or (self.remove is None and self.chance is None and self.mode != TOGETHER):
            return text
        option = "chance" if self.remove is None else "remove"
        option += "-shared" if self.mode == SHARED else ""
        return f"--{'event' if self.mode == TOGETHER else option} {text}"

    @property
    def patterns(self) -> tuple[str, ...]:
        """The variables, always as a tuple."""
        return tuple(self.variables)

    @property
    def closed(self) -> tuple[str, ...]:
        """The rooms, always as a tuple."""
        return tuple(self.rooms or ())

    @property
    def listed(self) -> tuple[str, ...] | None:
        """The values and ranges as text, or None for all values."""
        return None if self.values is None else tuple(one_or_many(self.values))

    @property
    def lengths(self) -> Lengths:
        """The lengths of its spells with their shares, if it has any."""
        return cast("Lengths", self.lasts or ())

    @property
    def is_certain(self) -> bool:
        """Whether it says what has happened, and leaves nothing to chance."""
        return self.chance == 1 and self.lasts is None and self.during is None

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's kind of loss, which every method takes."""
        others = ("values", "rooms", "during", *SHAPES)
        is_narrowed = any(getattr(self, key) is not None for key in others)
        return self.mode == EACH and self.remove is not None and not is_narrowed

    @property
    def needs_solving(self) -> bool:
        """Whether only the constraints beyond pairs can tell what it does."""
        return bool(self.closed) or self.mode == ABSENT

    @property
    def place(self) -> str:
        """How a message names this loss."""
        return f"the loss {quote(self.typed)}"


Losses = Mapping[str, Any] | Loss | Iterable[Loss | Mapping[str, Any] | tuple[str, int | str]]


def _as_text(value: object) -> str:
    if isinstance(value, bool | Mapping | list) or value is None:
        raise wrong_type("a loss's value", value, "text or a number")
    return as_name(value if as_whole(value) is None else as_whole(value))


def _as_width(given: object) -> float:
    width = number_of(str(given).strip()) if isinstance(given, str | Real | Decimal) else None
    if width is None or width <= 0:
        raise UsageError(f"the width {quote(given)} is not a number above 0.")
    return int(width) if width == int(width) else float(width)


def parse_loss(option: str, text: str) -> Loss:
    """Read a loss in one of the `FORMS`, and what it ends in.

    That may be `by NAME`, `width N`, `per NAME`, `lasts DAYS` and `during SCENARIO@P`.

    >>> parse_loss("event", "harbour*=1..4@20%") == Loss(
    ...     "harbour*", values="1..4", mode="together", chance=0.2
    ... )
    True
    """
    mode = TOGETHER if option == "event" else SHARED if option.endswith("shared") else EACH
    typed = text.strip() if option == "remove" else f"--{option} {text.strip()}"
    shapes: dict[str, Any] = {}
    if (during := _DURING.fullmatch(text.strip())) and _has_its_amount(option, during[1]):
        text = during[1] + (during[4] or "")
        shapes = {"during": during[2], "during_chance": during[3]}
    if shaped := _SHAPED.fullmatch(text.strip()):
        text, words = shaped[1], re.split(rf"\s+({_WORDS})\s+", shaped[2])[1:]
        shapes |= zip(words[::2], words[1::2], strict=True)
    if option.startswith("remove"):
        with located(f"the loss {quote(typed)}"):
            pattern, amount = parse_removal(text)
        return Loss(pattern, mode=mode, remove=amount, typed=typed, **shapes)
    covered, chance = text.rsplit("@", 1) if "@" in text else (text, None)
    pattern, equals, values = (part.strip() for part in covered.partition("="))
    is_whole = option in ("close", "absent") or (equals if mode == TOGETHER else chance)
    if not pattern or (equals and not values) or not is_whole:
        raise UsageError(f"the loss {quote(typed)} is not of the form {FORMS[option]}.")
    if option == "close":
        mode = TOGETHER if chance is None else SHARED
        shapes["rooms"], pattern = pattern, "*"
    mode = ABSENT if option == "absent" else mode
    return Loss(pattern, values=values or None, mode=mode, chance=chance, typed=typed, **shapes)


def _has_its_amount(option: str, text: str) -> bool:
    """Tell whether a loss is whole with no more text. If not, "during" is part of a name."""
    if option in ("close", "absent"):
        return True
    return ("@" if option.startswith("chance") else "=") in text


def loss_of_fields(fields: Mapping[str, Any]) -> Loss:
    for key in fields:
        if key not in FIELDS:
            advice = suggest(str(key), FIELDS) or f" The fields are {', '.join(FIELDS)}."
            raise UsageError(f"the loss {quote(dict(fields))} has the field {quote(key)}.{advice}")
    if fields.get("variables") is None and fields.get("rooms") is None:
        raise UsageError(f"the loss {quote(dict(fields))} lacks its 'variables' or its 'rooms'.")
    return Loss(**{key: value for key, value in fields.items() if value is not None})


def as_losses(given: object) -> list[Loss]:
    """Take patterns with their amounts, losses, or dictionaries of a loss's fields."""
    if isinstance(given, Loss):
        return [given]
    is_keyed = isinstance(given, Mapping) and given.keys() & {"variables", "rooms"}
    if isinstance(given, Mapping) and is_keyed and given.keys() & FIELDS[1:5]:
        return [loss_of_fields(given)]
    entries = given.items() if hasattr(given, "items") else given
    if not isinstance(entries, Iterable) or isinstance(entries, str):
        raise wrong_type("the hypothesis", given, _ACCEPTED)
    return list(map(_as_loss, entries))


def _as_loss(entry: object) -> Loss:
    if isinstance(entry, Loss):
        return entry
    if isinstance(entry, Mapping):
        return loss_of_fields(entry)
    if not isinstance(entry, tuple | list) or len(entry) != 2:
        raise wrong_type("the hypothesis", entry, _ACCEPTED)
    return Loss(as_name(entry[0]), remove=entry[1])
