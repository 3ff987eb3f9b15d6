"""Cuts a text into sentences of typed tokens.

A run of mathematics is one token, and words come from lexicon.toml.
"""

import re
import tomllib
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

from ledin.caches import once
from ledin.questions.reading.lexer import INDEX, Names, is_known
from ledin.questions.reading.source import Source, filled
from ledin.questions.reading.table_words import in_plain_syntax

MATHEMATICS = ("LETTER", "LETTERS", "TERM", "RELATION", "HEAD", "TAIL", "MODULUS")
SIGNS = "=≠<>≤≥≡∣∤→∈"
_SCAN = re.compile(
    r"(?P<ordinal>(?<![\w^)])(?:\d+|[nkm]|[ijr](?=\s|-|\^)|\([\w+ -]+\)|\d+[nk])\s*(?:-\s?|\^\{?\s*)?"
    r"(?:th|(?<=[\d)])(?:st|nd|rd))\b(?:\s*\})?)"
    r"|\\[A-Za-z]+|[_^]\s*[A-Za-z]|(?P<letters>[A-Za-z][A-Za-zà-ü]*(?:'[A-Za-z]+)*)|[(\[{)\]}]"
    r"|(?P<mark>[,;:?]|(?<![.…])\.(?=\s|$|[A-Z][a-z]{2})|(?<=…)\.+|(?<=[A-Za-z]{3})!)"
)
_NEXT_WORD = re.compile(r"[\s-]+([A-Za-zà-ü]+(?:'[A-Za-z]+)?)(?![\w\[^])")
_NO_NOUN = (
    r"\s+(?:is|are|be|and|or|for|iff?|then|when\w*|where|with|divides|does|equals|satisf\w+|mod|in|to|as)\b"
)
_LIST = re.compile(
    r"\s*([A-Za-z](?:\s*(?:,|,?\s*and\b)\s*[A-Za-z](?![A-Za-z]))+)(?=\s*(?:[≥>≤<∈,;:.]|$)|\s+[a-z]{2})"
)
# Patterns that few texts need are left as text, and compiled on first use.
_COUNTING = (
    r"(?<![\w({])([a-z])\s*=\s*(\d{1,9})\s*,\s*(\d{1,9})(?:\s*,\s*\d+)*\s*,?\s*…\.*"
    r"(?!\s*,\s*\w+\s*(?:[)},.]|$))"
)
_FROM_TO = r"(?i)\bsum\s+(?:from\s+)?(\w\s*=\s*-?\w+)\s+to\s+([\w+-]+)\s+(?:of\b)?"
_APPLIED = r"\b([Ff]ib|[Ll]uc)\s+([a-z]|\d+)\b(?!\s*[(\[_])"  # fib n
# A sequence that is named by its first terms, as in u_1, u_2, u_3, …
_TERMS = r"\b([A-Za-z])\s*[_(]\s*\{?\s*[01]\s*[})]?(?:\s*,\s*\1\s*[_(]\s*\{?\s*\d\s*[})]?)+\s*,?\s*…\.*"
BOUND = r"[\w\s,-]+[<>≤≥∈][\w\s,<>≤≥ℤℕ-]*"
_BRACKET = re.compile(r"[(\[{]|([)\]}])")
_SIGN = re.compile(rf"[{SIGNS}|]|\bin\b")
_BRACKET_OR_SIGN = re.compile(rf"([(\[{{])|([)\]}}])|{_SIGN.pattern}")
_SUM_HEAD = (
    r"(?i)(?:sum|lim)\s*(?:\((?:[^()]|\([^()]*\))*\)|(?:[_^]\s*(?:\{[^{}]*\}|\([^()]*\)|\w+)\s*)+)\s*$"
)
_IN_A_LIMIT = re.compile(r"(?i)(?:sum|lim)\s*_?\s*\w\s*$")
_MAY_HAVE_A_GAP = re.compile(r"[≥>\n]|[\d}] +[A-Za-z]")
_GAPS = (
    # As in "n ≥ 1 F(n) > 0", in "a0 = 1 a1 = 2", and between lines.
    r"(?s)^\s*[a-z]\s*[≥>]\s*-?\d+( +)(?![a-z](?![a-z_(\[^])|\([^()]*\)\s*$)(?=[\w(\\].*[=<>≤≥≠≡∣|])"
    r"|(?<=[\d}])( +)(?=[A-Za-z][ .]?\d+\s*=)|(?<=[\w)\]}ℤℕ])(\n)(?= ?[\w\\({])"
)


