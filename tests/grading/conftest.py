from types import SimpleNamespace

import pytest

import exgen
from tests.support.classes import small_set


@pytest.fixture(scope="session")
def hw(tmp_path_factory):
    """For reading only: the small set, the keys of its three students, and `grade` into the folder out."""
    folder = tmp_path_factory.mktemp("small")
    key = small_set(folder)
    return SimpleNamespace(
        folder=folder / "set",
        ann=key["007"],
        bo=key["s2"],
        cy=key["s3"],
        grade=lambda *answers, out="out", **options: exgen.grade(folder / "set", answers, out=out, **options),
    )
