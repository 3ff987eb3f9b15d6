"""The whole answers to the box's examples, so that they need no runtime. No page is rendered from these."""

from pathlib import Path

from ledin.identities.box.questions import example_questions
from ledin.identities.box.tabulated import write_keys
from ledin.questions.answers.reply import reply
from ledin.questions.language.sequences import catalog_scope
from ledin.site.summary import Lookup
from ledin.tables.prove.verify import read_contents


def write_box_keys(folder: Path, tables: Path, lookups: list[Lookup]) -> None:
    """Write what leads the box from a typed text to its stored reply: for each row, and for each example."""
    sequences = list(read_contents(tables).sequences.values())
    scope = catalog_scope(sequences)
    blank = {"let": "", "at": "", "mod": ""}
    examples = {text: reply(blank | {"q": text}, scope) for text in example_questions(sequences)}
    write_keys(lookups, examples, folder)
