import pytest

from tests.life.session import FIRST, save


@pytest.fixture
def june(workspace):
    """The default workspace, with the small session as "june"."""
    workspace.import_files(save(FIRST), name="june", rooms="whole")
    return workspace
