"""Files past a limit, and files that are damaged at random."""

import gzip
import random
import re
from pathlib import Path

import pytest

import probgraph
from probgraph.model import limits
from tests.helpers import CASES, SAMPLES, instance

PAST_A_LIMIT = {
    "domain size": instance('<var id="x">0..2000000000</var>'),
    "variables": instance('<array id="x" size="[100000][100000]">0 1</array>'),
    "values in all domains": instance('<array id="x" size="[1000]">0..99999</array>'),
    "constraints": instance(
        '<array id="x" size="[100000]">0 1</array>', "<allDifferent>x[]</allDifferent>"
    ),
    "value pairs": instance(
        '<array id="x" size="[2]">0..99999</array>', "<allDifferent>x[]</allDifferent>"
    ),
    "expression depth": instance(
        '<var id="x">0 1</var>', f"<intension>{'not(' * 100_000}x{')' * 100_000}</intension>"
    ),
    "nesting depth": '{"variables": ' + "[" * 100_000,
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_a_limit_is_named_and_the_database_is_unchanged(cli, valley, limit):
    before = Path("probgraph.db").read_bytes()
    Path("big").write_text(PAST_A_LIMIT[limit])
    assert f"past the limit on {limit}" in cli("import", "big", status=1).err
    assert Path("probgraph.db").read_bytes() == before


def test_decompression_stops_at_the_limit(read):
    piece = 2**24
    with pytest.raises(probgraph.InputError, match="past the limit on file size"):
        read(gzip.compress(b" " * piece) * (limits.FILE_BYTES.most // piece + 1))


def test_the_deepest_expression_allowed_is_read(read):
    depth = limits.EXPRESSION_DEPTH.most
    expression = f"<intension>{'not(' * depth}x{')' * depth}</intension>"
    assert read(instance('<var id="x">0 1</var>', expression)).domains == {"x": (1,)}


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE instance [<!ENTITY values "1 2">]>',
        '<!DOCTYPE instance [<!ENTITY values SYSTEM "values.txt">]>',
        '<!DOCTYPE instance SYSTEM "values.dtd">',
    ],
)
def test_entities_are_never_resolved(read, doctype):
    Path("values.txt").write_text("1 2")
    Path("values.dtd").write_text('<!ENTITY values "1 2">')
    with pytest.raises(probgraph.InputError, match="entities are never resolved"):
        read(doctype + instance('<var id="x">&values;</var>'))


def mutate(text, chance):
    tokens = re.findall(r"\w+|\s+|.", text)
    for _ in range(chance.randint(1, 2)):
        a, b = (chance.randrange(len(tokens)) for _ in range(2))
        match chance.choice(["cut", "swap", "swap", "repeat", "drop"]):
            case "cut":
                tokens = tokens[: a + 1]
            case "swap":
                tokens[a], tokens[b] = tokens[b], tokens[a]
            case "repeat":
                tokens.insert(a, tokens[a])
            case "drop":
                tokens[a] = ""
    return "".join(tokens)


@pytest.mark.parametrize(
    "path", [*sorted(SAMPLES.iterdir()), *sorted(CASES.glob("*.xml"))], ids=lambda path: path.name
)
def test_a_damaged_file_gives_a_network_or_a_clear_error(path, notes):
    chance, text, refused = random.Random(path.name), path.read_text(), 0
    attempts = 400 if path.parent == SAMPLES else 100
    for _ in range(attempts):
        Path("damaged").write_text(mutate(text, chance))
        try:
            if path.stem == "hypothesis":
                probgraph.read_hypothesis("damaged")
            else:
                probgraph.read("damaged", colors=3)
        except probgraph.InputError as error:
            assert str(error).startswith("damaged: ")
            refused += 1
    assert 0 < refused < attempts
