"""A network's schedule. It stands outside the hash, like the labels that it is read from."""

from sqlalchemy import Connection, update

from probgraph.model.network import Network
from probgraph.model.schedule.schedule import Schedule, as_text, from_text
from probgraph.store import schema


def save(connection: Connection, number: int, network: Network) -> None:
    """A network of plain numbers has no schedule but their order, and none is stored."""
    text = as_text(network.schedule) if has_a_schedule(network) else None
    networks = schema.networks
    connection.execute(update(networks).where(networks.c.id == number).values(schedule=text))


def has_a_schedule(network: Network) -> bool:
    if network.declared_schedule or network.attributes.of_values or network.attributes.of_variables:
        return True
    domains = {id(domain): domain for domain in network.domains.values()}.values()
    return any(isinstance(value, str) for domain in domains for value in domain)


def loaded(stored: str | None) -> Schedule | None:
    return None if stored is None else from_text(stored)
