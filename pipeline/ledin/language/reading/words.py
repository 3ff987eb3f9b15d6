"""The words around a formula, turned into signs. Only these are passed over; any other is refused by name.

⊢ starts a claim, ⊣ something to find, ≔ a definition and § a range or a condition.
"""

import re
from collections.abc import Callable

from ledin.errors import InputError, OutsideError, quoted
from ledin.language.reading.lexer import LABEL_READINGS, PASSED_OVER, Names, is_known
from ledin.language.reading.source import Rewrite, Source

_LETTERS = r"[A-Za-z](?:\s*(?:,|,?\s*and)\s*[A-Za-z](?=\s*(?:[,.;:≥>]|$)|\s+[a-z]{2}))*(?![A-Za-z_(\[])"
_KINDS = {
    r"(?:strictly\s+)?positive": "{} ≥ 1",
    r"non[-\s]?negative|whole": "{} ≥ 0",
    "natural": "{} ∈ ℕ",
    "even": "{} ≡ 0 ≀(2)",
    "odd": "{} ≡ 1 ≀(2)",
}
_KIND = rf"(?:(?:{'|'.join(_KINDS)})[\s,]+)*(?:(?:{'|'.join(_KINDS)})\b|(?=integ))"
_NOUN = r"(?:\s*(?:integral\s+values\s+of|values\s+of|integers?|numbers?|indices)\b)?"
_ALL = r"(?:\s+(?:all|every|any|each))?"
_TERM = r"\(?([A-Za-z])(?:\s*_\s*(?:[a-z]|\{\s*[a-z]\s*\})|\s*[(\[][a-z][)\]]|[nk])?\)?"
_NAMED = (
    r"(?:the\s+)?(?:(?:usual|famous|sequence\s+of)\s+)?"
    r"(?:(\d+|[nk])\s*\^?\{?-?\s*(?:th|st|nd|rd)\s*\}?\s+)?"
    r"([A-Za-z][\w-]{2,30})\s+(?:numbers?|sequence|series)\b"
)
_NUMBERS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_OUTSIDE = (
    "primes?|composite|squares?|cubes?|matrix|determinant|ways|probability|integral|derivative|"
    "exists?|some|theta"
)
_OF_FORMULAS = ("if", "then", "and", "or", "iff", "implies", "mod", "to")

_LIMIT = r"(?i)→|\b(?:lim|tends|converges|approaches)"
_ORDINALS = {"second": 2, "third": 3, "fourth": 4, "fifth": 5, "sixth": 6}
_MEMBERS = r"([A-Za-z][\w-]{2,30})\s+numbers?\b"
_FIRST = r"(?:the\s+)?sum\s+of\s+(?:the\s+)?(squares\s+of\s+)?(?:the\s+)?first\s+(n|\d+)"
_NEIGHBOURS = r"(?:(?:any|every|all)\s+)?(?:two\s+)?(?:consecutive|successive)"
# Each with the formula that it stands for. The last group is the name of a sequence, whose symbol is W.
_IN_WORDS: dict[str, Callable[[re.Match[str]], str]] = {
    rf"{_FIRST}\s+{_MEMBERS}": lambda m: f"(sum(k=1..{m[2]}) W(k){'^2' * bool(m[1])})",
    rf"{_NEIGHBOURS}\s+{_MEMBERS}(?=\s+are\s+(?:coprime|relatively))": lambda m: "W(n) and W(n+1)",
    rf"every\s+({'|'.join(_ORDINALS)})\s+{_MEMBERS}": lambda m: f"W({_ORDINALS[m[1].lower()]}*n)",
}
_EPONYMS = r"(?:binet|cassini|catalan|ces[aà]ro|d['’]\s?ocagne|honsberger|simson|vajda)(?:['’]s)?"
_METHODS = (
    r"(?:(?:strong|mathematical|complete)\s+)*induction(?:\s+on\s+[a-z]\b)?|generating\s+functions|iteration"
    r"|characteristic\s+(?:equation|roots?|polynomial)|undetermined\s+coefficients|(?:back\s+)?substitution"
    rf"|{_EPONYMS}\s+(?:formula|identity)"
)
_HEADINGS = "hint|problem|exercise|question|claim|theorem|lemma|proposition|corollary|conjecture|task"
_OPENINGS = "prove|show|verify|find|solve|let|given|suppose|use|using|for|if"  # what stands before is a label
_LABEL = r"\d+(?:\.\d+)*[a-z]?"
_LABEL_OR_FACTOR = (
    rf"(?i)\s*(?:{_HEADINGS}|identity|equation|formula) ?(?:\d[\d.]*(?<!\.)|\(\d+\))"
    rf" +(?!(?:{_OPENINGS}|divides)\b)(?=[a-z\\(]|- )"
)

