"""No label prints over another, or leaves the figure, and colours run from 0 to 1."""

from itertools import combinations
from pathlib import Path

import matplotlib
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import probgraph
from probgraph import Loss
from probgraph.report import canvas
from probgraph.workspace import reporting
from tests.helpers import EXAMPLE, ROOT, SHEETS, shared, sized

SLOTS = Loss("*", mode="shared", chance=0.1)


def example(workspace):
    return [workspace.analyze(ROOT / "tests/sheets/college.xlsx", SLOTS, solve=True)]


def long_names(workspace):
    return [workspace.analyze(SHEETS / "exams.xlsx", Loss("*", chance=0.3), solve=True, seed=1)]


def valley(workspace):
    return [
        workspace.analyze(EXAMPLE, {"harbour_tx": 5}, method=m) for m in ("propagate", "simulate")
    ]


def radios(workspace):
    file = shared("corpus/xcsp3/Rlfap-graph-01.xml.lzma")
    return [workspace.analyze(file, {"*": "50%"}, method="simulate", seed=1)]


def enrolments(workspace):
    workspace.import_file(groups=shared("corpus/exams/kfu-s-93.csv.xz"), values="1..21")
    return [workspace.analyze("kfu-s-93", SLOTS, solve=True, seed=1, samples=2000)]


def nine_amounts(workspace):
    losses = (Loss("*", mode="shared", remove=k) for k in range(1, 10))
    return [workspace.analyze(SHEETS / "exams.xlsx", loss, solve=True) for loss in losses]


def nine_hypotheses(workspace):
    names = list(probgraph.read(EXAMPLE).domains)[:9]
    return [workspace.analyze(EXAMPLE, {x: "75%", "rescue": 3}, solve=True, label=x) for x in names]


SCENES = [example, long_names, valley, radios, enrolments, nine_amounts, nine_hypotheses]


def printed(figure):
    """Return each text that is really drawn, with its box."""
    boxes, draw = {}, Text.draw

    def drawing(text, renderer):
        if text.get_visible() and text.get_text():
            boxes[text] = text.get_window_extent(renderer).padded(-0.5)
        draw(text, renderer)

    with pytest.MonkeyPatch.context() as patch:
        FigureCanvasAgg(figure).draw()
        patch.setattr(Text, "draw", drawing)
        figure.canvas.draw()
    return [(text.get_text(), box) for text, box in boxes.items()]


def faults(figure):
    texts = printed(figure)
    found = [(a, b) for (a, one), (b, other) in combinations(texts, 2) if one.overlaps(other)]
    return found + [text for text, box in texts if figure.bbox.count_contains(box.corners()) < 4]


def test_the_check_sees_labels_that_overprint():
    panel = canvas.Panel("", lambda axes: [axes.text(0.5, 0.5, text) for text in "ab"], "")
    with canvas.drawn([panel]) as figure:
        assert faults(figure) == [("a", "b")]


@pytest.mark.parametrize("scene", sized([example, radios, nine_amounts], SCENES))
def test_figures_are_legible_and_reports_small(workspace, scene):
    runs = [run.run for run in scene(workspace)]
    probgraph.write_report(workspace, "report.html", runs=runs)
    assert Path("report.html").stat().st_size < 3e6
    document = reporting.document(workspace, runs)
    whole = [*document.leading_panels, *document.panels], document.heading
    for panels, heading in (whole, *(([panel], ()) for panel in document.panels)):
        with canvas.drawn(panels, heading) as figure:
            assert faults(figure) == []
            assert all(image.get_clim() == (0, 1) for axes in figure.axes for image in axes.images)
            if heading:
                assert document.answer in " ".join(text for text, _ in printed(figure))


def test_nine_amounts_are_one_curve(workspace):
    document = reporting.document(workspace, [run.run for run in nine_amounts(workspace)][::-1])
    with canvas.drawn(document.panels[:1]) as figure:
        amounts, risks = figure.axes[0].lines[0].get_data()
    assert (list(amounts), risks[1]) == (list(range(1, 10)), pytest.approx(28 / 66))


def test_values_keep_their_order_on_the_map(workspace):
    workspace.analyze(SHEETS / "talks.xlsx", {"*": 1})
    with canvas.drawn(reporting.document(workspace, [1]).panels[-1:]) as figure:
        times = [text.get_text() for text in figure.axes[0].get_xticklabels()]
    assert times == [f"{hour:02}:00" for hour in range(8, 15)]


def test_a_users_own_matplotlib_settings_change_nothing(valley):
    valley.analyze("valley", {"harbour_tx": 5})
    probgraph.write_report(valley, "plain.png", runs=1)
    with matplotlib.rc_context({"text.color": "white", "axes.formatter.use_mathtext": True}):
        probgraph.write_report(valley, "styled.png", runs=1)
    assert Path("plain.png").read_bytes() == Path("styled.png").read_bytes()
