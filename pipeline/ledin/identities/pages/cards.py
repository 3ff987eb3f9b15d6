"""An identity or a statement as its page shows it. The macro `card` in parts.html renders both."""

from dataclasses import dataclass
from urllib.parse import quote

from markupsafe import Markup

from ledin.formulas.prose import Math, Words
from ledin.formulas.prose_html import html_of, mathml_of


@dataclass(frozen=True)
class Card:
    anchor: str
    proof: str  # its table and its id, which name the file of its proof
    title: str
    number: int  # on its page, for its copy menu
    math: Math
    conditions: str
    legend: list[Words]
    asked: str  # the text that has solve/ prove it
    languages: str = ""  # of its copy menu, if not all
    oeis: str = ""
    law: str = ""  # the address of its law, if it is a case of one
    has_name: bool = False
    is_folded: bool = False

    @property
    def formula(self) -> Markup:
        return Markup(mathml_of(self.math))

    @property
    def definitions(self) -> list[Markup]:
        return [Markup(html_of(words)) for words in self.legend]

    @property
    def query(self) -> str:
        return quote(self.asked, safe="()*,/=")
