"""Grade what has been handed in, and write the sheet and the feedback."""

import contextlib
import json
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook
from tqdm import tqdm

from ..answers import show
from ..course import Course
from ..draws import normal_form
from ..files import CourseError, csv_bytes, write_whole
from ..intake.students import Student
from ..intake.submissions import receipt, sent_by
from ..intake.waiting import Waiting, waiting_files
from ..pipeline import autograde, gradebook, stamp
from ..results.pages import feedback_page, marking_page
from ..sets.key import answer_key
from ..sets.notebook import is_for_answer, name_of
from ..sets.problems import ProblemSet
from .copying import Key, borrowed, find_copies
from .judging import Verdict, verdicts_in
from .marks import CHANGED, DOUBT, Mark, entries, score_of, update_marks
from .outcomes import Outcome, grade_sheet
from .student_text import attempted


def graded_notebook(course: Course, name: str, student: Student) -> NotebookNode | None:
    """The autograded notebook, if it is complete and comes from the present submission."""
    with contextlib.suppress(OSError, ValueError, LookupError):
        record = json.loads(course.notebook("autograded", name, student).read_bytes())
        if record["metadata"]["expstats"]["stamp"] == stamp(course, name, student):
            return nbformat.v4.to_notebook(record)
    return None


def run_submissions(
    course: Course, problems: ProblemSet, *, again: bool, seconds: int | None
) -> dict[str, str]:
    """Autograde whatever is new, and return the reason for any failure, by student folder."""
    name, failures = problems.name, {}
    waiting = [
        student
        for student in course.students
        if course.notebook("submitted", name, student).exists()
        and (again or graded_notebook(course, name, student) is None)
    ]
    for student in tqdm(waiting, "Grading", unit=" notebook", disable=not waiting):
        try:
            autograde(course, problems, student, seconds)
        except CourseError as error:
            failures[student.folder] = f"grading failed: {error}"
    return failures


def write_results(
    course: Course, problems: ProblemSet, failures: dict[str, str], entered: list[Mark]
) -> list[Outcome]:
    """Merge the lecturer's marks, and write every file that the lecturer reads or hands back.

    The notebooks in the outcomes have no outputs or pictures, so that a large class fits in memory.
    """
    folder, waiting = results_folder(course, problems), waiting_files(course, problems.name)
    outcomes = _sharing_cells(
        _outcome(course, problems, s, failures.get(s.folder), waiting) for s in course.students
    )
    graded = {each.student.folder: (each, each.notebook) for each in outcomes if each.notebook}
    verdicts = {who: verdicts_in(notebook) for who, (_, notebook) in graded.items()}
    key_of = _keys(course, problems, verdicts)
    for student, doubts, notes in find_copies(problems, course.students, verdicts, key_of):
        graded[student.folder][0].doubts |= doubts
        graded[student.folder][0].notes += notes
    answers: dict[tuple[str, str], str] = {}
    written = {question.name for question in problems.written}
    for who, (outcome, notebook) in graded.items():
        outcome.verdicts |= {name: str(verdict) for name, verdict in verdicts[who].items()}
        outcome.carried = {name for name, verdict in verdicts[who].items() if verdict.follows}
        outcome.key = [
            f"{expression} = {show(reading)}"
            for answer in problems.answers
            for expression, reading in zip(
                answer.expressions, key_of(outcome.student)[answer.name], strict=True
            )
        ]
        answers |= {(who, name): text for name, text in outcome.verdicts.items()}
        answers |= {(who, name_of(c)): c.source for c in notebook.cells if name_of(c) in written}
    doubted = {(who, q): why for who, (each, _) in graded.items() for q, why in each.doubts.items()}
    with gradebook(course) as book:
        marks = update_marks(
            folder / "marks.csv", course, problems, answers, entered, book, doubted
        )
        for who, (outcome, _) in graded.items():
            own = [mark for mark in marks if mark.student is outcome.student]
            _add_scores(outcome, problems, book, verdicts[who], own)
    for outcome in outcomes:
        page = course.notebook("feedback", problems.name, outcome.student).with_suffix(".html")
        if outcome.notebook is None:
            page.unlink(missing_ok=True)
        else:
            write_whole(page, feedback_page(problems, in_full(course, problems, outcome)))
    write_whole(folder / "marking.html", marking_page(course, problems, marks, outcomes))
    write_whole(folder / "grades.csv", csv_bytes(grade_sheet(problems, outcomes)))
    return outcomes


def results_folder(course: Course, problems: ProblemSet) -> Path:
    return course.root / "grades" / problems.name


