"""The plots of one run."""

from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from probgraph.model.domain import Floats
from probgraph.model.network import Network
from probgraph.report.canvas import SCALE, VERMILION, Panel, label, say_nothing_to_show
from probgraph.results.result import Result

_MOST_NODES = 30
_MOST_ROWS = 25
_MOST_COLUMNS = 60
_MOST_TICKS = 24


def graph_panel(network: Network, result: Result) -> Panel:
    hardest = sorted(result.affected, key=lambda name: -result.expected(name))
    names = list(network.domains)
    caption = "Variables and constraints, coloured by expected loss."
    part = ""
    if len(names) > _MOST_NODES:
        # The hypothesis may take half the room, and what the affected variables do not need.
        hit = list(result.hypothesis)
        wanted = [*hit[: _MOST_NODES // 2], *hardest, *hit] or names
        names = list(dict.fromkeys(wanted))[:_MOST_NODES]
        hidden = [name for name in hardest if name not in names]
        part = f": {len(names)} of {len(network.domains):,} variables"
        caption += (
            f" It shows the hypothesis and the variables hit hardest, and leaves out "
            f"{len(network.domains) - len(names):,}, of which {len(hidden):,} are affected and "
            f"{len(set(hit) - set(names)):,} are in the hypothesis."
        )
    return Panel(partial(_draw_graph, network, result, names, f"Constraint graph{part}"), caption)


def _draw_graph(network: Network, result: Result, names: list[str], title: str, axes: Axes) -> None:
    edges = [
        (i, j)
        for (i, a), (j, b) in combinations(enumerate(names), 2)
        if (a, b) in network.constraints or (b, a) in network.constraints
    ]
    places = _layout(len(names), edges)
    width = 0.8 if len(edges) < 3 * len(names) else 0.4
    axes.add_collection(
        LineCollection(
            [places[[*edge]] for edge in edges], colors="0.7", linewidths=width, zorder=1
        )
    )
    losses = [result.expected(name) for name in names]
    marked = [name in result.hypothesis for name in names]
    nodes = axes.scatter(
        places[:, 0],
        places[:, 1],
        c=losses,
        s=260 if len(names) < 16 else 150,
        cmap=SCALE,
        vmin=0,
        vmax=max(losses) or 1,
        edgecolors=[VERMILION if hit else "0.3" for hit in marked],
        linewidths=[3 if hit else 0.6 for hit in marked],
        zorder=2,
    )
    for name, place in zip(names, places, strict=True):
        removed = f" (\u2212{result.hypothesis[name]})" if name in result.hypothesis else ""
        axes.annotate(
            label(name) + removed,
            tuple(place),
            (0, -11 if len(names) < 16 else -9),
            textcoords="offset points",
            ha="center",
            va="top",
            fontsize=8 if len(names) < 16 else 7,
            bbox={"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.5},
        )
    ring = Line2D([], [], marker="o", ms=9, mew=2, mec=VERMILION, mfc="white", linestyle="")
    axes.legend([ring], ["in the hypothesis (\u2212 values removed)"], loc=(0, -0.06))
    axes.figure.colorbar(nodes, ax=axes, label="expected loss (values)", shrink=0.8)
    axes.set(title=title, xlim=(-1.25, 1.25), ylim=(-1.25, 1.15))
    axes.set_axis_off()


def _layout(count: int, edges: list[tuple[int, int]]) -> Floats:
    """Place nodes by springs, then push apart those whose labels would touch."""
    springs = nx.complete_graph(count)
    nx.set_edge_attributes(springs, 0.01, "weight")  # Keeps separate components in the picture.
    springs.add_edges_from(edges, weight=1.0)
    places = np.array(list(nx.spring_layout(springs, seed=1, iterations=200).values()))
    places /= np.maximum(abs(places).max(axis=0), 1e-9)
    room = np.array([0.42, 0.28]) * (1.3 if count < 16 else 1)
    for _ in range(200):
        gaps = (places[:, None] - places[None]) / room
        distances = np.maximum(np.linalg.norm(gaps, axis=2, keepdims=True), 1e-9)
        pushes = gaps / distances * np.maximum(1 - distances, 0)
        places = np.clip(places + 0.3 * room * pushes.sum(axis=1), -1, 1)
    return places


def heat_panel(result: Result) -> Panel:
    names = sorted(result.affected, key=lambda name: -result.expected(name))[:_MOST_ROWS]
    caption = "The probability of each value, for the variables hit hardest."
    part = ""
    if len(names) < len(result.affected):
        part = f": {len(names)} of {len(result.affected):,} affected"
        caption += f" It leaves out {len(result.affected) - len(names):,} less affected variables."
    return Panel(partial(_draw_heat, result, names, f"Values at risk{part}"), caption)


def _draw_heat(result: Result, names: list[str], title: str, axes: Axes) -> None:
    if not names:
        say_nothing_to_show(axes, "No value loses its support.")
        return
    values = list(dict.fromkeys(value for name in names for value in result.domains[name]))
    if all(isinstance(value, int) for value in values):
        values.sort()
    widest = max(len(result.domains[name]) for name in names)
    by_value = len(values) <= max(_MOST_COLUMNS, 2 * widest)
    heads = values if by_value else list(range(widest))
    columns = {value: column for column, value in enumerate(heads)}
    cells = np.full((len(names), len(heads)), np.nan)
    for row, name in enumerate(names):
        domain = result.domains[name]
        at = [columns[value] for value in domain] if by_value else list(range(len(domain)))
        cells[row, at] = result.probabilities(name)
    colours = colormaps[SCALE].with_extremes(bad="0.85")
    image = axes.imshow(cells, colours, aspect="auto", vmin=0, interpolation="nearest")
    ticks = range(0, len(heads), -(-len(heads) // _MOST_TICKS))
    texts = [label(heads[tick]) for tick in ticks]
    axes.set_xticks(ticks, texts, rotation=90 * (sum(map(len, texts)) > 36), fontsize=8)
    axes.set_yticks(range(len(names)), [label(name) for name in names], fontsize=8)
    across = "value" if by_value else "position in the domain"
    gaps = " (grey: not in the domain)" if np.isnan(cells).any() else ""
    axes.set(title=title, xlabel=across + gaps, ylabel="variable")
    axes.figure.colorbar(image, ax=axes, label="probability of arc-inconsistency", shrink=0.8)
