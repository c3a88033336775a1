"""An edition in words."""

from collections import Counter

from probgraph.feedback import counted, listed
from probgraph.formats.publication import Publication
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report.answers import Answer
from probgraph.report.repairs import changes_of
from probgraph.report.situations import changes_table
from probgraph.results.life import Edition
from probgraph.results.news import News
from probgraph.results.plans import Repair


def people_in_words(news: News) -> str:
    """Return a text such as "53 students and 1 speaker"."""
    kinds = Counter(person.kind.lower() for person in news.told)
    return listed(counted(count, kind) for kind, count in kinds.items()) or "nobody"


def changes_and_people(found: Repair, network: Network) -> str:
    """Return a text such as "3 moves and 1 room change, for 53 students"."""
    said = counted(found["move_count"] or 0, "move")
    if found.get("room_changes"):
        said += f" and {counted(found['room_changes'] or 0, 'room change')}"
    if not (network.extras.people or network.schedule.roster):
        return said
    plan, seating = found["solution"] or {}, found.get("seats") or {}
    news = Publication(network, plan, seating, changes_of(found)).news
    return f"{said}, for {people_in_words(news)}"


def edition_in_words(number: int, published: Publication) -> str:
    news, network = published.news, published.network
    said = f"Edition {number} was published"
    if number == 1:
        said += f", with {counted(len(published.plan), network.nouns.variable)}."
    else:
        said += f", with {counted(len(news.differences), 'change')} since edition {number - 1}."
    if not published.handout.people:
        return f"{said} The files name no people, so there is no list of whom to tell."
    return f"{said} To tell: {people_in_words(news)}."


def edition_answer(found: Edition, nouns: Nouns) -> Answer:
    changes = found["changes"] if found["edition"] > 1 else []
    table = changes_table("The changes", changes, nouns)
    return Answer([found["text"], table], ["person"], [{"person": x} for x in found["people"]])
