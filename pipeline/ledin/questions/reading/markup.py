"""Removes the dressing of LaTeX, HTML and forums, in one pass by the table in markup.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ledin.algebra.numbers.typed import MINUS_SIGNS
from ledin.caches import once
from ledin.errors import InputError, LimitError, OutsideError
from ledin.questions.reading.lexer import is_known
from ledin.questions.reading.source import MAX_CHARACTERS, Source

_SCRIPTS = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵃᵇᶜᵈᵉʰʲᵏᵐᵖʳˢᵗˣ", "_": "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ"}
_PLAIN = re.compile(
    r"(?:[A-Za-z](?!odulo|od\d|rac|[Ss]olve|t [a-z] ?=)(?! x )"
    r"|[\d +/^(),-](?! x )|\*(?!\*)|=(?![=/])|\.\.(?!\.))*+"
)
_QUOTED = r"""\s*(?:"([^"]*)"|'([^']*)')\s*"""
_CASES = r"(?s)([A-Za-z])\s*([_(\[][^=]{1,7}?)\s*=\s*\\begin\s*\{cases\}(.*?)\\end\s*\{cases\}"
_RSOLVE = (
    r"(?is)\s*rsolve\s*[(\[]\s*(.*?)\s*,\s*([a-z]\w*)[(\[]\w[)\]]\s*(?:,\s*(?:\w|\{(.*)\}|\[(?P<listed>.*)\])\s*)?[)\]];?\s*"
    r"|\s*rsolve\s*\(\s*(\{.*\})\s*,\s*\w+\s*\);?\s*"
)


def cleaned(typed: str) -> Source:
    r"""The text in one spelling.

    >>> cleaned(r"$\displaystyle Fₙ₊₁² \cdot \left(x\right).$").text.split()
    ['F_{n+1}^{2}', '*', '(x).']
    """
    if not isinstance(typed, str) or not typed.strip():
        raise InputError("give a formula as text, such as sum(k=1..n) F(k)")
    if len(typed) > MAX_CHARACTERS:
        raise LimitError(f"the text is past the limit of {MAX_CHARACTERS:,} characters")
    source = Source(typed, typed, range(len(typed)))
    if not _PLAIN.fullmatch(typed):
        source = source.edited(_characters(typed))
        source = source.edited(_structures(source.text))
        source = source.edited(sorted(_spellings(source)))
    gaps = re.finditer(r"\s\s+", source.text)
    return source.edited((*gap.span(), "\n" if "\n" in gap[0] else " ") for gap in gaps)


# As in "… at n = 10^18 mod 10^9+7": the values, and the modulus with its word.
AT_A_VALUE = r",? at ((?:[a-z]\s*=[^=,]+?,?\s*)+?)(,? mod(?:ulo)? [^=]+?)?[.?]?$"


def _characters(typed: str) -> Iterator[tuple[int, int, str]]:
    """Unicode's variants and small letters, and lines that are comments, with the {} that ends our own."""
    for match in re.finditer(
        rf"(?m)(^[ \t]*%.*(?:\n\{{\}}\s*\Z)?)|[{_SCRIPTS['^']}]+|[{_SCRIPTS['_']}]+|[^ -~\nℤℕ…]", typed
    ):
        plain = unicodedata.normalize("NFKC", match[0]).translate(MINUS_SIGNS)
        if mark := next((mark for mark, small in _SCRIPTS.items() if match[0][0] in small), ""):
            yield *match.span(), f"{mark}{{{plain}}}"
        elif match[1] or match[0].isspace() or unicodedata.category(match[0]) == "Cf":
            yield *match.span(), "\n" if match[0] == "\r" else " "
        elif len(plain) == 1:  # not ½, which after a digit would become another number
            yield *match.span(), plain


def _structures(text: str) -> Iterator[tuple[int, int, str]]:
    """Quotation marks around all of it, a call of rsolve, "at n = 5 mod 7", and a definition by cases."""
    if quoted_text := re.fullmatch(_QUOTED, text):
        start, end = quoted_text.span(quoted_text.lastindex or 0)
        yield from ((0, start, ""), (end, len(text), ""))
    elif call := re.fullmatch(_RSOLVE, text):
        rule = re.sub(r"(?s)^[{\[](.*)[}\]]$", r"\1", call[1] or call[5])
        rule = re.sub(r"(?s)^Eq\((.*),(.*)\)$", r"\1 = \2", rule)
        terms = enumerate(filter(None, (call["listed"] or "").split(",")))
        given = (call[3] or "").replace(":", "=") or ", ".join(f"{call[2]}({j}) = {c}" for j, c in terms)
        yield 0, len(text), f"solve {rule}{'' if '=' in rule else ' = 0'}, {given}"
    elif at := re.search(AT_A_VALUE, text):
        yield *at.span(), f" {(at[2] or '').lstrip(',')} where {at[1]}"
    else:
        yield from ((*cases.span(), _by_cases(*cases.groups())) for cases in re.finditer(_CASES, text))


