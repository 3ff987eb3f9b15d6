"""Labels, marks and other bits that may or may not belong to a formula, such as (b), [5] and 1,000."""

import re
from dataclasses import replace

from ledin.errors import quoted
from ledin.questions.reading.source import Source

_HEADING = (
    r"(?i:hint|problem|exercise|question|claim|theorem|lemma|proposition|corollary|conjecture|task|example|part"
    r"|ex\.?)"
)
_WORD = r"(?!sum|lim|gcd|abs|sqrt|floor|phi|psi|binom|divides)[A-Za-z]{2,}(?: |:|$)"
_SURE = (
    rf"(?s)^\s*(?:(?:{_HEADING}|Q)\s*\(?\d+(?:\.\d+)*[a-z]?\)?(?:\s*[.:)](?=\s)|(?=\n|\s+{_WORD}))"
    r"|Q:|Q\d+[.:)]?(?=\s+[A-Za-z\\])"
    rf"|(?:{_HEADING} ?)?\((?:\d\d?|[a-h]|i{{1,3}}|iv)\)(?=\s+{_WORD})|(?:[a-h]|i{{1,3}}|iv|\d\d?)\)(?=\s)"
    rf"|\(([a-h]|i{{1,3}}|iv)\)(?=\s+[A-Za-z\\\d])(?!.*(?<![A-Za-z])\1(?![A-Za-z_(\[]))"
    r"|\d\d?\.(?=\s+[A-Za-z\\])|\d\d?(?=\s+(?:The|A|Prove|Show|Let|Find|Given) [a-z]{3}))"
    r"|[(\[]\s*\d+\s*(?i:marks?|points?|pts)\.?\s*[)\]]|(?<=[.?])\s+[(\[]\d\d?[)\]]\s*$"
    rf"|(?<=[.:])\s+\(?(?:[a-h]|i{{1,3}})\)(?=\s+{_WORD})|(?<=[a-z]{{4}})-(?=\s)"
)
_NOT_AN_ARGUMENT = r"(?<![\s+*/^=_<>≤≥≡∣|,-])(?<![A-Za-z]{2})(?<![A-Z])(?<!\b[fuvwa])"
# Each has two readings, the likelier first: what takes its place, and what that assumes.
_DOUBTS = {
    r"^\s*(?:sum|[Σ∑])\s+(?!of )(?=[^=,<≤]*$)(?![\s_^])"
    r"(?=.*?(?<![A-Za-z])([ijk])\b)(?!.*\b(?:from|to|over|for)\b)": (
        (r"sum(\1=1..n) ", "{} runs from 1 to n"),
    ),
    rf"^\s*(?:{_HEADING}|(?i:equation|identity|formula)) ?"
    rf"(\d[\d.]*|\(\d+\)) +(?=[A-Za-z\\(]|- )(?!{_WORD})": (
        (" ", "{} is a label"),
        (r"\1*", "its number is a factor"),
    ),
    r"^\s*(\(\d\d?\))\s+(?=[A-Za-z\\])": ((" ", "{} is a label"), (r"\1*", "{} is a factor")),
    r"(?<=[\w)}])\s+\[(\d+)\](?=\s*(?:$|[.,;]|[a-z]{3}))": (
        (" ", "{} is a label"),
        (r"*\1", "{} is a factor"),
    ),
    rf"{_NOT_AN_ARGUMENT}\s+(\(\d\d?\))(?=\s*(?:$|[.,;]|(?:with|for|and|where)\b))": (
        (" ", "{} is a label"),
        (r"*\1", "{} is a factor"),
    ),
    r"(?:(?<=that)|(?<=[Ss]how)|(?<=[Pp]rove)|(?<=[Ss]olve)) +- +": (
        (" ", "the dash is no minus"),
        (" -", "the dash is a minus"),
    ),
    r"(?<![\d,.{(\[])([1-9]\d{0,2}),(\d{3})(?:,(\d{3}))?(?=\s*(?:$|[,;.] |[.;]$|[a-z]{3}))": (
        (r"\1\2\3", "{} is one number"),
    ),
    r"(?<==)\s*(-?\d+),(\d\d?)(?=\s*(?:$|[,;.] |[.;]$|[a-z]{3}))": (
        (r"\1.\2", "the comma in {} is a decimal point"),
    ),
}


def without_labels(source: Source) -> list[Source]:
    """One text if nothing is in doubt. Otherwise the likely texts, each with what it assumes."""
    if "≡" in source.text and "mod" not in source.text:  # as French books write a modulus
        source = source.edited(
            (*m.span(), f" (mod {m[1]})") for m in re.finditer(r"\s+\[(\d+)\]", source.text)
        )
    if not re.search(
        r"[A-Za-z]{4}|^\s*(?:sum |[Σ∑] |\w+\)|\(\w+\)|Q\d|\d+\.\s)|\s[(\[]\d|\d,\d", source.text
    ):
        return [source]
    source = source.edited((*match.span(), " ") for match in re.finditer(_SURE, source.text))
    readings = []
    for choice in (0, -1):
        one = source
        for pattern, ways in _DOUBTS.items():
            found = [
                m for m in re.finditer(pattern, one.text) if not _is_within_brackets(one.text, m.start())
            ]
            if not found:
                continue
            new, assumption = ways[choice]
            guesses = tuple(assumption.format(quoted(m[0].strip())) for m in found)
            one = replace(
                one.edited((*m.span(), m.expand(new)) for m in found), assumes=one.assumes + guesses
            )
        if one is source:  # nothing is in doubt
            return [source]
        if one not in readings:
            readings.append(one)
    return readings


def _is_within_brackets(text: str, place: int) -> bool:
    return sum(map(text[:place].count, "([{")) > sum(map(text[:place].count, ")]}"))