class Token(NamedTuple):
    kind: str
    source: Source  # what was typed; for a number in words, its digits
    value: Any = None  # from the lexicon; for a NAME, the symbol of its sequence

    @property
    def words(self) -> str:
        return " ".join(self.source.text.lower().split())


@once
def lexicon_tables() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("lexicon.toml").read_text(encoding="utf-8"))


@once
def _lexicon() -> dict[tuple[str, ...], tuple[str, Any]]:
    table = {name: own for name, own in lexicon_tables().items() if name != "matters"}
    entries = [(phrases, kind, None) for kind, phrases in table.pop("kinds").items()]
    entries += [(phrases, kind, value) for kind, own in table.items() for phrases, value in own.items()]
    found = {
        tuple(one.split()): (kind, value) for phrases, kind, value in entries for one in phrases.split(",")
    }
    for name, entry in [item for item in found.items() if item[1][0] == "LAW"]:
        del found[name]
        for owner, noun in product(
            (name[-1], name[-1] + "'s", name[-1] + "s"), ("identity", "formula", "law", "theorem")
        ):
            found[*name[:-1], owner, noun] = entry
    return found


def sentences_of(source: Source, names: Names) -> list[list[Token]]:
    source = in_plain_syntax(source, names)
    if "…" in source.text:
        counted = (m for m in re.finditer(_COUNTING, source.text) if _is_counting(m[0]))
        source = source.edited((*m.span(), f"{m[1]} ≥ {m[2]}") for m in counted)
    if re.search(r"[A-Za-z]{3}\s", source.text):
        source = source.edited(
            (*m.span(), f"sum({m[1]}..{m[2]}) ") for m in re.finditer(_FROM_TO, source.text)
        )
        source = source.edited((*m.span(), f"{m[1]}({m[2]})") for m in re.finditer(_APPLIED, source.text))
    if "…" in source.text:
        source = source.edited((*m.span(), f"{m[1]}(n)") for m in re.finditer(_TERMS, source.text))
    sentences: list[list[Token]] = [[]]
    for token in _Scanner(source, names).tokens():
        if token.kind == "STOP":
            sentences.append([])
        else:
            sentences[-1].append(token)
    return sentences


def _is_counting(text: str) -> bool:
    return all(int(a) + 1 == int(b) for a, b in pairwise(re.findall(r"\d{1,9}", text)))


