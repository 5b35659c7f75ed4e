"""The top of the marking page: what needs attention, and what to teach again."""

from collections import Counter
from collections.abc import Sequence
from html import escape

from ..answers import NOT_ANSWERED
from ..course import Course
from ..intake.waiting import waiting_files
from ..marking.outcomes import Outcome
from ..marking.student_text import cells_for, defining, own_text
from ..sets.problems import Answer, ProblemSet
from . import markup
from .feedback import share


def link(problems: ProblemSet, outcome: Outcome) -> str:
    """The student's name, which leads to their notebook as it was run."""
    name = escape(str(outcome.student))
    work = f"../../feedback/{outcome.student.folder}/{problems.name}/{problems.name}.html"
    return f'<a href="{work}">{name}</a>' if outcome.notebook else name


def attention(course: Course, problems: ProblemSet, outcomes: Sequence[Outcome]) -> list[str]:
    body = []
    if waiting := waiting_files(course, problems.name):
        body += ["<h3>Files with no owner</h3>", _list([escape(str(file)) for file in waiting])]
    if doubted := [outcome for outcome in outcomes if outcome.doubts]:
        body.append("<h3>Marks to check</h3>")
        body.append("<p>Each has a row in marks.csv. Give it a mark, even if that is 0.</p>")
        body += [_doubts(problems, outcome) for outcome in doubted]
    unmarked = sum(score is None for outcome in outcomes for score in outcome.scores.values())
    if unmarked:
        body.append(f"<h3>Written answers</h3><p>Still to mark, further down: {unmarked}.</p>")
    noted = [each for each in outcomes if each.notes and each.status != "file waiting"]
    noted.sort(key=lambda each: (each.notebook is not None, not each.changed))
    if noted:
        notes = [f"{link(problems, each)}: {escape('; '.join(each.notes))}" for each in noted]
        body += ["<h3>Notes</h3>", _list(notes)]
    overrides = [
        f"{link(problems, outcome)}: {q.name}, {share(outcome.scores[q.name], q.points)}"
        for outcome in outcomes
        for q in problems.answers
        if q.name in outcome.overridden
    ]
    absent = [link(problems, each) for each in outcomes if each.status == "no submission"]
    body = body or ["<p>Nothing.</p>"]
    for title, items in (("No submission", absent), ("Marks that you overrode", overrides)):
        body += [markup.folded(f"{title}: {len(items)}", _list(items))] if items else []
    return ["<h2>Needs attention</h2>", *body]


def class_summary(problems: ProblemSet, outcomes: Sequence[Outcome]) -> list[str]:
    graded = [outcome for outcome in outcomes if outcome.scores]
    if not graded:
        return []
    rows, slips = [], []
    for question in problems.questions:
        name = question.name
        scores = [score for each in graded if (score := each.scores[name]) is not None]
        mean = f"{sum(scores) / len(scores):.1f} of {question.points:g}" if scores else "unmarked"
        mean += " so far" * (0 < len(scores) < len(graded))
        kinds = Counter(_kind(each, question) for each in graded if isinstance(question, Answer))
        rows.append([name, mean, *(kinds[kind] if kinds else "" for kind in _KINDS)])
        if isinstance(question, Answer):
            made = Counter(h for each in graded for h in question.slips if h in each.verdicts[name])
            slips += [(count, name, hint) for hint, count in made.items()]
    body = [
        f"<h2>How the class did</h2><p>Notebooks graded: {len(graded)}.</p>",
        markup.table(["Question", "Mean mark", *_KINDS], rows),
    ]
    if slips:
        slips.sort(key=lambda slip: -slip[0])
        body += [
            "<h3>The commonest slips</h3>",
            markup.table(["Students", "Question", "Slip"], slips),
        ]
    return body


_KINDS = ("Right", "Carried forward", "Wrong", "Blank")


def _kind(outcome: Outcome, question: Answer) -> str:
    if outcome.scores[question.name] == question.points:
        return "Carried forward" if question.name in outcome.carried else "Right"
    return "Blank" if NOT_ANSWERED in outcome.verdicts[question.name] else "Wrong"


def _doubts(problems: ProblemSet, outcome: Outcome) -> str:
    assert outcome.notebook is not None
    cells, details = outcome.notebook.cells, []
    for name in outcome.doubts:
        work = dict.fromkeys(map(own_text, [*cells_for(cells, name), *defining(cells, name)]))
        code = "\n\n".join(filter(None, work))[:3000]
        verdict = outcome.verdicts.get(name, NOT_ANSWERED)
        details.append(f"<p><strong>{name}.</strong> {escape(verdict[:500])}</p>")
        details += [f"<pre>{escape(code)}</pre>"] if code else []
    reasons = "".join(f"<p>{escape(line)}</p>" for line in outcome.doubt_lines)
    work_shown = markup.folded("What they wrote", "".join(details))
    return f'<div class="verdict short"><p>{link(problems, outcome)}</p>{reasons}{work_shown}</div>'


def _list(items: list[str]) -> str:
    return "<ul>" + "".join(f"<li>{item}</li>" for item in items) + "</ul>"
