"""A publisher's own pages: the files in pages/ beside the catalog. They are never run as templates."""

import html
import json
import posixpath
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from markdown import Markdown

from ledin.errors import InputError, quoted
from ledin.site.markdown_formulas import FormulaError
from ledin.site.settings import markdown_extensions
from ledin.textfile import decoded
from ledin.work.files import write_text
from ledin.work.progress import say
from ledin.work.seal import files_in, sources_in

HOME = "index.md"
_FRONT_MATTER = re.compile(r"\A---[ \t]*\n(?s:.*?)\n---[ \t]*\n")
_BACKUP = re.compile(r"(?i)\.(bak|backup|orig|old|tmp|rej|save)$|\.(md|markdown)\.[^/.]+$(?<!\.md)")
_STRAY_DISPLAY = re.compile(r"\$\$|\\(?:begin|end)\{\w+\*?\}")


class OwnPages(NamedTuple):
    folder: Path
    texts: dict[str, tuple[str, str]]  # by the name that is published: the file's own name, and its Markdown
    others: list[str]  # such as pictures

    @property
    def listed(self) -> list[str]:
        return [name for name in self.texts if name != HOME]

    @property
    def navigation(self) -> list[Any]:
        """Its entries in mkdocs.yml. The pages of a folder make one section."""
        return _navigation(self.listed, "")

    @property
    def has_a_page_called_table(self) -> bool:
        """Whether one has the address table/. It keeps that, and our page of that name gives way."""
        return any(address_of(name).casefold() == "table/" for name in self.texts)

    @property
    def opening(self) -> str:
        """What the home page starts with."""
        return _FRONT_MATTER.sub("", self.texts[HOME][1]) if HOME in self.texts else ""


def read_own_pages(folder: Path) -> OwnPages:
    """Return the pages. Raises InputError, with its file and line, for a formula that cannot be typeset."""
    found = OwnPages(folder, {}, [])
    taken: dict[str, str] = {}
    for name in sources_in(folder):
        stem, suffix = posixpath.splitext(name)
        if any(part.startswith(".") for part in name.split("/")) or _BACKUP.search(name):
            continue
        if suffix.lower() not in (".md", ".markdown"):
            found.others.append(name)
            continue
        published = re.sub(r"(?i)(?<![^/])(index|readme)$", "index", stem) + ".md"
        if (other := taken.setdefault(address_of(published).casefold(), name)) != name:
            raise InputError(f"{folder / name} and {folder / other} would have the same address")
        found.texts[published] = name, _page(folder / name, is_in_a_folder="/" in name)
    return found


def address_of(name: str) -> str:
    return re.sub(r"(?<![^/])index/$", "", name.removesuffix(".md") + "/")


def write_own_pages(own: OwnPages, pages: Path) -> None:
    """Write the publisher's pages beside the generated ones, none of which they may hide."""
    if own.has_a_page_called_table:
        say("warning: your page table/ hides the page that makes any table; rename it to have both")
        (pages / "table" / "index.md").unlink()
    generated = {name.partition("/")[0].casefold() for name in files_in(pages)} - {"table"}
    generated |= {"proofs", "search", "lean"}
    generated |= {"index.html", "404.html", "sitemap.xml"}

    for name in (*own.listed, *own.others):
        source = own.folder / (own.texts[name][0] if name in own.texts else name)
        if (top := name.partition("/")[0].removesuffix(".md")).casefold() in generated:
            raise InputError(f"{source} clashes with {top}, which the build generates; rename it")
        if name in own.texts:
            write_text(pages / name, own.texts[name][1])
        else:
            (pages / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, pages / name)


def _page(path: Path, is_in_a_folder: bool) -> str:
    """Return the page's Markdown, with the front matter that it needs."""
    text = re.sub(r"\r\n?", "\n", decoded(path.read_bytes(), str(path)))
    text = re.sub("<!--(hold|end)-->|<div data-held", r"<!-- \1 -->", text)
    body = _FRONT_MATTER.sub("", text)
    front = text.removesuffix(body) if body else text
    title = _checked_title(path, text, body)
    if not front:
        front = "---\nhide: []\n---\n" if is_in_a_folder else "---\nhide: [navigation]\n---\n"
    if title and not re.search(r"(?m)^title\s*:", front):
        opening, _, rest = front.partition("\n")
        front = f"{opening}\ntitle: {json.dumps(title, ensure_ascii=False)}\n{rest}"
    return front + body


def _checked_title(path: Path, text: str, body: str) -> str:
    """Typeset the page on trial. Return its first heading as plain text if that has a formula."""
    names, settings = markdown_extensions()
    reader: Any = Markdown(extensions=names, extension_configs=settings)
    try:
        markup = reader.convert(body)
    except FormulaError as error:
        cause = f"the formula {quoted(error.tex)} cannot be typeset: {error.cause}"
        raise InputError(f"{path}, line {_line_of(error.tex, text)}: {cause}") from error
    prose = re.sub(r"(?s)<(code|math|script|style)\b.*?</\1>|<!--.*?-->|<[^>]*>", "", markup)
    if (stray := _STRAY_DISPLAY.search(prose)) and "\\$" not in body:
        line = _line_of(stray[0], text, is_last=True)
        raise InputError(
            f"{path}, line {line}: {stray[0]} has no partner in its paragraph, or stands in HTML"
        )
    heading = re.search(r"(?s)<h1\b.*?</h1>", markup)
    if not heading or "<math" not in heading[0]:
        return ""
    return next(str(token["name"]) for token in reader.toc_tokens if token["level"] == 1)


def _line_of(tex: str, text: str, is_last: bool = False) -> int:
    """Return the line at which a formula starts. In the file, its lines may be indented or quoted."""
    pattern = r"[\s>]+".join(map(re.escape, tex.split()))
    delimited = re.search(rf"(?:\$|\\[(\[])[\s>]*{pattern}[\s>]*(?:\$|\\[)\]])", text)
    places = [match.start() for match in re.finditer(pattern, text)] or [0]
    place = delimited.start() if delimited and not is_last else places[-1 if is_last else 0]
    return text.count("\n", 0, place) + 1


def _navigation(names: Iterable[str], folder: str) -> list[Any]:
    """Return the entries of the pages below a folder: its index first, and a section for each folder."""
    by_first_part: dict[str, list[str]] = {}
    for name in sorted(names, key=lambda name: name != folder + HOME):
        by_first_part.setdefault(name.removeprefix(folder).partition("/")[0], []).append(name)
    entries: list[Any] = []
    for part, below in by_first_part.items():
        if below in ([folder + part], [f"{folder}{part}/{HOME}"]):
            entries += below
        else:
            title = re.sub("[-_]", " ", part)
            entries.append(
                {html.escape(title[0].upper() + title[1:]): _navigation(below, f"{folder}{part}/")}
            )
    return entries