def _by_cases(name: str, index: str, rows: str) -> str:
    """Each row of a definition by cases as an equation of its own."""
    clauses = []
    for row in filter(str.strip, rows.split("\\\\")):
        value, _, condition = row.partition("&")
        condition = re.sub(r"\\text\s*|[{}:$&.,;]|\b(?:if|for|when|otherwise|else)\b", " ", condition).strip()
        value, first = value.strip(" ,;\n"), re.fullmatch(r"[a-z]\s*=\s*(\d+)", condition)
        clauses.append(f"{name}({first[1]}) = {value}" if first else f"{name}{index} = {value}, {condition}")
    return "; ".join(clauses) + ";"


@once
def _table() -> tuple[dict[str, Any], re.Pattern[str]]:
    table = tomllib.loads(Path(__file__).with_name("markup.toml").read_text(encoding="utf-8"))
    for name in ("commands", "signs"):
        table[name] = {key: new for keys, new in table[name].items() for key in keys.split()}
    signs = "|".join(map(re.escape, sorted(table["signs"], key=len, reverse=True)))
    return table, re.compile(
        "".join(f"(?P<pattern{i}>{pattern})|" for i, pattern in enumerate(table["patterns"]))
        + r"\\(?:begin|end)\s*\{(?P<environment>[A-Za-z]+)\*?\}(?:\s*\{[lcr|\d ]+\})?"
        + rf"|\\(?:{table['dropped'].replace(' ', '|')})\*?\s*\{{[^{{}}]*\}}(?P<dropped>)"
        + rf"|\\(?:{table['wrappers'].replace(' ', '|')})\s*\{{(?P<wrapper>)"
        + r"|\{\s*(?P<name>[A-Za-z]+)\s*\}(?=\s*_)"
        + rf"|\\(?P<command>[A-Za-z]+|.)|(?P<sign>(?i:{signs}))|[{{}}=]"
    )


def _spellings(source: Source) -> Iterator[tuple[int, int, str]]:
    """Also drops braces that hold a whole equation, as equation editors and Wikipedia write them."""
    (table, pattern), text = _table(), source.text
    is_tex = "\\" in text or "$" in text
    braces: list[tuple[int, str]] = []  # each that is open, and whether it is a wrapper, has an =, or neither
    for match in pattern.finditer(text):
        kind, (start, end) = match.lastgroup or "", match.span()
        if braces and not braces[-1][1] and match[0] in ("=", r"\equal{}"):
            inside = text[braces[-1][0] : start]
            braces[-1] = (braces[-1][0], "equation" if inside.count("(") == inside.count(")") else "")
        if kind.startswith("pattern"):
            yield start, end, list(table["patterns"].values())[int(kind[7:])]
        elif kind == "environment":
            is_bracketed = match[kind] == "array" and text[:start].rstrip().endswith(("(", "[", "|"))
            if match[kind] not in table["environments"].split() or is_bracketed:
                raise OutsideError(f"the environment {match[kind]} is outside the class, as matrices are")
            yield start, end, "\n"
        elif kind == "command":
            name = match[kind]
            yield (
                start,
                end,
                table["commands"].get(
                    name, f" {name}" if is_known(name) and name != "binom" and name != "choose" else match[0]
                ),
            )
        elif not is_tex and (
            match[0] == "&" or (match[0] == "~" and re.search(r"\s~|~=", text[start - 1 : end + 1]))
        ):  # only TeX passes over these
            is_joint = re.search(r"[\w)\]}]\s*$", text[:start]) and re.match(r"\s*[\w(\[{]", text[end:])
            yield start, end, "∼" if match[0] == "~" else " and " if is_joint else "\n"
        elif kind == "sign":
            yield start, end, table["signs"].get(match[0], table["signs"].get(match[0].lower(), match[0]))
        elif kind:
            yield (
                start,
                end,
                {"dropped": "\n" if "tag" in match[0] else " ", "wrapper": " "}.get(kind, match["name"]),
            )
            braces += [(start, kind)] if kind == "wrapper" else []
        elif match[0] == "{":
            is_script = re.search(r"(?i)(?:[_^,]|sum|substack)\s*$", text[max(start - 12, 0) : start])
            is_whole = re.match(r"\s*\\(?:display|text)style", text[end:]) and not text[:start].strip(" $\n")
            braces.append((start, "script" if is_script else "equation" if is_whole else ""))
        elif braces and match[0] == "}":
            opened, what = braces.pop()
            yield from [(start, end, " ")] if what in ("wrapper", "equation") else []
            yield from [(opened, opened + 1, " ")] if what == "equation" else []
