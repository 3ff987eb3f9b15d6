"""Subscripts that were flattened in copying: Fn+1, a n-1, h.k, F_2n and L_n-1.

A shift that stands tight against an index may belong to it. Where the text has spaces around its other signs,
it does. Otherwise each way is a reading, and statement.py chooses.
"""

import re
from itertools import product
from math import prod

from ledin.language.reading.lexer import Names, is_known
from ledin.language.reading.source import Rewrite, Source

_MAX_READINGS = 256
_INDEX = r"(\d*[a-z](?![a-z]{2})|\d+)"
_SHIFT = re.compile(r"[+-](?:\d+(?![\d.]\d)|[a-z](?![\w(\[]))")


def readings(source: Source, names: Names, bare: bool) -> list[Source]:
    """The one with the longest indices first. `bare` is for letters with no _ after them."""
    text, ways = source.text, []
    letters = "".join(_bare_names(text, names)) if bare else ""
    heads = [rf"(?<![\\_^])(?<!sum)(?<!lim)(?<=[A-Za-z])_{_INDEX}"] * (
        not re.search(r"[A-Za-z](?<!um)(?<!im)_[{(]\w*[+-]", text)
    )
    heads += [rf"(?<=[{letters}])(?<![A-Za-z\\]{{2}}[a-z])(?<![_^].)[. ]?{_INDEX}"] * bool(letters)
    is_spaced, done = re.search(r"[\w)] [+-] ", text), 0
    for site in re.finditer("|".join(heads) or "$^", text):
        index, ends = site[site.lastindex or 0], [site.end()]
        word = (
            re.findall("[A-Za-z]*", text[: site.start()][::-1])[0][::-1]
            + re.findall("[A-Za-z]*", text[site.start() :])[0]
        )
        if site.start() <= done or _is_word(word):
            continue
        while (
            not index.isdigit()
            and (shift := _SHIFT.match(text, ends[-1]))
            and not re.search(r"[+-]\d+$", text[site.end() : ends[-1]])
        ):
            ends.append(shift.end())
        is_coefficient = re.match(r"[A-Za-z(*]", text[ends[-1] : ends[-1] + 1]) and text[
            ends[-1] - 2 : ends[-1]
        ] not in ("+1", "-1")
        ends = ends[-2 if is_coefficient else -1 :] if is_spaced else ends
        if ends != [site.end()] or site[0][0] != "_" or not (index.isdigit() or index.isalpha()):
            ways.append(
                [(site.start(), end, f"_{{{index}{text[site.end() : end]}}}") for end in reversed(ends)]
            )
            done = site.end()
    if not ways:
        return []
    if prod(map(len, ways)) > _MAX_READINGS:
        raise source.error(
            ways[0][0][0], "these indices have too many readings: put each in brackets, as in F(n+1)"
        )
    return [source.edited(edits).rewritten([_NEXT_TERM]) for edits in product(*ways)]


_NEXT_TERM: Rewrite = (r"(?<=[\d}])\s+(?=[A-Za-z]_\{\d+\}\s*=)", ";")


def _bare_names(text: str, names: Names) -> list[str]:
    """Letters that are never used as anything but the start of such a term."""
    found = []
    plain = re.sub(
        r"\\?[A-Za-z]{2,}", lambda word: " " if word[0][0] == "\\" or _is_word(word[0]) else word[0], text
    )
    for letter in sorted(set(re.findall("[A-Za-z]", plain)) - set("nk")):
        uses = len(re.findall(letter, plain))
        terms = re.findall(rf"{letter}[. ]?(\d*[ijkmnr]|\d+)", plain)
        is_given = re.search(rf"(?i){letter}[. ]?\d+\s*=", plain)
        is_shifted = uses > 1 and re.search(rf"{letter}[. ]?[nk][+-]\d", plain) and "=" in plain
        if len(terms) == uses and (is_given or is_shifted or (names(letter) and letter not in "w")):
            found.append(letter)
    return found


def _is_word(run: str) -> bool:
    """Ln is a Lucas number."""
    return is_known(run) and run != "Ln"
