"""A large plan is shown by pages of days."""

import re

import probgraph
from probgraph.report import plan_pages
from probgraph.store import networks


def test_each_exam_is_on_one_page(site, workspace, monkeypatch):
    site.post("/examples/exams")
    whole = re.findall(r'class="event" href="[^"]*event=([^"]+)"', site.get("/networks/exams").text)
    monkeypatch.setattr(plan_pages, "MOST_ENTRIES", 4)
    first = site.get("/networks/exams").text
    count = int(re.search(r"This is page 1 of (\d+): Mon 7 Jun", first)[1])
    assert f'href="/networks/exams?days={count}#plan"' in first
    shown = [
        re.findall(r'class="event" href="[^"]*event=([^"]+)"', site.get(address).text)
        for address in (f"/networks/exams?days={page}" for page in range(1, count + 1))
    ]
    assert (count > 2, len(whole)) == (True, 12)
    assert [event for page in shown for event in page] == whole
    assert f"This is page {count} of" in site.get("/networks/exams?days=99").text


def test_a_model_that_is_replaced_is_not_shown_from_memory(site, workspace):
    site.post("/examples/exams")
    workspace.delete_network("exams", force=True)
    site.upload(("exams.csv", b"Student,Exam\nAl,Zoology\nAl,Yoga\n"), values="1..3")
    assert "Zoology" in site.get("/networks/exams").text


def test_the_newest_model_is_loaded_ahead_of_its_first_page(site, workspace, monkeypatch):
    site.service.desk.load_the_newest()
    for name in ("roster", "exams"):
        workspace.import_files([probgraph.example(name)], name=name)
    site.service.desk.load_the_newest()
    monkeypatch.delattr(networks, "load_with_people")
    assert "Mon 7 Jun" in site.get("/networks/exams").words
