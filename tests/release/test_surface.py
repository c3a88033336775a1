"""Everything that a release offered is still there, and still means the same."""

import json
from pathlib import Path

import pytest

from tests.release.surface import surface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


def broken_calls(old, new):
    """Yield what would stop a call that was written for the old parameters."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        now = by_name.pop(name, None)
        if not now or (kind != "KEYWORD_ONLY" and now[:2] != (place, kind)):
            yield f"{name} is gone, or has moved"
        # None leaves the choice to the function. The recorded answers show that it is the same.
        elif default is not None and now[2] not in (default, "None"):
            yield f"{name} has another default"
    yield from (f"{name} is new and required" for name, now in by_name.items() if now[2] is None)


def breaks(old, new, path=()):
    place = "/".join(map(str, path))
    if path[-1:] == ("parameters",):
        yield from (f"{place}: {cause}" for cause in broken_calls(old, new))
    elif isinstance(old, dict):
        for key in old:
            if key in new:
                yield from breaks(old[key], new[key], (*path, key))
            else:
                yield f"{place}/{key} is gone"
    elif isinstance(old, list):
        # Programs read columns by their place too, so new ones come last.
        new = new[: len(old)] if path[0] == "columns" else new
        if len(old) != len(new):
            yield f"{place} has another length"
        for number, pair in enumerate(zip(old, new, strict=False)):
            yield from breaks(*pair, (*path, number))
    elif path[-1] == "evidence":
        # It says what a column's role rests on, and a better reading may give another role.
        if new not in (None, "choice", "header", "entries", "shape"):
            yield f"{place} is {new!r}"
    elif new != (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old):
        yield f"{place} was {old!r}, and is {new!r}"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_program_written_against_the_release_still_works(release):
    assert list(breaks(json.loads(release.read_text()), surface())) == []


@pytest.mark.parametrize(
    "new",
    [
        {"f": {"parameters": [["a", "POSITIONAL_OR_KEYWORD", "1"]]}},
        {"f": {"parameters": [["a", "KEYWORD_ONLY", "1"]]}, "x": [0.5]},
        {"f": {"parameters": [["a", "POSITIONAL_OR_KEYWORD", "2"]]}, "x": [0.5]},
        {"f": {"parameters": [["a", "POSITIONAL_OR_KEYWORD", "1"]]}, "x": [0.6]},
    ],
)
def test_the_guard_sees_a_break(new):
    old = {"f": {"parameters": [["a", "POSITIONAL_OR_KEYWORD", "1"]]}, "x": [0.5]}
    assert len(list(breaks(old, new))) == 1
