"""When a reading gets no verdict. Every reading passes these rules, and in doubt it is offered or refused.

1. A word is passed over only where it cannot matter.
2. The range that the text states for the claim is the range of the verdict.
3. A formula is a hypothesis only if a word says so, or if it only bounds letters.
4. An equation of the shape of a definition defines, or both readings are offered.
5. "Sum", "series", "limit", "period" and their like leave their mark on the tree.
6. A free i or e that is plainly the constant gets no verdict.
7. A sequence that is named plays a part in the reading. The paper's P1, P2, C and K are then its own.

That the answer says something is seen only once it is known, in answers/verdict.py and solution.py.
"""

import re
from collections.abc import Callable, Set
from itertools import pairwise

from ledin.caches import once
from ledin.errors import InputError, OutsideError, quoted
from ledin.formulas.tree import Expression, calls_in, holds, is_function, letters_of, walk
from ledin.questions.language.claims import Claim, Stated, claim_math, expressions_in, relations_in, terms_in
from ledin.questions.language.linear import over_a_number
from ledin.questions.language.notation import notation_in
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import Statement
from ledin.questions.reading.clauses import Item
from ledin.questions.reading.definitions import formula_for
from ledin.questions.reading.flattened import seems_true
from ledin.questions.reading.roles import (
    INDEX_LETTERS,
    Roles,
    are_free,
    bounds_letters,
    is_an_equation,
    is_plain,
    letters_in,
)
from ledin.questions.reading.tokens import BOUND, MATHEMATICS, Token, lexicon_tables

_TAKE_OF = ("TOPIC", "METHOD", "BYPRODUCT", "LAW")
_FORMULA_WORDS = ("formula", "closed", "closed formula", "closed form expression", "explicit", "general")
_HINTS = ("using", "use", "via", "hint")
_LOOSE_WORDS = ("", "so that", "by", *_HINTS)  # none of these makes a hypothesis
_COUNTING = ("call", "binomial", "sum", "floor")  # a letter within these is an integer

Sort = Callable[[list[Item]], Roles]
IsKnown = Callable[[Claim], bool]
Ways = list[tuple[Roles, tuple[str, ...]]]  # each with what it assumes


def heard(sentence: list[Token]) -> list[Token]:
    """Return the sentence without the words that say nothing there. One that does matter becomes unknown."""
    kept: list[Token] = []
    for i, token in enumerate(sentence):
        if _matters_here(sentence, i):
            kept.append(token._replace(kind="UNKNOWN"))
        elif token.kind not in ("ARTICLE", "FILLER") and not _belongs_to_a_topic(kept, sentence[i:]):
            kept.append(token)
    return kept


def _matters_here(sentence: list[Token], place: int) -> bool:
    """Return whether the word at this place matches its pattern in the lexicon, in which it is an @."""
    token = sentence[place]
    pattern = None if token.kind in MATHEMATICS else _where_words_matter().get(token.words)
    if not pattern:
        return False
    spelled = ("@" if i == place else _spelled(one) for i, one in enumerate(sentence))
    return bool(re.search(pattern, " ".join(spelled)))


@once
def _where_words_matter() -> dict[str, str]:
    return {
        word: pattern for words, pattern in lexicon_tables()["matters"].items() for word in words.split(", ")
    }


def _spelled(token: Token) -> str:
    """Return a token as those patterns see it. Of a formula they see only whether it sums or denies."""
    if token.kind not in MATHEMATICS:
        return f"{token.kind}/{token.words.replace(' ', '_')}"
    sums = "Σ" if re.search("sum|…", token.words) else ""
    denies = "≠" if re.search("[≠∤]", token.words) else ""
    return f"{token.kind}/{sums}{denies}"


def _belongs_to_a_topic(before: list[Token], rest: list[Token]) -> bool:
    """Whether the next word is that of "the value of" or of "a formula for F(n)", which starts no range."""
    if not before or before[-1].kind not in _TAKE_OF or rest[0].kind not in ("OF", "TO", "FOR"):
        return False
    following = next((token for token in rest[1:] if token.kind not in ("ARTICLE", "FILLER")), None)
    if rest[0].kind != "FOR" or not following:
        return rest[0].kind != "FOR"
    return following.kind not in ("QUALITY", "LETTER", "LETTERS") and not re.fullmatch(
        BOUND, following.source.text
    )


