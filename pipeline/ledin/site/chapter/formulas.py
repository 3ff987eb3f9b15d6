"""The records of formulas.toml, parsed, and set as TeX.

These formulas hold derivatives, factorials and letters in places where the reader of typed questions
allows none. So they have a small grammar of their own, which keeps each term where the paper puts it.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from lark import Lark, Token, Tree

from ledin.caches import once
from ledin.site.tex import tex_markup, tex_width

Node: TypeAlias = Tree[Any]
_SOURCE = Path(__file__).with_name("formulas.toml")
_GRAMMAR = r"""
claim: terms (RELATION terms)+ [modulus]
modulus: "(mod" terms ")"
terms: [SIGN] product (SIGN product)*
product: (factor "*")* (factor | sum)
sum: _SUM NAME "=" terms ".." terms ")" product
?factor: power | power "/" power -> fraction
?power: atom | atom "^" atom -> power
?atom: NUMBER -> number | NAME -> name | "(" terms ")" -> group
    | NAME "(" terms (("," | ";") terms)* ")" -> call
_SUM.2: "sum("
RELATION: "=" | "!=" | ">=" | "~"
SIGN: "+" | "-"
NAME: /[A-Za-z][A-Za-z0-9]*/
NUMBER: /\d+/
%ignore " "
"""
_RELATIONS = {"!=": r"\ne", ">=": r"\ge", "~": r"\sim"}
# Widths in em.
_PHONE = 14.0  # past this, a line may break within a product
_ARTICLE = 31.0  # and past this, copied LaTeX takes another line
_LONG_BRACKET = 35  # characters of TeX, past which a line may break within a bracket


@dataclass(frozen=True)
class Formula:
    number: str
    formula: str
    where: tuple[str, ...] = ()
    prover: bool = False
    given: tuple[str, ...] = ()  # the names of conditions that the page states in its prose
    notation: Mapping[str, str] = field(default_factory=dict)  # its own TeX for a name, over that of the file

    @property
    def is_of_the_paper(self) -> bool:
        """The paper's formulas have numbers such as T1.3, and ours such as 2.13."""
        return self.number[0].isalpha()

    @property
    def anchor(self) -> str:
        return "eq-" + self.number.lower().replace(".", "-")

    @property
    def text(self) -> str:
        conditions = [*self.where, *self._given("text")]
        return f"{self.formula}, where {', '.join(conditions)}" if conditions else self.formula

    @property
    def latex(self) -> str:
        """For a display. One that is wider than the line of an article is an `aligned` of several."""
        pieces = self.tex(self.formula).split("@")
        conditions = [*(self.tex(claim).replace("@ ", "") for claim in self.where), *self._given("latex")]
        for i, condition in enumerate(conditions):
            pieces[-1] += ","
            pieces.append((r"\ " if i else r"\qquad ") + condition)
        lines = _in_lines(pieces)
        if len(lines) == 1:
            return lines[0]
        return "\\begin{aligned}\n& " + " \\\\\n& \\quad {} ".join(lines) + "\n\\end{aligned}"

    def markup(self) -> str:
        """Each term is a span, which breaks within only if it is wider than a line."""
        first, *later = re.split(r"@(?= (?:[-+=]|\\equiv|\\sim|\\quad))", self.tex(self.formula))
        terms = [first, *("{}" + term for term in later)]
        return " ".join(f"<span>{tex_markup(term, is_display=True)}</span>" for term in terms)

    def conditions(self) -> list[str]:
        return [tex_markup(self.tex(claim).replace("@", ""), is_display=False) for claim in self.where]

    def _given(self, language: str) -> list[str]:
        return [_source()["conditions"][name][language] for name in self.given]

    def tex(self, claim: str) -> str:
        """With an @ at each place where a line may break.

        >>> Formula("1", "").tex("C(m) = -P2(m,0)")
        'C(m) @ = -P_2(m,0)'
        """
        return _Typesetter({**_source()["notation"], **self.notation}).tex(parsed(claim), may_break=True)