class _Scanner:
    def __init__(self, source: Source, names: Names) -> None:
        self.source, self.text, self.names = source, source.text, names
        self.found: list[Token] = []
        self.start = 0  # of the run of mathematics that is being passed
        self.closers: dict[int, str] = {}  # the kind of each closing bracket that ends words

    def tokens(self) -> list[Token]:
        text, place = self.text, 0
        while match := _SCAN.search(text, place):
            start, place = match.span()
            listed = match["letters"] and _LIST.match(text, start)
            if listed and not text[self.start : start].strip() and _are_distinct(listed[1]):
                place = listed.end()
            elif match["ordinal"] and not re.match(r"\s*[(\[_]", text[place:]):
                index = re.sub(r"\s*(?:-\s?|\^\{?\s*)?(?:th|st|nd|rd)\b.*", "", match[0], flags=re.S)
                self._add("ORDINAL", start, place, index)
            elif match["letters"] and (word := self._word(start, place)):
                kind, place, value = word
                self._add(kind, start, place, value)
            elif match["mark"]:
                self._add("COMMA" if match[0] in ",;:" else "STOP", start, place)
            elif start in self.closers:
                self._add(self.closers[start], start, place)
            elif match[0] in ("(", "[", "{"):
                place = self._bracket(start)
        self._add("STOP", len(text), len(text))
        return self.found

    def _bracket(self, start: int) -> int:
        """Passes over a bracket of mathematics, or opens one that holds words or a range.

        Returns where to go on.
        """
        text, depth, end = self.text, 0, len(self.text)
        for mark in _BRACKET.finditer(text, start):
            if not (depth := depth + (-1 if mark[1] else 1)):
                end = mark.start()
                break
        inside, before = text[start + 1 : end], text[self.start : start]
        is_apart = not before.strip() or (
            before[-1].isspace() and not re.search(r"(?i)(sum|lim|_)\s*$", before)
        )
        if not is_apart or text[start] == "{":
            return end + 1
        runs = [
            (start + 1 + m.start(), start + 1 + m.end())
            for m in re.finditer(r"(?<![\w\\^])[A-Za-z]{2,}", inside)
        ]
        kinds = [word[0] for run in runs if text[slice(*run)] != "to" and (word := self._word(*run))]
        after = text[end + 1 :]
        is_range = re.fullmatch(BOUND, inside) and re.match(r"\s*(?:[.,;:]|$|[A-Za-z]{3,}\s)", after)
        is_last = re.match(r"\s*(?:[.,;]|$)", after)
        is_aside = is_last and self.found and not before.strip() and outer_signs(inside)
        if not (is_range or is_aside or set(kinds) - {"NAME"}):
            return end + 1
        is_logic = {"AND", "OR", "IFF", "IMPLIES", "THEN"} & set(kinds) and not (
            before.strip() or kinds[0] in ("LET", "FOR", "ALL")
        )
        self.closers[end] = "CLOSE" if is_logic else "COMMA"
        self._add("OPEN" if is_logic else "FOR" if is_range and not kinds else "COMMA", start, start + 1)
        return start + 1

    def _word(self, start: int, end: int) -> tuple[str, int, Any] | None:
        """The kind, the end and the value of the longest phrase that starts here. None for mathematics."""
        run, after = self.text[start:end], self.text[end : end + 40]
        if (len(run) == 1 and run not in "aAIi") or self._is_mathematics(start, end):
            return None
        if (len(run) == 1 or run.lower() == "an") and not self._is_a_small_word(run, end):
            return None
        if phrase := self._phrase(start, end):
            return phrase if phrase[0] else None
        is_product = re.fullmatch(
            r"[A-Za-z]{1,2}[nk]|(?:[A-Za-z][nk])+|[abpqxynkm]+|[a-z]+[A-Z].*|[^aeiouyAEIOUY]+|..", run
        )
        return None if is_product or after[:1] == "(" else ("UNKNOWN", end, None)

    def _is_mathematics(self, start: int, end: int) -> bool:
        """Whether what stands around these letters makes them part of a formula."""
        text, run = self.text, self.text[start:end]
        before, after = text[max(start - 30, 0) : start], text[end : end + 40]
        if re.match(r"[\w\[^]|\.(?![A-Z])\w", after) or re.search(r"[\d_]\Z", before):
            return True
        if is_known(run) and not re.match(r"(?i)square root|to\b", run + after):
            is_noun = run.lower() in ("sum", "limit") and re.search(r"(?i)\b(the|infinite)\s+$", before)
            is_spelled = re.match("[A-Za-z]", self.source.typed[self.source.places[start]])  # and not as ∑
            if not (is_spelled and (is_noun or after[:4] == " of ")):
                return True
        if len(run) == 2 and (re.search(r"[-+*/=]\s*$", before) or re.match(r"in\s+[ZNℤℕ]\b", run + after)):
            return True
        is_short = len(run) < 4 and run.lower() not in ("for", "and", "let", "if", "is", "or")
        if INDEX.match(after) and (self.names(run) or (after[0] == "(" and is_short)):
            return True
        return after[:1] in ("(", "[", "_") and bool(re.search(rf"\b{run}[(\[_]\{{?\d+[)\]}}]?\s*=", text))

    def _is_a_small_word(self, run: str, end: int) -> bool:
        """Whether a, an or I is a word, and not a letter or a term."""
        after, following = self.text[end : end + 40], _NEXT_WORD.match(self.text, end)
        if run in ("aN", "AN") or not re.match(r"\s+(?:[A-Za-z]{2}|\d+th)", after):
            return False
        return (run == "I" or not re.match(_NO_NOUN, after)) and bool(
            following and self._word(*following.span(1))
        )

    def _phrase(self, start: int, end: int) -> tuple[str, int, Any] | None:
        """As `_word`, from the lexicon and the catalog. A name with an index after it has no kind."""
        text, run = self.text, self.text[start:end]
        words, ends = [run], [end]
        while len(words) < 8 and (following := _NEXT_WORD.match(text, ends[-1])):
            words.append(following[1])
            ends.append(following.end())
        for count in range(len(words), 0, -1):
            phrase = tuple(
                w.lower() for i, w in enumerate(words[:count]) if not i or w.lower() not in ("a", "an", "the")
            )
            if words[count - 1].lower() in ("a", "an", "the") and count > 1:
                continue
            if entry := _lexicon().get(phrase):
                return entry[0], ends[count - 1], entry[1]
            has_noun = count > 1 and phrase[-1] in ("number", "numbers", "sequence", "series")
            name = " ".join(words[: count - has_noun]).removesuffix("'s")
            if len(name) > 2 and phrase[0] not in ("natural", "even", "odd") and (symbol := self.names(name)):
                is_term = not has_noun and (
                    INDEX.match(text, ends[count - 1])
                    or re.match(r" (?:[a-z]|\d+)\b(?! [a-z]{2})", text[ends[count - 1] :])
                )
                return "" if is_term else "NAME", ends[count - 1], symbol
        return None

    def _add(self, kind: str, start: int, end: int, value: Any = None) -> None:
        """Adds the token, after the mathematics that stands before it."""
        run, cuts = self.source.part(self.start, start), [0]
        for gap in re.finditer(_GAPS, run.text) if _MAY_HAVE_A_GAP.search(run.text) else ():
            before, after = run.text[cuts[-1] : gap.end()], run.text[gap.end() :].split("\n")[0]
            is_bound = re.fullmatch(BOUND, after) or re.fullmatch(r"\s*[a-z]\s*[≥>].*", after)
            are_relations = outer_signs(after) and (outer_signs(before) or (gap[3] and is_bound))
            are_terms = gap[3] and _are_two_formulas(before, after, self.source.typed)
            if gap[1] or are_terms or (are_relations and _is_balanced(before)):
                cuts.append(gap.end())
        for i, (first, last) in enumerate(pairwise([*cuts, len(run.text)])):
            piece = run.text[first:last]
            if piece.strip():
                one = run.part(first + len(piece) - len(piece.lstrip()), first + len(piece.rstrip()))
                self.found += [*([Token("COMMA", one)] if i else []), Token(_kind_of(one.text), one)]
        typed = self.source.part(start, end)
        self.found.append(Token(kind, filled(value, typed) if kind in ("TERM", "ORDINAL") else typed, value))
        self.start = end


