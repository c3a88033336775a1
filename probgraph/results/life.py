"""The records of a plan in use: its status, its steps, an update and an edition."""

from typing_extensions import TypedDict

from probgraph.model.domain import Value
from probgraph.results.changes import Change
from probgraph.results.plans import Breach
from probgraph.results.records import LossRecord, NetworkInfo


class StandingLoss(LossRecord):
    number: int
    """What `lift` takes. The pins are numbered on from the last loss."""
    text: str


class Status(TypedDict):
    network: str
    version: int
    step: int
    """The last one so far. A change that is given it is refused if another has come between."""
    plan: int | None
    """The number of the plan in use. That from the files is 0."""
    solution: dict[str, Value] | None
    rooms: dict[str, list[str]] | None
    now: str | None
    losses: list[StandingLoss]
    pinned: list[str]
    held: list[str]
    """The reserves that may be used."""
    broken: list[Breach]
    hit: list[str]
    """The events to come whose slot or room is lost."""
    unplanned: list[str]
    missed: list[str]
    needs_repair: bool
    edition: int | None
    """The last that was published."""
    unpublished: list[Change]
    text: str


class StepRecord(TypedDict):
    step: int
    action: str
    version: int
    plan: int
    created_at: str
    text: str


class Update(NetworkInfo):
    added: list[str]
    removed: list[str]
    changed: list[str]
    renamed: dict[str, str]
    broken: list[Breach]
    needs_repair: bool
    what_changed: str
    text: str
    """That, and how the plan now stands."""


class Edition(TypedDict):
    network: str
    edition: int
    version: int
    changes: list[Change]
    people: list[str]
    """The names of those to tell."""
    folder: str | None
    text: str
