"""Risks at short notice and contingencies, in words and tables."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from probgraph.feedback import chance, counted, figure, listed, plural, span
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report import placings, repairs
from probgraph.report.answers import Answer
from probgraph.report.sentences import notice_in_words
from probgraph.report.tables import Table, titled
from probgraph.results.notice import Contingencies, Contingency
from probgraph.results.plans import Repair, Sturdiest
from probgraph.results.run import Run

_COLUMNS = ("item", "solvable", "move_count", "room_changes", "penalty", "repair", "morning")


def figure_or_span(risk: float, interval: Sequence[float]) -> str:
    low, high = interval
    return chance(risk) if high <= low * (1 + 1e-9) else span(low, high)


def side_by_side(run: Run) -> list[str]:
    """Return the risks that go beside a run's own: by scenario, and with earlier news."""
    said = [
        f"During {one['scenario']} it is {figure_or_span(one['risk_with'], one['interval_with'])}, "
        f"and otherwise {figure_or_span(one['risk_without'], one['interval_without'])}."
        for one in run.scenarios
    ]
    if not (notice := run.notice):
        return said
    least = figure_or_span(notice.least_risk, notice.least_interval)
    foreseen = figure_or_span(notice.foreseen_probability, notice.foreseen_interval)
    return [
        *said,
        f"If the first news brought all the rest, it would be {least}. "
        "No way of repairing does better.",
        f"With every loss known from the start, it would be {foreseen}.",
    ]


def sturdiest_text(found: Sturdiest, network: Network) -> str:
    nouns = network.nouns
    new = figure_or_span(found["unsolvable_probability"], found["unsolvable_interval"])
    old = figure_or_span(found["given_unsolvable_probability"], found["given_unsolvable_interval"])
    proved = " No plan has a lower risk." if found["is_least_risk"] else " A lower risk may exist."
    if not found["distance"]:
        return f"No plan was found that clearly beats the given one's risk of {old}.{proved}"
    said = [f"The sturdiest plan found has a risk of {new}, and the given plan {old}.{proved}"]
    if found["unsolvable_interval"][1] > found["given_unsolvable_interval"][0] and new != old:
        said.append("These overlap, so either may be the larger.")
    gives_up = [f"it moves {found['distance']:,} of the {plural(nouns.variable)}"]
    used = set(found["solution"].values())
    days = list(network.schedule.calendar.slots_by_day.items())
    free = [day for day, _ in takewhile(lambda day: used.isdisjoint(day[1]), reversed(days))]
    if free:
        gives_up.append(f"it keeps {listed(free[::-1])} free")
    if network.extras.has_penalties:
        before, after = (
            placings.amount(n or 0) for n in (found["given_penalty"], found["penalty"])
        )
        gives_up.append(f"the penalty goes from {before} to {after}")
    said.append(f"For that, {listed(gives_up)}.")
    moves, given_moves = found["expected_moves"], found["given_expected_moves"]
    if moves is not None and given_moves is not None:
        said.append(
            f"Its repairs take {figure(moves)} moves on average, against {figure(given_moves)}."
        )
    return " ".join(said)


def contingencies_text(found: Contingencies) -> str:
    count, fatal, undecided = found["item_count"], found["fatal_count"], found["open_count"]
    if not count:
        return "This hypothesis leaves no loss to chance."
    when = "known before the start" if found["notice"] is None else notice_in_words(found["notice"])
    states = [f"{count - fatal - undecided:,} can be repaired", f"{fatal:,} cannot"]
    if undecided:
        states.append(f"{undecided:,} {'is' if undecided == 1 else 'are'} open: the time ran out")
    said = [f"Of {counted(count, 'loss')}, each alone and {when}, {listed(states)}."]
    if found["unproved_count"]:
        said.append(f"For {found['unproved_count']:,} of them, a smaller repair may exist.")
    return " ".join(said)


def _shown(row: Contingency) -> dict[str, object]:
    states = {True: None, False: "no repair", None: "open"}
    moves = f"{row['move_count']}" if row["is_best"] else f"{row['move_count']} or fewer"
    return {**row, "move_count": states[row["solvable"]] or moves}


def contingencies_table(found: Contingencies) -> Table:
    rows, headings = found["items"], {"text": "when this is lost", "move_count": "moves"}
    for key, heading in (
        ("room_changes", "room changes"),
        ("penalty", "penalty"),
        ("repair", "repair"),
    ):
        if any(dict(row)[key] for row in rows):
            headings[key] = heading
    title = titled("What would hurt most", len(rows), found["item_count"])
    return Table(title, headings, list(map(_shown, rows)), prose=("text",))


def contingencies_answer(found: Contingencies) -> Answer:
    return Answer([found["text"], contingencies_table(found)], _COLUMNS, found["items"])


def sheets(
    found: Contingencies, made: Sequence[Repair | None], nouns: Nouns
) -> dict[str, list[list[Any]]]:
    """Return the list, and the changes of each of its repairs."""
    ranking: list[list[Any]] = [
        [
            "when this is lost",
            "learned of on",
            "moves",
            "room changes",
            "penalty",
            "repair",
            "answer",
        ]
    ]
    changes: list[list[Any]] = [["when this is lost", nouns.variable, "from", "to", "room", "why"]]
    for row, repair in zip(found["items"], made, strict=True):
        figures = row["move_count"], row["room_changes"], row["penalty"], row["repair"]
        answer = repair["text"] if repair else "Open: the time ran out."
        ranking.append([row["text"], row["morning"], *figures, answer])
        for move in repairs.moves_table(repair, nouns).records if repair else ():
            changes.append([row["text"], *map(move.get, ("variable", "from", "to", "room", "why"))])
    return {"Contingencies": ranking, "Changes": changes}


def causes(found: Contingencies | None) -> list[str]:
    """Name the single losses that cannot be repaired."""
    fatal = [row["text"] for row in found["items"] if row["solvable"] is False] if found else []
    return [f"No repair exists if {listed(fatal, 6, 'or')} is lost."] if fatal else []
