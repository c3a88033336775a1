"""The situation in use, from which every front end's questions start."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from probgraph.errors import InputError, NotFoundError, quote
from probgraph.feedback import listed, note
from probgraph.hints import Hint, Option
from probgraph.model.losses.hypothesis import variables_named
from probgraph.model.network import Network
from probgraph.model.plans import with_the_only_halls
from probgraph.model.situation.situation import Situation
from probgraph.report.plan_names import plan_name
from probgraph.report.situations import situation_in_words
from probgraph.results.kept_plans import FROM_THE_FILES, OWN, STURDIEST, Circumstances, KeptPlan
from probgraph.store import kept_plans, networks, steps, versions
from probgraph.store.database import Connection, Database
from probgraph.store.networks import Stored
from probgraph.workspace import situations


class InUse(NamedTuple):
    stored: Stored
    network: Network
    """With its people."""
    plan: KeptPlan
    step: int
    """The number of the last step so far."""


def in_use(
    connection: Connection,
    name: str,
    load: Callable[[Connection, Stored], Network] = networks.load_with_people,
) -> InUse:
    stored = networks.find(connection, name)
    network = load(connection, stored)
    plan = plan_of(connection, stored, network)
    return InUse(stored, network, plan, len(steps.history(connection, stored.id)))


def plan_of(
    connection: Connection, stored: Stored, network: Network, number: int | None = None
) -> KeptPlan:
    """Return one of a network's plans. Default: the one in use."""
    if number is None:
        number = steps.plan_in_use(connection, stored.id)
    every = versions.of(connection, stored.id)
    name = next(version.name for version in every if version.id == stored.id)
    if number == FROM_THE_FILES:
        values, seating = network.plan or {}, network.plan_rooms
        found = KeptPlan(number, OWN, name, "", values, seating, {}, Circumstances())
    else:
        found = stored_plan(connection, number)
    if found.network != name:
        raise NotFoundError(f"plan {number} is one of {quote(found.network)}, not {quote(name)}.")
    return replace(
        found,
        seating=with_the_only_halls(network, found.values, found.seating),
        circumstances=found.circumstances and _with_pins_named(found.circumstances, network),
        newest=None if every[-1].id == stored.id else every[-1].name,
    )


def stored_plan(connection: Connection, number: int) -> KeptPlan:
    """Release 0.4 stored a sturdier plan with no situation. It takes that of its start."""
    found = kept_plans.load(connection, number)
    if found.kind == STURDIEST and found.based_on and not found.circumstances:
        with suppress(NotFoundError):
            base = kept_plans.load(connection, found.based_on)
            return replace(found, circumstances=Circumstances(base.losses, base.now))
    return found


def _with_pins_named(asked: Circumstances, network: Network) -> Circumstances:
    """Release 0.4 stored the patterns as they were typed."""
    return asked._replace(keep=variables_named(network, asked.keep))


class Start(NamedTuple):
    """What a question starts from."""

    base: KeptPlan | None = None
    """The stored plan whose situation holds."""
    plan: situations.PlanArgument = None
    """A plan that was given in the place of that one."""
    step: int = 0

    @property
    def before(self) -> Situation:
        if self.base is None or self.base.number == FROM_THE_FILES:
            return situations.NOTHING_YET
        return self.base.situation

    @property
    def based_on(self) -> int | None:
        """The number of the plan that is asked about, if that is a stored one."""
        if self.plan is None or situations.is_own(self.plan):
            return self.base.number if self.base else FROM_THE_FILES
        return None

    @property
    def unplaced(self) -> list[str]:
        return self.base.unplaced if self.base and self.plan is None else []

    def check_that_it_is_whole(self) -> None:
        if self.unplaced:
            raise InputError(
                f"this plan does without {listed(dict.fromkeys(self.unplaced))}, so it would count "
                "as lost whatever happened. To ask for the risk of the rest, take that out of your "
                "files, and update them."
            )


def start_of(
    database: Database, stored: Stored | None, network: Network, plan: situations.PlanArgument
) -> Start:
    """Only 'own' ignores the situation in use. The pages name the stored plan that they show."""
    if stored is None:
        return Start(plan=plan)
    with database.read() as connection:
        base, step = plan_of(connection, stored, network), len(steps.history(connection, stored.id))
    if isinstance(plan, KeptPlan):
        return Start(plan, step=step)
    if situations.is_own(plan) or base.number == FROM_THE_FILES:
        return Start(plan=plan, step=step)
    said = situation_in_words(base, network)
    hint = Hint("To ignore that, use {}.", Option("plan", situations.OWN))
    if plan is None:
        note(" ".join([f"This starts from {plan_name(base)}, which is in use.", *said]), hint)
    elif said:
        note(" ".join(["What has happened to the plan in use holds for this one too.", *said]))
    return Start(base, plan, step)
