"""How does a constraint network stand up to losing values?

The names here are the public API. Everything in a submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from probgraph.errors import (
    ConflictError,
    DatabaseError,
    InputError,
    NotFoundError,
    ProbgraphError,
    UsageError,
)
from probgraph.version import __version__

# Loaded on first use, so that `probgraph --help` does not wait for NumPy and SQLAlchemy.
_LAZY = {
    "Count": "model.constraints.count",
    "from_cpmpy": "formats.cpmpy_model",
    "contingencies": "workspace.without_database",
    "example": "workspace.without_database",
    "fatal": "workspace.without_database",
    "protect": "workspace.without_database",
    "repair": "workspace.without_database",
    "reserves": "workspace.without_database",
    "stand_ins": "workspace.without_database",
    "sturdiest": "workspace.without_database",
    "Diff": "results.diff",
    "Loss": "model.losses.loss",
    "Network": "model.network",
    "ProbAC": "workspace.search_nodes",
    "Result": "results.result",
    "Run": "results.run",
    "Sweep": "results.sweep",
    "Workspace": "workspace.workspace",
    "analyze": "workspace.without_database",
    "build": "model.construct",
    "constraint_graph": "results.graphs",
    "from_networkx": "model.construct",
    "microstructure": "results.graphs",
    "read": "workspace.without_database",
    "read_hypothesis": "formats.hypothesis_file",
    "solve": "workspace.without_database",
    "write": "workspace.without_database",
    "write_report": "workspace.reporting",
}

if TYPE_CHECKING:
    from probgraph.formats.cpmpy_model import from_cpmpy
    from probgraph.formats.hypothesis_file import read_hypothesis
    from probgraph.model.constraints.count import Count
    from probgraph.model.construct import build, from_networkx
    from probgraph.model.losses.loss import Loss
    from probgraph.model.network import Network
    from probgraph.results.diff import Diff
    from probgraph.results.graphs import constraint_graph, microstructure
    from probgraph.results.result import Result
    from probgraph.results.run import Run
    from probgraph.results.sweep import Sweep
    from probgraph.workspace.reporting import write_report
    from probgraph.workspace.search_nodes import ProbAC
    from probgraph.workspace.without_database import (
        analyze,
        contingencies,
        example,
        fatal,
        protect,
        read,
        repair,
        reserves,
        solve,
        stand_ins,
        sturdiest,
        write,
    )
    from probgraph.workspace.workspace import Workspace
else:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'probgraph' has no attribute {name!r}")
        return getattr(import_module(f"probgraph.{_LAZY[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "ConflictError",
    "Count",
    "DatabaseError",
    "Diff",
    "InputError",
    "Loss",
    "Network",
    "NotFoundError",
    "ProbAC",
    "ProbgraphError",
    "Result",
    "Run",
    "Sweep",
    "UsageError",
    "Workspace",
    "__version__",
    "analyze",
    "build",
    "constraint_graph",
    "contingencies",
    "example",
    "fatal",
    "from_cpmpy",
    "from_networkx",
    "microstructure",
    "protect",
    "read",
    "read_hypothesis",
    "repair",
    "reserves",
    "solve",
    "stand_ins",
    "sturdiest",
    "write",
    "write_report",
]
