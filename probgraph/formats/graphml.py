"""GraphML, for Gephi and Cytoscape. They take only plain attributes and text identifiers."""

import re
from pathlib import Path

import networkx as nx

from probgraph.errors import InputError, quote
from probgraph.model.graphs import Graph
from probgraph.model.network import Network
from probgraph.results.graphs import constraint_graph, microstructure
from probgraph.results.result import Result

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(network: Network, path: Path, result: Result | None, micro: bool) -> None:
    for name, domain in network.domains.items():
        for text in (name, *domain):
            if isinstance(text, str) and _NOT_XML.search(text):
                raise InputError(f"GraphML cannot keep the control character in {quote(text)}.")
    graph = _values(network, result) if micro else _variables(network, result)
    graph.graph.clear()
    with path.open("wb") as out:
        nx.write_graphml(graph, out, named_key_ids=True)


def _variables(network: Network, result: Result | None) -> Graph:
    graph = constraint_graph(network, result)
    for name, node in graph.nodes.items():
        domain = node["domain"]
        node.update(label=name, domain=" ".join(map(str, domain)), domain_size=len(domain))
        node.pop("probabilities", None)
    for _, _, edge in graph.edges(data=True):
        relation = edge.pop("relation")
        del edge["first"]
        pairs = relation.shape[0] * relation.shape[1]
        edge["support_edges"] = relation.edge_count
        edge["tightness"] = 1 - edge["support_edges"] / pairs if pairs else 1.0
    return graph


def _values(network: Network, result: Result | None) -> Graph:
    graph = microstructure(network, result)
    for (name, value), node in graph.nodes.items():
        node.update(label=f"{name}={value}", value=str(value))
    return nx.relabel_nodes(graph, {node: f"n{number}" for number, node in enumerate(graph)})
