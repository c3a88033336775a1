"""What each reserve is worth under a hypothesis, and which would save a repair. No database."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice

from probgraph.errors import InputError
from probgraph.feedback import Collector, listening, progress
from probgraph.model.alike_reserves import kinds_of
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.losses.chances import parse_chance
from probgraph.model.losses.items import Items
from probgraph.model.losses.loss import Loss
from probgraph.model.losses.resolving import resolve
from probgraph.model.lowering import as_asked
from probgraph.model.network import Network
from probgraph.model.nouns import Named
from probgraph.model.schedule.reserves import Bundle, cheapest_first, cost_of
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Situation
from probgraph.questions.compute import open_pool
from probgraph.questions.reserves.fates import OPEN, Fates, ranked
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.report import reserves as words
from probgraph.results.reserves import ReserveRisks, SavedBy
from probgraph.results.solvability import Known
from probgraph.workspace.situations import graph_to_ask

# Beside each reserve alone and all together, so many of the cheapest bundles are judged.
_MOST_FORESEEN, _MOST_REPLAYED, _MOST_FOR_A_REPAIR = 2048, 16, 32
# The outcomes are listed one by one. An enumeration of more would be cut off.
_MOST_SAMPLES = 200_000
# The rest of the time is for ranking and storing the bundles.
_SHARE_FOR_JUDGING = 0.93


class Reserving:
    """The reserves that a situation does not hold."""

    def __init__(self, network: Network, situation: Situation) -> None:
        self._network, self._situation = network, situation
        self._reserves = network.extras.reserves
        self._names = [name for name in self._reserves if name not in situation.held]

    def _outlook(self, bundle: Iterable[str]) -> Outlook:
        held = self._situation.held.union(bundle)
        return Outlook(self._network, replace(self._situation, held=held))

    def risks(self, losses: Sequence[Loss], settings: Settings) -> ReserveRisks:
        if not self._names:
            raise InputError(words.why_none(bool(self._reserves)))
        deadline = time.monotonic() + _SHARE_FOR_JUDGING * settings.seconds
        asked = min(settings.samples or DEFAULT_SAMPLES, _MOST_SAMPLES)
        settings = replace(settings, samples=asked)
        with listening(Collector()):  # Whoever asked for the risk has had these notes.
            kinds = kinds_of(self._network, self._names, resolve(self._network, losses))
        most = _MOST_FORESEEN if settings.notice is None else _MOST_REPLAYED
        cheapest = list(islice(cheapest_first(self._reserves, kinds), most + 1))
        every = tuple(sorted(self._names))
        between = dict.fromkeys([*cheapest[:most], *((kind[0],) for kind in kinds)])
        bundles = [*(bundle for bundle in between if bundle != every), every]
        judge = self._foreseen if settings.notice is None else self._replayed
        fates = judge(losses, bundles, settings, deadline)
        best, matched = ranked(fates, self._reserves)
        by_names = {tuple(risk["reserves"]): risk for risk in (*best, *matched)}
        first_of_its_kind = {name: kind[0] for kind in kinds for name in kind}
        is_open = bool((fates.states == OPEN).any())
        return {
            "run": None,
            "notice": settings.notice,
            "held": sorted(self._situation.held),
            "exact": not fates.is_sampled and not is_open,
            "samples": fates.samples,
            "is_sampled": fates.is_sampled,
            "cut_short": is_open or (fates.is_sampled and fates.samples < asked),
            "time_limit": settings.seconds,
            "bundle_count": len(bundles),
            "is_complete": len(cheapest) <= most,
            "alike": [kind for kind in kinds if kind[1:]],
            "items": [
                {
                    **by_names[(first_of_its_kind[name],)],
                    "reserves": [name],
                    "cost": self._reserves[name].cost,
                }
                for name in self._names
            ],
            "bundles": best,
            "matched": matched,
            "target": None,
            "cheapest": None,
            "text": "",
        }

    def _foreseen(
        self, losses: Sequence[Loss], bundles: Sequence[Bundle], settings: Settings, deadline: float
    ) -> Fates:
        from probgraph.questions.cascade.simulate import experiment_for
        from probgraph.questions.plans.checking import Rules
        from probgraph.questions.plans.goals import as_searched
        from probgraph.questions.reserves.foreseen import foreseen_fates

        outlook, known = self._outlook(self._names), Known()
        graph = graph_to_ask(constraint_graph(self._network), outlook, losses, settings.max_penalty)
        graph = as_asked(graph, any(self._reserves[name].rooms for name in self._names))
        if (seating := Rules(graph).seating(outlook.plan)) is not None:
            plan = as_searched(graph, replace(outlook.plan, seating=seating))
            known["solutions"] = [plan.positions.tolist()]
        with listening(Collector()):
            items = Items(outlook.draws(losses))
        lacking = {name: outlook.taken_without(name) for name in self._names}
        with open_pool(graph, settings) as pool:
            experiment, seconds = experiment_for(items.drawn, settings), deadline - time.monotonic()
            return foreseen_fates(pool, items, experiment, lacking, bundles, known, seconds)

    def _replayed(
        self, losses: Sequence[Loss], bundles: Sequence[Bundle], settings: Settings, deadline: float
    ) -> Fates:
        from probgraph.questions.cascade.simulate import experiment_for
        from probgraph.questions.reserves.replayed import Choice, replayed_fates

        assert settings.notice is not None
        whole, choices = constraint_graph(self._network), []
        for outlook in map(self._outlook, bundles):
            graph = graph_to_ask(whole, outlook, losses, settings.max_penalty)
            with listening(Collector()):
                experiment = experiment_for(outlook.draws(losses), settings)
            choices.append(Choice(graph, experiment, outlook.plan, outlook.timeline))
        # On one machine, the threads share out the outcomes of one bundle at a time.
        with open_pool(whole, replace(settings, jobs=1)) as pool:
            seconds = deadline - time.monotonic()
            return replayed_fates(pool, bundles, choices, settings.notice, seconds, settings.jobs)

    def saving(
        self, left_of: Callable[[Outlook], Graph], deadline: float, jobs: int | None
    ) -> tuple[SavedBy | None, bool]:
        """Return the cheapest bundle that leaves a solution, and whether all are proved not to."""
        from probgraph.questions.solve import has_a_solution

        def is_solvable(bundle: Bundle, share: float) -> bool | None:
            left = left_of(self._outlook(bundle))
            return has_a_solution(left, share * (deadline - time.monotonic()), jobs)

        # Certain losses tell apart what the rules do not, so each reserve is a kind of its own.
        found, kinds = tuple(sorted(self._names)), [[name] for name in self._names]
        with progress("Trying the reserves"):
            if not (with_all := is_solvable(found, 0.5)):
                return None, with_all is False
            cheapest = list(islice(cheapest_first(self._reserves, kinds), 1, _MOST_FOR_A_REPAIR))
            refuted = 0
            for bundle in dict.fromkeys([*cheapest, *map(tuple, sorted(kinds, key=self._cost))]):
                if bundle == found or time.monotonic() > deadline:
                    break
                if verdict := is_solvable(bundle, 1 / 3):
                    found = bundle
                    break
                refuted += verdict is False
        is_cheapest = found in cheapest and refuted == cheapest.index(found)
        cost = self._cost(found)
        return {"reserves": list(found), "cost": cost, "is_cheapest": is_cheapest}, False

    def _cost(self, bundle: Iterable[str]) -> float:
        return cost_of(self._reserves, bundle)


def target_of(given: object) -> float | None:
    return None if given is None else parse_chance(given)


def for_a_target(found: ReserveRisks, target: float | None, network: Named) -> ReserveRisks:
    """Return the answer with its sentences, and the cheapest bundle that meets a target."""
    meeting = [
        risk
        for risk in (*found["bundles"], *found["matched"])
        if target is not None and risk["unsolvable_interval"][1] <= target * (1 + 1e-12)
    ]
    cheapest = min(
        meeting, key=lambda risk: (risk["cost"], risk["unsolvable_interval"][1]), default=None
    )
    found = {**found, "target": target, "cheapest": cheapest}
    return {**found, "text": words.reserves_text(found, network.nouns)}