def in_full(course: Course, problems: ProblemSet, outcome: Outcome) -> Outcome:
    """The same outcome, with the outputs and pictures in its notebook."""
    return replace(outcome, notebook=graded_notebook(course, problems.name, outcome.student))


def _sharing_cells(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """Keep one copy of each question and check, since every student's notebook repeats them."""
    kept, seen = [], dict[str, NotebookNode]()
    for outcome in outcomes:
        cells = outcome.notebook.cells if outcome.notebook else []
        for i, cell in enumerate(cells):
            if not is_for_answer(cell):
                cells[i] = seen.setdefault(json.dumps(cell), cell)
        kept.append(outcome)
    return kept


def _outcome(
    course: Course,
    problems: ProblemSet,
    student: Student,
    failure: str | None,
    waiting: list[Waiting],
) -> Outcome:
    received = receipt(course, problems.name, student)
    notes = received.get("history", []) + received.get("notes", []) + ([failure] if failure else [])
    outcome = Outcome(student, "graded", notes, graded_notebook(course, problems.name, student))
    if (sender := sent_by(course, problems.name, student)) and sender.platform == "canvas":
        outcome.late = sender.late
    if outcome.notebook is None:
        theirs = [f"may be theirs: {file}" for file in waiting if student.folder in file.candidates]
        outcome.status = "file waiting" if theirs else "not graded" if notes else "no submission"
        outcome.notes += theirs
        return outcome
    about, automatic = outcome.notebook.metadata.expstats, {a.name for a in problems.answers}
    outcome.notes += about.notes + about.get("warnings", [])
    outcome.doubts = dict(about.get("doubts", {}))
    if "verdicts" in about:
        _look_for_other_work(outcome, problems, attempted(outcome.notebook.cells), received)
        if normal_form(about.typed_id) != normal_form(course.graded_id(problems.name, student)):
            own = verdicts_in(outcome.notebook)
            outcome.doubts |= borrowed(student, about.typed_id, course.students, own)
    for cell in outcome.notebook.cells:
        outputs = cell.pop("outputs", [])
        cell.pop("attachments", None)
        if name_of(cell) in automatic:
            outcome.verdicts[name_of(cell)] = " ".join(o.get("evalue") or o.text for o in outputs)
    return outcome


def _look_for_other_work(
    outcome: Outcome, problems: ProblemSet, tried: set[str], received: dict
) -> None:
    """What is blank in the notebook may be in another file, such as a reply written in Word."""
    if not tried:
        outcome.notes.append("nothing is answered: was the wrong file handed in?")
    if not (unread := ", ".join(received.get("unread", [])[:5])):
        return
    why = f"blank in the notebook, but they also sent {unread}. Look there"
    outcome.doubts |= {q.name: why for q in problems.written if q.name not in tried}
    if blank := [answer.name for answer in problems.answers if answer.name not in tried]:
        outcome.notes.append(f"{', '.join(blank)}: {why}")


def _keys(
    course: Course, problems: ProblemSet, verdicts: dict[str, dict[str, Verdict]]
) -> Callable[[Student], Key]:
    """Each student's right answers, which are worked out only if grading has not stored them."""
    keys = {who: {n: v.expected for n, v in own.items()} for who, own in verdicts.items() if own}

    def key_of(student: Student) -> Key:
        if student.folder not in keys:
            key = answer_key(problems, course.name, course.graded_id(problems.name, student))
            keys[student.folder] = {name: solution.expected for name, solution in key.items()}
        return keys[student.folder]

    return key_of


def _add_scores(
    outcome: Outcome,
    problems: ProblemSet,
    book: Gradebook,
    verdicts: dict[str, Verdict],
    marks: list[Mark],
) -> None:
    student = outcome.student
    grades, comments = entries(book, problems, student)
    for answer in problems.answers:
        if answer.name in verdicts:  # a mark that was carried forward may have been withdrawn
            grades[answer.name].auto_score = answer.points * verdicts[answer.name].earns
        if grades[answer.name].manual_score is not None:
            outcome.overridden.add(answer.name)
    book.db.flush()
    for name, grade in grades.items():
        if grade.manual_score is not None:
            outcome.doubts.pop(name, None)
        outcome.scores[name] = score_of(grade)
        outcome.comments[name] = comments[name].manual_comment or ""
    book.update_or_create_student(student.folder, last_name=student.name or None)  # and commit
    outcome.changed = [mark.question for mark in marks if mark.check == CHANGED]
    outcome.notes += [
        f"{m.question}: {m.check}" for m in marks if m.check and not m.check.startswith(DOUBT)
    ]
    if None in outcome.scores.values():
        outcome.status = "needs marking"
    elif outcome.doubts:
        outcome.status = "needs checking"
