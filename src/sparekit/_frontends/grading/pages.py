"""A student's feedback, and the lecturer's page of written answers. They hold no script."""

from collections.abc import Sequence
from html import escape

from .intake import who
from .results import Answer, Problem
from .standing import Standing
from .text import tidy

_STYLE = """
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 46em; margin: 2em auto; padding: 0 1em;
  overflow-wrap: anywhere; }
h1 { margin-bottom: 0; }
h2 { font-size: 1.1em; border-top: 1px solid #8886; padding-top: .7em; margin-bottom: .3em; }
h2 span { float: right; font-weight: normal; }
p { margin: .3em 0; }
pre, blockquote { white-space: pre-wrap; background: #8882; margin: .5em 0; padding: .6em .8em; }
pre { max-height: 20em; overflow: auto; }
.right { color: #1a8a3c; } .wrong { color: #d9453a; }
"""


def feedback_page(standing: Standing) -> bytes:
    result, parts = standing.result, []
    waiting = ", before the written answer is marked" * standing.awaits_mark
    parts.append(f"<p>{escape(who(standing.student))}</p>")
    parts.append(f"<p><b>{standing.total or 0:g} of {sum(standing.most)} points</b>{waiting}.</p>")
    if result is None:
        parts.append("<p>No readable notebook of yours was found for this lab.</p>")
    else:
        parts.append("<p>Your notebook was run afresh, on the data of this identifier.</p>")
    if standing.comment:
        parts.append(f"<h2>Your lecturer's comment</h2>{_quote(standing.comment)}")
    for index, (points, most) in enumerate(zip(standing.points, standing.most, strict=True)):
        if result is None and points is None:
            continue
        earned = f"not marked yet, of {most}" if points is None else f"{points:g} of {most}"
        parts.append(f"<h2>Question {index + 1} <span>{earned}</span></h2>")
        if result and index < len(result.questions):
            parts += map(_answer, result.questions[index].answers)
            if standing.columns[index] in standing.typed:
                parts.append("<p>Your lecturer set this mark.</p>")
        elif result:
            parts.append(_quote(result.written) if result.written else "<p>Not answered.</p>")
    if result and result.problems:
        parts += ["<h2>What went wrong in the run</h2>", *map(_problem, result.problems)]
    return _page(f"Lab {standing.lab}: feedback", parts)


def written_page(standings: Sequence[Standing]) -> bytes:
    parts = [
        f"<h2>{escape(who(standing.student))}</h2>{_quote(standing.result.written)}"
        for standing in standings
        if standing.result and standing.result.written
    ]
    return _page(f"Lab {standings[0].lab}: written answers", parts)


def _answer(answer: Answer) -> str:
    style, sign = ("right", "✓") if answer.correct else ("wrong", "✗")
    value = escape(answer.name + (f" = {answer.given}" if answer.given else ""))
    message = escape(answer.message.replace("Not yet.", "Not right.").replace(" yet.", "."))
    return f'<p><b class="{style}">{sign}</b> <code>{value}</code>: {message}</p>'


def _problem(problem: Problem) -> str:
    text = f"<p><b>{escape(problem.place)}.</b> {escape(problem.message)}</p>"
    if problem.statement:
        text += f"<pre>{escape(problem.statement)}</pre>"
    if problem.printed:
        printed = f"<pre>{escape(problem.printed)}</pre>"
        text += f"<details><summary>What it printed</summary>{printed}</details>"
    return text


def _quote(text: str) -> str:
    return f"<blockquote>{escape(tidy(text, len(text)))}</blockquote>"


def _page(title: str, parts: Sequence[str]) -> bytes:
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    head = (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_STYLE}</style></head><body><h1>{title}</h1>"
    )
    return "\n".join([head, *parts, "</body></html>\n"]).encode()