_PHRASES: list[Rewrite] = [
    (
        rf"^\s*(?:{_HEADINGS}|example|q)"
        rf"(?:\s*{_LABEL}\s*[.:)](?=\s)| ?{_LABEL}(?=\n|\s+(?:{_OPENINGS})\b))",
        PASSED_OVER,
    ),
    (
        r"\b(?:any\s+(?:help|hints?|ideas?)(?:\s+(?:would|will|is|be|much|greatly|appreciated))*"
        r"|thanks?(?:\s+you)?(?:\s+in\s+advance)?)\s*[.!?]*(?=\s*(?:$|thank))",
        PASSED_OVER,
    ),
    (rf"^\s*(?:(?:{_HEADINGS}) ?)?\((?:\d\d?|[a-h])\)(?=\s+(?:{_OPENINGS})\b)", PASSED_OVER),
    (r"^\s*rsolve\s*[(\[]\s*\{(.*)\}\s*,\s*\w+(?:[(\[]\w[)\]])?\s*(?:,\s*\w\s*)?[)\]];?\s*$", r"⊣\1"),
    (  # it is a part of the solution of a recurrence with first terms
        r"\b(?:the|a)\s+generating\s+function\s+(?:for|of)\b(?![^;]*\b(?:is|prove|show)\b)"
        r"(?=[a-z\s]*[a-z][_(\[]\{?[nk][^,=]{0,5}=.*[_(\[{][01][)\]}]?\s*=)",
        PASSED_OVER,
    ),
    (
        r"^\s*(?:\(?(?:[a-h]|i{1,3}|\d{1,2})\)|\d{1,2}\.(?=\s+[A-Z][a-z]{2}))\s+(?=[A-Za-z])(?<!\(.\)\s)",
        PASSED_OVER,
    ),
    (
        rf"\b(?:{_HEADINGS}|please|recall|respectively|always|here|also|now)\b:?",
        PASSED_OVER,
    ),
    (
        r"\b(?:by|using|use|via|with)\s+(?:the\s+)?(?:(?:principle|method)\s+of\s+)?"
        rf"(?:{_METHODS})(?:\s+(?:method|technique))?(?:\s+to\b)?",
        PASSED_OVER,
    ),
    (rf"\b{_EPONYMS}\s+(?:formula|identity)\b|\bin\s+(?:an?\s+)?(?:closed|explicit)[\s-]form\b", PASSED_OVER),
    (r"\b(?:can|could)\s+(?:someone|anyone|somebody|you)(?:\s+help(?:\s+me)?(?:\s+to)?)?\b", PASSED_OVER),
    (
        r"\bin\s+terms\s+of\s+[nk]\b(?!\s*[-+*^(_])|\btogether(?=\s+with)|\bit\s+is\s+known\b|\b(?<=prove\s)it\b",
        PASSED_OVER,
    ),
    (r"\bthe\s+(?:ratio|quotient)(?=\s*(?:\\frac|[A-Za-z][_(\[][^=]*/))", PASSED_OVER),
    (
        r"\balpha\s*(?:,|and)\s*beta\s+(?:are|be)\s+the\s+(?:two\s+)?roots\s+of\s+"
        r"([a-z])\^\{?2\}?\s*(?:-\s*\1\s*-\s*1\s*=\s*0|=\s*\1\s*\+\s*1)(?=\s*(?:[,.;]|$))",
        PASSED_OVER,
    ),
    (
        r"\bleaves\s+(?:an?\s+|the\s+)?remainder\s+(?:of\s+)?(\d{1,30})\s+when\s+divided\s+by\s+(\d{1,30})\b",
        lambda m: f"≡ {m[1]} ≀({m[2]})" if int(m[1]) < int(m[2]) else m[0],
    ),
    (r"\bwhy\s+(?:is|does|do)\b", "⊢"),
    (r"^\s*when\s+(?:is|does|do)\b", "⊣"),
    (
        r"\ball\s+(?:the\s+)?solutions\s+(?:of|to|for)\b|\bthe\s+(?:sum|series|limit)(?=\s+(?:sum|lim)\b)",
        PASSED_OVER,
    ),
    (
        r"\b(?:be|is)\s+(?:an?|the)\s+sequence(?:\s+of\s+(?:integers|(?:real\s+)?numbers))?(?=\s+(?:such|with|where|sati))",
        PASSED_OVER,
    ),
    (r"\bdefine\b([^=]{0,60}?)\b(?:recursively\s+)?(?:by|as(?:\s+follows)?)\b", r"≔\1≔"),
    (
        r"\b(?:how\s+(?:do|can|would|to)(?:\s+(?:i|you|we|one))?|i\s+(?:need|want|have|am\s+trying)\s+to|is\s+it\s+true\s+that)\b",
        PASSED_OVER,
    ),
    (r"\bif\s+and\s+only\s+if\b|\b(?:exactly|just|precisely)\s+when\b", " iff "),
    (r"\bonly\s+if\b", " implies "),
    (r"(?:\bis\s+)?\b(?:greater|larger|more)\s+than\s+or\s+equal\s+to\b|\bis\s+at\s+least\b", "≥"),
    (r"(?:\bis\s+)?\b(?:less|smaller)\s+than\s+or\s+equal\s+to\b|\bis\s+at\s+most\b", "≤"),
    (r"(?:\bis\s+)?(?:strictly\s+)?\b(?:greater|larger)\s+than\b", ">"),
    (r"(?:\bis\s+)?(?:strictly\s+)?\b(?:less|smaller)\s+than\b", "<"),
    (r"\bis\s+(?:not|never)\s+equal\s+to\b|\bdoes\s+not\s+equal\b", "≠"),
    (r"\bis\s+equal\s+to\b|\bequals\b", "="),
    (r"\bis\s+congruent\s+to\b", "≡"),
    (r"\b(?:does\s+not\s+divide|never\s+divides)\b", "∤"),
    (r"\bdivides?\b|\bis\s+a\s+(?:factor|divisor)\s+of\b", "∣"),
    (r"\bis\s+(?:not|never)\s+(?:divisible\s+by|a\s+multiple\s+of)\b", "⋰"),
    (r"\b(?:is\s+)?(?:divisible\s+by|a\s+multiple\s+of)\b", "⋮"),
    (r"\b(?:are\s+(?:coprime|relatively\s+prime)|is\s+(?:coprime|relatively\s+prime)\s+(?:to|with))\b", "⊥"),
    (
        r"\b(?:as|when)\s+[A-Za-z]\s*(?:→|tends\s+to|goes\s+to|approaches)\s*\+?\s*inf(?:inity)?\b",
        lambda m: PASSED_OVER if re.search(_LIMIT, m.string.replace(m[0], "")) else " as ",
    ),
    (
        r"\b(?:starting\s+(?:from|with|at)|from|(?:with\s+)?(?:the\s+)?base\s+case)\s+([a-z])\s*=\s*(-?\d+)"
        r"(?:\s+on(?:wards?)?\b)?(?=\s*(?:[,.;]|$))",
        r"§ \1 ≥ \2",
    ),
    (r"(?<![\w)])([a-z])\s*=\s*(-?\d+)\s+and\s+thereafter\b", r"\1 ≥ \2"),
    (r"\b(?:tends|converges)\s+to\b|\bapproaches\b", "→"),
    (r"(?:\bthe\s+)?\blimit\s+of\b", " lim "),
    (r"\b(?:is|be|denotes?)\s+the\s+golden\s+(?:ratio|mean|section)\b", " = goldenratio "),
    (r"\bthe\s+golden\s+(?:ratio|mean|section)\b", " goldenratio "),
    (
        r"(?:\bthe\s+)?\b(?:closest|nearest)\s+integer\s+to\b|(?:\bthe\s+)?\binteger\s+(?:closest|nearest)\s+to\b",
        "⌖",
    ),
    (
        rf"(?:\bthe\s+)?\b(?:last|final|units?'?s?)\s+(?:(\d{{1,2}}|{'|'.join(_NUMBERS)})\s+)?digits?\s+of\b",
        lambda m: f"⌗({10 ** int(_NUMBERS.get(m[1], m[1] or 1))})",
    ),
    (
        r"(?:\bthe\s+)?\bremainder\s+(?:when|of)\b(.{1,200}?)(?:\bis\s+|\bwhen\s+)?\bdivided\s+by\b",
        r" \1 mod ",
    ),
    (r"(?:\bthe\s+)?\bpisano\s+period\s+(?:of|for|mod)(?=\s+\d)", " fibonacci(n) mod "),
    (r"(?:\bthe\s+)?\b(?:pisano\s+)?period\s+of\b", PASSED_OVER),
    (
        r"\bfor\s+(?:which|what)(?:\s+values\s+of)?\s+[a-z]\b(?:\s+(?:is|does|do)\b)?|\b(?:find|determine)\s+all\s+[a-z]\s+(?:such\s+that|with|for\s+which)\b",
        "⊣",
    ),
    (
        rf"\b(?:find|determine)\s+all\s+({_KIND}){_NOUN}\s+([a-z])\s+(?:such\s+that|with|for\s+which)\b",
        lambda m: _ranges(m[1], m[2]) + "⊣",
    ),
    (
        rf"\b(?:for{_ALL}|given\s+any)\s+({_KIND}){_NOUN}(?:\s+({_LETTERS}))?(\s*[≥>≤<])?",
        lambda m: _ranges(m[1], m[2] or "n", m[3] or "", "∈ ℤ"),
    ),
    (
        rf"\b(?:where|whenever|when|let|with)\s+({_LETTERS})\s+(?:is|are|be)\s+(?:an?y?\s+)?({_KIND}){_NOUN}"
        r"(\s*[≥>≤<])?",
        lambda m: _ranges(m[2], m[1], m[3] or ""),
    ),
    (
        rf"\b([a-z])\s+is\s+an?\s+((?:positive|non-?negative|natural)){_NOUN}(\s*[≥>≤<])?",
        lambda m: _ranges(m[2], m[1]).strip("§; ") + f" and {m[1]}{m[3]}" * bool(m[3]),
    ),
    (r"\bis\s+an\s+(even|odd)\s+(?:integer|number)\b", lambda m: f" ≡ {int(m[1].lower() == 'odd')} ≀(2) "),
    (r"\bis\s+(?:even|(?:not|never)\s+odd)\b", " ≡ 0 ≀(2) "),
    (r"\b(?:is\s+(?:odd|(?:not|never)\s+even)|odd(?=\s*(?:[,.;?]|$)))\b", " ≡ 1 ≀(2) "),
    (r"\beven(?=\s*(?:[,.;?]|$))", " ≡ 0 ≀(2) "),
    (r"\bis\s+(?:an\s+integer|a\s+whole\s+number|whole)\b", " ≡ 0 ≀(1) "),
    (r"\bis\s+(positive|negative)\b(?!\s*[≥>≤<=])", lambda m: " > 0 " if m[1] == "positive" else " < 0 "),
    (
        r"\b(?:the\s+|its\s+)?(?:solution|closed[\s-]form|(?:explicit\s+)?formula)\s+is(?:\s+given\s+by)?\b",
        PASSED_OVER,
    ),
    (
        r"\b(?:prove|show|verify|check|demonstrate|deduce|establish)\b(?:\s+or\s+disprove)?|\bwe\s+(?:have|get)\b|\b(?:hence|therefore|thus)\b",
        "⊢",
    ),
    (
        r"\b(?:solve|find|evaluate|compute|calculate|simplify|determine|derive|give|obtain|express|what\s+(?:is|are))\b",
        "⊣",
    ),
    (
        r"\b(?:(?:an?|the|its)\s+)?(?:(?:closed|explicit|general|exact|simple|nth|non-?recursive)[\s-]+)*(?:form(?:[\s-]+(?:solution|expression|formula))?|formula|expression|solutions?|term|value)(?:\s+(?:for|of|to))?\b(?!\s*[(\[])",
        PASSED_OVER,
    ),
    (
        r"\b(?:(?:is|be|are)\s+)?(?:(?:an?|the)\s+sequence\s+)?(?:recursively\s+)?(?:defined|given)(?:\s+recursively)?\s+(?:by|as(?:\s+follows)?)\b|\bsatisf(?:y|ies|ying)\b",
        "≔",
    ),
    (
        r"\b(?:(?:an?|the|this|these)\s+)?(?:(?:following|linear|simultaneous|coupled|(?:non-?|in)?homogeneous|(?:first|second|third)[\s-]order)\s+)*(?:recurrences?(?:\s+(?:relations?|equations?))?|recursion|difference\s+equation|system(?:\s+of)?|identity|inequality|equation|equality|congruence|sequence)\b|\bthe\s+following\b",
        PASSED_OVER,
    ),
    (
        r"\b(?:the\s+)?(?:(?:initial|boundary|starting|first)\s+(?:conditions?|values?|terms?)|base\s+cases?)(?:\s+are)?\b",
        "≔",
    ),
    (
        r"\b(?:let|where|with|given|suppose|assume|define|consider|subject\s+to|such\s+that|starting(?:\s+(?:with|from))?|thereafter)\b",
        "≔",
    ),
    (  # harmless only after the first terms of a recurrence
        r"\botherwise\b",
        lambda m: ";" if re.search(r"[_(\[{]\d+[)\]}]?\s*=", m.string) else m[0],
    ),
    (rf"\bfor{_ALL}\b|\b(?:when|whenever|provided)\b", "§"),
    (r"\bthe(?=\s+(?:sum|lim)\b)|\b(?:that|holds|is\s+true|from|of)\b", PASSED_OVER),
    (r"\bis\b", "="),
    (r"\b(?:if|then|and|or|iff|implies)\b", lambda m: m[0].lower()),
]
_ARGUMENT = r"(?:[^(),]|\([^(),]*\)){1,80}"
_PUNCTUATION: list[Rewrite] = [
    (rf"(^|[⊢⊣])\s*\((?={_ARGUMENT},{_ARGUMENT}\)\s*=\s*\d)", r"\1gcd("),
    (r"(?<![.…])\.(?=\s+[^\d\s.]|\s*$|[⊢⊣≔§])|(?<=…)\.+|(?:=\s*)?\?|:", ";"),
    (
        r"(?<!sum)(?<!Sum)(?<![_\s≀])\s*\((\s*§?[\w\s,-]+[<>≤≥∈][\w\s,<>≤≥ℤℕ-]*)\)(?=\s*(?:[.,;⊢⊣≔§]|$|and\b))",
        r"§\1",
    ),
    (  # the comma that "for all n ≥ 1 F(n) > 0" lacks
        r"(§\s*[a-z]\s*[≥>]\s*-?\d+) +(?!(?:and|or|then|iff?|implies|mod)\b)"
        r"(?![a-z](?![a-z_(\[^])|\([^()]*\)\s*(?:,|and\b))"  # but the bound may be 2 m or 2 (m + 1)
        r"(?=[\w(\\][^;§⊢⊣≔]{0,500}[=<>≤≥≠≡∣|⋮])",
        r"\1;",
    ),
    (r"(?<=[\w)}])\s*x\s+(?=[A-Z]_)(?<!\sx\s)|(?<=\d)\s+x\s+(?=\d)", "*"),
]