def likely_roles(items: list[Item], tokens: list[Token], sort: Sort, is_known: IsKnown) -> Ways:
    """Return the roles of the clauses, in each likely way. `is_known` says whether a fact seems true."""
    roles = sort(items)
    aside = _Aside(roles, items, _letters_after_for_all(tokens), is_known, _values_only_illustrate(tokens))
    if aside.recalled or aside.stray:
        return _ways_without(aside, roles, items, sort)
    for item in roles.conditions:
        symbol = formula_for(item.fact)
        if symbol and are_free({symbol}) and any(calls_in(terms_in(one), symbol) for one in roles.asked):
            defining = sort([one._replace(role="let") if one.place == item.place else one for one in items])
            return [(defining, (f"the text defines {symbol}",)), (roles, (f"{symbol} is the catalog's",))]
        _refuse_a_broken_rule(item, roles)
    return [(roles, ())]


def _letters_after_for_all(tokens: list[Token]) -> set[str]:
    after = (second.words for first, second in pairwise(tokens) if first.kind == "ALL")
    return {letter for words in after for letter in re.findall(r"\b[a-z]\b", words)}


def _values_only_illustrate(tokens: list[Token]) -> bool:
    """Return whether it says "for example", or asks for a formula, so that n = 5 is not its question."""
    for first, second in pairwise(tokens):
        if first.kind == "FOR" and second.words == "example":
            return True
        if first.kind == "FIND" and second.words in _FORMULA_WORDS:
            return not any(token.words == "value" for token in tokens)
    return False


def owner_of_the_notation(e: Expression, mentioned: Set[str], scope: Scope) -> str | None:
    """Return the named sequence whose row the notation in e means, or None if it is the paper's own.

    Raises InputError if it could be that of several.
    """
    used = {factor.text for factor in notation_in(e)} - {"A", "delta"}
    papers = {scope.resolve("fibonacci"): {"C", "C;", "S"}, scope.resolve("lucas"): {"K", "T"}}
    if not (used and mentioned):
        return None
    if len(mentioned) > 1:
        if mentioned <= papers.keys():
            return None
        raise InputError(
            "the text names several sequences, and P1, P2, C and K belong to one: ask for each in turn"
        )
    (named,) = mentioned
    if named in papers and (used & papers[named] or used <= {"P1", "P2"} or holds(e, "call")):
        return None
    return named


def passed_over(mentioned: Set[str], used: Set[str | None], e: Expression) -> list[str]:
    """Return the named sequences that play no part in e. `used` has the symbols of those that it calls."""
    if any(factor.text not in ("A", "delta") for factor in notation_in(e)):
        return []
    return sorted(mentioned - used)


def _ways_without(aside: "_Aside", roles: Roles, items: list[Item], sort: Sort) -> Ways:
    """Return the roles without the clauses that stand aside. A stray formula may be a condition too."""
    places = {one.place for one in (*aside.recalled, *aside.stray)}
    kept = sort([item for item in items if item.place not in places])
    texts = [claim_math(one.fact).text() for one in aside.stray if not isinstance(one.fact, Stated)]
    if not texts:
        return [(kept, ())]
    listed = quoted(", ".join(texts))
    ways: Ways = [(kept, (f"leaves out {listed}",))]
    if not roles.valued:
        ways.append((roles, (f"{listed} is a condition",)))
    return ways


def _refuse_a_broken_rule(item: Item, roles: Roles) -> None:
    """Raise InputError for an equation after "let" about a sequence that has first terms and no rule."""
    used = {call.text for call in calls_in(terms_in(item.fact))}
    without_a_rule = {symbol for symbol, one in roles.typed.items() if not one.equation}
    if item.role == "let" and is_an_equation(item.fact) and used & without_a_rule:
        raise InputError(f"{claim_math(item.fact).text()} is no recurrence: put each index in brackets")


