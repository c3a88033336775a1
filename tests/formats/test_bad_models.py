"""Tables that are in doubt, suspicious or damaged."""

import random
import re

import pytest

import probgraph
from tests.formats.models import ALLOWED, CLASHES, DOMAINS, MEANINGS, SLOTS, TIES, book, files
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import sized

RULES = ["From", "Rule", "To", "Gap"]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (
            {"ties": [*TIES["rules"], ["Art", "Biologie"]]},
            "'Two', cell B6: .* Did you mean 'Biology'",
        ),
        (
            {"ties": [TIES["rules"][0], ["Arts", "Laws"], *CLASHES]},
            "cell A2: .* Did you mean 'Art'",
        ),
        ({"ties": [*TIES["groups"], [9, "Lwa"]]}, "cell B10: 'Lwa' is not among the variables"),
        ({"ties": [*TIES["rules"], ["Art", "Art"]]}, "not 'Art' twice"),
        ({"ties": [*TIES["rules"], ["Art"]]}, "cell B6: a variable is missing"),
        ({"ties": [RULES, ["Art", "befor", "Law"]]}, "row 2: 'befor' is no rule. Did you mean"),
        ({"ties": [RULES, ["Art", "before", "Law"]]}, "row 2: 'before' needs an order"),
        ({"ties": [RULES, ["Art", "within", "Law"]]}, "needs a gap"),
        ({"ties": [RULES, ["Art", "same", "Law", 2]]}, "takes no gap"),
        ({"ties": [RULES, ["Art", "", "Law", "#N/A"]]}, "'#N/A' is a spreadsheet's error"),
        ({"ties": [RULES, ["Art", "", "Law", "=1+1"]]}, "no saved value"),
        ({"ties": [["From", "To", "Max gap"], ["Art", "Law", 1]]}, "Add a column 'rule'"),
        (
            {"ties": [["Faculty", "Exam"], *(["Arts", x] for x in ALLOWED)]},
            "columns='group=Two!Faculty'",
        ),
        ({"ties": DOMAINS["list"]}, "could both hold the domains"),
        ({"domains": [*DOMAINS["grid"], ["Music", "maybe", "x"]]}, "cell B6: 'maybe' is no mark"),
        ({"domains": [*DOMAINS["list"], ["Music", 3, "tbc"]]}, "cell C6: 'tbc' is no value"),
        (
            {"domains": [["Exam", "Day", "Room"], ["Art", "Mon", "A"]]},
            "a guess, at sheet 'One'",
        ),
        ({"domains": [["Exam", "Blocked slots"], ["Art", "Mon"]]}, "needs a table of slots"),
        ({"domains": [["Read me"]]}, "nothing says which values 'Art' may take"),
    ],
)
def test_a_doubt_is_refused_with_its_place(tables, cause):
    with pytest.raises(probgraph.InputError, match=f"^plan.xlsx: sheet .*{cause}"):
        book(**tables)


@pytest.mark.parametrize(
    ("domains", "rule", "said"),
    [
        ([["a", "1; 2"], ["b", ""]], "", "the domain of 'b' is empty"),
        ([["a", "1; 2"], ["b", "3"]], "same", "between 'a' and 'b' allows no pair"),
        ([["a", "1; 2"], ["b", "1; 2"], ["c", "1"]], "after", "arc consistency wipes it out"),
    ],
)
def test_a_suspicious_import_speaks_up(cli, domains, rule, said):
    rules = [RULES, ["a", rule, "b"], *([["b", "", "c"]] if domains[2:] else [])]
    save_workbook("plan.xlsx", {"Domains": [["variable", "values"], *domains], "Rules": rules})
    for command in ("import", "analyze"):
        noted = cli(command, "plan.xlsx").err
        assert (said in noted, "enforce-ac" in noted) == (True, False)


def test_domains_alone_get_a_note(cli):
    assert "no rule ties any two" in cli("import", save_csv("alone.csv", DOMAINS["list"])).err


def test_damaged_tables_give_a_network_or_a_clear_error(notes):
    chance, refused = random.Random(1), 0
    odd = ["", "x", "0", "'", "1..3", "9..1", "a;b", "apart 2", "<", "1,5", "Total", "gap", "1e9"]
    odd += [
        *ALLOWED,
        *SLOTS,
        "Exam",
        "-1",
        "\u0663",
        "\u00b2",
        '"',
        "1/13/27",
        "''",
        "1..9999999999",
    ]
    gaps = [
        RULES,
        *([x, rule, y, gap] for (x, y), (rule, gap) in zip(CLASHES, [*MEANINGS][3:], strict=True)),
    ]
    for _ in range(attempts := sized(500, 3000)):
        shape = chance.choice([*TIES, "gaps"])
        tables = [
            [[*row] for row in rows]
            for rows in (chance.choice([*DOMAINS.values()]), TIES.get(shape, gaps))
        ]
        for _ in range(chance.randint(1, 4)):
            rows = chance.choice(tables)
            row = chance.choice(rows)
            if (kind := chance.random()) < 0.7:
                row[(at := chance.randrange(len(row) + 1)) : at + 1] = [chance.choice(odd)]
            elif kind < 0.85:
                del row[chance.randrange(len(row) + 1) :]
            else:
                del rows[chance.randrange(len(rows)) + 1 :]
        try:
            if chance.random() < 0.7:
                files(*tables, shape)
            else:
                probgraph.read(save_csv("all.csv", [*tables[0], [], *tables[1]]), values=SLOTS)
        except probgraph.InputError as error:
            assert re.match(r"\w+\.csv: ", str(error))
            refused += 1
    assert 0.1 < refused / attempts < 0.9
