"""A report as the markup and the texts of the site's box."""

from html import escape

from ledin.formulas.prose import text_of
from ledin.formulas.prose_html import golden_note, html_of, mathml_of
from ledin.questions.answers.report import Report


def shown(report: Report, programs: dict[str, str] | None = None) -> dict[str, object]:
    """`result` is what the command prints as JSON."""
    formula = report.formula
    hints = "".join(f"<li>{html_of(hint)}</li>" for hint in report.hints)
    head = f'<p class="math">{mathml_of(formula)}</p>' if formula else ""
    lines, steps = ("".join(map(html_of, part)) for part in (report.lines, report.steps))
    golden = golden_note(head + lines + hints)
    body = [
        f'<div class="verdict status-{report.status if formula else 3}">{lines}</div>',
        f'<h2>Hints</h2><ul class="hints">{hints}</ul>' if hints else "",
        f'<div class="legend">{"".join(map(html_of, report.legend))}{golden}',
        f"<p>Read as <code>{escape(str(report.keys['read']))}</code></p></div>" if formula else "</div>",
    ]
    bare = report.without_steps()
    copies = {"text": report.text(), "latex": bare.latex(programs is not None, subscripts=True)}
    copies |= {"proof": report.latex(subscripts=True)} if report.steps else {}
    return {
        "formula": head,
        "body": "".join(body),
        "steps": steps + ("" if golden else golden_note(steps)),
        "copies": copies | (programs or {}),
        "result": bare.json(),
        "summary": text_of(report.lines[0]),
    }
