"""A ward manager's month, in a browser."""

from tests.helpers import shared, slow
from tests.web.browsing import check_page, press, tick, unfold, upload, visit


def cover_an_absence(page, then):
    """The first nurse with an Early on the 10th or later is ill that day."""
    headers = page.locator(".roster thead th").all_inner_texts()
    name, day = next(
        (cells[0], headers[column])
        for column in range(10, 28)
        for row in page.locator(".roster tbody tr").all()
        if (cells := row.locator("th, td").all_inner_texts())[column] == "Early"
    )
    press(page, "Something has happened", "Who is away")
    tick(page, "Only for some: Name", name)
    page.get_by_role("group", name="On which days: Day").get_by_role("checkbox").nth(
        headers.index(day) - 1
    ).check()
    press(page, "See whom to ring", f"{name} was to work Early")
    assert page.locator("ol.rows a[href^='tel:07700']").count() > 1
    check_page(page)
    press(page, "See the repair with", "standing in")
    press(page, "Use this plan", then)
    return name


@slow
def test_next_month_is_made_published_and_covered_twice(serve, page):
    visit(page, serve(), width=1280)
    upload(page, sorted(shared("wards/next-month").iterdir()), "nobody may work")
    press(page, "That is right", "There is no plan yet")
    press(page, "Find a roster", "Who is away")
    unfold(page, "Settings")
    page.get_by_label("Time limit").fill("8")
    press(page, "Find a roster", "It keeps every rule")
    for heading in ("hours", "contract", "nights", "weekend days", "requests refused"):
        assert page.get_by_role("columnheader", name=heading, exact=True).count() == 1
    assert page.get_by_role("rowheader", name="Senior cover of Night").count() == 1
    check_page(page)
    press(page, "Use this plan", "Plan in use")
    press(page, "Publish edition 1", "To tell")
    page.locator(".subject a").first.click()

    page.set_viewport_size({"width": 390, "height": 720})
    absent = [cover_an_absence(page, "It keeps every rule") for _ in range(2)]
    assert page.locator(".roster").get_by_text("absent").count() == 2
    assert all(f"Still lost: {name} absent" in page.inner_text("main") for name in absent)
    check_page(page)
    press(page, "Publish edition 2", "since edition 1")
    assert page.errors == []
