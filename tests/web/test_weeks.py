"""The weeks after publishing, in a browser."""

import re
import zipfile

from tests.helpers import shared, slow
from tests.life.session import FIRST, WED, after_importing, save, without
from tests.web.browsing import arrive, check_page, download, press, tick, unfold, upload, visit


def update(page, files, then):
    unfold(page, "The files have changed")
    page.get_by_label("Changed files").set_input_files(files)
    press(page, "Update", then)


def repair(page, then):
    unfold(page, "Settings")
    page.get_by_label("Time limit").fill("4")
    press(page, "Repair the plan", then)


def live_through_the_weeks(page, restart):
    weeks = shared("weeks")
    files = [*sorted((weeks / "first").iterdir()), weeks / "timetable.csv"]
    upload(page, files, "How are the rooms used?")
    press(page, "Rooms can be shared and split", "150 modules")
    press(page, "Publish edition 1", "To tell: 2,000 students.")
    check_page(page)
    download(page, "Download the calendar", "one.ics")
    page.locator(".subject a").first.click()

    press(page, "Something has happened", "Rooms that close")
    tick(page, "Rooms that close: Room", "Drill Hall")
    page.get_by_label("Closed from").select_option(label="Mon 18 Jan")
    page.get_by_label("Already over").select_option("")
    repair(page, "Lost: Drill Hall from Mon 18 Jan to the end.")
    press(page, "Use this plan", "Not yet published")

    update(page, sorted((weeks / "second").iterdir()), "New: ENGL399. Withdrawn: MATH105.")
    assert "share the student 20000000" in page.inner_text("main")
    assert "Still lost: Drill Hall" in page.inner_text("main")
    check_page(page)
    restart()

    press(page, "Something has happened", "Still lost: Drill Hall")
    repair(page, "The repair moves 1 module")
    press(page, "Use this plan", "It keeps every rule that was read.")
    press(page, "MATH102", "Where could MATH102 go?")
    page.get_by_text("Worked out.").wait_for(timeout=120_000)
    check_page(page)
    press(page, re.compile("Fri 22 Jan 14:00"), "Moved by hand, and then pinned: MATH102")
    press(page, "Use this plan", "Pinned: MATH102.")

    press(page, "Something has happened", "Still pinned: MATH102")
    tick(page, "What is lost: Day", "Wed 13 Jan")
    repair(page, "before Wed 13 Jan")
    press(page, "Use this plan", "All before Wed 13 Jan is over.")
    press(page, "Publish edition 2", "since edition 1")
    check_page(page)
    held = after_importing("one.ics", download(page, "Download the calendar", "two.ics"))
    starts = {title.partition(":")[0]: start for title, start, _ in held}
    assert (len(held), starts["MATH102"], "MATH105" in starts) == (150, "2027-01-22 14:00", False)
    assert not any(start.startswith("2027-01-13") for start in starts.values())
    assert not any(start > "2027-01-18" and "Drill Hall" in room for _, start, room in held)
    page.get_by_label("Whose timetable").fill("20000000")
    press(page, "Show it", "BIOL104")
    check_page(page)


@slow
def test_the_weeks_on_a_phone(serve, page):
    visit(page, serve())
    live_through_the_weeks(page, lambda: None)
    assert page.errors == []


@slow
def test_the_weeks_on_postgres_with_a_token_and_a_restart(serve, page, postgres, monkeypatch):
    monkeypatch.setenv("PROBGRAPH_TOKEN", "s3cret")
    credentials = {"username": "any", "password": "s3cret"}
    signed_in, client = (
        page.context.browser.new_page(http_credentials=credentials),
        serve("--db", postgres),
    )
    visit(signed_in, client, 1280)

    def restart():
        client.process.kill()
        visit(signed_in, serve("--db", postgres), 1280)
        press(signed_in, "enrolments", "Version")

    live_through_the_weeks(signed_in, restart)


def test_a_move_with_the_keyboard_alone_and_an_upload_that_is_offered_as_an_update(serve, page):
    address = visit(page, serve())
    upload(page, save(FIRST), "How are the rooms used?")
    press(page, "Each has one room", "3 exams")
    page.get_by_role("link", name="Art", exact=True).focus()
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.get_by_text("Worked out.").wait_for(timeout=120_000)
    shades = page.locator(".place").evaluate_all("all => all.map(one => one.classList[1])")
    assert shades == ["here", "few", "free", "free"]
    page.locator(".place").first.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    arrive(page, f"pinned: Art, to {WED}")
    press(page, "Use this plan", "Pinned: Art.")

    page.goto(address)
    upload(page, save(without("Maths", "exams", "enrolments"), "later"), "Are these the changed")
    check_page(page)
    press(page, "Yes, update", "Withdrawn: Maths.")
    press(page, "Unpin Art", "Nothing has been published yet.")
    assert "Pinned: Art." not in page.locator(".card").inner_text()
    unfold(page, "History")
    press(page, "Take back step", "Pinned: Art.")
    press(page, "Publish edition 1", "Edition 1 was published")
    names = zipfile.ZipFile(download(page, "Download all its files", "all.zip")).namelist()
    assert {"edition-1/people/Ann.ics", "edition-1/rooms/Gym.html"} <= set(names)
    press(page, "Lab", "Law: Torts")
    check_page(page)
