import pytest

from tests.support.exports import make_set


@pytest.fixture(scope="session")
def mixed_set(tmp_path_factory):
    """Three problems of two variants, with negative and zero keys. For reading only."""
    return make_set("gaps-and-design", 2, tmp_path_factory.mktemp("mixed") / "set")
