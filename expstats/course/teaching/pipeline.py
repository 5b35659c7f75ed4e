"""Our three steps in nbgrader's autograder, and the two calls that we make to nbgrader.

nbgrader gives full marks to a test cell that raises no error, and runs the tests in the student's
own kernel. Here a test cell only reports the answers. They are compared with the key in this
process, and a missing report earns nothing.
"""

import contextlib
import hashlib
import json
import logging
import os
import subprocess
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbgrader import preprocessors as standard
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from sqlalchemy.exc import SAWarning
from traitlets.config import Config, LoggingConfigurable, PyFileConfigLoader

from .answers import REPORT_TYPE
from .course import RECORD, Course
from .files import CourseError, write_whole
from .intake.students import Student
from .marking.judging import LAST_LOOK, judge, last_look
from .marking.restoring import restore
from .sets.notebook import CODE_STUB, TEXT_STUB, name_of
from .sets.problems import ProblemSet

GIVEN_CELL_SECONDS = 300  # our own cells, whose imports can be slow on a busy machine
MOST_TIMEOUTS = 3  # after so many endless cells, the rest of a notebook is not run
MOST_OUTPUT = 1_000_000  # characters kept from one cell
# For a command to install something that was not recognised as one.
_NO_INSTALLING = {"PIP_DRY_RUN": "1", "PIP_NO_INDEX": "1", "CONDA_DRY_RUN": "1", "UV_OFFLINE": "1"}
# Most of a notebook's time goes on imports, which search for garbage again and again by default.
_COLLECT_SELDOM = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(30_000)"

Resources = dict[str, Any]


def configure(c: Config, root: Path) -> None:
    """Set nbgrader up for the course in `root`. Every course's nbgrader_config.py calls this."""
    # nbgrader runs the program alembic, which is not on the path unless the environment is active.
    if (scripts := sysconfig.get_path("scripts")) not in os.get_exec_path():
        os.environ["PATH"] = os.pathsep.join([scripts, *os.get_exec_path()])
    c.CourseDirectory.root = str(root.resolve())
    c.CourseDirectory.course_id = "expstats"
    c.ClearSolutions.code_stub = {"python": CODE_STUB}
    c.ClearSolutions.text_stub = TEXT_STUB
    c.Exporter.optimistic_validation = True  # a notebook is validated once, not after each step
    c.Autograde.sanitize_preprocessors = [Restore, *_with_ours(Autograde.sanitize_preprocessors)]
    c.Autograde.autograde_preprocessors = _with_ours(Autograde.autograde_preprocessors)


def _with_ours(steps: Any) -> list[type]:
    ours: dict[type, list[type]] = {
        standard.Execute: [BoundedExecute, Judge],
        standard.CheckCellMetadata: [CheckUnrestored],
    }
    return [each for step in steps.default() for each in ours.get(step, [step])]


def stamp(course: Course, problem_set: str, student: Student) -> str:
    """A digest of all that a grade depends on, by which finished work is recognised."""
    files = [course.problems_path(problem_set), course.notebook("submitted", problem_set, student)]
    digests = [hashlib.sha256(path.read_bytes()).hexdigest() for path in files]
    parts = [course.name, course.graded_id(problem_set, student), *digests]
    parts += ["carry forward"] * course.settings(problem_set).carry_forward
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _context(config: Config, resources: Resources) -> tuple[Course, str, Student]:
    course, about = Course.open(Path(config.CourseDirectory.root)), resources["nbgrader"]
    return course, about["assignment"], course.student_in(about["student"])


class Restore(standard.NbGraderPreprocessor):
    """Rebuild the submission around the true id and the original data and tests."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        course, name, student = _context(self.config, resources)
        if name in course.assigned():  # otherwise it is an ordinary nbgrader assignment
            released = nbformat.read(course.notebook("release", name), 4)
            nb, notes = restore(nb, released, course.graded_id(name, student))
            if course.graded_id(name, student) != student.id:
                notes.append(f"graded on the numbers of the id '{course.graded_id(name, student)}'")
            nb.metadata.expstats.notes = notes
        return nb, resources


class CheckUnrestored(standard.CheckCellMetadata):
    """nbgrader's check is slow, and a restored notebook has only our own metadata."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        course, name, _ = _context(self.config, resources)
        return (nb, resources) if name in course.assigned() else super().preprocess(nb, resources)


