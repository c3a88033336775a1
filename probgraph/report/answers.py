"""An answer laid out once, for the terminal and the pages."""

from collections.abc import Sequence
from typing import NamedTuple

from probgraph.report.tables import Table
from probgraph.results.records import AnyRecord


class Answer(NamedTuple):
    blocks: Sequence[str | Table]
    """Sentences and tables, in the order to read them."""
    columns: Sequence[str]
    rows: Sequence[AnyRecord]
    """What CSV holds."""
