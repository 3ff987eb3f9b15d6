import re
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from support.commands import program
from support.pages import SUB_PATH, serving


@pytest.fixture(scope="package")
def browser():
    path = program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, request):
    """Opens a page of a build, the default one unless another is given. `page.goto` takes relative addresses.

    The test fails on any error in a script, any missing file and any request to another host.
    """
    problems = []

    def open_page(address, build=None, width=1280, height=800, searching=False, **options):
        site = (build or request.getfixturevalue("default_build")) / "site"
        base = stack.enter_context(serving(site, searching))
        context = stack.enter_context(
            browser.new_context(
                base_url=base,
                viewport={"width": width, "height": height},
                permissions=["clipboard-read", "clipboard-write"],
                **options,
            )
        )

        def refuse(route):
            problems.append(f"another host: {route.request.url}")
            route.abort()

        context.route(re.compile(f"^(?!{re.escape(base.removesuffix(SUB_PATH))})"), refuse)
        context.on("weberror", lambda error: problems.append(str(error.error)))
        context.on("response", lambda response: response.status < 400 or problems.append(response.url))
        page = context.new_page()
        page.base = base
        page.goto(address or "./")
        return page

    with ExitStack() as stack:
        yield open_page
    assert not problems


@pytest.fixture
def quiet(visit):
    """The page solve/, which must fetch no part of the runtime."""
    page, fetched = visit("solve/"), []
    page.context.on("request", lambda request: "/runtime/" in request.url and fetched.append(request.url))
    yield page
    assert not fetched
