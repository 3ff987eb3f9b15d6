"""Writes theorems/ and properties/."""

from pathlib import Path

from ledin.site.chapter import pictures
from ledin.site.chapter.formulas import all_formulas
from ledin.site.pages.formulas import write_copies
from ledin.site.pages.ledins_table import WORDS
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.paper import theorem_1

EXAMPLES = ("fibonacci", "jacobsthal")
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


def render_chapter(folder: Path, _tables: Path, named: list[str]) -> None:
    """`named` has those of the sequences in EXAMPLES that the site has pages for."""
    formulas = all_formulas()
    _, P2, C, _ = theorem_1(max(pictures.DEGREES))
    context = {
        "formulas": formulas,
        "named": named,
        "growth": pictures.growth(C),
        "zeros": pictures.zeros(P2),
        "degrees": pictures.DEGREES,
    }
    for page, is_of_the_paper in (("theorems", True), ("properties", False)):
        own = {number: one for number, one in formulas.items() if number[0].isalpha() == is_of_the_paper}
        write_page(folder, f"{page}/", f"pages/{page}.md", **context)
        texts = {
            language: {key: getattr(one, language) for key, one in own.items()}
            for language in ("text", "latex")
        }
        write_copies(folder / page, texts)
    summary = Summary()
    summary.named = [
        (
            "",
            "brousseau brousseaus adegoke adegokes paper theorems problem",
            "theorems/",
            "The paper's theorems",
        ),
        ("", f"properties {WORDS}", "properties/", "Properties of Ledin's polynomials"),
        *(
            (
                "",
                f"{kind} {i} adegoke paper",
                f"theorems/#{kind.lower()}-{i}",
                f"{kind} {i} of Adegoke's paper",
            )
            for kind, count in (("Theorem", 7), ("Lemma", 6))
            for i in range(1, count + 1)
        ),
        *(
            (
                "",
                f"{words} {WORDS}",
                f"properties/#{anchor}",
                f"Ledin's polynomials: {title}",
            )
            for anchor, (words, title) in _SECTIONS.items()
        ),
    ]
    summary.save(folder)
