"""The links of a publisher's pages.

They are checked in the finished site, so one may lead to a download or a row.

MkDocs starts a link to an address from the page's own address, and Zensical from the page's file. Both ways
are tried here, so either spelling works under either generator.
"""

import html
import json
import posixpath
import re
from functools import partial
from pathlib import Path
from urllib.parse import unquote, urlsplit

from ledin.errors import InputError, quoted
from ledin.site.own_pages import OwnPages, address_of
from ledin.work.files import write_text
from ledin.work.progress import say

_LINK = re.compile(r"""(<(?:a|img|source|video|audio)\b[^>]*?\s(?:href|src)=)(?:"([^"]*)"|'([^']*)')""")
_OF_ANOTHER_SITE = re.compile(r"[A-Za-z][\w+.-]*:|//")
_FURTHER_ROWS = re.compile(r"""data-further='([^']*)' data-anchor="(\w)\"""")


def settle_links(own: OwnPages, site: Path, site_url: str) -> None:
    """Make each link lead where it is meant to. Raises InputError, with all that lead nowhere."""
    broken: list[str] = []
    for name, (source, _) in own.texts.items():
        address = address_of(name)
        page = site / address / "index.html"
        text = page.read_text(encoding="utf-8")
        start, stop = text.find("<article"), text.rfind("</article>")
        links = _Links(site, address, own.folder / source, urlsplit(site_url).path)
        article = _LINK.sub(partial(_settled, links), text[start:stop])
        broken += dict.fromkeys(links.broken)
        if article != text[start:stop]:
            page.unlink()  # it is a link into the cache
            write_text(page, text[:start] + article + text[stop:])
    if broken:
        raise InputError("\n".join(broken))


class _Links:
    """Those of one page. `base` is the site's path on its host."""

    def __init__(self, site: Path, address: str, source: Path, base: str) -> None:
        self.site = site
        self.address = address
        self.source = source
        self.base = base or "/"
        self.broken: list[str] = []

    def settled(self, link: str) -> str:
        if _OF_ANOTHER_SITE.match(link):
            return link
        if link.startswith("/"):
            return self._from_the_root(link)
        for spelling in (link, f"../{link}", link.removeprefix("../")):
            if self._is_there(spelling):
                return spelling
        cause = f"leads nowhere from the page's address, {self.address or './'}"
        self.broken.append(f"{self.source}: the link {quoted(link)} {cause}")
        return link

    def _from_the_root(self, link: str) -> str:
        root = "../" * self.address.count("/") or "./"
        for path in (link.removeprefix("/"), link.removeprefix(self.base)):
            as_a_page = re.sub(r"(?:(?<![^/])index)?\.md(?=$|#)", "/", path).replace("//", "/").lstrip("/")
            if self._is_there(root + as_a_page):
                return root + as_a_page
        say(f"warning: {self.source}: the link {quoted(link)} is no page of this site, and is left as it is")
        return link

    def _is_there(self, link: str) -> bool:
        parts = urlsplit(link)
        path = posixpath.normpath(self.address + unquote(parts.path))
        target = self.site / path / "index.html" if (self.site / path).is_dir() else self.site / path
        if path.startswith(("..", "/")) or not target.is_file():
            return False
        if not parts.fragment or target.suffix != ".html":
            return True
        return _has_the_anchor(target.read_text(encoding="utf-8"), unquote(parts.fragment))


def _settled(links: _Links, match: re.Match[str]) -> str:
    link = html.unescape(match[2] or match[3] or "")
    settled = links.settled(link)
    return match[0] if settled == link else f'{match[1]}"{html.escape(settled)}"'


def _has_the_anchor(page: str, anchor: str) -> bool:
    """Return whether the page has it, or brings it as one of its further rows."""
    if f'id="{html.escape(anchor)}"' in page:
        return True
    further = _FURTHER_ROWS.search(page)
    row = further and re.fullmatch(rf"{further[2]}(\d{{1,9}})", anchor)
    return bool(further and row and int(row[1]) <= json.loads(further[1])["last"])
