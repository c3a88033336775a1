"""The workspace's methods for the plan in use."""

from collections.abc import Iterable
from pathlib import Path
from typing import cast

from probgraph.errors import UsageError
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike, as_path, whole_number
from probgraph.report import cautions
from probgraph.results.kept_plans import FROM_THE_FILES, UPLOADED
from probgraph.results.life import Edition, Status, StepRecord
from probgraph.store import networks, steps
from probgraph.workspace import editions, situations, stepping, undoing
from probgraph.workspace.base import WorkspaceBase
from probgraph.workspace.in_use import InUse, in_use
from probgraph.workspace.parameters import public
from probgraph.workspace.status import status_of


class SituationCommands(WorkspaceBase):
    """Put a plan in use, see how it stands, take something back, and publish it."""

    @public(
        repair="The number of a stored repair, or of another stored plan.",
        plan="A file or a mapping, for which all that has happened still holds. Or 'own'.",
        force="Use a repair that does not know of a later loss or pin, and forget those.",
    )
    def use(
        self,
        network: str,
        *,
        repair: int | None = None,
        plan: situations.PlanArgument = None,
        with_reserves: str | Iterable[str] = (),
        force: bool = False,
        after: int | None = None,
        encoding: str | None = None,
    ) -> Status:
        """Put a plan in use, so that later questions start from it, and return the status."""
        if (repair is None) == (plan is None):
            hint = Hint("Give one of {} and {}.", Option("repair"), Option("plan"))
            raise UsageError("name one plan to use.", hint)
        current, seen = self._in_use(network, after)
        number, given = whole_number("repair", repair, 0), None
        if with_reserves and repair is not None:
            raise UsageError("a stored plan holds the reserves that it was made with.")
        if situations.is_own(plan) and not with_reserves:
            situations.plan_for(current.network, plan)  # It says why there is none.
            number, force = FROM_THE_FILES, True
        elif plan is not None:
            given = stepping.given_plan(
                current.network, current.plan, plan, encoding, with_reserves
            )
        with self._database.write() as connection:
            if given is not None:
                number = stepping.keep(connection, current.stored, UPLOADED, *given, current.plan)
            stepping.use(connection, current.stored, current.network, number or 0, seen, force)
        return self.status(network)

    @public()
    def status(self, network: str) -> Status:
        """Return the situation in use, what it breaks, and what is not yet published."""
        with self._database.read() as connection:
            current = in_use(connection, network)
            cautions.about_network(current.network.reading, bool(current.network.left_out))
            return status_of(connection, current)

    @public()
    def history(self, network: str) -> list[StepRecord]:
        """List the steps of a plan through all its versions, the first first."""
        with self._database.read() as connection:
            found = steps.history(connection, networks.find(connection, network).id)
        return [cast("StepRecord", step._asdict()) for step in found]

    @public(number="That of a loss, a pin or a reserve in `status`.")
    def lift(self, network: str, number: int, *, after: int | None = None) -> Status:
        """Take back a loss, a pin or a reserve, and return the status. Nothing moves."""
        current, seen = self._in_use(network, after)
        stepping.lift(self._database, current, whole_number("number", number, 0) or 0, seen)
        return self.status(network)

    @public()
    def undo(self, network: str, *, after: int | None = None) -> Status:
        """Take back the last step that changed the plan or the files, and return the status."""
        current, seen = self._in_use(network, after)
        undoing.undo(self._database, current, seen)
        return self.status(network)

    @public(
        output="The folder to write. It must be new, empty, or hold an edition and nothing else.",
        edition="Write this earlier edition again, and record nothing.",
        force="Publish a plan that needs a repair.",
    )
    def publish(
        self,
        network: str,
        output: PathLike | None = None,
        *,
        edition: int | None = None,
        force: bool = False,
        after: int | None = None,
    ) -> Edition:
        """Record the next edition of the plan in use, and write it to any folder that is given."""
        folder = None if output is None else Path(as_path("output", output))
        if edition is not None:
            number = whole_number("edition", edition, 1) or 1
            return editions.write_again(self._database, network, number, folder)
        current, seen = self._in_use(network, after)
        cautions.about_network(current.network.reading, bool(current.network.left_out))
        return editions.publish(self._database, current, seen, folder, force)

    def _in_use(self, name: str, after: int | None) -> tuple[InUse, int]:
        """Return what is in use, and the last step that the caller has seen."""
        self._database.check_writable()
        with self._database.read() as connection:
            current = in_use(connection, name)
        seen = whole_number("after", after, 0)
        return current, current.step if seen is None else min(seen, current.step)
