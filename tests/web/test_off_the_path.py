"""A refusal, Back, a reload, a double click, a second plan or visitor, and a restart."""

from pathlib import Path

import probgraph
from tests.formats.workbooks import save_workbook
from tests.helpers import EXAMPLE, slow
from tests.strategies import pigeons
from tests.web.browsing import arrive, check_page, point, press, tick, unfold, upload, visit


def repair_tuesday(page):
    press(page, "Something has happened", "What cannot change")
    tick(page, "What is lost: Day", "Tue 8 Jun")
    press(page, "Repair the plan", "The repair moves")


def test_back_a_reload_and_a_double_click(serve, page, workspace):
    visit(page, serve())
    press(page, "Try the exams", "Plan in use: the plan from your files")
    page.reload()
    arrive(page, "12 exams")
    press(page, "Something has happened", "What cannot change")
    tick(page, "What is lost: Day", "Tue 8 Jun")
    with page.expect_navigation():
        page.evaluate("""async () => {
            const form = document.querySelector("form");
            await fetch(form.action, {method: "POST", body: new FormData(form)});
            form.submit();
        }""")
    arrive(page, "The repair moves 3 exams.")
    page.reload()
    assert workspace.sql("SELECT count(*) AS n FROM repairs") == [{"n": 1}]
    with page.expect_navigation():
        page.get_by_role("button", name="Use this plan").dblclick()
    arrive(page, "Plan in use: repair")
    page.go_back()
    arrive(page, "It is the plan in use.")
    page.go_back()
    assert page.get_by_role("group", name="What is lost: Day").get_by_label("Tue").is_checked()
    assert [network["network"] for network in workspace.networks()] == ["exams"]


def test_a_refusal_keeps_what_was_typed_and_no_set_field_is_hidden(serve, page):
    visit(page, serve())
    press(page, "Try the exams", "12 exams")
    press(page, "What may go wrong?", "What may be lost")
    page.get_by_label("Chance, in percent").fill("1/20")
    unfold(page, "Only some days")
    tick(page, "What is lost: Day", "Fri 11 Jun")
    press(page, "See the risk", "For 1 in 20, type 5.")
    page.reload()
    assert page.get_by_label("Chance, in percent").input_value() == "1/20"
    friday = page.get_by_role("checkbox", name="Fri 11 Jun")
    assert (friday.is_visible(), friday.is_checked()) == (True, True)
    check_page(page)
    unfold(page, "Other kinds of loss")
    assert not page.get_by_label("How many").is_visible()
    page.get_by_label("Some number of them").check()
    page.get_by_label("How many").fill("1")
    assert "Chance, in percent" in page.inner_text(".unused:visible")
    press(page, "See the risk", "\u201cChance, in percent\u201d was not used")


def test_a_second_plan_a_second_visitor_and_a_restart(serve, page, workspace):
    client = serve()
    address = visit(page, client)
    press(page, "Try the exams", "12 exams")
    repair_tuesday(page)
    others = page.context.browser.new_page()
    others.goto(f"{address}/networks/exams")
    plan = workspace.solve(
        "exams", probgraph.Loss(values="Tuesday", mode="together"), output="b.csv"
    )
    unfold(others, "Check another plan")
    others.get_by_label("The plan's file").set_input_files("b.csv")
    press(others, "Check this plan", "It keeps every rule.")
    press(others, "Use this plan", "(from b.csv)")
    press(page, "Use this plan", "Someone else has changed this plan")

    client.process.kill()
    client.process.wait()
    visit(page, serve())
    page.goto(f"{page.url}networks/exams")
    arrive(page, "(from b.csv)")
    press(page, "What may go wrong?", "(from b.csv), which is in use")
    press(page, "See the risk", "(from b.csv), which is in use")
    assert workspace.show(1).planned.plan == plan["solution"]
    press(page, "Something has happened", "(from b.csv), which is in use")
    tick(page, "What is lost: Day", "Tue 8 Jun")
    press(page, "Repair the plan", "Nothing moves.")
    press(page, "exams", "Lost: Tue 8 Jun. 3 changes.")
    check_page(page)


def test_a_search_is_listed_can_be_cancelled_and_is_found_after_a_restart(serve, page, workspace):
    workspace.add(pigeons(14, 13), "hard")
    client = serve()
    address = visit(page, client)

    def start():
        page.goto(f"{address}/ask/risk?network=hard")
        unfold(page, "Other kinds of loss")
        page.get_by_label("Some number of them").check()
        page.get_by_label("How many").fill("1")
        press(page, "See the risk", "Finding the risk", is_running=True)

    start()
    check_page(page)
    start()
    page.goto(f"{address}/jobs")
    assert page.get_by_role("button", name="Cancel").count() == 1
    press(page, "Cancel", "Cancelled.")
    assert (workspace.runs(), page.get_by_label("How many").input_value()) == ([], "1")
    start()
    client.process.kill()
    client.process.wait()
    visit(page, serve())
    press(page, "Searches", "stopped with its server")
    press(page, "Finding the risk", "The server stopped before this was finished.")
    assert page.get_by_label("How many").input_value() == "1"


