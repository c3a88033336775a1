"""The map of one run: which variables and values lose their supports."""

from collections.abc import Mapping, Sequence
from functools import partial

import networkx as nx
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import PercentFormatter

from probgraph.feedback import counted, percent, plural
from probgraph.model.domain import Floats
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.hypothesis import in_time_order
from probgraph.model.network import Network
from probgraph.report.canvas import (
    SCALE,
    Panel,
    bars,
    height_for,
    labels,
)
from probgraph.results.intervals import Z
from probgraph.results.run import Run

_MOST_NODES = 24
_MOST_ROWS = 12
_MOST_COLUMNS = 60
_MOST_TICKS = 14
# Below this share, all the nodes of the graph would look alike.
_PALE = 0.1


class _Map:
    """A run's probabilities as they are drawn. A value that was lost beforehand has none."""

    def __init__(self, run: Run) -> None:
        wiped = run.simulation.variable_wipeouts if run.simulation else {}
        self.cells: dict[str, Floats] = {}
        spared = {}
        for name in (name for name, domain in run.domains.items() if domain):
            kept, share = run.consistent.get(name, True), wiped.get(name, 0.0)
            self.cells[name] = np.where(kept, run.probabilities(name), np.nan)
            rest = (self.cells[name] - share) / (1 - share) if share < 1 else self.cells[name]
            spared[name] = np.clip(rest, 0, 1)
        whole, without = (sum(map(np.nansum, cells.values())) for cells in (self.cells, spared))
        self.basis = ""
        wipeouts = run.simulation.wipeout_probability if run.simulation else 0
        if 0 < wipeouts < 1 and (wipeouts > 0.25 or without < whole / 2):
            self.cells, self.basis = spared, ", in the outcomes with no wipe-out"
        self.shares = {name: float(np.nansum(own)) / len(own) for name, own in self.cells.items()}
        self.ranked = sorted(self.shares, key=lambda name: -round(self.shares[name], 12))
        sampled = run.simulation and not run.simulation.enumerated
        self.noise = Z * 0.5 / run.simulation.samples**0.5 if run.simulation and sampled else 0.0


def map_panels(network: Network, run: Run) -> list[Panel]:
    shown = _Map(run)
    if not any(shown.shares.values()):
        return _first_empty(run)
    if len(run.domains) <= _MOST_NODES:
        is_pale = max(shown.shares.values()) < _PALE
        graph = [] if is_pale else [_graph_panel(network, run, shown)]
        return [*_first_empty(run), *graph, _heat_panel(run, shown)]
    is_even = max(shown.shares.values()) - min(shown.shares.values()) < 1e-12
    panels = _first_empty(run) + [_shares_panel(run, shown)] * (not is_even)
    # A map of values that all fare alike would show nothing but noise.
    spread = max(
        np.nanstd(shown.cells[name]) for name in shown.ranked[:_MOST_ROWS] if shown.shares[name]
    )
    return [*panels, _heat_panel(run, shown)] if spread > max(3 * shown.noise, 0.02) else panels


def _with_rest(shares: Mapping[str, float], count: int) -> tuple[list[str], list[float], bool]:
    names = sorted(filter(shares.get, shares), key=lambda name: -shares[name])[:_MOST_ROWS]
    texts, values, rest = (
        labels(names),
        [shares[name] for name in names],
        count - len(names),
    )
    if rest:
        texts.append(f"the other {rest:,}")
        values.append(max(sum(shares.values()) - sum(values), 0) / rest)
    return texts, values, bool(rest)


def _first_empty(run: Run) -> list[Panel]:
    if not run.simulation or not run.simulation.first_empty:
        return []
    names, shares, has_rest = _with_rest(run.simulation.first_empty, len(run.domains))
    draw = partial(
        bars, names=names, shares=shares, meaning="share of the wipe-outs", has_rest=has_rest
    )
    caption = (
        f"With a chance of {percent(run.simulation.wipeout_probability)}, some "
        f"{run.nouns.variable} runs out of {plural(run.nouns.value)}. "
        "These do so first, and several can at once."
    )
    caption += " The grey bar is the mean of the others." if has_rest else ""
    return [Panel("First to run out", draw, caption, height_for(len(names)))]


def _shares_panel(run: Run, shown: _Map) -> Panel:
    names, shares, has_rest = _with_rest(shown.shares, len(run.domains))
    meaning = f"share of its {plural(run.nouns.value)} lost"
    caption = f"The {plural(run.nouns.variable)} that lose most of their supports{shown.basis}."
    if has_rest:
        caption += " It leaves out the names of the others, and shows their mean."
    if shown.noise and shares[0] - shares[-1] < 3 * shown.noise:
        caption += " The differences between them may be sampling noise."
    draw = partial(bars, names=names, shares=shares, meaning=meaning, has_rest=has_rest)
    return Panel("Hit hardest", draw, caption, height_for(len(names)))


