"""A large plan is shown by pages of days."""

import re

from probgraph.report import plan_pages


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
