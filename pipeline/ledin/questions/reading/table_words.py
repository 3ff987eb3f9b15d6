"""Two ways in which people ask for a row of the tables, rewritten in the plain syntax."""

import re

from ledin.questions.reading.lexer import Names
from ledin.questions.reading.source import Source

_PART = r"(?:P_?\{?[12]\}?|[CK])(?:\(m(?:, ?n)?\))?"
# As in "P1 when m = 3". They stand first, or after a word.
_PARTS_FOR_AN_M = (
    rf"(?:^ ?|(?<=[a-z]{{2}} ))(?P<parts>{_PART}(?:(?:,? and |, ?| ){_PART})*),? +(?:when|for|with|where|if) "
    r"m ?= ?(?P<m>\d{1,4})(?=$|[.?,]| [a-z]{2})(?![.,]\d)"
)
# As in "sum of k^4 times Pell", which is all of the text but perhaps a value of n.
_WEIGHTED_SUM = (
    r"(?i)^ ?(?:(?:what is|find|compute|evaluate) )?(?:the )?"
    r"(?P<sum>sum of (?P<weight>(?-i:[ijk])(?: ?\^ ?(?:\d+|\{\d+\}))?)"
    r"(?: times | ?\* ?| )(?:the )?(?P<name>[^=]{1,100}?))"
    r"(?=,? +(?:where|for|when|with) n ?=| +mod| *[.?]?$)"
)


def in_plain_syntax(source: Source, names: Names) -> Source:
    if "=" in source.text and re.search("[PCK]", source.text):
        matches = re.finditer(_PARTS_FOR_AN_M, source.text)
        source = source.edited((*match.span(), _parts(match["parts"], match["m"])) for match in matches)
    match = re.match(_WEIGHTED_SUM, source.text) if "um of " in source.text else None
    if match and (
        symbol := names(match["name"]) or names(re.sub("(?i) (numbers?|sequence)$", "", match["name"]))
    ):
        k = match["weight"][0]
        source = source.edited([(*match.span("sum"), f"sum({k}=1..n) {match['weight']}*{symbol}({k})")])
    return source


def _parts(listed: str, m: str) -> str:
    parts = re.findall(r"P[12]|[CK]", re.sub("[_{}]", "", listed))
    return "; ".join(f"{part}({m},n)" if part.startswith("P") else f"{part}({m})" for part in parts)
