from tests.helpers import EXAMPLE


def analyze(page, removals, method, label):
    page.get_by_label("Removals").fill(removals)
    page.get_by_label("Method").select_option(method)
    page.get_by_label("Label").fill(label)
    page.get_by_role("button", name="Analyze").click()


def test_upload_run_two_hypotheses_and_compare_them(serve, page):
    address = str(serve().base_url)
    page.goto(address)
    page.get_by_label("File").set_input_files(EXAMPLE)
    page.get_by_role("button", name="Upload").click()
    analyze(page, "harbour_tx=5", "propagate", "<b>jam</b>")
    assert page.inner_text("h1") == "Run 1 (<b>jam</b>): propagate on valley"
    page.get_by_label("Ask why").fill("harbour_rx=9")
    page.get_by_role("button", name="Explain").click()
    assert "5/8 = 62.5%" in page.inner_text("main")
    page.go_back()
    page.get_by_role("link", name="Try another hypothesis").click()
    analyze(page, "harbour*=50%\nrescue=2", "simulate", "")
    assert page.inner_text("h1") == "Run 2: simulate on valley"
    page.get_by_role("link", name="Runs").click()
    for run in (1, 2):
        page.get_by_label(f"Compare run {run}").check()
    page.get_by_role("button", name="Compare the ticked runs").click()
    assert page.inner_text("h1") == "Runs 1 and 2 compared"
    assert "harbour_tx loses 5 of 8" in page.inner_text("main")
    assert page.errors == []
    assert all(url.startswith((address, "data:")) for url in page.requests)


def test_a_mistake_in_the_form_is_explained(serve, valley, page):
    page.goto(str(serve().base_url.join("/networks/valley")))
    analyze(page, "harbor_tx=5", "propagate", "")
    assert "Did you mean 'harbour_tx'" in page.get_by_role("alert").inner_text()
