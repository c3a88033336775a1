"""What the pages look like on paper."""

from tests.formats.workbooks import save_workbook
from tests.web.browsing import upload, visit

# A4 on its side, less margins of 10 mm, at 96 pixels an inch.
PRINTED_WIDTH = round((297 - 20) / 25.4 * 96)


def test_a_month_of_a_roster_fits_on_a4_without_the_menu(serve, page):
    days = [f"2027-03-{day:02}" for day in range(1, 32)]
    shifts = ["Early", "Late", "Night", "off"]
    rows = [[f"Nurse {n}", *(shifts[(n + day) % 4] for day in range(31))] for n in range(8)]
    visit(page, serve(), PRINTED_WIDTH)
    upload(page, save_workbook("ward.xlsx", {"Roster": [["Nurse", *days], *rows]}), "8 people")
    page.emulate_media(media="print")
    last_day = page.locator(".roster thead th").last.bounding_box()
    assert last_day["x"] + last_day["width"] <= PRINTED_WIDTH + 1
    assert not page.locator("nav").is_visible()
    assert b"/MediaBox [0 0 841" in page.pdf(prefer_css_page_size=True)
