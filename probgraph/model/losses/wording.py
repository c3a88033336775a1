"""A hypothesis in the words that a planner would say."""

import re
from collections.abc import Sequence

from probgraph.feedback import counted, listed, percent, plural
from probgraph.model.losses.chances import are_equal_and_in_a_row
from probgraph.model.losses.hypothesis import Amount, variables_named
from probgraph.model.losses.loss import ABSENT, EACH, SHARED, TOGETHER, Loss
from probgraph.model.nouns import Named, Nouns
from probgraph.model.schedule.roster import DUTY, KIND, WORK

_MOST_NAMED = 3
_MOST_LOSSES = 5


def hypothesis_in_words(losses: Sequence[Loss], network: Named) -> str:
    kinds = {(x.mode, x.remove, x.chance, x.listed, x.lasts, x.during) for x in losses}
    is_alike = len(kinds) == 1
    shown = losses if len(losses) <= _MOST_LOSSES else losses[: 1 if is_alike else _MOST_LOSSES - 1]
    parts = [_loss(loss, network) for loss in shown]
    if len(shown) < len(losses):
        parts.append(f"and {len(losses) - len(shown):,} more losses{' like it' * is_alike}")
    plain = [
        name for loss in losses if loss.is_plain for name in variables_named(network, loss.patterns)
    ]
    overridden = " (for a variable named twice, the later amount counts)"
    return ("; ".join(parts) or "nothing is removed") + overridden * (len(set(plain)) < len(plain))


def whom(loss: Loss, network: Named) -> str:
    if loss.mode == ABSENT:
        return "each person" if loss.patterns == ("*",) else listed(loss.patterns, 8)
    domains, nouns = network.domains, network.nouns
    names = variables_named(network, loss.patterns)
    if len(names) == len(domains) > 1:
        return f"all {counted(len(names), nouns.variable)}"
    if len(names) <= _MOST_NAMED:
        return listed(names)
    return f"{counted(len(names), nouns.variable)} ({listed(loss.patterns, _MOST_NAMED)})"


def _is_one_value(loss: Loss) -> bool:
    return len(loss.listed or ()) == 1 and not re.search(r"[,;]|\.\.", "".join(loss.listed or ()))


def band_of(loss: Loss, nouns: Nouns) -> str:
    """Name the values that go together."""
    noun = nouns.value if _is_one_value(loss) else plural(nouns.value)
    return f"{noun} {listed(loss.listed, 8)}" if loss.listed else f"all {noun}"


def closure_in_words(loss: Loss) -> str:
    """Name the rooms that close together, and when."""
    rooms = "every room" if loss.closed == ("*",) else listed(loss.closed, 8)
    return f"{rooms} in {listed(loss.listed, 8)}" if loss.listed else rooms


def _loss_of_rooms(loss: Loss) -> str:
    chance = "for sure" if loss.chance == 1 else f"with chance {percent(float(loss.chance or 0))}"
    if loss.mode == TOGETHER:
        return f"{closure_in_words(loss)} closes {chance}"
    unit = (
        f" for one {loss.by.lower()}" if loss.by else "" if loss.mode == SHARED else " for one slot"
    )
    if loss.lasts:
        unit = " on each day"
    if loss.remove is not None:
        return f"any {loss.remove} of these close{unit}: {closure_in_words(loss)}"
    return f"{closure_in_words(loss)} may close{unit}, each on its own {chance}"


def absence_in_words(loss: Loss, network: Named) -> str:
    days = listed((text.replace("..", " to ") for text in loss.listed or ()), 8)
    if loss.by:
        days = f" on each {loss.by.lower()}" + (f" of {days}" if days else "")
    elif days:
        days = f" from {days}" if " to " in days else f" on {days}"
    chance = "" if loss.chance == 1 else f" with chance {percent(float(loss.chance or 0))}"
    return f"{whom(loss, network)} absent{days or ' throughout'}{chance}"


def _loss(loss: Loss, network: Named) -> str:
    text = _what_is_lost(loss, network) + _spell_in_words(loss)
    if loss.during is None:
        return text
    if loss.during_chance is None:
        return f"during {loss.during}, {text}"
    return f"during {loss.during} (chance {percent(float(loss.during_chance))}), {text}"


def _spell_in_words(loss: Loss) -> str:
    lengths = loss.lengths
    if not lengths:
        return ""
    longest = counted(lengths[-1][0], "day")
    if len(lengths) == 1:
        return f", lasting {longest}"
    if are_equal_and_in_a_row(lengths):
        return f", lasting {lengths[0][0]} to {longest}"
    each = (f"{counted(days, 'day')} ({percent(share)})" for days, share in lengths)
    return f", lasting {listed(each, 8, 'or')}"


def _what_is_lost(loss: Loss, network: Named) -> str:
    if loss.mode == ABSENT:
        return absence_in_words(loss, network)
    if loss.closed:
        return f"{loss.name}: {_loss_of_rooms(loss)}" if loss.name else _loss_of_rooms(loss)
    domains, nouns = network.domains, network.nouns
    who, names = whom(loss, network), variables_named(network, loss.patterns)
    if (
        nouns.variable == DUTY
        and (loss.mode, loss.by, loss.listed) == (EACH, KIND, (WORK,))
        and loss.chance
    ):
        among = "" if len(names) == len(domains) else f", among {counted(len(names), DUTY)}"
        return f"each person is away on each day with chance {percent(float(loss.chance))}{among}"
    if loss.by or loss.width:
        unit = (loss.by or nouns.value).lower()
        band = f"band {loss.width:g} wide" if not loss.by else f"run of {loss.width} {plural(unit)}"
        nouns = nouns._replace(value=band if loss.width else unit)
    values = _several(nouns.value)
    if loss.per:
        who = f"the {plural(nouns.variable)} of one {loss.per.lower()}"
    among = "" if loss.listed is None else f" among {listed(loss.listed, 8)}"
    if loss.remove is None:
        chance = (
            "for sure" if loss.chance == 1 else f"with chance {percent(float(loss.chance or 0))}"
        )
        if loss.mode == TOGETHER:
            text = f"{band_of(loss, nouns)} {'goes' if _is_one_value(loss) else 'go together'}"
            text += f" {chance}, for {who}"
        else:
            scope = f"for {who} at once" if loss.mode == SHARED else f"separately for {who}"
            text = (
                f"each {nouns.value}{among} goes {chance}, {scope if names[1:] else f'for {who}'}"
            )
    else:
        amount = Amount.parse(loss.remove)
        some = f"{amount.of(0):,} {nouns.value if amount.of(0) == 1 else values}"
        some = f"{loss.remove} of the {values}" if amount.is_percentage else some
        if loss.mode == SHARED:
            text = f"any {some}{among}, for {who}"
        elif len(names) == 1 and loss.is_plain:
            size = len(domains[names[0]])
            text = f"{who} loses {amount.of(size)} of {size}"
        else:
            text = f"{who} {'each lose' if names[1:] else 'loses'} {some}{among}"
    text += f", and likewise for each {loss.per.lower()}" if loss.per else ""
    return f"{loss.name}: {text}" if loss.name else text


def _several(noun: str) -> str:
    first, space, rest = noun.partition(" ")
    return f"{plural(first)}{space}{rest}" if first in ("band", "run") else plural(noun)
