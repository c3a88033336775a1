"""What a reading understood, in a few sentences that a planner can check against what she knows."""

from probgraph.feedback import counted, listed, plural
from probgraph.formats.tables.building.groups import Groups, noun_of
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.mapping.fields import COVER, DUTIES, LIMITS, PAIRS, RULES, RUNS, STAFF
from probgraph.model.constraints.count import Count
from probgraph.model.network import Network
from probgraph.model.schedule.rooms import OWN, WHOLE
from probgraph.model.schedule.roster import Roster
from probgraph.model.schedule.ward import Ward


def understood(network: Network, relations: Relations, groups: Groups) -> list[str]:
    if grid := network.schedule.roster:
        return _of_a_roster(relations, grid, network.schedule.ward) + _of_the_reserves(network)
    noun = network.nouns.variable
    kinds = {id(members): (noun_of(header), members) for header, members in groups.members.items()}
    people = [counted(len(members), name) for name, members in kinds.values()]
    sentences = [f"{listed([counted(len(network.domains), noun), *people])}."]
    if network.constraints:
        first, second = next(iter(network.constraints))
        pairs = f"{counted(len(network.constraints), 'pair')} of {plural(noun)}"
        is_one = len(network.constraints) == 1
        names = dict.fromkeys(name for name, _ in kinds.values())
        ties = [f"an {name}" if name[0] in "aeio" else f"a {name}" for name in names]
        if relations.of(RULES, PAIRS):
            ties.append("a rule")
        shares = f"{'shares' if is_one else 'share'} {listed(ties, word='or')}"
        sentences.append(f"{pairs} {shares}{':' if is_one else ', such as'} {first} and {second}.")
    else:
        sentences.append(f"No two {plural(noun)} clash.")
    sentences.append(_of_the_values(network, relations))
    sentences += _of_the_extras(network)
    if network.plan:
        rooms = ", with rooms" if network.plan_rooms else ""
        sentences.append(f"A plan for {len(network.plan):,} of the {plural(noun)}{rooms}.")
    return sentences + _of_the_reserves(network)


def _of_the_reserves(network: Network) -> list[str]:
    each = [f"{name} (cost {own.cost:,})" for name, own in network.extras.reserves.items()]
    return [f"In reserve, and used only when asked for: {listed(each, 8)}."] if each else []


def _of_the_extras(network: Network) -> list[str]:
    extras, nouns, said = network.extras, network.nouns, []
    if extras.rooms and not extras.rooms.has_one_hall:
        uses = {OWN: "has one to itself", WHOLE: "has one, which others may share"}
        use = uses.get(extras.rooms.use, "may be split over several")
        said.append(f"{counted(len(extras.rooms.seats), 'room')}: each {nouns.variable} {use}")
    if extras.spans:
        said.append(
            f"{counted(len(extras.spans), nouns.variable)} can take more than one {nouns.value}"
        )
    if extras.has_penalties:
        said.append(counted(extras.preference_count, "preference"))
    return [f"{'; '.join(said)}."] if said else []


def _of_the_values(network: Network, relations: Relations) -> str:
    values = network.schedule.calendar.values
    text = counted(len(values), network.nouns.value)
    narrowed = sum(
        len(domain) < len(values) for domain in network.extras.reach(network.domains).values()
    )
    counts = [rule for rule in network.non_binary if isinstance(rule, Count)]
    has_seats = any(count.units and count.units[1] in ("seats", "rooms") for count in counts)
    rooms = network.extras.rooms
    has_seats = has_seats or (rooms is not None and any(rooms.sizes.values()))
    if has_seats:
        text += ", with a limit on seats"
    elif network.nouns.solution == "timetable":
        text += ", with no limit on seats"
    if rows := sum(len(table.table.rows) for table in relations.of(LIMITS)):
        text += f", and {counted(rows, 'other limit' if has_seats else 'limit')}"
    if narrowed:
        limited = f"{counted(narrowed, network.nouns.variable)} {'is' if narrowed == 1 else 'are'}"
        text += f"; {limited} limited to some of the {plural(network.nouns.value)}"
    return f"{text}."


def _of_a_roster(relations: Relations, grid: Roster, ward: Ward | None) -> list[str]:
    people = f"{len(grid.people):,} {'person' if len(grid.people) == 1 else 'people'}"
    work, rest = grid.worked, grid.not_worked
    sentences = [
        f"A roster of {people} over {counted(len(grid.days), 'day')}, from {grid.days[0]} "
        f"to {grid.days[-1]}.",
        f"Worked: {listed(work, 8) or 'nothing'}. Not worked: {listed(rest, 8) or 'nothing'}.",
    ]
    bounds = ("at_least", "at_most", "in_a_row")
    has_limits = any(staff.has(*bounds) for staff in relations.of(DUTIES, STAFF))
    has_limits = has_limits or bool(ward and ward.contracts)
    rules = {
        "cover": bool(relations.of(COVER)),
        "limits on each person's shifts": has_limits or bool(relations.of(LIMITS)),
        "forbidden runs, such as late then early": bool(relations.of(RUNS)),
    }
    if given := [rule.partition(",")[0] for rule, is_given in rules.items() if is_given]:
        sentences.append(f"It has {listed(given)}.")
    if lacking := [rule for rule, is_given in rules.items() if not is_given]:
        sentences.append(f"It has no {', no '.join(lacking)}.")
    return sentences + (_of_a_ward(ward) if ward else [])


def _of_a_ward(ward: Ward) -> list[str]:
    hours = [
        own.most_minutes / 60 for own in ward.contracts.values() if own.most_minutes is not None
    ]
    terms = []
    if hours:
        paid = (f"{shift} {minutes / 60:.4g}" for shift, minutes in ward.paid_minutes.items())
        terms.append(
            f"{counted(len(hours), 'contract')} of up to {max(hours):,.6g} hours in all, for which "
            f"the shifts count {listed(paid, 8)}"
        )
    if days := sum(map(len, ward.leave.values())):
        terms.append(f"{counted(days, 'day')} of leave")
    if ward.requests:
        terms.append(counted(len(ward.requests), "request"))
    sentences = [f"It has {'; '.join(terms)}."] if terms else []
    if wishes := [name for name, penalty in ward.wishes.items() if penalty]:
        sentences.append(f"Its preferences are about {listed(wishes, len(wishes))}.")
    return sentences
