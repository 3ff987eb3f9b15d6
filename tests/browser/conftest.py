import threading
from contextlib import ExitStack, contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from support.commands import program

SUB_PATH = "/some/path/"


class Handler(SimpleHTTPRequestHandler):
    """Serves a site below SUB_PATH only, so that a link from the root is a broken one."""

    def translate_path(self, path):
        inside = path.startswith(SUB_PATH)
        return super().translate_path(path.removeprefix(SUB_PATH[:-1]) if inside else "/outside")

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@pytest.fixture(scope="package")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, request):
    """Opens a page of a build, the default one unless another is given. `page.goto` takes relative addresses.

    The test fails on any error in a script, any missing file and any request to another host.
    """
    problems = []

    def open_page(address, build=None, width=1280, height=800, **options):
        base = stack.enter_context(serving((build or request.getfixturevalue("default_build")) / "site"))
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

        context.route(lambda url: not url.startswith(base.removesuffix(SUB_PATH)), refuse)
        context.on("weberror", lambda error: problems.append(str(error.error)))
        context.on("response", lambda response: response.status < 400 or problems.append(response.url))
        page = context.new_page()
        page.base = base
        page.goto(address or "./")
        return page

    with ExitStack() as stack:
        yield open_page
    assert not problems
