"""A publisher's own pages: the files in pages/ beside the catalog. They are never run as templates."""

import html
import posixpath
import re
import shutil
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from ledin.errors import InputError, quoted
from ledin.site.tex import tex_markup
from ledin.textfile import decoded
from ledin.work.files import write_text
from ledin.work.seal import files_in, sources_in

HOME = "index.md"
_FRONT_MATTER = r"\A---[ \t]*\n(?s:.*?)\n---[ \t]*\n"
# Code and \$ are passed over. As in Pandoc, "$5 and $10" is no formula: a closing $ follows no space.
_TEX = re.compile(
    rf"(?P<kept>{_FRONT_MATTER}|^[ \t]*(?P<fence>```+|~~~+)(?s:.*?)^[ \t]*(?P=fence)"
    r"|(?P<ticks>`+)(?s:.+?)(?P=ticks)"
    r"|(?<=\n\n)(?:(?: {4}|\t).*\n)+|<!--(?s:.*?)-->|\]\([^()\s]*\))|(?P<dollar>\\\$)"
    r"|\$\$(?P<block>(?s:.+?))\$\$|\$(?P<inline>[^\s$`](?:(?:[^$`\n]|\n(?!\n))*?[^\s$`\\])?)\$(?!\d)",
    re.MULTILINE,
)
_MARKDOWN_SIGNS = {ord(c): f"&#{ord(c)};" for c in "*_`[]|\\"}


class OwnPages(NamedTuple):
    folder: Path
    texts: dict[str, tuple[str, str]]  # by the name that is published: the file's own name, and its Markdown
    others: list[str]  # such as pictures

    @property
    def listed(self) -> list[str]:
        return [name for name in self.texts if name != HOME]

    @property
    def opening(self) -> str:
        """What the home page starts with."""
        return re.sub(_FRONT_MATTER, "", self.texts[HOME][1]) if HOME in self.texts else ""


def read_own_pages(folder: Path) -> OwnPages:
    """Return the pages with their formulas typeset.

    Raises InputError, with the file's name, if one cannot be.
    """
    found, taken = OwnPages(folder, {}, []), dict[str, str]()
    for name in sources_in(folder):
        stem, suffix = posixpath.splitext(name)
        if any(part.startswith(".") for part in name.split("/")):
            continue
        if suffix.lower() not in (".md", ".markdown"):
            found.others.append(name)
            continue
        published = re.sub(r"(?i)(?<![^/])(index|readme)$", "index", stem) + ".md"
        if (other := taken.setdefault(_address(published).casefold(), name)) != name:
            raise InputError(f"{folder / name} and {folder / other} would have the same address")
        text = re.sub(r"\r\n?", "\n", decoded((folder / name).read_bytes(), str(folder / name)))
        text = _TEX.sub(partial(_typeset, folder / name), text)
        found.texts[published] = name, re.sub("<!--(hold|end)-->|<div data-held", r"<!-- \1 -->", text)
    return found


def _address(name: str) -> str:
    return re.sub(r"(?<![^/])index/$", "", name.removesuffix(".md") + "/")


def _typeset(path: Path, match: re.Match[str]) -> str:
    """Return a formula as MathML that Markdown leaves alone, and anything else that _TEX matched as it is."""
    if not (tex := match["block"] or match["inline"]):
        return match["kept"] or "&#36;"
    try:
        if len(re.findall(r"(?<!\\)\{", tex)) != len(re.findall(r"(?<!\\)\}", tex)):
            raise ValueError("its braces do not match")
        markup = tex_markup(tex, "block" if match["block"] else "inline")
        if unknown := re.search(r"\\[A-Za-z]+", markup):
            raise ValueError(f"{unknown[0]} is not known")
    except Exception as error:  # the converter's errors share no other class
        line, cause = (
            match.string.count("\n", 0, match.start()) + 1,
            error if type(error) is ValueError else "it is incomplete",
        )
        raise InputError(
            f"{path}, line {line}: the formula {quoted(tex)} cannot be typeset: {cause}"
        ) from error
    markup = markup.translate(_MARKDOWN_SIGNS)
    if match["block"]:
        return f'<span class="math display" data-search-exclude>{markup}</span>'
    return f"<span data-search-exclude>{markup}</span>"


def write_own_pages(own: OwnPages, pages: Path) -> None:
    """Write the publisher's pages beside the generated ones, none of which they may hide."""
    generated = {name.partition("/")[0].casefold() for name in files_in(pages)} | {"proofs", "search", "lean"}
    generated |= {"index.html", "404.html", "sitemap.xml"}
    for name in (*own.listed, *own.others):
        source = own.folder / (own.texts[name][0] if name in own.texts else name)
        if (top := name.partition("/")[0].removesuffix(".md")).casefold() in generated:
            raise InputError(f"{source} clashes with {top}, which the build generates; rename it")
        if name in own.texts:
            text = own.texts[name][1]
            if not re.match(_FRONT_MATTER, text):
                text = "---\nhide: [navigation]\n---\n" + text
            write_text(pages / name, text)
        else:
            (pages / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, pages / name)


def check_links(own: OwnPages, site: Path) -> None:
    """In the finished site, so that a link may lead to a download or to a row."""
    broken = [
        f"{own.folder / source}: the link {quoted(link)} leads nowhere "
        f"from the page's address, {_address(name) or './'}"
        for name, (source, _) in own.texts.items()
        for link in _links(site / _address(name) / "index.html")
        if not _is_there(site, _address(name), link)
    ]
    if broken:
        raise InputError("\n".join(broken))


def _links(page: Path) -> Iterable[str]:
    article = page.read_text(encoding="utf-8").partition("<article")[2].rpartition("</article>")[0]
    return dict.fromkeys(
        map(html.unescape, re.findall(r'<(?:a|img)\b[^>]*?\b(?:href|src)="([^"]*)"', article))
    )


def _is_there(site: Path, address: str, link: str) -> bool:
    if re.match(r"[A-Za-z][\w+.-]*:|/", link):  # another site, or another part of the host
        return True
    parts = urlsplit(link)
    path = posixpath.normpath(address + unquote(parts.path))
    target = site / path / "index.html" if (site / path).is_dir() else site / path
    if path.startswith("..") or not target.is_file():
        return False
    anchor = html.escape(unquote(parts.fragment))
    return not anchor or target.suffix != ".html" or f'id="{anchor}"' in target.read_text(encoding="utf-8")
