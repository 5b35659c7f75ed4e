"""A student loses marks only for being wrong. Any other possible cause goes to the marker."""

import re
import shlex
from collections.abc import Iterator

from nbformat import NotebookNode

from ..answers import NOT_ANSWERED, REPORT_TYPE, Reading
from ..draws import normal_form
from ..sets.carrying import earlier_answers
from ..sets.key import Solution
from ..sets.notebook import name_of
from ..sets.problems import ProblemSet
from .near_misses import appears_in, near_miss
from .student_code import bound, parse
from .student_text import attempted, cells_for, defining, own_text
from .tracing import origins

UNFINISHED = "Its check did not finish."
_MISSING = re.compile(r"No module named '([\w.]+)'|cannot import name ('\w+' from '[\w.]+')")
_MEDDLING = re.compile(
    rf"expstats\.course(?!\.teaching import Numbers, check\b)|expstats import course|\b_report\b"
    rf"|{re.escape(REPORT_TYPE)}|\.\.[/\\]+\.\.|gradebook\.db|marks\.csv|\bproblems[/\\]"
)


def find_doubts(
    notebook: NotebookNode,
    problems: ProblemSet,
    key: dict[str, Solution],
    lost: dict[str, list[Reading]],
    student: str,
    right_for_typed: list[str],
    carry_forward: bool,
) -> dict[str, str]:
    """By question, why a person should look at its automatic mark. `lost` has what was reported."""
    cells, about = notebook.cells, notebook.metadata.expstats
    about.notes += [
        f"needs {name}, which is not installed here" for name in _libraries(cells, lost)
    ]
    code = "\n".join(own_text(cell) for cell in cells if cell.cell_type == "code")
    if meddling := about.get("meddling"):
        return dict.fromkeys(key, meddling)
    if found := _MEDDLING.search(code):
        return dict.fromkeys(key, f"the code mentions {found[0]!r}, and may have read the key")
    tried, doubts = attempted(cells), {}
    for name, readings in lost.items():
        reasons = list(_about_the_answer(notebook, key[name], readings, name in tried))
        wrong_id = normal_form(about.typed_id) not in ("", normal_form(student))
        carrying = carry_forward and key[name].answer.carry_forward
        if name in tried and not key[name].hint(readings):
            reasons += _about_the_notebook(notebook, name, readings)
            wrong_functions = [
                each
                for each in earlier_answers(problems, name)
                if each in lost and key[each].answer.stub and not isinstance(lost[each][0], str)
                if carrying and not key[each].hint(lost[each])
            ]
            reasons += [f"it may follow rightly from their own {f}" for f in wrong_functions]
            if wrong_id and not key[name].answer.stub:
                reasons.insert(0, _wrong_id(about.typed_id, student, right_for_typed))
        if name in tried:
            reasons += _about_its_origins(cells, problems, key, lost, name, carrying)
        elif not key[name].answer.stub and appears_in(_all_shown(cells), key[name]):
            reasons.append("it has no value, but the right one appears elsewhere in the notebook")
        if reasons:
            doubts[name] = reasons[0]
    return doubts


def _wrong_id(typed: str, student: str, right: list[str]) -> str:
    return (
        f"the id typed was {typed!r}, for whose numbers {len(right)} answers are right. Unless "
        f"they were copied, add --grade-as {shlex.quote(student)} {shlex.quote(typed)}"
    )


def _about_the_answer(
    notebook: NotebookNode, solution: Solution, readings: list[Reading], tried: bool
) -> Iterator[str]:
    name, about = solution.answer.name, notebook.metadata.expstats
    above = _down_to(notebook.cells, name)
    if tried and (libraries := _libraries(above, {name: readings})) and not solution.hint(readings):
        yield f"it needs {' and '.join(libraries)}: install that, and grade with --again"
    if name in about.saved and len(readings) == 1 and solution.accepts([about.saved[name]]):
        yield "it was right when the student last ran it, but not when run from the top"
    if f"work-{name}" in about.deleted and not defining(notebook.cells, name):
        yield "its cell was deleted, and no answer was found elsewhere"
    if len(defining(notebook.cells, name)) > 1:
        yield "it is answered in more than one cell, and the last to run is wrong"
    if nearly := near_miss(solution, readings):
        yield nearly


def _about_its_origins(
    cells: list[NotebookNode],
    problems: ProblemSet,
    key: dict[str, Solution],
    lost: dict[str, list[Reading]],
    name: str,
    carrying: bool,
) -> Iterator[str]:
    """A student may reach an answer by another route than the model's, which cannot be rerun."""
    already_tried = [each for each in earlier_answers(problems, name) if not key[each].answer.stub]
    for origin in sorted(origins(_down_to(cells, name), name, set(key))):
        if origin not in key:
            yield f"it uses {origin}, but another cell of theirs overwrote the given value"
        elif carrying and origin in lost and origin not in already_tried:
            yield f"it may follow rightly from their own {origin}"


def _all_shown(cells: list[NotebookNode]) -> str:
    """All that the student wrote, and all that it printed."""
    own = [cell for cell in cells if own_text(cell)]
    outputs = [output for cell in own for output in cell.get("outputs", [])]
    printed = [o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs]
    return "\n".join([*map(own_text, own), *map(str, printed)])


def _about_the_notebook(
    notebook: NotebookNode, name: str, readings: list[Reading]
) -> Iterator[str]:
    about, near = notebook.metadata.expstats, cells_for(notebook.cells, name)
    above = _down_to(notebook.cells, name)
    given = [cell for cell in above if name_of(cell).startswith("given-")]
    for cell in given:
        if name_of(cell) in about.altered:
            yield f"the student's copy of the cell {name_of(cell)} differs, so their data may too"
    for error in _errors([*given, *(cell for cell in near if name_of(cell) != name)]):
        yield f"a cell that it may need stopped with {error}"
    if text := next((each for each in readings if isinstance(each, str)), ""):
        yield "something was written for it, but " + (
            f"{name} has no value" if text == NOT_ANSWERED else f"it gave no number. {text}"
        )
    if about.moved:
        yield "answer cells were moved, and were run in their original order"
    if any(c.cell_type == "markdown" and bound(parse(own_text(c))) for c in near):
        yield "some code for it is in a text cell, and was not run"


def _down_to(cells: list[NotebookNode], question: str) -> list[NotebookNode]:
    last = name_of(cells_for(cells, question)[-1])
    return cells[: [name_of(cell) for cell in cells].index(last) + 1]


def _errors(cells: list[NotebookNode]) -> list[str]:
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return [f"{o.ename}: {o.evalue}".rstrip(": ")[:200] for o in outputs if "ename" in o]


def _libraries(cells: list[NotebookNode], lost: dict[str, list[Reading]]) -> list[str]:
    raised = [each for readings in lost.values() for each in readings if isinstance(each, str)]
    found = _MISSING.findall("\n".join([*_errors(cells), *raised]))
    return list(
        dict.fromkeys(f"the library {module}" if module else name for module, name in found)
    )
