"""The pictures of a run's fatal sets and gains, for a figure."""

from functools import partial

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from probgraph.report.canvas import SCALE, Panel, labels
from probgraph.report.grids import Cell, Grid

_STRIP_WIDTH, _MOST_WITH_TEXT = 8, 10


def grid_panel(grid: Grid) -> Panel:
    rows = [list(own) for own in grid.rows.values()]
    if not grid.columns:
        rows = [rows[0][at : at + _STRIP_WIDTH] for at in range(0, len(rows[0]), _STRIP_WIDTH)]
    return Panel(
        grid.title, partial(_draw, grid, rows), grid.caption, min(1.1 + 0.36 * len(rows), 9)
    )


def _draw(grid: Grid, rows: list[list[Cell | None]], axes: Axes) -> None:
    width = max(map(len, rows))
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            if cell is not None:
                colour = colormaps[SCALE](0.1 + 0.6 * cell.shade) if cell.shade else "0.95"
                axes.add_patch(Rectangle((x - 0.48, y - 0.46), 0.96, 0.92, facecolor=colour))
                text = "\n".join(labels([*filter(None, [cell.title]), *cell.lines[:1]], 12))
                ink, size = "white" if cell.shade > 0.7 else "black", 9 if width < 6 else 7
                shown = text if width <= _MOST_WITH_TEXT or len(text) < 2 else ""
                axes.text(x, y, shown, ha="center", va="center", color=ink, size=size)
    heads = labels(grid.columns, 16)
    axes.set_xticks(range(len(heads)), heads, rotation=90 * (sum(map(len, heads)) > 48))
    axes.set_yticks(range(len(rows) * bool(heads)), labels(grid.rows, 20) if heads else [])
    axes.set(xlim=(-0.5, width - 0.5), ylim=(len(rows) - 0.5, -0.5))
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
