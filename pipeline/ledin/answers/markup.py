"""A report as the markup and the texts of the site's box."""

from html import escape

from ledin.answers.report import Report
from ledin.language.printing.prose import html_of, text_of


def shown(report: Report, programs: dict[str, str] | None = None) -> dict[str, object]:
    """`result` is what the command prints as JSON."""
    formula = report.formula
    hints = "".join(f"<li>{html_of(hint)}</li>" for hint in report.hints)
    body = [
        (
            f'<div class="verdict '
            f'status-{report.status if formula else 3}">{"".join(map(html_of, report.lines))}</div>'
        ),
        f'<h2>Hints</h2><ul class="hints">{hints}</ul>' * bool(hints),
        f'<div class="legend">{"".join(map(html_of, report.legend))}',
        f"<p>Read as <code>{escape(str(report.keys['read']))}</code></p></div>" if formula else "</div>",
    ]
    bare = report.without_steps()
    copies = {"text": report.text(), "latex": bare.latex(is_bare=programs is not None)}
    copies |= {"proof": report.latex()} if report.steps else {}
    return {
        "formula": f'<p class="math">{formula.html()}</p>' if formula else "",
        "body": "".join(body),
        "steps": "".join(map(html_of, report.steps)),
        "copies": copies | (programs or {}),
        "result": bare.json(),
        "summary": text_of(report.lines[0]),
    }