def outer_signs(text: str) -> list[int]:
    """The places of the signs of relations that stand outside every bracket."""
    depth, found = 0, []
    for mark in _BRACKET_OR_SIGN.finditer(text) if _SIGN.search(text) else ():
        depth += 1 if mark[1] else -1 if mark[2] else 0
        is_outside = depth <= 0 and not mark[2]
        if is_outside and not _IN_A_LIMIT.search(text, max(mark.start() - 9, 0), mark.start()):
            found.append(mark.start())
    bars = [place for place in found if text[place] == "|"]
    return found if len(bars) % 2 else [place for place in found if place not in bars]


def _are_two_formulas(line: str, next_line: str, typed: str) -> bool:
    """Return whether each of two lines is a whole formula by itself, so that they are no product.

    In TeX a line break means nothing, so there the second must start another sum.
    """
    if outer_signs(line) or outer_signs(next_line) or not _is_balanced(line) or re.search(_SUM_HEAD, line):
        return False
    if "sum" in line.lower() and re.match(r"(?i)\s*sum", next_line):
        return True
    return not re.search(r"[\\$]", typed) and all(
        re.search(r"[A-Za-z][(_]", one) for one in (line, next_line)
    )


def _is_balanced(text: str) -> bool:
    return sum(map(text.count, "([{")) == sum(map(text.count, ")]}"))


def _are_distinct(listed: str) -> bool:
    letters = re.findall(r"\b[A-Za-z]\b", listed)
    return len(set(letters)) == len(letters)


def _kind_of(text: str) -> str:
    if len(text) == 1 and text.isalpha():
        return "LETTER"
    if (listed := _LIST.match(text)) and listed.end() == len(text):
        return "LETTERS"
    if "mod" in text and re.match(r"mod\b|\(\s*mod\b|\\pmod", text):
        return "MODULUS"
    if not (signs := outer_signs(text)):
        return "TERM"
    return "TAIL" if not signs[0] else "HEAD" if signs[-1] == len(text) - 1 else "RELATION"
