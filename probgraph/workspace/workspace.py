"""A database of networks, runs and sweeps, with a method for each command."""

from probgraph.workspace.risk_commands import RiskCommands
from probgraph.workspace.sweep_commands import SweepCommands


class Workspace(RiskCommands, SweepCommands):
    """The networks, runs and sweeps in one database. Threads and processes can share it.

    `db` is the path of an SQLite file or a `postgresql://` URL. The default is `PROBGRAPH_DB`, and
    then `probgraph.db`. The first import creates it. A run is named by its number or its label.
    """
