"""The network that the pages showed last. A large one takes seconds to load."""

import threading

from probgraph.model.network import Network
from probgraph.store import networks
from probgraph.store.database import Connection


class LastLoaded:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._kept: tuple[object, Network] | None = None

    def network(self, connection: Connection, stored: networks.Stored) -> Network:
        """Return a network with its people. It is loaded again if anything of it has changed."""
        state = networks.state_of(connection, stored)
        with self._lock:
            if self._kept is None or self._kept[0] != state:
                self._kept = None
                self._kept = state, networks.load_with_people(connection, stored)
            return self._kept[1]

    def forget(self) -> None:
        with self._lock:
            self._kept = None