def _colour_bar(axes: Axes, coloured: object, meaning: str) -> None:
    bar = axes.figure.colorbar(coloured, ax=axes, label=meaning, shrink=0.85)  # type: ignore[arg-type]
    bar.ax.yaxis.set_major_formatter(PercentFormatter(1))


def _graph_panel(network: Network, run: Run, shown: _Map) -> Panel:
    graph = constraint_graph(network)
    numbered, declared = nx.convert_node_labels_to_integers(graph), list(graph)
    names = [declared[n] for n in nx.utils.reverse_cuthill_mckee_ordering(numbered)]
    # Two arcs with even steps down, so that no label can touch the next.
    rows = (len(names) + 1) // 2
    heights = np.linspace(1, -1, rows + 2)[1:-1].repeat(2)[: len(names)]
    sides = np.resize([-1, 1], len(names))
    places = dict(zip(names, np.stack([sides * np.sqrt(1 - heights**2), heights], 1), strict=True))

    def draw(axes: Axes) -> None:
        lines = [[places[a], places[b]] for a, b in graph.edges]
        axes.add_collection(LineCollection(lines, colors="0.7", linewidths=0.7, zorder=1))
        shares = [shown.shares.get(name, 0.0) for name in names]
        x, y = np.array(list(places.values())).T
        nodes = axes.scatter(
            x, y, 130, shares, cmap=SCALE, vmin=0, vmax=1, edgecolors="0.3", zorder=2
        )
        for name, text, side in zip(names, labels(names, 14), sides, strict=True):
            at, align = tuple(places[name]), "left" if side > 0 else "right"
            axes.annotate(
                text,
                at,
                (9 * side, 0),
                textcoords="offset points",
                ha=align,
                va="center",
                size=8,
            )
        _colour_bar(axes, nodes, f"share of its {plural(run.nouns.value)} lost")
        axes.set(xlim=(-2.1, 2.1), ylim=(-1.05, 1.05))
        axes.set_axis_off()

    nodes = plural(run.nouns.variable)
    caption = f"The {nodes} and the rules between them, coloured by their loss{shown.basis}."
    return Panel("The network", draw, caption, max(3.2, height_for(rows + 2)))


def _heat_panel(run: Run, shown: _Map) -> Panel:
    most = _MOST_NODES if len(run.domains) <= _MOST_NODES else _MOST_ROWS
    affected = [name for name in shown.ranked if shown.shares[name]]
    names = affected[:most]
    caption = f"The chance that each {run.nouns.value} loses its support{shown.basis}."
    caption += " Grey: not allowed, or lost beforehand."
    if rest := len(run.domains) - len(names):
        others = counted(rest, run.nouns.variable)
        less = f" It leaves out {others} with a smaller loss."
        caption += less if affected[most:] else f" It has no row for {others} with no loss."
    draw = partial(_draw_heat, run, shown, names)
    return Panel(
        f"{plural(run.nouns.value).capitalize()} that lose their support",
        draw,
        caption,
        height_for(len(names) + 3),
    )


def _draw_heat(run: Run, shown: _Map, names: Sequence[str], axes: Axes) -> None:
    values = in_time_order(run, (run.domains[name] for name in names))
    widest = max(len(run.domains[name]) for name in names)
    by_value = len(values) <= max(_MOST_COLUMNS, 2 * widest)
    heads = values if by_value else list(range(1, widest + 1))
    columns = {value: column for column, value in enumerate(heads)}
    cells = np.full((len(names), len(heads)), np.nan)
    for row, name in enumerate(names):
        domain = run.domains[name]
        at = [columns[value] for value in domain] if by_value else list(range(len(domain)))
        cells[row, at] = shown.cells[name]
    across = run.nouns.value if by_value else f"place among its {plural(run.nouns.value)}"
    heat_map(axes, cells, names, heads, across, "chance")


def heat_map(
    axes: Axes,
    cells: Floats,
    rows: Sequence[str],
    heads: Sequence[object],
    across: str,
    meaning: str,
) -> None:
    colours = colormaps[SCALE].with_extremes(bad="0.85")
    image = axes.imshow(cells, colours, aspect="auto", vmin=0, vmax=1, interpolation="nearest")
    ticks = range(0, len(heads), -(-len(heads) // _MOST_TICKS))
    texts = labels((heads[tick] for tick in ticks), 16)
    upright = len(texts) * (max(map(len, texts)) + 0.5) > 30
    axes.set_xticks(ticks, texts, rotation=90 * upright, fontsize=8)
    axes.set_yticks(range(len(rows)), labels(rows, 16), fontsize=8)
    axes.set_xlabel(across)
    _colour_bar(axes, image, meaning)
