"""Writes theorems/ and properties/."""

from collections.abc import Iterator
from pathlib import Path

from ledin.site.chapter import pictures
from ledin.site.chapter.formulas import all_formulas
from ledin.site.pages.formulas import write_copies
from ledin.site.pages.ledins_table import WORDS
from ledin.site.search.search_box import Named
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.paper import theorem_1

EXAMPLES = ("fibonacci", "jacobsthal")
_RESULTS = {"Theorem": 7, "Lemma": 6}  # how many the paper has
# Whole queries that would otherwise fit a single identity better.
_NAMES = (
    ("generating function", "properties/#generating-functions"),
    ("generating functions", "properties/#generating-functions"),
    ("Horadam", "families/"),
)
# The words that lead to each section of properties/, and its title.
_SECTIONS = {
    "generating-functions": ("exponential generating function functions egf", "Generating functions"),
    "identities": ("appell", "Identities"),
    "explicit": ("stirling", "Explicit forms"),
    "growth": ("growth asymptotic asymptotics", "Growth"),
    "congruences": ("congruence congruences", "Congruences"),
    "zeros": ("zeros complex real", "Zeros"),
    "beyond": ("open problems", "What the paper leaves open"),
    "literature": ("literature references bibliography further reading", "Further reading"),
}


def render_chapter(folder: Path, _tables: Path, named: list[str], empty: tuple[str, ...]) -> None:
    """Write both pages with their copy texts. `named` has those of EXAMPLES that the site has pages for."""
    formulas = all_formulas()
    _, P2, C, _ = theorem_1(max(pictures.DEGREES))
    context = {
        "formulas": formulas,
        "named": named,
        "empty": empty,
        "growth": pictures.growth(C),
        "zeros": pictures.zeros(P2),
        "degrees": pictures.DEGREES,
    }
    for page, is_of_the_paper in (("theorems", True), ("properties", False)):
        write_page(folder, f"{page}/", f"pages/{page}.md", **context)
        own = [one for one in formulas.values() if one.is_of_the_paper == is_of_the_paper]
        texts = {
            "text": {one.number: one.text for one in own},
            "latex": {one.number: one.latex for one in own},
        }
        write_copies(folder / page, texts)
    Summary(names=list(_NAMES), named=list(_places())).save(folder)


def _places() -> Iterator[Named]:
    """Yield the places of both pages that words in the search lead to."""
    words = "brousseau brousseaus adegoke adegokes paper theorems problem"
    yield Named("", words, "theorems/", "The paper's theorems")
    yield Named("", f"properties {WORDS}", "properties/", "Properties of Ledin's polynomials")
    yield Named("", "horadam", "families/", "The families of Horadam sequences")
    for kind, count in _RESULTS.items():
        for i in range(1, count + 1):
            address = f"theorems/#{kind.lower()}-{i}"
            yield Named("", f"{kind} {i} adegoke paper", address, f"{kind} {i} of Adegoke's paper")
    for anchor, (words, title) in _SECTIONS.items():
        yield Named("", f"{words} {WORDS}", f"properties/#{anchor}", f"Ledin's polynomials: {title}")
