"""How each student stands, and the grade sheet that says so."""

from dataclasses import dataclass, field

from nbformat import NotebookNode

from ..intake.students import Student
from ..sets.problems import ProblemSet


@dataclass
class Outcome:
    """How one student stands."""

    student: Student
    status: str
    notes: list[str]  # for the lecturer
    notebook: NotebookNode | None = None
    scores: dict[str, float | None] = field(default_factory=dict)  # None: not yet marked
    comments: dict[str, str] = field(default_factory=dict)
    verdicts: dict[str, str] = field(default_factory=dict)  # on the automatic questions, in words
    carried: set[str] = field(default_factory=set)  # right only as an error carried forward
    overridden: set[str] = field(default_factory=set)  # automatic marks that the lecturer replaced
    doubts: dict[str, str] = field(default_factory=dict)  # marks that a person must settle
    changed: list[str] = field(default_factory=list)  # answers that changed after they were marked
    key: list[str] = field(default_factory=list)
    late: bool | None = None  # None: the file's name does not say

    @property
    def so_far(self) -> float:
        return sum(filter(None, self.scores.values()))

    @property
    def doubt_lines(self) -> list[str]:
        """Each doubt once, after the questions that it touches."""
        return [
            f"{', '.join(name for name, why in self.doubts.items() if why == doubt)}: {doubt}"
            for doubt in dict.fromkeys(self.doubts.values())
        ]


def grade_sheet(problems: ProblemSet, outcomes: list[Outcome]) -> list[list[str | float]]:
    names = [question.name for question in problems.questions]
    has_late = any(outcome.late is not None for outcome in outcomes)
    rows: list[list[str | float]] = [
        ["id", "name", "status", "total", "so far", "out of", *names, *["late"] * has_late, "notes"]
    ]
    for outcome in outcomes:
        scores = [outcome.scores.get(name, "") for name in names]
        so_far = outcome.so_far if outcome.scores else ""
        rows.append(
            [
                *(outcome.student.id, outcome.student.name, outcome.status),
                *(so_far if outcome.status == "graded" else "", so_far, problems.points),
                *("unmarked" if score is None else score for score in scores),
                *[{True: "yes", False: "no", None: ""}[outcome.late]] * has_late,
                "; ".join([*outcome.doubt_lines, *outcome.notes]),
            ]
        )
    return rows
