"""From tokens to the meanings of a text, by the grammar in sentence.lark.

A sentence that the grammar cannot read gives its formulas alone. That is a guess, which its meaning records.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

from ledin.caches import memoised, once
from ledin.errors import InputError, LimitError, OutsideError, quoted
from ledin.questions.language.sequences import Scope
from ledin.questions.reading.phrases import Phrases
from ledin.questions.reading.source import Source
from ledin.questions.reading.tokens import BOUND, MATHEMATICS, Token

_MAX_TOKENS = 150  # in a sentence that needs the grammar
_MAX_SENTENCES = 40
_MAX_MEANINGS = 16
# Formulas that only commas, "and", "with" and "for" join need no grammar.
_PLAIN = re.compile(
    r"RELATION(( COMMA)?( AND)?( LET| FOR)? RELATION)*|(RELATION|TERM)( (COMMA|LET) (RELATION|TERM))*"
)
_NEGATIONS = ("NEGATION", "NO")
_VERBS = ("PROVE", "FIND", "WHICH")


class Meaning(NamedTuple):
    events: tuple[Any, ...]  # words as tokens, facts, and nouns as tokens of the kind TERM or LETTER
    tokens: list[Token]
    assumes: tuple[str, ...] = ()
    doubt: InputError | None = None  # why it is only a guess, if words were left out


def meanings_of(sentences: list[list[Token]], scope: Scope) -> list[Meaning]:
    """All that the text may mean, the likeliest first."""
    tokens = [token for sentence in sentences for token in sentence]
    if len(sentences) > _MAX_SENTENCES:
        raise LimitError(f"the text is past the limit of {_MAX_SENTENCES} sentences")
    if outside := next((token for token in tokens if token.kind == "OUTSIDE"), None):
        raise OutsideError(f"a question with the word {quoted(outside.source.text)} is outside the class")
    phrases = Phrases(*_subject(tokens), scope)
    parsed = [_parsed(sentence, phrases) for sentence in sentences]
    if all(ways for ways, _ in parsed):
        return [Meaning(events, tokens) for events in _in_a_row([ways for ways, _ in parsed])]
    broken = [i for i, (ways, _) in enumerate(parsed) if not ways]
    doubt = _doubt(
        *next(
            (sentences[i], parsed[i][1])
            for i in sorted(broken, key=lambda i: not _has_a_formula(sentences[i]))
        )
    )
    formulas = {i: _formulas_alone(sentences[i]) for i in broken}
    asking = next(
        (i for i, one in enumerate(sentences) if _has_a_formula(one) and any(t.kind in _VERBS for t in one)),
        len(sentences),
    )
    if any(not formulas[i] and _has_a_formula(sentences[i]) and i <= asking for i in broken):
        raise doubt
    found = []
    for kept in dict.fromkeys((tuple(i for i in broken if i <= asking), (), tuple(broken))):
        rows, rest, words = [], list[Token](), list[str]()
        for i, sentence in enumerate(sentences):
            own = (formulas[i] if i in kept else []) if i in broken else sentence
            rows += [_parsed(own, phrases)[0]] if own else []
            rest += own
            words += [
                token.source.text
                for token in sentence
                if not any(token is other for other in own) and token.kind != "COMMA"
            ]
        left_out = (f"leaves out {quoted(' '.join(words))}",) if words else ("a comma is missing",)
        found += [Meaning(events, rest, left_out, doubt) for events in _in_a_row(rows) if rows]
    if not found:
        raise doubt
    return found


def _in_a_row(sentences: list[list[tuple[Any, ...]]]) -> list[tuple[Any, ...]]:
    stop = Token("STOP", Source("", "", ()))
    ways = [
        tuple(e for one in way for e in (*one, stop))
        for way in islice(product(*sentences), _MAX_MEANINGS + 1)
    ]
    if len(ways) > _MAX_MEANINGS:
        raise LimitError("the text has too many readings: ask one short question at a time")
    return ways


def _subject(tokens: list[Token]) -> tuple[str, int]:
    """The sequence that the text is about, and the index of its first term."""
    if not any(token.kind in ("MEMBERS", "SEQUENCE") for token in tokens):
        return "", 1
    formulas = " ; ".join(token.source.text for token in tokens if token.kind == "RELATION")
    if own := re.search(
        r"(?<![\\A-Za-z])([A-Za-z]+?)\s*(?:[_(\[{\s]+|\.?)(?:[nk]\b|\d+[)\]}\s]*=)", formulas
    ):
        given = re.findall(rf"{own[1]}[\s._(\[{{]*(\d{{1,3}})[)\]}}\s]*=", formulas)
        return own[1], min(map(int, given), default=1)
    return next((token.value for token in tokens if token.kind == "NAME"), ""), 1


def _has_a_formula(sentence: list[Token]) -> bool:
    return any(
        token.kind in ("RELATION", "LAW", "ORDINAL", "SUM", "CONSECUTIVE")
        or (token.kind == "TERM" and re.search(r"[_(\[^…]|[A-Za-z]\d", token.source.text))
        for token in sentence
    )


def _doubt(sentence: list[Token], place: int) -> InputError:
    unknown = [token for token in sentence if token.kind in ("UNKNOWN", *_NEGATIONS)]
    token = (unknown or sentence[min(place, len(sentence) - 1) :])[0]
    if token.kind in MATHEMATICS:
        return token.source.error(
            0, "words stand inside a formula, or a sign is missing: say it in signs, such as * or n >= 1"
        )
    word = quoted(token.source.text) + ("" if unknown else " in this place")
    return token.source.error(
        0, f"unknown word {word}: leave it out if it changes nothing, or say it in signs"
    )


def _formulas_alone(sentence: list[Token]) -> list[Token]:
    """Its formulas, with commas between them. If it denies what it asks, it gives none."""
    found = [token for token in sentence if token.kind in ("RELATION", "TERM") and _has_a_formula([token])]
    first = next((i for i, token in enumerate(sentence) if found and token is found[0]), 0)
    verb = max((i for i in range(first) if sentence[i].kind in _VERBS), default=0)
    if any(token.kind in (*_NEGATIONS, "NOT") for token in sentence[verb:]):
        return []
    relations = [token for token in found if token.kind == "RELATION"]
    is_a_claim = not all(re.fullmatch(BOUND, token.source.text) for token in relations)
    found = relations if is_a_claim else [token for token in found if token.kind == "TERM"]
    return [one for token in found for one in (Token("COMMA", token.source), token)][1:]


def _parsed(tokens: list[Token], phrases: Phrases) -> tuple[list[tuple[Any, ...]], int]:
    """The meanings of one sentence. If it has none, also the place of the token at which that shows."""
    kinds = [token.kind for token in tokens]
    if _PLAIN.fullmatch(" ".join(kinds)) and ("RELATION",) * 2 not in pairwise(kinds):
        return [tuple(phrases.relation(t) if t.kind == "RELATION" else t for t in tokens)], 0
    if len(tokens) > _MAX_TOKENS:
        raise LimitError(f"a sentence is past the limit of {_MAX_TOKENS} words and formulas")
    tree = _tree(" ".join(kinds))
    if isinstance(tree, int):
        return [], tree
    known: dict[int, list[Any]] = {}

    def meanings(node: Any) -> list[Any]:
        if isinstance(node, str):
            return [tokens[int(node)]]
        if id(node) not in known:
            parts = list(map(meanings, node.children))
            if node.data == "_ambig":
                found = [one for part in parts for one in part]
            else:
                results = (
                    getattr(phrases, node.data)(*way) for way in islice(product(*parts), 4 * _MAX_MEANINGS)
                )
                found = [
                    one for result in results for one in (result if isinstance(result, list) else [result])
                ]
            known[id(node)] = [
                one for i, one in enumerate(found) if one is not None and one not in found[:i]
            ][: 2 * _MAX_MEANINGS]
        return known[id(node)]

    return meanings(tree), len(tokens)


@memoised(512)
def _tree(kinds: str) -> Any:
    """Lark's tree of all parses, whose leaves are places in the sentence, or else the place where parsing
    fails.
    """
    from lark.exceptions import UnexpectedInput

    try:
        return _grammar().parse(kinds)
    except UnexpectedInput as error:
        place = getattr(error, "token", "")
        return int(place) if place.isdecimal() else len(kinds.split())


@once
def _grammar() -> Any:
    import lark  # only a sentence with words waits for it

    class Kinds(lark.lexer.Lexer):
        def __init__(self, _: object) -> None:
            pass

        def lex(self, kinds: str) -> Iterator[lark.Token]:  # type: ignore[override]
            return (lark.Token(kind, str(i)) for i, kind in enumerate(kinds.split()))

    text = Path(__file__).with_name("sentence.lark").read_text(encoding="utf-8")
    return lark.Lark(text, lexer=Kinds, ambiguity="explicit", maybe_placeholders=False)
