import pytest

from support import BASE


@pytest.fixture(scope="module")
def site(default_build):
    return default_build / "site"


@pytest.fixture(scope="module")
def pages(site):
    return {
        BASE + path.relative_to(site).as_posix().removesuffix("index.html"): path.read_text(encoding="utf-8")
        for path in site.rglob("*.html")
    }