class _Aside:
    """The clauses beside the question.

    Those in `recalled` only recall a known fact. Those in `stray` may or may not belong to the question.
    """

    def __init__(
        self, roles: Roles, items: list[Item], for_all: set[str], is_known: IsKnown, illustrates: bool
    ) -> None:
        """`for_all` has the letters after "for all". If the text `illustrates`, n gets no value."""
        self._illustrates = illustrates
        self._roles = roles
        self._items = items
        self._for_all = for_all
        self._is_known = is_known
        self._question = (roles.questions or items)[0]
        self._here = self._question.sentence
        ranges = [item for item, owner in roles.ranges if owner not in roles.conditions]
        self._ranged = {n for item in ranges if item.sentence <= self._here for n in letters_in(item.fact)}
        self.recalled: list[Item] = []
        self.stray = [item for item in roles.valued if self._is_an_example(item)]
        self.stray += [item for item in ranges if self._is_a_second_range(item)]
        for item in roles.conditions:
            self._sort_a_condition(item)
        self.stray += self._false_hints()

    def _is_an_example(self, item: Item) -> bool:
        """Return whether a value such as n = 1 may be a base case or an example."""
        letter = letters_of(item.fact.sides[0])
        if self._illustrates and letter == {"n"}:
            return True
        is_later = item.sentence > self._here
        running = self._for_all.union(
            *(letters_in(one.fact) for one in self._items if bounds_letters(one.fact))
        )
        if is_later or (item.sentence < self._here and item.role == "for"):
            running |= INDEX_LETTERS
        is_a_claim = any(one.signs for claim in self._roles.asked for one in relations_in(claim))
        narrows_the_claim = is_a_claim and bool(letter & running)
        elsewhere = (letters_in(one.fact) for one in self._items if one.place != item.place)
        is_idle = bool(letter.difference(*elsewhere) & INDEX_LETTERS)
        return narrows_the_claim or is_idle or (is_later and item.is_first)

    def _is_a_second_range(self, item: Item) -> bool:
        """Return whether a range is in a hint, or in a later sentence and for a letter that has one."""
        having_one = self._ranged | self._for_all if item.role == "for" else self._ranged
        return item.word == "hint" or (
            item.sentence > self._here and bool(letters_in(item.fact) & having_one)
        )

    def _sort_a_condition(self, item: Item) -> None:
        """Set a condition aside, with its own ranges, if no word makes it a hypothesis or it is a general
        fact.
        """
        own_ranges = [
            one for one, owner in self._roles.ranges if owner == item and one.sentence == item.sentence
        ]
        running = self._ranged | self._for_all
        is_general = any(running & letters_in(one.fact) and one.role in ("for", "all") for one in own_ranges)
        is_elsewhere = item.sentence != self._here
        is_a_bound = _only_bounds(item.fact) and item.sentence <= self._here
        is_loose = item.word in _LOOSE_WORDS and not is_a_bound
        if not (is_loose or (is_general and (is_elsewhere or item.role == "let"))):
            return
        is_a_fact = is_general or (is_an_equation(item.fact) and item.word != "so that")
        is_recalled = is_a_fact and self._question.verb != "then" and self._is_known(item.fact)
        aside = self.recalled if is_recalled else self.stray
        aside.append(item)
        if is_elsewhere or is_general:
            aside += own_ranges

    def _false_hints(self) -> list[Item]:
        """Return the hints that would give a known name another meaning, as "Hint: F(n) = n" does."""
        rules = {name: one.equation for name, one in self._roles.typed.items() if not one.given}
        renaming = [claim for name, claim in (self._roles.formulas | rules).items() if not are_free({name})]
        hints = (item for item in self._items if item.word in _HINTS and item.fact in renaming)
        return [item for item in hints if not self._is_known(item.fact)]


def _only_bounds(claim: Claim) -> bool:
    """Whether it is like 3 | n, |x| > 1, gcd(m, n) = 1 or p² − 4q ≠ 0."""
    if all(one.signs == ("!=",) and not one.modulus for one in relations_in(claim)):
        return is_plain(claim)
    inside = (
        e[0].factors[0].inner if is_function(e, "abs", "gcd", "mod") else e for e in expressions_in(claim)
    )
    return all(over_a_number(e) or not letters_of(e) for e in inside) and not holds(terms_in(claim), "call")


def check_marks(statement: Statement, tokens: list[Token], verb: str, scope: Scope) -> None:
    """Raise InputError where a word of the text has left no mark on the statement."""
    if statement.claim and not scope.is_stored:
        _check_constants(statement, statement.claim, scope)
    for i, token in enumerate(tokens):
        if token.kind in (*MATHEMATICS, "NAME"):
            continue
        if "period" in token.words and not is_function(statement.expression, "mod"):
            raise OutsideError('a period is found, not checked: solve "F(n) mod 10"')
        following = tokens[i + 1].kind if i + 1 < len(tokens) else ""
        if advice := _advice(statement, token, tokens[i - 1].kind, following, verb):
            raise token.source.error(0, f"unknown word {quoted(token.words.split()[0])} here: {advice}")


