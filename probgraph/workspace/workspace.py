"""A database of networks, runs and sweeps, with a method for each command."""

from probgraph.workspace.contingency_commands import ContingencyCommands
from probgraph.workspace.database_commands import DatabaseCommands
from probgraph.workspace.finding_commands import FindingCommands
from probgraph.workspace.reserve_commands import ReserveCommands
from probgraph.workspace.risk_commands import RiskCommands
from probgraph.workspace.situation_commands import SituationCommands
from probgraph.workspace.sweep_commands import SweepCommands


class Workspace(
    FindingCommands,
    SituationCommands,
    ContingencyCommands,
    ReserveCommands,
    RiskCommands,
    SweepCommands,
    DatabaseCommands,
):
    """The networks, runs and sweeps in one database. Threads and processes can share it.

    Args:
        db: The path of an SQLite file, or a `postgresql://` URL. Default: `PROBGRAPH_DB`, and then
            `probgraph.db`. The first import creates it.
    """
