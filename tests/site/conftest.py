import pytest

from tests.drivers.site import build, distribution, served, visitor


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    site = tmp_path_factory.mktemp("host") / "stat226"
    build(site, distribution())
    return site


@pytest.fixture(scope="session")
def url(folder):
    with served(folder) as server:
        yield server.url


@pytest.fixture
def student(url, tmp_path):
    with visitor(tmp_path / "profile") as browser:
        yield browser
        host = url.rpartition("/")[0]
        assert [
            request for request in browser.requests if not request.startswith((host, "blob:", "data:"))
        ] == []
        assert browser.errors == []
