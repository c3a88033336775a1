"""What an import gives, in a few hashes that any release can compute."""

import contextlib
import hashlib
import io
import json
import shlex

import probgraph
from probgraph.cli.app import run


def hashed(content):
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]


def fingerprint(folder, arguments, database):
    """Import some files of a folder. Returns None if they are refused."""
    command = ["import", *shlex.split(arguments), "--name=read", f"--db={database}"]
    quiet = io.StringIO()
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(quiet),
        contextlib.redirect_stderr(quiet),
    ):
        if run(command):
            return None
    with probgraph.Workspace(database) as workspace:
        network = workspace.network("read")
    rooms = network.extras.rooms
    covers = {name: span.covers for name, span in network.extras.spans.items()}
    return {
        "network": probgraph.model.network.digest(network)[:12],
        "plan": hashed([network.plan, network.plan_rooms]),
        "rooms": hashed(rooms and [rooms.use, rooms.seats, rooms.sizes, rooms.closed, covers]),
    }
