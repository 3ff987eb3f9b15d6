"""An answer as people read it and as JSON."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ledin.formulas.prose import Display, Line, Math, Words, latex_of, markdown_of, text_of
from ledin.questions.answers import wording
from ledin.questions.answers.wording import Json
from ledin.questions.language.claims import Claim
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.decision import Proof


class Proven(NamedTuple):
    """What an answer has proven, for a second judge."""

    claim: Claim
    proof: Proof
    scope: Scope


@dataclass(frozen=True)
class Report:
    """Its lines are for people, and its keys for programs."""

    formula: Math | None  # as it was read, with its result
    lines: list[Line]
    sequences: list[KnownSequence]
    keys: Json
    status: int = 0
    hints: list[Words] = field(default_factory=list)
    steps: list[Line] = field(default_factory=list)
    program: Callable[[str], str] | None = None  # by language
    letters: tuple[str, ...] | None = None  # of a formula that has values
    proven: Proven | None = None

    @property
    def legend(self) -> list[Line]:
        return list(map(wording.legend, self.sequences))

    def text(self) -> str:
        head = [self.formula.text()] if self.formula else []
        steps = ["", *map(text_of, self.steps)] if self.steps else []
        return "\n".join([*head, *map(text_of, self._body()), *steps])

    def latex(self, is_bare: bool = False, subscripts: bool = False) -> str:
        """A bare formula is for use within mathematics, so the rest follows in comments.

        After those comes a line that prints nothing, so that a closing $ is not part of a comment.
        """
        if is_bare and self.formula:
            comments = [f"% {text_of(line)}" for line in self._body()]
            return "\n".join([self.formula.latex(False, subscripts), *comments, "{}"])
        return latex_of(
            [*([Display(self.formula)] if self.formula else []), *self._body(), *self.steps], subscripts
        )

    def markdown(self) -> str:
        """For a notebook, with the mathematics between dollar signs."""
        lines = [*([Display(self.formula)] if self.formula else []), *self._body(), *self.steps]
        return "\n\n".join(map(markdown_of, lines))

    def without_steps(self) -> "Report":
        return replace(self, steps=[])

    def json(self) -> str:
        steps = {"steps": [text_of(line).strip() for line in self.steps]} if self.steps else {}
        return json.dumps(self.keys | {"sequences": wording.sequences_json(self.sequences)} | steps)

    def _body(self) -> list[Line]:
        return [*self.lines, *(("hint: ", *hint) for hint in self.hints), *self.legend]


class Pending(NamedTuple):
    """The keys that are known and proven, and the way to all else. A program may need no more than these."""

    keys: Json
    report: Callable[[], Report]


def finished(report: Report) -> Pending:
    return Pending({}, lambda: report)
