"""A served site, and things that a visitor does on its pages."""

import json
import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

CUBES = "∑k=1nk3Fk=(n3−3n2+15n−31)Fn+(n3−6n2+24n−50)Fn+1+50"


STARTED = 90_000  # milliseconds; a busy machine takes many times as long as the benchmark does
SUB_PATH = "/some/path/"
NO_INDEX = {"config": {"lang": ["en"], "separator": " ", "pipeline": [], "fields": {}}, "docs": []}


class Handler(SimpleHTTPRequestHandler):
    """Serves a site below SUB_PATH only, so that a link from the root is a broken one."""

    def translate_path(self, path):
        inside = path.startswith(SUB_PATH)
        return super().translate_path(path.removeprefix(SUB_PATH[:-1]) if inside else "/outside")

    def do_GET(self):
        """The theme indexes the whole site on every page, which takes longest.

        So only a search gets an index.
        """
        if self.server.is_searched or not self.path.endswith("/search_index.json"):
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(NO_INDEX).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(site, searching=False):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        server.is_searched = searching
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        finally:
            server.shutdown()


def mathematics(locator):
    """The characters of a formula, in reading order."""
    return re.sub(r"\s", "", locator.text_content())


def copied(page, formula, label):
    formula.get_by_role("button", name="Copy:").click()
    formula.get_by_role("button", name=label, exact=True).click()
    expect(formula.locator(".copy-status")).to_have_text(f"Copied {label}")
    return page.evaluate("navigator.clipboard.readText()")


def search(page, query):
    """The results in Material's search box, once they belong to this query."""
    box = page.locator(".md-search__input")
    box.click()
    box.fill("")
    box.press("End")
    expect(page.locator(".md-search-result__meta")).to_contain_text("Type to start", timeout=20_000)
    box.fill(query)
    box.press("End")
    expect(page.locator(".md-search-result__meta")).to_contain_text("matching document")
    return page.locator(".md-search-result__item > a")


def answered(page):
    expect(page.locator("#answer")).to_have_attribute("data-state", re.compile("."), timeout=STARTED)
    return json.loads(page.locator("#answer").get_attribute("data-result"))


def ask(page, text):
    page.locator("#question").fill(text)
    page.locator("#question").press("Enter")
    return answered(page)
