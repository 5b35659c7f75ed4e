"""The file in which a lecturer marks written answers, and overrides automatic marks."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook

from ..course import Course
from ..draws import normal_form
from ..files import CourseError, csv_bytes, write_whole
from ..intake.students import Student
from ..sets.notebook import TEXT_STUB
from ..sets.problems import Answer, ProblemSet, Written
from ..sheets import heading_form, read_sheet

HEADINGS = ["id", "name", "question", "out of", "mark", "comment", "check", "answer", "version"]
CHANGED = "the answer changed after it was marked"
DOUBT = "needs a mark: "
AUTOMATIC = "auto"  # in place of a mark, it withdraws an override

Place = tuple[str, str]  # a student's folder, and a question


@dataclass(frozen=True)
class Mark:
    """One row of the file."""

    student: Student
    question: str
    mark: float | None = None
    comment: str = ""
    check: str = ""  # a warning, which stays until the lecturer deletes it
    version: str = ""  # a digest of the answer that was marked
    answer: str = ""  # the text of a written answer, or the verdict on another
    withdrawn: bool = False


def read_marks(
    path: Path, course: Course, problems: ProblemSet, encoding: str | None = None
) -> list[Mark]:
    """The rows of a marks file. Any doubtful row stops the run, before anything is changed."""
    sheet = read_sheet(path, ["mark"], encoding)
    if missing := [name for name in ("id", "question") if name not in sheet.headings]:
        raise CourseError(f"{path} needs a column headed {missing[0]!r}.")
    students = {normal_form(student.id): student for student in course.students}
    questions = {heading_form(q.name): q for q in problems.questions}
    questions |= {q.name.casefold(): q for q in problems.questions}
    marks: dict[Place, Mark] = {}
    for number, row in sheet.rows:
        where = f"{path}, row {number}"
        student = students.get(normal_form(row["id"]))
        asked = row["question"].casefold()
        question = questions.get(asked) or questions.get(heading_form(asked))
        if not (row["mark"] or row.get("comment") or (student and question)):
            continue
        if student is None:
            raise CourseError(f"{where}: nobody in the class list has the id {row['id']!r}.")
        if question is None:
            names = ", ".join(question.name for question in problems.questions)
            raise CourseError(f"{where}: {row['question']!r} is no question of this set: {names}.")
        withdrawn = row["mark"].lower() == AUTOMATIC and not isinstance(question, Written)
        score = None if withdrawn else _number(row["mark"], question.points, where)
        comment, check, version = (row.get(each, "") for each in ("comment", "check", "version"))
        check = "" if check.startswith(DOUBT) else check  # doubts are found afresh each time
        mark = Mark(student, question.name, score, comment, check, version, withdrawn=withdrawn)
        earlier = marks.setdefault((student.folder, question.name), mark)
        if _says_something(mark) and _says_something(earlier) and mark != earlier:
            raise CourseError(f"{where}: {question.name} of {student} is listed twice.")
        if _says_something(mark):
            marks[student.folder, question.name] = mark
    return list(marks.values())


def _says_something(mark: Mark) -> bool:
    return mark.mark is not None or bool(mark.comment) or mark.withdrawn


def _number(text: str, most: float, where: str) -> float | None:
    if not text:
        return None
    try:
        mark = float(normal_form(text).replace(",", "."))
    except ValueError:
        mark = -1
    if not 0 <= mark <= most:
        raise CourseError(f"{where}: the mark {text!r} must be a number from 0 to {most:g}.")
    return mark


def update_marks(
    path: Path,
    course: Course,
    problems: ProblemSet,
    answers: dict[Place, str],
    entered: list[Mark],
    book: Gradebook,
    doubts: Mapping[Place, str] | None = None,
) -> list[Mark]:
    """Copy `entered` marks to the gradebook, and write the file again.

    It gets a row for every written answer, every override, and every mark in `doubts`. Later
    entries win over earlier ones. An empty cell erases nothing: it is filled from the gradebook,
    where nbgrader's own marking pages also put their marks.
    """
    known: dict[Place, Mark] = {}
    for mark in entered:
        place = (mark.student.folder, mark.question)
        old = known.get(place, mark)
        winner = old if mark.mark is None and not mark.withdrawn else mark
        known[place] = replace(
            winner, comment=mark.comment or old.comment, version=winner.version or old.version
        )
    graded = {folder for folder, _ in answers}
    questions: list[Answer | Written] = [*problems.written, *problems.answers]
    marks = []
    for student in course.students:
        grades, comments = (
            entries(book, problems, student) if student.folder in graded else ({}, {})
        )
        for question in questions:
            name, place = question.name, (student.folder, question.name)
            mark = known.get(place, Mark(student, name))
            if place in answers:
                mark = _record(mark, answers[place], grades[name], comments[name])
            if mark.mark is None and doubts and place in doubts:
                mark = replace(mark, check=DOUBT + doubts[place])
            to_mark = mark.check or (isinstance(question, Written) and mark.answer)
            if to_mark or mark.mark is not None or mark.comment:
                marks.append(mark)
    book.db.commit()
    points = {question.name: question.points for question in questions}
    marks.sort(key=lambda mark: list(points).index(mark.question))
    content = csv_bytes([HEADINGS, *(_row(mark, points[mark.question]) for mark in marks)])
    if path.exists() and path.read_bytes() != content:  # it may hold columns of the lecturer's own
        write_whole(path.with_name("marks-previous.csv"), path.read_bytes())
    write_whole(path, content)
    return marks


def entries(
    book: Gradebook, problems: ProblemSet, student: Student
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The gradebook's grades and comments for one student, by question."""
    (notebook,) = book.find_submission(problems.name, student.folder).notebooks
    comments = {comment.name.removeprefix("work-"): comment for comment in notebook.comments}
    return {grade.name: grade for grade in notebook.grades}, comments


def score_of(grade: Any) -> float | None:
    """The mark that counts, or None if the answer is still unmarked."""
    return None if grade.auto_score is None and grade.manual_score is None else grade.score


def _record(mark: Mark, source: str, grade: Any, comment: Any) -> Mark:
    if mark.withdrawn:
        grade.manual_score = comment.manual_comment = None
        mark = Mark(mark.student, mark.question)
    if mark.mark is not None:
        grade.manual_score = mark.mark
    if mark.comment:
        comment.manual_comment = mark.comment
    grade.needs_manual_grade = grade.manual_score is None and grade.auto_score is None
    answer = "" if source == TEXT_STUB else source
    version = "v" + hashlib.sha256(answer.encode()).hexdigest()[:8]
    changed = grade.manual_score is not None and mark.version.lower() not in ("", version)
    return replace(
        mark,
        mark=grade.manual_score,
        comment=comment.manual_comment or "",
        check=CHANGED if changed else mark.check,
        version=version,
        answer=answer,
    )


def _row(mark: Mark, most: float) -> list:
    shown = mark.answer if len(mark.answer) <= 2000 else f"{mark.answer[:2000]} [see marking.html]"
    score = "" if mark.mark is None else mark.mark
    who = [mark.student.id, mark.student.name]
    return [*who, mark.question, most, score, mark.comment, mark.check, shown, mark.version]
