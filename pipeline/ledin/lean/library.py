"""The lemmas in lemmas/*.lean.

A text names those that it uses in its first line, as in "-- needs: Box Sums".
"""

from collections.abc import Iterable
from pathlib import Path

from ledin.caches import memoised

LEMMAS = Path(__file__).with_name("lemmas")
_NEEDS = "-- needs: "


def needing(names: Iterable[str], text: str) -> str:
    """The text under a first line with these files, each after all that it needs itself."""
    return f"{_NEEDS}{' '.join(_with_their_own(names))}\n{text}"


def whole_file(*parts: str) -> str:
    """The lemmas that these texts need, and then the texts."""
    names = _with_their_own(name for part in parts for name in _split(part)[0])
    return "\n".join([*(_lemmas(name)[1] for name in names), *(_split(part)[1] for part in parts)])


def comment(text: str) -> str:
    """One line, whatever the text holds."""
    return "-- " + "".join(c if c.isprintable() else " " for c in text)


def bullets(blocks: Iterable[list[str]]) -> list[str]:
    """The lines of the proofs of several goals."""
    return [
        ("  " if i else "· ") + line.replace("\n", "\n  ") for block in blocks for i, line in enumerate(block)
    ]


def _split(text: str) -> tuple[list[str], str]:
    first, _, rest = text.partition("\n")
    return (first.removeprefix(_NEEDS).split(), rest) if first.startswith(_NEEDS) else ([], text)


@memoised(None)
def _lemmas(name: str) -> tuple[list[str], str]:
    return _split((LEMMAS / f"{name}.lean").read_text(encoding="utf-8"))


def _with_their_own(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(one for name in names for one in (*_with_their_own(_lemmas(name)[0]), name)))
