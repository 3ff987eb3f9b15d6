"""Tells the name of a person from that of an organisation, as citations sort and shorten only the first."""

import re
from typing import NamedTuple

_OF_AN_ORGANISATION = re.compile(
    r"(?i)[\d&@/(){}]|\b(the|of|and|for|authors|contributors|editors|team|group|project|seminar|club|circle|lab"
    r"|laboratory|department|institut\w*|universi\w+|college|school|society|association|foundation|cent(er|re)"
    r"|consortium|collaboration|press|inc|ltd|llc|gmbh)\b"
)
_MOST_WORDS = 5


class Person(NamedTuple):
    given: str
    family: str


def person_named(name: str) -> Person | None:
    """Return the parts of a person's name, or None for an organisation.

    >>> person_named("Ada van Zeta") == person_named("van Zeta, Ada"), person_named("The Pell Society")
    (True, None)
    """
    words = name.split()
    if _OF_AN_ORGANISATION.search(name) or not 2 <= len(words) <= _MOST_WORDS or name.count(",") > 1:
        return None
    if "," in name:
        family, given = map(str.strip, name.split(","))
        return Person(given, family) if given and family else None
    start = next((i for i, word in enumerate(words) if i and word.islower()), len(words) - 1)
    return Person(" ".join(words[:start]), " ".join(words[start:]))
