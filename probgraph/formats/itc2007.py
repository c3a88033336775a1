"""The examination track of the International Timetabling Competition of 2007.

Exams, periods and rooms are named by their numbers, from 0. See McCollum, McMullan, Burke, Parkes
and Qu, "A new model for automated examination timetabling" (2012).
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from probgraph.errors import InputError, located, quote, suggest
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.model import declaring
from probgraph.model.attributes import Attributes, Labels
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.evaluation import Formula
from probgraph.model.constraints.trees import Parameter, call
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns, labelled_schedule
from probgraph.model.schedule import preferences
from probgraph.model.schedule.from_labels import Stated, calendar_from_labels
from probgraph.model.schedule.preferences import GroupPreference, shared_pairs
from probgraph.model.schedule.rooms import WHOLE, Rooms, Seating
from probgraph.model.schedule.schedule import Source

_HEADING = re.compile(r"\[(\w+)(?::\s*(\d+))?\]")
_SECTIONS = (
    *("Exams", "Periods", "Rooms"),
    *("PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings"),
)
_RULES = {
    word: Formula(call(operator, Parameter(0), Parameter(1)))
    for word, operator in (("AFTER", "gt"), ("EXCLUSION", "ne"), ("EXAM_COINCIDENCE", "eq"))
}
_WEIGHTINGS = {
    **dict.fromkeys(("TWOINAROW", "TWOINADAY", "PERIODSPREAD", "NONMIXEDDURATIONS"), 1),
    "FRONTLOAD": 3,
}
_STUDENT = "Student"


class _Line(NamedTuple):
    place: str
    cells: list[str]

    def numbers(self, start: int = 0, count: int | None = None) -> list[int]:
        cells = self.cells[start:]
        if count is not None and len(cells) != count:
            raise InputError(f"{self.place}: {start + count} entries are needed here.")
        for cell in cells:
            if not re.fullmatch("[0-9]{1,9}", cell):
                raise InputError(f"{self.place}: {quote(cell)} is no whole number of 0 or more.")
        return list(map(int, cells))


def is_exam(document: Document) -> bool:
    return not document.is_workbook and document.text.lstrip().startswith("[Exams:")


def _lines(text: str) -> Iterator[_Line]:
    for number, line in enumerate(text.splitlines(), 1):
        if cells := [cell.strip() for cell in line.split(",") if cell.strip()]:
            yield _Line(f"line {number}", cells)


def _sections(text: str) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {}
    announced, lines = {}, list[_Line]()
    for line in _lines(text):
        heading = _HEADING.fullmatch(line.cells[0])
        if heading is None:
            lines.append(line)
            continue
        if heading[1] not in _SECTIONS or heading[1] in sections:
            raise InputError(f"{line.place}: the section {heading[1]} is unknown, or comes twice.")
        lines = sections[heading[1]] = []
        if heading[2]:
            announced[heading[1]] = line.place, int(heading[2])
    for name, (place, count) in announced.items():
        if len(sections[name]) != count:
            raise InputError(
                f"{place}: {count:,} are announced, and {len(sections[name]):,} follow."
            )
    for name in _SECTIONS:
        if name not in sections:
            raise InputError(f"the section [{name}] is missing, so the file may be cut short.")
    return sections


def read_exam(document: Document, options: ReadOptions) -> Network:
    sections, builder = _sections(document.text), Builder()
    periods = [line.numbers(2, 2) for line in sections["Periods"]]
    minutes, sizes, students = {}, {}, defaultdict(list)
    for number, line in enumerate(sections["Exams"]):
        name = str(number)
        minutes[name], *sitting = line.numbers()
        sizes[name] = len(set(sitting))
        for student in set(sitting):
            students[student].append(name)
        long_enough = [at for at, (length, _) in enumerate(periods) if length >= minutes[name]]
        if not long_enough:
            raise InputError(f"{line.place}: exam {name} is longer than every period.")
        builder.declare(name, builder.domain(long_enough))
    people = {str(student): tuple(students[student]) for student in sorted(students)}
    clashes = shared_pairs(people.values())
    for first, second in clashes:
        builder.constrain(first, second, _RULES["EXCLUSION"], "the students")
    _post_rules(builder, sections["PeriodHardConstraints"], clashes)
    builder.attributes = Attributes(
        _attributes_of_periods(sections["Periods"]),
        {"Candidates": _labels(sizes), "Minutes": _labels(minutes)},
    )
    slots = tuple(range(len(periods)))
    days = calendar_from_labels(slots, builder.attributes.of_values, Stated()).slots_day_by_day
    builder.extras = replace(builder.extras, people={_STUDENT: people}, days=days)
    weights = _weightings(sections["InstitutionalWeightings"])
    _add_preferences(builder, weights, sizes, [penalty for _, penalty in periods])
    _add_rooms(builder, sections, Rooms(WHOLE, {}, sizes, slots, minutes=minutes), weights)
    network = replace(builder.build(), nouns=Nouns("exam", "period", slots))
    schedule = replace(labelled_schedule(network), sources=builder.sources)
    return replace(network, declared_schedule=schedule)


def _labels(entries: Mapping[Value, object] | Mapping[str, object]) -> Labels:
    labels = defaultdict(list)
    for member, label in entries.items():
        labels[str(label)].append(member)
    return {label: tuple(members) for label, members in labels.items()}


def _attributes_of_periods(lines: list[_Line]) -> dict[str, Labels]:
    days: dict[Value, object] = {}
    starts: dict[Value, object] = {}
    for period, line in enumerate(lines):
        date = re.fullmatch(r"(\d\d?):(\d\d?):(\d{4})", line.cells[0])
        if date is None:
            raise InputError(f"{line.place}: {quote(line.cells[0])} is no date such as 15:04:2005.")
        days[period] = f"{date[3]}-{int(date[2]):02}-{int(date[1]):02}"
        starts[period] = ":".join(line.cells[1].split(":")[:2])
    return {"Day": _labels(days), "Start": _labels(starts)}


def _post_rules(builder: Builder, lines: list[_Line], clashes: Container[tuple[str, str]]) -> None:
    """The competition's rules ignore a coincidence of two exams that share a student."""
    for line in lines:
        with located(line.place):
            if len(line.cells) != 3 or line.cells[1] not in _RULES:
                raise InputError(f"a rule is two exams, with one of {', '.join(_RULES)} between.")
            first, rule, second = line.cells
            cannot_coincide = first == second or (min(first, second), max(first, second)) in clashes
            if rule != "EXAM_COINCIDENCE" or not cannot_coincide:
                builder.constrain(first, second, _RULES[rule], line.place)
                builder.sources.add(first, second, Source(line.place))