def without_words(source: Source, names: Names) -> tuple[Source, dict[str, str]]:
    """Also returns the letters that are said to stand for a sequence of the catalog, with its symbol."""
    aliases: dict[str, str] = {}

    def alias(match: re.Match[str]) -> str:
        if not (symbol := names(match[3])):
            return match[0]
        aliases[match[1]] = symbol
        return ";"

    def named(match: re.Match[str]) -> str:
        index, name, following = match[2], match[3], match.string[match.end() :]
        if not (symbol := names(name)):
            return match[0]
        if term := re.match(r"\s*\{?([A-Za-z])(?:\s*[_(\[]|\d*[nk]\b)", following):
            aliases[term[1]] = symbol
        elif index or re.match(r"\s*(?:mod\b|≀)", following):
            return f" {symbol}({index or 'n'}) "
        else:
            aliases.setdefault(name[0].upper(), symbol)
        return PASSED_OVER

    def in_signs(formula: Callable[[re.Match[str]], str]) -> Callable[[re.Match[str]], str]:
        return lambda m: f" {formula(m).replace('W', w)} " if (w := names(m.groups()[-1])) else m[0]

    if (place := source.text.find("±")) >= 0:
        raise source.error(place, "± has two readings: write both cases, with and or with or between them")
    if re.search("[=<>≤≥≡≠]", source.text) and (label := re.match(_LABEL_OR_FACTOR, source.text)):
        raise source.error(label.start(), f"{quoted(label[0].strip())} has {LABEL_READINGS}")
    source = source.rewritten([(r"\b([Ff]ib|[Ll]uc)\s+([a-z]|\d+)\b(?!\s*[(\[_])", r"\1(\2)")])
    if _may_have_words(source.text, names):
        sequences: list[Rewrite] = [
            *((rf"\b{pattern}", in_signs(formula)) for pattern, formula in _IN_WORDS.items()),
            (rf"(?<![A-Za-z]){_TERM}\s+(?:be|is|are|denotes?)\s+{_NAMED}", alias),
            (rf"\b((?:for|in)\s+)?{_NAMED}", named),
        ]
        source = source.rewritten(("(?is)" + pattern, new) for pattern, new in (*sequences, *_PHRASES))
    return _without_braces(_apart(source.rewritten(_PUNCTUATION))), aliases


