"""From a hypothesis and a plan to its contingencies, with no database."""

import math
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from probgraph.errors import InputError, UsageError
from probgraph.feedback import listed, progress
from probgraph.files import atomic_path
from probgraph.hints import Command, Hint
from probgraph.model.days import Past, past_of
from probgraph.model.graphs import constraint_graph
from probgraph.model.lowering import as_asked, split_loss
from probgraph.model.mornings import Calendar
from probgraph.model.network import Network
from probgraph.model.numbering import starts
from probgraph.questions.compute import open_pool
from probgraph.questions.settings import Settings
from probgraph.report import notices
from probgraph.report.item_names import ItemNames
from probgraph.results.notice import Contingencies, Contingency
from probgraph.results.plans import Repair
from probgraph.workspace import planning
from probgraph.workspace.repair_records import Recorder, Situation

if TYPE_CHECKING:
    from probgraph.formats.plan_file import GivenPlan

# The rest of the time is for explaining and storing the repairs.
_SHARE_FOR_THE_SEARCH = 0.85


def prepared(
    network: Network, plan: "GivenPlan", names: ItemNames, settings: Settings
) -> tuple[Contingencies, list[Repair | None]]:
    """Return the ranked items, and the repair of each. One that is open has none."""
    from probgraph.questions.notice.contingencies import contingencies

    start, items, notice = time.monotonic(), names.items, settings.notice
    if lacking := [name for name in network.domains if name not in plan.values]:
        hint = Hint("Complete it with {}.", Command("repair"))
        raise InputError(f"the plan lacks {listed(lacking, 3)}.", hint)
    calendar = _no_days(network) if notice is None else planning.check_notice(network, plan)[1]
    mornings = [
        0 if notice is None else calendar.morning_of(items.draws.taken_by(item), notice)
        for item in range(len(items))
    ]
    graph = as_asked(constraint_graph(network), items.drawn.closes_rooms, settings.max_penalty)
    recorder, rows = Recorder(network, plan), []
    with open_pool(graph, settings) as pool:
        seconds = _SHARE_FOR_THE_SEARCH * settings.seconds - (time.monotonic() - start)
        repairs = contingencies(
            pool, items, (plan.values, plan.seating), calendar, mornings, seconds
        )
    with progress("Explaining each repair", len(repairs)) as advance:
        for item, repaired in repairs.items():
            now = calendar.days[mornings[item]] if mornings[item] else None
            lost = items.draws.taken_by_all([item, *items.certain])
            labels = [names.labels[number] for number in (item, *items.certain)]
            past = past_of(network, plan.values, now) if now else Past()
            situation = Situation(
                f"Lost: {names.in_words(labels)}.", lost, split_loss(graph, lost)[1], past
            )
            record = None
            if repaired.solution is not None or repaired.conflict:
                record = recorder.record(repaired, situation)
            rows.append((_row(labels[0], names, now, record), record))
            advance(1)
    rows.sort(key=lambda row: _rank(row[0]))
    ranked = [row for row, _ in rows]
    found: Contingencies = {
        "run": None,
        "notice": notice,
        "item_count": len(ranked),
        "fatal_count": sum(row["solvable"] is False for row in ranked),
        "open_count": sum(row["solvable"] is None for row in ranked),
        "unproved_count": sum(bool(row["solvable"]) and not row["is_best"] for row in ranked),
        "time_limit": settings.seconds,
        "items": ranked,
    }
    return found, [record for _, record in rows]


def _no_days(network: Network) -> Calendar:
    """Return a calendar in which all is known before the start, for a run with no notice."""
    first_value, rooms = starts(map(len, network.domains.values())), network.extras.rooms
    closures = 2 * len(rooms.bookings) if rooms else 0
    return Calendar(
        (), first_value, np.zeros(first_value[-1], np.int64), np.zeros(closures, np.int64)
    )


def _row(label: str, names: ItemNames, morning: str | None, repair: Repair | None) -> Contingency:
    return {
        "item": label,
        "solvable": repair["solvable"] if repair else None,
        "move_count": repair["move_count"] if repair else None,
        "room_changes": repair["room_changes"] if repair else None,
        "penalty": repair["penalty"] if repair else None,
        "repair": None,
        "is_best": bool(repair and repair["is_best"]),
        "morning": morning,
        "text": names.in_words([label], brief=True),
    }


def _rank(row: Contingency) -> tuple[float, ...]:
    """No repair comes first, then what is open, and then the repairs that change most."""
    if not row["solvable"]:
        return -math.inf, row["solvable"] is None
    return -(row["move_count"] or 0), -(row["room_changes"] or 0), -(row["penalty"] or 0)


def worded(found: Contingencies, top: int | None) -> Contingencies:
    return {**found, "items": found["items"][:top], "text": notices.contingencies_text(found)}


def check_output(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".csv", ".xlsx"):
        raise UsageError(f"{path} must end in .csv or .xlsx.")


def write(
    path: Path, found: Contingencies, repairs: Sequence[Repair | None], network: Network
) -> None:
    from probgraph.formats.plan_writer import save_tables

    with atomic_path(path) as draft:
        save_tables(
            notices.sheets(found, repairs, network.nouns), draft, path.suffix.lower(), set()
        )
