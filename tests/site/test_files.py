"""The default site as files: weights, links and the sitemap."""

import gzip
import re
from html import unescape
from urllib.parse import urldefrag, urljoin, urlsplit

from support import BASE


def test_weights_suit_github_pages_and_phones(site):
    sizes = {path: path.stat().st_size for path in site.rglob("*") if path.is_file()}
    assert sum(sizes.values()) < 350e6
    assert max(sizes.values()) < 100e6
    assert max(size for path, size in sizes.items() if path.suffix == ".html") < 300e3


def test_every_link_and_anchor_works_under_a_sub_path(site, pages):
    anchors = {address: re.findall(r' id="([^"]+)"', html) for address, html in pages.items()}
    assert all(len(set(ids)) == len(ids) for ids in anchors.values())
    checked = set()
    for address, html in pages.items():
        for tag, link in set(re.findall(r'<(\w+) [^>]*?\b(?:href|src|action)="([^"]*)"', html)):
            target, anchor = urldefrag(urljoin(address, unescape(link)))
            if not target.startswith(BASE):
                assert tag == "a" and urlsplit(target).hostname != "example.org", (address, link)
            elif (target := target.partition("?")[0]) in pages:
                assert not anchor or anchor in anchors[target], (address, link)
            else:
                assert (site / target.removeprefix(BASE)).is_file(), (address, link)
            checked.add(target)
    assert checked >= pages.keys() - {BASE + "404.html"}


def test_sitemap_has_the_address_given_from_outside(site):
    assert (
        f"<loc>{BASE}sequences/pell/</loc>"
        in gzip.decompress((site / "sitemap.xml.gz").read_bytes()).decode()
    )