def _weightings(lines: list[_Line]) -> dict[str, list[int]]:
    weights = {name: [0] * count for name, count in _WEIGHTINGS.items()}
    for line in lines:
        name = line.cells[0]
        if name not in _WEIGHTINGS:
            raise InputError(
                f"{line.place}: {quote(name)} is no weighting.{suggest(name, weights)}"
            )
        weights[name] = line.numbers(1, _WEIGHTINGS[name])
    return weights


def _add_preferences(
    builder: Builder, weights: Mapping[str, list[int]], sizes: Mapping[str, int], prices: list[int]
) -> None:
    for name, penalty, rule, gap in (
        ("two exams in a row", weights["TWOINAROW"][0], preferences.IN_A_ROW, 0),
        ("two exams in a day", weights["TWOINADAY"][0], preferences.LATER_THAT_DAY, 0),
        ("two exams close together", 1, preferences.APART, weights["PERIODSPREAD"][0] + 1),
    ):
        declaring.add_preference(builder, GroupPreference(name, penalty, _STUDENT, rule, gap))
    used = sorted({period for domain in builder.values.values() for period in domain})
    largest, last, penalty = weights["FRONTLOAD"]
    large = sorted(sizes, key=lambda name: -sizes[name])[:largest]
    late = [period for period in used if int(period) >= len(prices) - last]
    declaring.prefer(builder, Count(large, late, at_most=0), penalty, "large exams late")
    for price in sorted(set(prices) - {0}) or [0]:
        priced = [period for period in used if prices[int(period)] == price and price]
        declaring.prefer(builder, Count(list(sizes), priced, at_most=0), price, "periods")


def _add_rooms(
    builder: Builder,
    sections: Mapping[str, list[_Line]],
    without_rooms: Rooms,
    weights: Mapping[str, list[int]],
) -> None:
    listed = {str(room): line.numbers(0, 2) for room, line in enumerate(sections["Rooms"])}
    alone = []
    for line in sections["RoomHardConstraints"]:
        with located(line.place):
            if line.cells[1:] != ["ROOM_EXCLUSIVE"]:
                raise InputError("a rule of rooms is an exam, and then ROOM_EXCLUSIVE.")
            builder.domain_of(line.cells[0])
            alone.append(line.cells[0])
    rooms = replace(
        without_rooms,
        seats={room: seats for room, (seats, _) in listed.items()},
        penalties={room: penalty for room, (_, penalty) in listed.items() if penalty},
        alone=tuple(dict.fromkeys(alone)),
        mixing_penalty=weights["NONMIXEDDURATIONS"][0],
    )
    for (name, domain), line in zip(builder.values.items(), sections["Exams"], strict=True):
        if cause := declaring.why_no_room(rooms, name, [domain[:1]]):
            raise InputError(f"{line.place}: the exam {cause}")
    declaring.give_rooms(builder, rooms)


def is_solution(text: str) -> bool:
    """Tell whether every line is two numbers, as in a `.sln` file."""
    return bool(re.fullmatch(r"(?:\s*\d+\s*,\s*\d+)+\s*", text[:1_000_000]))


def read_solution(text: str, network: Network) -> dict[str, list[str]]:
    """Return the period and the room of each exam, which has the line of its number."""
    lines = list(_lines(text))
    if len(lines) != len(network.domains):
        raise InputError(f"it has {len(lines):,} lines for {len(network.domains):,} exams.")
    return {name: line.cells for name, line in zip(network.domains, lines, strict=True)}


def solution_text(plan: Mapping[str, Value], seating: Seating) -> str:
    lines = []
    for number, (name, period) in enumerate(plan.items()):
        rooms = list(seating.get(name, ()))
        has_numbers = isinstance(period, int) and len(rooms) == 1 and rooms[0].isdecimal()
        if name != str(number) or not has_numbers:
            raise InputError(
                "a .sln file needs exams, periods and rooms that are numbered from 0, and one "
                "room for each exam. Write .csv, .xlsx or .json."
            )
        lines.append(f"{period}, {rooms[0]}\n")
    return "".join(lines)
