"""From a hypothesis and a plan to its contingencies, with no database."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from probgraph.errors import InputError, UsageError
from probgraph.feedback import listed, progress
from probgraph.files import atomic_path
from probgraph.hints import Command, Hint
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.lowering import split_loss
from probgraph.model.network import Network
from probgraph.model.situation.damage import damage_of
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.past import past_at
from probgraph.model.situation.withholding import check_reserves
from probgraph.questions.compute import open_pool
from probgraph.questions.settings import Settings
from probgraph.report import notices
from probgraph.report.item_names import ItemNames
from probgraph.results.notice import Contingencies, Contingency
from probgraph.results.plans import Repair
from probgraph.workspace import planning
from probgraph.workspace.repair_records import Asked, Recorder
from probgraph.workspace.situations import graph_to_ask

# The rest of the time is for explaining and storing the repairs.
_SHARE_FOR_THE_SEARCH = 0.85


def prepared(
    network: Network, outlook: Outlook, names: ItemNames, settings: Settings
) -> tuple[Contingencies, list[Repair | None]]:
    """Return the ranked items, and the repair of each. One that is open has none."""
    from probgraph.questions.notice.contingencies import contingencies

    start, items, notice, plan = time.monotonic(), names.items, settings.notice, outlook.plan
    if lacking := [name for name in network.domains if name not in plan.values]:
        hint = Hint("Complete it with {}.", Command("repair"))
        raise InputError(f"the plan lacks {listed(lacking, 3)}.", hint)
    check_reserves(network, outlook.situation)
    if notice is not None:
        planning.check_notice(network, plan)
    recorder, timeline, rows = Recorder(network, outlook), outlook.timeline, []
    graph = graph_to_ask(
        constraint_graph(network), outlook, items.drawn.losses, settings.max_penalty
    )
    with open_pool(graph, settings) as pool:
        seconds = _SHARE_FOR_THE_SEARCH * settings.seconds - (time.monotonic() - start)
        in_use, mornings, repairs = contingencies(pool, items, plan, timeline, notice, seconds)
    with progress("Explaining each repair", len(repairs)) as advance:
        for item, repaired in repairs.items():
            past, morning = outlook.past, mornings[item]
            if morning > timeline.today:
                time_then, day = timeline.mornings[morning], timeline.days[morning]
                past = past_at(timeline.calendar, in_use, time_then, day)
            lost = items.draws.taken_by_all([item, *items.certain])
            closed = split_loss(graph, lost)[1]
            damage = damage_of(plan, outlook.domains, outlook.extras.spans, lost, closed)
            labels = [names.labels[number] for number in (item, *items.certain)]
            asked = Asked(f"Lost: {names.in_words(labels)}.", damage, past)
            record = None
            if repaired.solution is not None or repaired.conflict:
                record = _recorder_for(recorder, names.as_certain(labels[0])).record(
                    repaired, asked
                )
            rows.append((_row(labels[0], names, past.now, record), record))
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


def _recorder_for(recorder: Recorder, losses: Sequence[Loss]) -> Recorder:
    """An absence changes the rules against which its repair is checked."""
    absences, outlook = [loss for loss in losses if loss.mode == ABSENT], recorder.outlook
    if not absences:
        return recorder
    situation = replace(
        outlook.situation, losses=[*outlook.situation.losses, *absences], may_be_absent=()
    )
    return Recorder(recorder.network, Outlook(recorder.network, situation))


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
