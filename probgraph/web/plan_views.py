"""All that a page shows of one plan."""

from typing import NamedTuple

from probgraph.formats import plan_sheets
from probgraph.formats.publication import Publication
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.report import grids, placings, repairs, timetables
from probgraph.report.plan_pages import Pages, pages_of
from probgraph.report.tables import Table
from probgraph.results.kept_plans import KeptPlan
from probgraph.results.verdict import Placed
from probgraph.workspace.reviewing import Review, review

_MOST_ROWS = 300


class PlanView(NamedTuple):
    review: Review
    losses: list[str]
    harms: list[str]
    costs: Table
    has_dates: bool
    roster: timetables.RosterView | None
    matrix: grids.Grid | None
    days: dict[str, list[timetables.Slot]]
    pages: Pages | None


def view_of(network: Network, plan: KeptPlan, page: int | None = None) -> PlanView | None:
    if not plan.values:
        return None
    found = review(network, plan)
    priced: Placed = {"harms": plan.record.get("harms") or found.harms}
    pages = pages_of(network, plan.values, found.marks, page)
    only = pages.days if pages else None
    roster = timetables.roster_view(network, plan.values, found.marks, only)
    matrix = None if roster else grids.matrix_grid(network, plan.values, found.marks.changed)
    days = {}
    if not roster and not matrix:
        days = timetables.day_view(network, plan.values, plan.seating, found.marks, only)
    return PlanView(
        found,
        [repairs.one_loss_in_words(loss, network) for loss in plan.losses],
        placings.harms_in_people(priced),
        placings.harms_table(priced),
        EventTimes(network).has_dates,
        roster,
        matrix,
        days,
        pages,
    )


def change_tables(published: Publication) -> list[Table]:
    """Return the workbook's sheets of changes and of people, as far as a page has room."""
    sheets = plan_sheets.news_sheets(published)
    tables = []
    for title in (plan_sheets.CHANGES, plan_sheets.PEOPLE):
        header, *rows = sheets.get(title, [[]])
        columns = [at for at in range(len(header)) if any(row[at] is not None for row in rows)]
        records = [{str(at): row[at] for at in columns} for row in rows[:_MOST_ROWS]]
        footnote = ""
        if len(rows) > _MOST_ROWS:
            footnote = f"These are {_MOST_ROWS} of {len(rows):,} rows. The workbook has them all."
        headings = {str(at): header[at] for at in columns}
        tables.append(Table(title, headings, records, footnote))
    return tables
