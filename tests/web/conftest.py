import re
from contextlib import ExitStack

import httpx
import pytest

from tests.helpers import start
from tests.web.site import Site


@pytest.fixture
def site(workspace):
    workspace.upgrade()
    return Site(workspace)


@pytest.fixture
def serve():
    """Start `probgraph serve` on loopback, and return a client that has it as `process`."""
    with ExitStack() as stack:

        def serving(*arguments):
            server = stack.enter_context(start("serve", "--port=0", *arguments))
            stack.callback(server.kill)
            said = ""
            while not (address := re.search(r"http://\S+", said)):
                said = server.stderr.readline()
                assert said, "the server did not start"
            client = httpx.Client(base_url=address[0], timeout=120, trust_env=False)
            client.process, client.greeting = server, said
            stack.callback(client.close)
            return client

        yield serving
