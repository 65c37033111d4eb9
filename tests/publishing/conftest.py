import shutil

import pytest

from tests.publishing.hosts import serving
from tests.support import run


@pytest.fixture(scope="session")
def release(dataset, shared):
    """A release of `dataset`. No test may change it."""
    releases = shared("releases", lambda out: run("release", "--data", dataset, "--out", out))
    [folder] = releases.iterdir()
    return folder


@pytest.fixture
def server(release, tmp_path, monkeypatch):
    """Serves a copy of `release`."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving(shutil.copytree(release, tmp_path / "served")) as server:
        yield server


@pytest.fixture
def pauses(monkeypatch):
    """The seconds of each wait, which takes no time."""
    slept = []
    monkeypatch.setattr("time.sleep", slept.append)
    return slept


@pytest.fixture(scope="session")
def site(release, shared):
    """The site of `release`. No test may change it."""
    if not shutil.which("npm"):
        pytest.skip("there is no npm")
    return shared("site", lambda out: run("site", release, "--out", out))