def unknown_word(source: Source, names: Names) -> InputError | None:
    """For a text that could not be read."""
    words = re.finditer(
        r"(?<![\\\w])(?=[A-Za-z]*[aeiouy])[A-Za-z][a-z]{2,}(?![\w(\[])|\b(?:no|be|by|in|it|as|at|on|so)\b",
        source.text,
    )
    for word in sorted(words, key=lambda word: word[0].lower() in ("the", "any", "every")):  # these say least
        if not is_known(word[0]) and not names(word[0]) and not re.fullmatch("[A-Za-z]{1,2}[nk]", word[0]):
            if outside := re.search(rf"(?i)\b(?:{_OUTSIDE})\b", source.text):
                return OutsideError(f"a question with the word {quoted(outside[0])} is outside the class")
            return source.error(
                word.start(),
                f"unknown word {quoted(word[0])}: leave it out if it changes nothing, or say it in signs",
            )
    return None


def _may_have_words(text: str, names: Names) -> bool:
    runs = re.findall(r"(?<![\\A-Za-z])[A-Za-z]{2,}", text)
    return bool(re.match(r"\s*\w\)", text)) or any(
        run.lower() in _OF_FORMULAS or not (is_known(run) or names(run)) for run in runs
    )


def _ranges(kinds: str, letters: str, following: str = "", otherwise: str = "") -> str:
    """As "§ n ≥ 1;". An inequality that follows the letters keeps them."""
    found = [pattern for kind, pattern in _KINDS.items() if re.search(f"(?i){kind}", kinds)]
    names = re.findall(r"\b[A-Za-z]\b", letters)
    found = found or [f"{{}} {otherwise}"] * bool(otherwise and not following)
    listed = "".join(f"§ {pattern.format(name)};" for pattern in found for name in names)
    return listed + f"§ {', '.join(names)}{following}" * bool(following) or ";"


