"""Among several tables, one that is empty is named."""

from pathlib import Path

import pytest


@pytest.mark.parametrize("more", [[], ["--name", "june"], ["--rooms", "own"]])
@pytest.mark.parametrize(
    ("rooms", "said"),
    [
        ("", "the file is empty"),
        ("\ufeff\r\n", "the file is empty"),
        ("Room,Seats,Building\n", "lists no rooms"),
        ("Room,Seats\n,40\n", "lists no rooms"),
    ],
)
def test_a_table_of_no_rooms_is_refused_by_its_name(cli, rooms, said, more):
    Path("exams.csv").write_text("Exam,Candidates,Teacher\nArt,40,Ana\nLaw,95,Ana\n")
    Path("slots.csv").write_text("Date,Start\n2027-06-07,09:00\n2027-06-07,14:00\n")
    Path("rooms.csv").write_text(rooms)
    error = cli("import", "exams.csv", "rooms.csv", "slots.csv", *more, status=1).err
    assert "rooms.csv" in error
    assert said in " ".join(error.split())
