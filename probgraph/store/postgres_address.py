"""A PostgreSQL database's address, as a URL or as libpq's keywords."""

import re
from collections import defaultdict
from urllib.parse import parse_qsl, quote, unquote, urlencode

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from probgraph.errors import UsageError

SECRETS = ("password", "sslpassword")
_URL = re.compile(r"postgres[\w+]*://(?:([^:/@]*)(?::([^@]*))?@)?([^?@]*)(?:\?([^@]*))?")


def parse_address(location: str) -> tuple[dict[str, str], str]:
    """Return libpq's parameters, and the address as it may be shown."""
    try:
        if location.startswith("postgres"):
            parameters, shown = _from_url(location)
        else:
            shown = without_secrets(parameters := _as_text(conninfo_to_dict(location)))
        if not all(port.isdigit() for port in parameters.get("port", "").split(",") if port):
            raise ValueError
        return parameters, shown
    except (psycopg.Error, ValueError):
        # libpq's own message would repeat the password.
        raise UsageError(
            "the database's address is not of the form postgresql://USER:PASSWORD@HOST:PORT/NAME, "
            "or host=HOST dbname=NAME. In a URL, write an @ in a name or a password as %40."
        ) from None


def _from_url(location: str) -> tuple[dict[str, str], str]:
    """Take more than libpq does: a + for a space, a repeated host, and a password as it is."""
    if not (parts := _URL.fullmatch(location)):
        raise ValueError
    user, password, place, query = (part or "" for part in parts.groups())
    given = defaultdict(list)
    for key, value in parse_qsl(query):
        host, _, port = value.rpartition(":")
        if key == "host" and host and port.isdigit() and ":" not in host:
            given["port"].append(port)
            value = host
        given[key].append(value)
    options = {key: ",".join(values) for key, values in given.items()}
    start = f"postgresql://{quote(unquote(user), safe='') + '@' if user else ''}{place}"
    parameters = _as_text(conninfo_to_dict(make_conninfo(start, **options)))
    parameters |= {"password": unquote(password)} if password else {}
    shown = urlencode({key: options[key] for key in options if key not in SECRETS}, quote_via=quote)
    return parameters, f"{start}?{shown}" if shown else start


def _as_text(parameters: dict[str, str | int | None]) -> dict[str, str]:
    return {key: str(value) for key, value in parameters.items()}


def without_secrets(parameters: dict[str, str]) -> str:
    return make_conninfo("", **{key: v for key, v in parameters.items() if key not in SECRETS})
