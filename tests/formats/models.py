"""One small model in every shape, and ways to read it."""

import probgraph
from tests.formats.workbooks import save_csv, save_workbook

SLOTS = ["Mon 9:00", "Mon 14:00", "Tue 9:00"]
ALLOWED = {"Art": SLOTS[:2], "Biology": SLOTS, "Français": SLOTS[1:], "Law": SLOTS[::2]}
CLASHES = [("Art", "Biology"), ("Art", "Français"), ("Biology", "Français"), ("Français", "Law")]
EXAMS = probgraph.build(ALLOWED, dict.fromkeys(CLASHES, lambda a, b: a != b))


def domain_shapes(allowed, values):
    return {
        "list": [["Exam", "Students", "Slots"]]
        + [[x, 30, "; ".join(map(str, own))] for x, own in allowed.items()],
        "long": [["Exam", "Slot"]] + [[x, v] for x, own in allowed.items() for v in own],
        "grid": [["Exam", *values]]
        + [[x, *("x" if v in own else "" for v in values)] for x, own in allowed.items()],
    }


def clash_shapes(names, clashes):
    return {
        "rules": [["Exam A", "Exam B", "Shared"]] + [[*pair, 7] for pair in clashes],
        "square": [["", *names]] + [[x, *(3 * ((x, y) in clashes) for y in names)] for x in names],
        "groups": [["Student", "Exam"]] + [[n, x] for n, pair in enumerate(clashes) for x in pair],
    }


DOMAINS, TIES = domain_shapes(ALLOWED, SLOTS), clash_shapes(ALLOWED, CLASHES)


def book(domains=DOMAINS["list"], ties=TIES["rules"], **options):
    return probgraph.read(save_workbook("plan.xlsx", {"One": domains, "Two": ties}), **options)


def files(domains, ties, shape, **saving):
    option = "groups" if shape == "groups" else "rules"
    other = {option: save_csv("ties.csv", ties, **saving)}
    return probgraph.read(save_csv("domains.csv", domains, **saving), **other)


MEANINGS = {
    ("", ""): lambda a, b: a != b,
    ("same", ""): lambda a, b: a == b,
    ("Before", ""): lambda a, b: a < b,
    (">=", ""): lambda a, b: a >= b,
    ("", 2): lambda a, b: abs(a - b) >= 2,
    ("within", 1): lambda a, b: abs(a - b) <= 1,
    ("exactly", 2): lambda a, b: abs(a - b) == 2,
}
