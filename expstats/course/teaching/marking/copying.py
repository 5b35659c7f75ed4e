"""A classmate's numbers, from which nothing is carried forward, and a classmate's notebook."""

import shlex
from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal

from ..answers import Reading
from ..draws import normal_form
from ..intake.students import Student
from ..sets.problems import ProblemSet
from .judging import Verdict

Key = dict[str, list[Reading]]


def find_copies(
    problems: ProblemSet,
    students: list[Student],
    verdicts: dict[str, dict[str, Verdict]],
    key_of: Callable[[Student], Key],
) -> Iterator[tuple[Student, dict[str, str], list[str]]]:
    """Each suspect, with doubts about the marks that were withdrawn from `verdicts`, and notes.

    In a large class nearly any value is close to someone's. So a usual slip on the student's own
    numbers is never suspect, and any other value must be a classmate's to the last digit.
    """
    numbers = [answer.name for answer in problems.answers if not answer.stub]
    for student in students:
        own = verdicts.get(student.folder, {})
        sources: dict[str, list[Student]] = {}
        for name in (name for name in numbers if name in own):
            verdict = own[name]
            if verdict.right or verdict.slip or isinstance(verdict.found[0], str):
                continue
            sources[name] = [
                other
                for other in students
                if _taken(verdict, key_of(other)[name], verdicts.get(other.folder, {}).get(name))
            ]
        counts = Counter(str(other) for others in sources.values() for other in others)
        notes = [
            f"{count} wrong answers are the numbers of {other}: copied?"
            for other, count in counts.items()
            if count > 1
        ]
        copied = {name: str(others[0]) for name, others in sources.items() if others}
        doubts = {}
        for name in (answer.name for answer in problems.answers if answer.name in own):
            if earlier := next((each for each in own[name].follows if each in copied), None):
                own[name].follows = []
                copied[name] = copied[earlier]
                doubts[name] = (
                    f"it follows from their {earlier}, but that has the value found by or for "
                    f"{copied[earlier]}. If that is chance and not copying, give the marks"
                )
        if doubts or notes:
            yield student, doubts, notes


def borrowed(
    student: Student, typed: str, students: list[Student], own: dict[str, Verdict]
) -> dict[str, str]:
    """Doubts about the marks of a notebook that bears a classmate's id.

    Their code is as right on this student's numbers as on their own, so nothing else shows it.
    """
    wanted = normal_form(typed)
    owners = [s for s in students if s is not student and normal_form(s.id) == wanted]
    if not owners:
        return {}
    why = (
        f"the id typed is that of {owners[0]}. Is it their notebook? If it was an honest mistake, "
        f"give the marks, or add --grade-as {shlex.quote(student.id)} {shlex.quote(typed)}"
    )
    return {name: why for name, verdict in own.items() if verdict.earns}


def _taken(verdict: Verdict, expected: list[Reading], theirs: Verdict | None) -> bool:
    if expected == verdict.expected:  # the student's own key, or the same data
        return False
    if _same(verdict, expected[0], least_digits=3):
        return True
    # Whoever computed a value did not copy it from one who typed it.
    computed_it = bool(theirs and theirs.typed and not verdict.typed)
    return bool(theirs and not computed_it and _same(verdict, theirs.found[0], least_digits=4))


def _same(verdict: Verdict, theirs: Reading, least_digits: int) -> bool:
    ours = verdict.found[0]
    if isinstance(ours, str) or isinstance(theirs, str) or len(ours) != len(theirs):
        return False
    if any(abs(x - y) > 0.005 * abs(y) for x, y in zip(ours, theirs, strict=True)):
        return False
    written = [Decimal(f"{x:.9g}").normalize() for x in ours]
    if max(len(each.as_tuple().digits) for each in written) < least_digits:
        return False  # a round number, which anyone might guess
    units = [10.0 ** int(each.as_tuple().exponent) for each in written]
    return all(abs(x - y) <= unit for x, y, unit in zip(ours, theirs, units, strict=True))
