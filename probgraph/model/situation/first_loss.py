"""When some losses begin. A loss is usually learned of then, so all before it is over."""

from collections.abc import Sequence
from dataclasses import replace

from probgraph.feedback import Collector, listening
from probgraph.model.losses.absences import absent_duties
from probgraph.model.losses.closures import closed_by
from probgraph.model.losses.hypothesis import covered
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.network import Network
from probgraph.model.situation.past import past_of


def from_the_first_loss(network: Network, losses: Sequence[Loss], now: str | None) -> str | None:
    """Return the day or the slot of the first loss, or `now` if that is later."""
    calendar, reach = network.schedule.calendar, network.extras.reach(network.domains)
    by_slots = replace(network, domains=reach, declared_schedule=network.schedule)
    times = [calendar.time_of("", slot) for _, slot in closed_by(network, losses)]
    times += (calendar.time_of(duty, "") for duty in absent_duties(network, losses))
    for loss in losses:
        if loss.closed or loss.mode == ABSENT:
            continue
        with listening(Collector()):
            lost = covered(by_slots, loss.patterns, loss.listed)
        times += [calendar.time_of(name, reach[name][at]) for name in lost for at in lost[name]]
    first = min(times, default=0)
    if not calendar.days or first <= past_of(network, {}, now).time:
        return now
    if first in calendar.mornings:
        return calendar.days[calendar.mornings.index(first)].name
    return next((str(slot) for slot, rank in calendar.ranks.items() if rank == first), now)
