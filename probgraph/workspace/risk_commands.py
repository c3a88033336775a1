"""The workspace's methods for one solution, and for a curve of risks."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Unpack

from probgraph.errors import UsageError
from probgraph.formats.options import ReadKeywords, ReadOptions
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike, one_or_many
from probgraph.model.domain import Value
from probgraph.model.losses.loss import EACH, SHARED, Loss, Losses
from probgraph.model.losses.resolving import check_certain, resolve
from probgraph.model.situation.outlook import Outlook
from probgraph.questions import curve as curves
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings, method_for, seconds_of
from probgraph.report import cautions
from probgraph.results.curve import RiskCurve
from probgraph.results.kept_plans import Circumstances
from probgraph.results.run import Run
from probgraph.results.solvability import Known
from probgraph.results.verdict import Verdict
from probgraph.workspace import analyzing, publishing, situations, stepping, without_database
from probgraph.workspace.analyzing import TARGET
from probgraph.workspace.base import WorkspaceBase
from probgraph.workspace.parameters import public
from probgraph.workspace.without_database import losses_of


class RiskCommands(WorkspaceBase):
    """Find one solution, or trace how the risk grows with the loss."""

    @public(network=TARGET)
    def solve(
        self,
        network: analyzing.Target,
        losses: Losses = (),
        *,
        best: bool = False,
        plan: situations.PlanArgument = None,
        now: Value | None = None,
        keep: str | Iterable[str] = (),
        with_reserves: str | Iterable[str] = (),
        time_limit: float | None = None,
        jobs: int | None = None,
        output: PathLike | None = None,
        use: bool = False,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> Verdict:
        """Return one solution, or the variables that conflict, after losses that are certain."""
        given, seconds, options = losses_of(losses), seconds_of(time_limit), ReadOptions(**reading)
        path = publishing.output_path(output)
        about = analyzing.subject(self._database, network, None if stored_only else options)
        publishing.output_path(output, about.network)
        start = about.start(self._database, plan)
        check_certain(given, "solve")
        situation = situations.situation_for(
            about.network,
            about.losses(given),
            start.plan,
            now,
            keep,
            options.encoding,
            start.before,
            with_reserves,
        )
        found = without_database.solved(about.network, situation, best, seconds, jobs)
        found["network"] = about.store().name
        if use and stepping.can_be_used(found):
            asked = Circumstances.of(situation)
            found["step"] = stepping.use_a_solution(self._database, about, start, found, asked)
        publishing.write(self._database, path, found, about.store(), about.network)
        return found

    @public(
        network=TARGET,
        losses="What is lost for certain, beside each amount.",
        shared="All the variables lose the same values.",
        remove="The amounts, as counts or percentages.",
        method="One or more methods. Default: simulate.",
    )
    def curve(
        self,
        network: analyzing.Target,
        *,
        only: str | Iterable[str] = (),
        shared: bool = False,
        remove: int | str | Iterable[int | str] = (),
        method: str | Iterable[str] = (),
        solve: bool = False,
        losses: Losses = (),
        plan: situations.PlanArgument = None,
        now: Value | None = None,
        keep: str | Iterable[str] = (),
        with_reserves: str | Iterable[str] = (),
        time_limit: float | None = None,
        samples: int | None = None,
        seed: int | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        stored_only: bool = False,
        **reading: Unpack[ReadKeywords],
    ) -> RiskCurve:
        """Store a run for each amount and method. With no amounts, choose them where it bends."""
        shape = Loss(one_or_many(only) or "*", mode=SHARED if shared else EACH, remove=1)
        names, certain = list(one_or_many(method)), losses_of(losses)
        check_certain(certain, "curve")
        solve = (
            solve or now is not None or bool(keep) or any(loss.needs_solving for loss in certain)
        )
        if solve or not names:
            names.append(SIMULATION.name)
        methods = [
            method_for(name, [shape, *certain], solve and now is not None)
            for name in dict.fromkeys(names)
        ]
        methods.sort(key=lambda method: not method.simulates)
        first = Settings(methods[0], samples, seed, None, jobs, scheduler, solve, time_limit)
        first.check_for_one_run()
        amounts = curves.in_order(one_or_many(remove))
        options = ReadOptions(**reading)
        self._database.check_writable()
        about = analyzing.subject(self._database, network, None if stored_only else options)
        settings = [first.seeded(), *map(Settings, methods[1:])]
        start, based_on = analyzing.start_of_a_risk(self._database, about, plan, solve)
        situation = situations.situation_for(
            about.network,
            about.losses(certain),
            start.plan,
            now,
            keep,
            options.encoding,
            start.before,
            with_reserves,
        )
        if (start.before.losses or start.before.now is not None) and methods[1:]:
            raise UsageError(
                f"{methods[1].name} cannot start from the situation in use.",
                Hint("To ignore that, use {}.", Option("plan", situations.OWN)),
            )
        outlook = Outlook(about.network, situation)
        ahead = {**outlook.domains, **dict.fromkeys(outlook.past.variables, ())}
        tried = amounts or curves.possible_amounts(ahead, shape.patterns, shared)

        def analyze(amount: int | str) -> list[Run]:
            both = [*situation.losses, replace(shape, remove=amount, typed="")]
            runs = [
                analyzing.run(
                    self._database, about, both, setting, None, situation, False, based_on=based_on
                )
                for setting in settings
            ]
            if solved := runs[0].solvability:
                # Only a shared loss has the same items at every amount.
                known = (
                    solved.known if shared else Known(solutions=solved.known.get("solutions", []))
                )
                settings[0] = replace(settings[0], known=known)
            return runs

        # An amount that is too large stores nothing.
        resolve(about.network, [replace(shape, remove=tried[-1], typed="")])
        name = about.store().name
        cautions.about_run(about.graph, name, methods, solve)
        rows = curves.trace(about.network.domains, tried, bool(amounts), analyze)
        risk = "unsolvable_probability" if solve else "wipeout_probability"
        return {
            "network": name,
            "shared": shared,
            "risk": risk if first.method.simulates else None,
            "points": [point for row in rows for point in row],
            "passes": curves.passes([row[0] for row in rows if row[0]["risk"] is not None]),
        }
