"""What a planner does in a browser, step by step."""

import re
from importlib.resources import files

_PATIENCE = 180_000


def check_page(page):
    """Nothing sticks out sideways, and axe-core finds no serious fault."""
    page.wait_for_load_state()
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    faults = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    assert [fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")] == []


def arrive(page, then, is_running=False):
    """Wait for a text. Unless asked for, a page of progress does not count."""
    body = page.locator("body" if is_running else "body:not(:has(progress))")
    body.locator("footer").wait_for(timeout=_PATIENCE)
    page.wait_for_load_state()
    text = page.inner_text("main")
    assert then in text, text


def press(page, name, then, is_running=False):
    """Press a button or follow a link, and expect a text on the next page."""
    control = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    with page.expect_navigation(timeout=_PATIENCE):
        control.first.click()
    arrive(page, then, is_running)


def point(page, spot, field):
    """Choose a column, a row or a cell of her sheet, and say what is there."""
    page.get_by_role("radio", name=re.compile(f"^{spot}($|:)")).check()
    press(page, re.compile(f"^{field} "), "Your sheet")


def tick(page, group, *texts):
    for text in texts:
        page.get_by_role("group", name=group).get_by_label(text, exact=True).check()


def unfold(page, summary):
    page.locator("summary", has_text=summary).first.click()


def visit(page, client, width=390):
    page.set_viewport_size({"width": width, "height": 720})
    page.goto(address := str(client.base_url))
    return address


def upload(page, paths, then):
    page.get_by_label("Files", exact=True).set_input_files(paths)
    press(page, "Upload", then)


def download(page, link, path):
    with page.expect_download() as started:
        page.get_by_role("link", name=link).click()
    started.value.save_as(path)
    return path