class BoundedExecute(standard.Execute):
    """Run the cells within limits on time and output, and keep what was done if the kernel dies."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        self.notes: list[str] = nb.metadata.get("expstats", {}).get("notes", [])
        self.timeouts, self.stopped = 0, False
        self.shutdown_kernel, self.record_timing, self.store_widget_state = (
            "immediate",
            False,
            False,
        )
        self.startup_timeout, self.iopub_timeout = GIVEN_CELL_SECONDS, 15
        self.timeout_func = self._seconds
        course, name, _ = _context(self.config, resources)
        if name not in course.assigned():
            return super().preprocess(nb, resources)
        self.extra_arguments.insert(0, _COLLECT_SELDOM)
        nb.cells.append(last_look(course.problem_set(name)))
        with _guarding(course, name, nb.metadata.expstats):
            return super().preprocess(nb, resources)

    def _seconds(self, cell: NotebookNode) -> int:
        return GIVEN_CELL_SECONDS if name_of(cell).startswith("given-") else self.timeout

    def create_kernel_manager(self) -> Any:
        manager = super().create_kernel_manager()
        if "expstats" in self.nb.metadata:  # this Python, whatever "python3" means to Jupyter
            manager.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
        return manager

    def start_new_kernel(self, **options: Any) -> None:
        options["env"] = {**(options.get("env") or os.environ), **_NO_INSTALLING}
        super().start_new_kernel(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)

    def output(self, outs: list[NotebookNode], msg: Any, *where: Any) -> NotebookNode | None:
        if REPORT_TYPE not in msg["content"].get("data", {}):
            self.output_size += len(str(msg["content"])) + 1000
            if self.output_size > MOST_OUTPUT:
                return None
        return super().output(outs, msg, *where)

    def preprocess_cell(self, cell: NotebookNode, resources: Resources, index: int) -> Any:
        self.output_size, name = 0, name_of(cell)
        if self.stopped or (self.timeouts and name == LAST_LOOK):
            return cell, resources
        where = "an added cell" if name.startswith("added-") else name.removeprefix("work-")
        try:
            super().preprocess_cell(cell, resources, index)
        except DeadKernelError:
            self._stop(f"Python crashed or was closed in {where}")
        except CellTimeoutError:
            self._stop(f"{where} ran past {self.timeout} s and could not be interrupted")
        errors = [output.ename for output in cell.get("outputs", []) if "ename" in output]
        if errors and name.startswith("given-"):
            self.notes.append(f"the given cell {name} raised {errors[0]}")
        elif "CellTimeoutError" in errors:
            self.notes.append(f"{where} was stopped after {self.timeout} s: an endless loop?")
            self.timeouts += 1
            if self.timeouts == MOST_TIMEOUTS:
                self._stop(f"{MOST_TIMEOUTS} cells had to be stopped")
        return cell, resources

    def _stop(self, reason: str) -> None:
        self.stopped = True
        self.notes.append(f"{reason}, so the later cells were not run")


@contextlib.contextmanager
def _guarding(course: Course, name: str, about: NotebookNode) -> Iterator[None]:
    """Undo any change that a notebook makes to the files from which its key and marks come."""
    key = [course.problems_path(name), *(course.notebook(s, name) for s in ("source", "release"))]
    key += [course.root / RECORD, course.root / "nbgrader_config.py"]
    marks = course.root / "grades" / name / "marks.csv"
    before = {path: _content(path) for path in [*key, marks]}
    try:
        yield
    finally:
        for path in (path for path in key if _content(path) != before[path]):
            copy = course.root / "replaced" / name / f"changed-{path.name}"
            write_whole(copy, _content(path))
            write_whole(path, before[path])
            about.meddling = (
                f"{path.name} changed while this notebook ran, and was put back. The changed file "
                f"is {copy.relative_to(course.root)}"
            )
        if _content(marks) != before[marks]:  # the lecturer may well be marking meanwhile
            about.warnings = ["marks.csv changed while this notebook ran. Was that you?"]


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


class Judge(standard.NbGraderPreprocessor):
    """Replace each test cell's report by a verdict, in the form that nbgrader scores."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        course, name, student = _context(self.config, resources)
        if name in course.assigned():
            problems, carry_forward = course.problem_set(name), course.settings(name).carry_forward
            judge(nb, problems, course.name, course.graded_id(name, student), carry_forward)
            nb.metadata.expstats.stamp = stamp(course, name, student)
        return nb, resources


class _FirstError(logging.Handler):
    """Keeps nbgrader's log off the screen, and remembers the cause of a failure."""

    cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        if not self.cause and "Traceback" in (message := record.getMessage()):
            self.cause = message.strip().splitlines()[-1]


def _settings(course: Course) -> Config:
    return PyFileConfigLoader("nbgrader_config.py", path=str(course.root)).load_config()


def _convert(converter: Any, config: Config) -> None:
    log, errors = logging.getLogger("expstats.nbgrader"), _FirstError(logging.ERROR)
    log.handlers, log.propagate = [errors], False
    parent = LoggingConfigurable(config=config, log=log)
    try:
        with warnings.catch_warnings(action="ignore", category=SAWarning):  # nbgrader's own
            warnings.filterwarnings("ignore", module="nbformat")  # a student's cells may lack ids
            converter(CourseDirectory(parent=parent), parent=parent, force=True).start()
    except NbGraderException as error:
        raise CourseError(errors.cause or str(error)) from None


def generate(course: Course, problems: ProblemSet) -> None:
    """Do what ``nbgrader generate_assignment --force`` does."""
    config = _settings(course)
    config.CourseDirectory.assignment_id = problems.name
    _convert(GenerateAssignment, config)


def autograde(course: Course, problems: ProblemSet, student: Student, seconds: int | None) -> None:
    """Do what ``nbgrader autograde --force --student`` does."""
    config = _settings(course)
    config.CourseDirectory.assignment_id = problems.name
    config.CourseDirectory.student_id = student.folder
    if seconds:
        config.Execute.timeout = seconds
    _convert(Autograde, config)


def gradebook(course: Course) -> Gradebook:
    folder = CourseDirectory(config=_settings(course))
    return Gradebook(folder.db_url, folder.course_id)
