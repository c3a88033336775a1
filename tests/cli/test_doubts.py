"""Doubts: asked at a terminal, and otherwise stored and repeated."""

import io
from pathlib import Path

from probgraph.cli import terminal
from tests.formats.workbooks import save_csv

SITS = [["who", "what"], ["p", "Art"], ["p", "Law"], ["q", "Law"], ["q", "Logic"]]


def test_with_nobody_to_ask_a_doubt_stands_before_every_answer(cli):
    (stored,) = cli("import", save_csv("sits.csv", SITS), "--format=json").json
    doubt = stored["doubts"][0]
    assert "only its place says" in doubt["text"]
    assert cli("info", "sits", "--format=json").json["doubts"] == stored["doubts"]
    for command in (["solve", "sits"], ["analyze", "sits", "--remove", "*=1"]):
        assert "only its place says" in cli(*command).err


def test_at_a_terminal_it_is_asked_and_the_answers_are_printed_as_options(cli, monkeypatch):
    rows = [["Student", "Candidate", "Exam"], [1, "p", "Art"], [1, "q", "Law"], [2, "q", "Logic"]]
    monkeypatch.setattr(terminal, "is_someone_there", lambda: True)
    monkeypatch.setattr("sys.stdin", io.StringIO("9\n1\n1..2\n"))
    answer = cli("import", save_csv("sits.csv", rows), "--format=json")
    said = " ".join(answer.err.split())
    assert "Who cannot be in two places at once?" in said
    assert "Student ('1', '2'; 2 different)" in said
    assert "--column group=Student --column variable=Exam --values 1..2" in said
    (stored,) = answer.json
    assert (stored["variable_count"], stored["constraint_count"], stored["doubts"]) == (3, 1, [])


def test_the_files_of_one_model_come_in_any_order(cli):
    Path("exams.csv").write_text("Exam,Title\nArt,a\nLaw,b\nLogic,c\n")
    Path("sits.csv").write_text("Student,Exam\np,Art\np,Law\nq,Law\n")
    Path("slots.csv").write_text("Day,Start\nMon,09:00\nMon,14:00\n")
    files = ["exams.csv", "sits.csv", "slots.csv"]
    (first,) = cli("import", *files, "--format=json").json
    (second,) = cli("import", *reversed(files), "--format=json").json
    assert (first["value_count"], first["constraint_count"]) == (6, 1)
    assert (second["network"], second["is_new"]) == (first["network"], False)
