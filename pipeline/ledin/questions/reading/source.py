"""A piece of text whose characters remember where they were typed, so that an error can point there."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ledin.errors import InputError

MAX_CHARACTERS = 10_000
_SHOWN = 35  # characters on each side of the caret


@dataclass(unsafe_hash=True, slots=True)  # never changed, but a frozen one is slow to make
class Source:
    """Two are equal if their texts are, wherever those were typed."""

    typed: str = field(compare=False)
    text: str
    places: Sequence[int] = field(compare=False)  # in `typed`, for each character of `text`
    assumes: tuple[str, ...] = ()  # what was guessed to get this text, if it is one of several readings

    def part(self, start: int, end: int | None = None) -> Source:
        return Source(self.typed, self.text[start:end], self.places[start:end])

    def edited(self, edits: Iterable[tuple[int, int, str]]) -> Source:
        """Each edit is a start, an end, and the text to put there."""
        pieces, places, done = [], [], 0
        for start, end, new in edits:
            pieces += [self.text[done:start], new]
            places += [*self.places[done:start], *[self.places[min(start, len(self.places) - 1)]] * len(new)]
            done = end
        if not pieces:
            return self
        return Source(
            self.typed, "".join(pieces) + self.text[done:], [*places, *self.places[done:]], self.assumes
        )

    def error(self, position: int, message: str) -> InputError:
        """The message, and below it the text with a caret at this position."""
        place = self.places[position] if position < len(self.places) else len(self.typed.rstrip())
        start = max(place - _SHOWN, 0)
        line = "".join(c if c.isprintable() else " " for c in self.typed[start : place + _SHOWN])
        lead, tail = "..." if start else "", "..." if place + _SHOWN < len(self.typed) else ""
        caret = " " * (len(lead) + place - start) + "^"
        return InputError(f"{message}, at character {place + 1}\n  {lead}{line}{tail}\n  {caret}")


def filled(template: str, *parts: Source, assuming: str = "") -> Source:
    """The template with these parts in place of {0}, {1}, …. Its own characters point at the first part."""
    text, places = "", list[int]()
    for i, piece in enumerate(re.split(r"\{(\d+)\}", template)):
        if i % 2:
            text += (part := parts[int(piece)]).text
            places += part.places
        else:
            text += piece
            places += [places[-1] if places else parts[0].places[0]] * len(piece)
    assumes = (*(guess for part in parts for guess in part.assumes), assuming)
    return Source(parts[0].typed, text, places, tuple(filter(None, dict.fromkeys(assumes))))