def _in_lines(pieces: list[str]) -> list[str]:
    """Join pieces of TeX into lines of an article. A product keeps its × only where a line starts with it."""
    first, *later = (piece.strip() for piece in pieces)
    lines = [first]
    for piece in later:
        joined = " ".join([lines[-1], piece.removeprefix("\\times ")])
        if tex_width(joined) <= _ARTICLE:
            lines[-1] = joined
        else:
            lines.append(piece)
    return lines


@once
def _source() -> dict[str, Any]:
    return tomllib.loads(_SOURCE.read_text(encoding="utf-8"))


def all_formulas() -> dict[str, Formula]:
    return {
        number: Formula(number, **record | {key: tuple(record.get(key, ())) for key in ("where", "given")})
        for number, record in _source()["formulas"].items()
    }


@once
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="claim", parser="lalr", maybe_placeholders=False)


def parsed(claim: str) -> Node:
    return _parser().parse(claim)


@dataclass(frozen=True)
class _Typesetter:
    notation: Mapping[str, str]  # for a name and its number of arguments, TeX with #1, #2, …

    def tex(self, node: Node, may_break: bool = False, before: str = "") -> str:
        """Return a part of a formula as TeX. If it `may_break`, an @ marks each place for that.

        `before` is what stands before a sum or a product, since the last such place.
        """
        parts: list[Any] = node.children
        match node.data:
            case "claim" | "terms":
                return self._chain(parts, may_break)
            case "modulus":
                return rf"@ \quad (\mathrm{{mod}}\ {self.tex(parts[0])})"
            case "product":
                return self._product(parts, may_break, before)
            case "sum":
                letter, low, high, body = parts
                sigma = rf"\sum_{{{letter}={self.tex(low)}}}^{{{self.tex(high)}}} "
                return sigma + self.tex(body, may_break, before + sigma)
            case "fraction":
                return rf"\frac{{{self._bare(parts[0])}}}{{{self._bare(parts[1])}}}"
            case "power":
                return self._power(*parts)
            case "group":
                return self._group(parts[0], may_break)
        name, *arguments = parts
        return self._named(name, [self.tex(argument) for argument in arguments])

    def _bare(self, node: Node) -> str:
        return self.tex(node.children[0] if node.data == "group" else node)

    def _power(self, base: Node, exponent: Node) -> str:
        below = f"{{{self.tex(base)}}}" if base.data == "group" else self.tex(base)
        return f"{below}^{{{self._bare(exponent)}}}"

    def _group(self, node: Node, may_break: bool) -> str:
        inner = self.tex(node)
        if may_break and len(inner) > _LONG_BRACKET and r"\sum" not in inner:
            return f"({self.tex(node, may_break)})"
        return rf"\left({inner}\right)" if re.search(r"\\(frac|sum)", inner) else f"({inner})"

    def _chain(self, parts: list[Any], may_break: bool) -> str:
        """Return terms or sides, with the signs between them."""
        signs = _RELATIONS | ({"=": r"\equiv"} if parts[-1].data == "modulus" else {})
        place_to_break = "@ " if may_break else ""
        text = ""
        for i, part in enumerate(parts):
            if not isinstance(part, Token):
                text += self.tex(part, may_break)
            elif i == 0:  # the sign of the first term
                text += part
            else:
                text += f" {place_to_break}{signs.get(part, part)} "
        return text

    def _product(self, factors: list[Node], may_break: bool, before: str) -> str:
        """Return a product, which may break before a × wherever its line has grown long."""
        text = ""
        for factor in factors:
            line = (before + text).rpartition("@")[2]
            opening = self.tex(factor, may_break).partition("@")[0]
            if may_break and text and tex_width(f"{line} {opening}") > _PHONE:
                text += r" @ \times"
                line = r"\times"
            text += f" {self.tex(factor, may_break, line + ' ')}"
        return text.strip()

    def _named(self, name: str, arguments: list[str]) -> str:
        """Return a number, a letter, or a function with its arguments."""
        plain = f"{name}({','.join(arguments)})" if arguments else name
        pattern = self.notation.get(f"{name} {len(arguments)}", plain)
        return re.sub(r"#(\d)", lambda place: arguments[int(place[1]) - 1], pattern)