def _advice(statement: Statement, token: Token, before: str, after: str, verb: str) -> str:
    """Return what to write in place of this word, or nothing.

    `before` and `after` are its neighbours' kinds.
    """
    word = token.words
    e = _all_terms(statement)
    is_a_relation = bool(statement.claim) and not statement.expression
    if word in ("sum", "total", "summation", "series") and not _sums(statement, word):
        return "write the sum with its limits, as in sum(k=1..n) F(k)"
    if word == "limit" and not holds(e, "limit", "infinity"):
        return "write the limit, as in lim(n->inf) F(n+1)/F(n)"
    if token.kind == "TOPIC" and word.startswith("recur") and not (statement.definitions or is_a_relation):
        return "`ledin guess` finds a recurrence from the first terms"
    if token.kind == "BYPRODUCT" and statement.claim and before != "LET":
        return "it is given only with the solution of a recurrence"
    finds_a_letter = token.kind == "FIND" and after in ("LETTER", "QUALITY")
    wants_values = (
        token.kind == "WHICH" or finds_a_letter or word in ("is there", "find all", "determine all")
    )
    if verb == "prove" and is_a_relation and wants_values:
        return "`ledin solve` finds the values for which a relation holds"
    return ""


def _all_terms(statement: Statement) -> Expression:
    """Return the terms of the claim and of every definition, in one run."""
    claims: list[Claim] = [claim for one in statement.definitions for claim in one.claims()]
    if statement.claim:
        claims.insert(0, statement.claim)
    return tuple(term for claim in claims for term in terms_in(claim))


def _sums(statement: Statement, word: str) -> bool:
    """Return whether the statement has what a word such as "sum" or "series" speaks of."""
    e = _all_terms(statement)
    if holds(e, "sum"):
        return True
    if word == "sum":  # it is written out, as in "the sum F(n) + F(n+1) is F(n+2)"
        is_a_relation = bool(statement.claim) and not statement.expression
        return not statement.stated.bounds and (is_a_relation or not letters_of(e))
    return word == "series" and bool(statement.definitions) and not holds(e, "limit")  # it means a sequence


def _check_constants(statement: Statement, claim: Claim, scope: Scope) -> None:
    """Raise OutsideError for a free i or e that seems to be the constant.

    An identity in the letter holds for the constant too, so that is let through.
    """
    e = terms_in(claim)
    free = letters_of(e) - _said_letters(statement.stated) - _counting_letters(e)
    is_equation = all(one.is_equation for one in relations_in(claim))
    is_a_complex_number = bool(statement.expression) and letters_of(e) == {"i"} and holds(e, "group")
    is_i = "i" in free and (is_equation or is_a_complex_number)
    stands_alone = free - INDEX_LETTERS == {"e"}
    is_a_base = any(factor.text == "e" and letters_of(factor.exponent) for factor in walk(e))
    if is_equation:  # beside terms of a sequence, e is also Horadam's w(1)² − w(0)·w(2)
        is_e = stands_alone and (is_a_base or not holds(e, "call"))
    else:
        is_e = "e" in free and (stands_alone or is_a_base)
    is_e = is_e and not statement.expression
    if (is_i or is_e) and not (is_equation and seems_true(statement, scope)):
        name = "i" if is_i else "e"
        raise OutsideError(f"{name} seems to be the constant, which is outside the class; rename a variable")


def _said_letters(stated: Stated) -> frozenset[str]:
    """Return the letters that the text gives a range or a kind."""
    return stated.integers | stated.naturals | stated.reals | letters_of(sum(stated.bounds, ()))


def _counting_letters(e: Expression) -> frozenset[str]:
    """Return the letters in an index, a limit, a binomial, a floor or an exponent. They are integers."""
    counting: Expression = ()
    for factor in walk(e):
        counting += factor.exponent
        if factor.kind in _COUNTING:
            counting += sum(factor.parts, ())
            if factor.kind != "sum":
                counting += factor.inner
    return letters_of(counting)
