"""The workspace's methods for the planner's questions."""

from collections.abc import Callable, Iterable
from functools import cache, partial

from probgraph.errors import DatabaseError
from probgraph.feedback import checkpoint, note
from probgraph.formats.options import ReadOptions, Tables, Values
from probgraph.model.arguments import one_or_many, whole_number
from probgraph.model.losses.loss import EACH, SHARED, Loss, Losses, as_losses
from probgraph.questions import curve as curves
from probgraph.questions.fatal_sets import listing as fatal
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings, method_for, seconds_of
from probgraph.report import verdicts as solving
from probgraph.results.records import FatalSets, Protection, RiskCurve, Verdict
from probgraph.store import findings
from probgraph.workspace import analyzing, protecting
from probgraph.workspace.run_commands import RunCommands


class RiskCommands(RunCommands):
    def solve(
        self,
        network: analyzing.Target,
        losses: Losses = (),
        *,
        time_limit: float | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
        values: Values = None,
        rules: Tables = (),
        groups: Tables = (),
        stored_only: bool = False,
    ) -> Verdict:
        """Return one solution, or the variables that conflict, after losses that are certain."""
        given, seconds = as_losses(losses), seconds_of(time_limit)
        reading = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
        about = analyzing.subject(self._database, network, None if stored_only else reading)
        draws = solving.certain_draws(about.network, given)
        found = solving.verdict(about.network, about.graph, draws, seconds)
        return {**found, "network": about.store().name}

    def fatal(
        self,
        run: int | str,
        *,
        order: int | None = None,
        top: int | None = None,
        time_limit: float | None = None,
    ) -> FatalSets:
        """Return the minimal fatal sets of up to `order` items (default: 3), most probable first.

        The answer is stored, and read again unless more is asked for.
        """
        size, seconds = whole_number("order", order, 0, 1000), seconds_of(time_limit)
        size, top = fatal.DEFAULT_ORDER if size is None else size, whole_number("top", top, 0)
        made = self.show(run)
        search = cache(lambda: fatal.FatalSearch(self.network(made.network), made, seconds))
        found, _ = self.findings(made.run)
        is_new = found is None or not fatal.is_enough(found, size, seconds)
        if found is None or is_new:
            found = search().search(size)
        wanted = fatal.up_to(found, size)
        if unexplained := fatal.to_explain(wanted["sets"], top):
            search().explain(unexplained)
        if is_new or unexplained:
            self._keep(partial(findings.save_fatal, found=found))
        return {**wanted, "sets": wanted["sets"][:top]}

    def protect(
        self, run: int | str, *, top: int | None = None, time_limit: float | None = None
    ) -> Protection:
        """Return what protecting each item gains, largest first, and a greedy plan.

        The answer is stored, and read again unless it was cut short and now has more time.
        """
        seconds, top, made = seconds_of(time_limit), whole_number("top", top, 0), self.show(run)
        _, found = self.findings(made.run)
        if found is None or (found["cut_short"] and seconds > found["time_limit"]):
            found = protecting.protection(self.network(made.network), made, seconds)
            self._keep(partial(findings.save_protection, found=found))
        return {**found, "items": found["items"][:top]}

    def _keep(self, save: Callable[..., None]) -> None:
        checkpoint()
        try:
            self._database.check_writable()
        except DatabaseError as error:
            note(f"The answer is not stored: {error.cause}")
            return
        with self._database.write() as connection:
            save(connection)

    def curve(
        self,
        network: analyzing.Target,
        *,
        only: str | Iterable[str] = (),
        shared: bool = False,
        remove: int | str | Iterable[int | str] = (),
        method: str | Iterable[str] = (),
        solve: bool = False,
        time_limit: float | None = None,
        samples: int | None = None,
        seed: int | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
        values: Values = None,
        rules: Tables = (),
        groups: Tables = (),
        stored_only: bool = False,
    ) -> RiskCurve:
        """Store a run for each amount and method. With no amounts, choose them where it bends."""
        shape = Loss(one_or_many(only) or "*", mode=SHARED if shared else EACH, remove=1)
        names = [*one_or_many(method), *[SIMULATION.name] * (solve or not one_or_many(method))]
        methods = [method_for(name, [shape]) for name in dict.fromkeys(names)]
        methods.sort(key=lambda one: not one.simulates)
        first = Settings(methods[0], samples, seed, None, jobs, scheduler, solve, time_limit)
        first.check_for_one_run()
        amounts = curves.in_order(one_or_many(remove))
        reading = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
        self._database.check_writable()
        about = analyzing.subject(self._database, network, None if stored_only else reading)
        settings = [first.seeded(), *map(Settings, methods[1:])]
        return curves.trace(self._database, about, shape, amounts, settings)
