import base64
from pathlib import Path

import pytest
from lxml import etree

import probgraph
from tests.helpers import EXAMPLE, shared, sized

REPORTS = {"run": [1], "runs": [1, 2], "sweep": ["--sweep", 1]}
NETWORK = "<script>alert(1)</script>"
ODD = ["<script>", "$a^{$", "_x & y"]


def fill(workspace, path, removed):
    name = workspace.analyze(path, removed).network
    workspace.analyze(name, removed, method="simulate", seed=1)
    workspace.sweep(name)


def open_report(cli, page, kind):
    cli("report", *REPORTS[kind], "-o", f"{kind}.html")
    path = Path(f"{kind}.html").resolve()
    page.requests.clear()
    page.goto(path.as_uri())
    return path


def texts(svg):
    return ["".join(text.itertext()) for text in etree.fromstring(svg).iter("{*}text")]


def pictures(page):
    sources = [image.get_attribute("src") for image in page.locator("img").all()]
    return [texts(base64.b64decode(source.partition(",")[2])) for source in sources]


@pytest.mark.parametrize("network", sized(["example"], ["example", "Rlfap-scen-11"]))
def test_a_report_is_small_works_offline_and_sorts(cli, workspace, page, network):
    if network == "example":
        fill(workspace, EXAMPLE, {"harbour_tx": 5})
    else:
        fill(workspace, shared(f"corpus/xcsp3/{network}.xml.lzma"), {"x1*": "75%"})
    for kind, heading in (("run", "expected loss"), ("runs", "change"), ("sweep", "damage")):
        path = open_report(cli, page, kind)
        assert path.stat().st_size < 3e6
        loaded = page.evaluate("[...document.images].map(image => image.naturalWidth > 0)")
        assert set(loaded) == {True}
        button = page.get_by_role("button", name=heading).first
        for descending in (False, True):
            button.click()
            numbers = button.evaluate("""button => [...button.closest('table').tBodies[0].rows]
                .map(row => +row.cells[button.parentElement.cellIndex].dataset.number)""")
            assert len(set(numbers)) > 1
            assert numbers == sorted(numbers, reverse=descending)
        assert ("leaves out" in page.inner_text("main")) == (
            network != "example" and kind != "sweep"
        )
        assert [url for url in page.requests if not url.startswith("data:")] == [path.as_uri()]
        assert page.errors == []


def test_odd_names_show_as_text(cli, workspace, page):
    equal = {(ODD[0], other): lambda a, b: a == b for other in ODD[1:]}
    workspace.add(probgraph.build(dict.fromkeys(ODD, ODD), equal), NETWORK)
    workspace.analyze(NETWORK, {"<script>": 1}, label="$b$")
    workspace.analyze(NETWORK, {"_x & y": 2})
    workspace.sweep(NETWORK)
    for kind in REPORTS:
        open_report(cli, page, kind)
        assert set(ODD) <= set(page.locator("td").all_inner_texts())
        assert set(ODD) <= {text for picture in pictures(page) for text in picture}
        assert (page.locator("script").count(), page.errors) == (1, [])


@pytest.mark.parametrize(
    ("kind", "extension", "start"),
    [("run", "png", b"\x89PNG"), ("runs", "pdf", b"%PDF"), ("sweep", "svg", b"<?xml")],
)
def test_figures(cli, workspace, kind, extension, start):
    fill(workspace, EXAMPLE, {"harbour_tx": 5})
    cli("report", *REPORTS[kind], "-o", f"figure.{extension}")
    assert Path(f"figure.{extension}").read_bytes().startswith(start)


@pytest.mark.parametrize("domains", [{"x": [1, 2]}, {"x": [1, 2], "y": []}])
def test_a_report_with_nothing_at_risk_says_so(workspace, domains):
    workspace.add(probgraph.build(domains), "calm")
    for _ in range(2):
        workspace.analyze("calm", {"x": 1})
    workspace.sweep("calm")
    for subject, expected in (
        ({"runs": 1}, "No value loses its support."),
        ({"runs": [1, 2]}, "No variable's expected loss changes."),
        ({"sweep": 1}, "k, the values removed"),
    ):
        probgraph.write_report(workspace, "out.svg", **subject)
        assert expected in texts(Path("out.svg").read_bytes())