def _apart(source: Source) -> Source:
    """A new line ends a formula only if whole relations stand on both sides of it."""
    edits = []
    for gap in re.finditer(r"(?<=[\w)\]}ℤℕ])\n(?=[\w\\({])", source.text):
        before = re.split("[\n;,⊢⊣≔§]", source.text[max(gap.start() - 500, 0) : gap.start()])[-1]
        after = re.split("[\n;⊢⊣≔§]", source.text[gap.end() : gap.end() + 500])[0]
        words = {*before.split()[-1:], *after.split()[:1]}
        is_range = re.fullmatch(r"[\w\s,-]*[<>≤≥∈].*", after)
        if (
            (is_range or re.search("[=<>≤≥∈]", before))
            and re.search("[=<>≤≥∈≡∣⋮]", after)
            and words.isdisjoint(_OF_FORMULAS)
        ):
            edits.append((*gap.span(), ";"))
    return source.edited(edits)


def _without_braces(source: Source) -> Source:
    """Equation editors close a brace only after the other side of the equation."""
    opened, edits = list[tuple[int, bool]](), []
    for mark in re.finditer(r"[{}()=]", source.text if "{" in source.text else ""):
        if mark[0] in "{(":
            opened.append((mark.start(), False))
        elif opened and mark[0] == "=":
            opened[-1] = (opened[-1][0], True)
        elif opened:
            start, has_equals = opened.pop()
            if (
                has_equals
                and source.text[start] + mark[0] == "{}"
                and not re.search(r"(?i)(?:[_^,]|sum)\s*$", source.text[max(start - 9, 0) : start])
            ):
                edits += [(start, start + 1, " "), (*mark.span(), " ")]
    return source.edited(sorted(edits))
