"""The whole answers to the box's examples, so that they need no runtime. No page is rendered from these."""

from pathlib import Path

from ledin.identities.box.questions import example_questions
from ledin.questions.answers.reply import reply
from ledin.questions.language.sequences import catalog_scope
from ledin.tables.prove.verify import read_contents


def answered_examples(tables: Path) -> dict[str, dict[str, object]]:
    sequences = list(read_contents(tables).sequences.values())
    scope, blank = catalog_scope(sequences), {"let": "", "at": "", "mod": ""}
    return {text: reply(blank | {"q": text}, scope) for text in example_questions(sequences)}
