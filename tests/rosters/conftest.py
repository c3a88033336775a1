import pytest


@pytest.fixture(params=["as usual", "by rows"])
def engine(request, monkeypatch):
    """A small roster usually goes to CP-SAT alone. By rows, the roster's own searches go first."""
    if request.param == "by rows":
        monkeypatch.setattr("probgraph.engine.optimise.rosters.improvers.SMALL", 0)
        monkeypatch.setattr("probgraph.engine.optimise.rosters.improvers._QUICKLY_DECIDED", 0)
