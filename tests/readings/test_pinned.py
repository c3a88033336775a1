"""Tables that release 0.4.0 read rightly still give the same network, plan and rooms.

`pinned.json` was recorded with that release. Its folders are relative to the checkout.
"""

import json
from pathlib import Path

import pytest

from tests.helpers import ROOT, shared
from tests.readings.fingerprint import fingerprint

PINNED = [
    pytest.param(folder, arguments, expected, id=f"{folder}: {arguments}")
    for folder, cases in json.loads(Path(__file__).with_name("pinned.json").read_text()).items()
    for arguments, expected in cases.items()
]


@pytest.mark.parametrize(("folder", "arguments", "expected"), PINNED)
def test_a_table_is_read_as_the_release_read_it(folder, arguments, expected, tmp_path):
    is_shared = folder.startswith("../shared/")
    place = shared(folder.removeprefix("../shared/")) if is_shared else ROOT / folder
    assert fingerprint(place, arguments, tmp_path / "read.db") == expected