def test_a_doubt_is_answered_and_a_wrong_upload_is_deleted(serve, page, workspace):
    exams = [
        ["Exam", "Slots", "Teacher"],
        ["a", "1; 2", "T"],
        ["b", "1; 2", "U"],
        ["c", "1; 2", "T"],
    ]
    sits = [["<b>Programme</b>", "Cohort", "Exam"], [1, "p", "a"], [1, "q", "b"], [2, "q", "c"]]
    visit(page, serve())
    upload(page, save_workbook("doubt.xlsx", {"Exams": exams, "Sits": sits}), "could be in")
    check_page(page)
    press(page, "Check and correct Sits", "<b>Programme</b>")
    point(page, "Column B", "Left out")
    press(page, "Read it this way", "'Teacher' looks like a rule")
    press(page, "cannot be in two places at once", "There is no plan yet")
    assert list(workspace.network("doubt@2").constraints) == [("a", "b"), ("a", "c")]
    assert list(workspace.network("doubt@1").constraints) == [("a", "b")]
    assert "looks like a rule" not in page.inner_text("body")
    press(page, "Delete these files", "It cannot be undone.")
    press(page, "No, keep it", "There is no plan yet")
    press(page, "Delete these files", "It cannot be undone.")
    press(page, "Yes, delete it", "Start from your files")
    assert workspace.sql("SELECT * FROM networks") == []


@slow
def test_the_papers_methods_and_a_comparison(serve, page):
    def analyze(removals, method, label):
        unfold(page, "Other kinds of loss")
        page.get_by_label("loses some of its own").check()
        page.get_by_label("one a line").fill(removals)
        page.get_by_label(f"{method}:").check()
        page.get_by_label("A name for this answer").fill(label)

    visit(page, serve())
    upload(page, EXAMPLE, "There is no plan yet")
    assert str(EXAMPLE.parent) not in page.content()
    press(page, "What may go wrong?", "What may be lost")
    analyze("harbor_tx=5", "propagate", "<b>jam</b>")
    press(page, "See the risk", "Did you mean 'harbour_tx'")
    page.get_by_label("one a line").fill("harbour_tx=5")
    press(page, "See the risk", "What else is lost: answer 1 (<b>jam</b>)")
    assert "was not used" not in page.inner_text("main")
    page.get_by_label("Ask why").fill("harbour_rx=9")
    press(page, "Explain", "5/8 = 62.5%")
    page.go_back()
    press(page, "Try another loss", "What may be lost")
    analyze("harbour*=50%\n--chance rescue@2%", "simulate", "")
    press(page, "See the risk", "answer 2")
    press(page, "Find out whether a solution is left", "The risk: answer 3")
    press(page, "Answers", "harbour_tx loses 5 of 8")
    check_page(page)
    for run in (1, 3):
        page.get_by_label(f"Compare answer {run}").check()
    press(page, "Compare the ticked answers", "Answers 1 and 3 compared")
    check_page(page)
    press(page, "harbour_tx loses 5 of 8", "answer 1")
    press(page, "valley", "There is no plan yet")
    unfold(page, "What each variable may take")
    press(page, "most fragile", "Most fragile variables")


@slow
def test_an_encoding_and_the_slots_are_asked_for(serve, page):
    Path("sits.csv").write_bytes("Student,Exam\n1,Право\n1,Логика\n2,Право\n".encode("cp1251"))
    visit(page, serve())
    upload(page, "sits.csv", "its code page cannot be told")
    page.get_by_label("Encoding").fill("cp1251")
    upload(page, "sits.csv", "Which slots or values are there?")
    page.get_by_label("List them").fill("1..3")
    press(page, "Use these", "Логика")
    assert page.inner_text("h1") == "sits"


@slow
def test_odd_names_have_live_links(serve, workspace, page):
    for name in ("two\nlines", "..", "a/b?c"):
        workspace.add(probgraph.build({"x": [1]}), name)
    client = serve()
    for number in range(3):
        visit(page, client)
        page.locator("main a[href^='/networks']").nth(number).click()
        press(page, "Find a solution", "Tick what it must do without")
        press(page, "Find a solution", "A solution exists.")
        press(page, "Use this plan", "found from nothing")
