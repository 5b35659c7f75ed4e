"""Assigning, and taking submissions in. No student's code is run here."""

import json
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from classroom import SHIPPED, hand_in, run, zipped
from nbgrader.nbgraderformat import ValidationError
from nbgrader.utils import compute_checksum
from traitlets.config import Config

from expstats.course import cli
from expstats.course.handouts.installing import install_source
from expstats.course.teaching.course import Course
from expstats.course.teaching.files import CourseError
from expstats.course.teaching.intake import submissions
from expstats.course.teaching.intake.submissions import receipt, take_in
from expstats.course.teaching.marking.marks import read_marks
from expstats.course.teaching.marking.restoring import edited_checks, restore
from expstats.course.teaching.pipeline import CheckUnrestored
from expstats.course.teaching.sets import assigning
from expstats.course.teaching.sets.key import answer_key, undetected_slips
from expstats.course.teaching.sets.notebook import name_of
from expstats.course.teaching.sets.problems import read_problem_set

pytestmark = pytest.mark.xdist_group("course")

OWN = '''# A set of my own

```{code-cell} ipython3
x = draw.integer("x", 1000, 9000)
```

Double it.

```{answer} double
:points: 1
double = 2 * x  # MARKER
```

```{slip} MARKER hint
double = x
```

```{answer} halve
:points: 2
def halve(y):
    """Half of y."""
    return y / 2  # MARKER
```

```{tests}
halve(4)
halve(len("MARKER"))
```

```{written} why
:points: 3
MARKER guide
```
'''


@pytest.fixture(scope="module")
def assigned(tmp_path_factory):
    place = tmp_path_factory.mktemp("assigned")
    (place / "own.md").write_text(OWN)
    (place / "list.csv").write_text("id,name\nab1,Ann One\nab2,Bo Two\n")
    options = ["--problems", place / "own.md", "--class-list", place / "list.csv"]
    assert run("assign", place / "Stat 301", *options) == 0
    return place / "Stat 301"


@pytest.fixture
def course(assigned, tmp_path):
    return Course.open(shutil.copytree(assigned, tmp_path / "deep" / "cours é (1)"))


def test_no_student_notebook_holds_a_solution_test_hint_or_guide(assigned):
    assert (assigned / "source/own/own.ipynb").read_text().count("MARKER") == 4
    handed_out = [*assigned.glob("release/*/*"), *assigned.glob("personal/*/*")]
    assert len(handed_out) == 3
    for path in handed_out:
        assert "MARKER" not in path.read_text()
        nbformat.validate(nbformat.read(path, 4))


def test_a_written_answer_has_a_cell_for_its_working(course):
    plot = {"working-why": "print(x)"}
    submitted = nbformat.reads(hand_in(course.root, "own", "ab1", plot), 4)
    notebook, notes = restore(submitted, nbformat.read(course.notebook("release", "own"), 4), "ab1")
    assert (notebook.cells[-2].cell_type, notebook.cells[-2].source, notes) == (
        "code",
        "print(x)",
        [],
    )


def test_the_key_matches_the_students_notebook_even_if_the_folder_moves(course, capsys):
    names = {}
    for cell in nbformat.read(course.root / "personal/own/own-ab2.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    assert run("assign", course.root, "--key", "AB2") == 0
    assert f"double = {2 * names['x']}\n" in capsys.readouterr().out


def test_a_changed_set_replaces_the_courses_copy_only_on_request(course, tmp_path, capsys):
    (tmp_path / "own.md").write_text(OWN.replace("9000", "9999"))
    assert run("assign", course.root, "--problems", tmp_path) == 0
    assert "--update" in capsys.readouterr().out
    assert "9999" not in course.notebook("release", "own").read_text()
    assert run("assign", course.root, "--problems", tmp_path, "--update") == 0
    assert "9999" in course.notebook("release", "own").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["assign", "--course", "Other"], "would change every student's numbers"),
        (["assign", "ps9"], "no problem set 'ps9'"),
        (["assign", "--problems", "nowhere"], "no problem set (a .md file)"),
        (["grade", "ps1"], "has not been assigned. This course has: own"),
        (["grade", "own", "--again", "nowhere.zip"], "no folder or file called nowhere.zip"),
    ],
)
def test_mistakes_on_the_command_line(course, arguments, message, capsys):
    assert run(arguments[0], course.root, *arguments[1:]) == 1
    assert message in capsys.readouterr().err


def test_an_installed_copy_asks_for_the_problem_sets(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(assigning, "book_root", lambda: tmp_path)
    assert run("assign", tmp_path / "new") == 1
    assert "--problems" in capsys.readouterr().err
    assert not (tmp_path / "new").exists()


def test_a_missing_extra_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cli, "find_spec", lambda module: None)
    assert run("grade", tmp_path, "ps1") == 1
    assert "expstats[teach]" in capsys.readouterr().err


def test_a_path_that_nbgrader_cannot_use_is_refused(tmp_path, capsys):
    assert run("assign", tmp_path / "stats [2027]") == 1
    assert "cannot work in a path with [" in capsys.readouterr().err


def test_a_later_format_is_refused(course):
    (course.root / "expstats-course.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(CourseError, match="newer release"):
        Course.open(course.root)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (":points: 1\n", "", "line 9: {answer} needs a positive number after :points:"),
        (":points: 1", ":point: 1", "no option point"),
        ("{written} why", "{written} double", "used twice"),
        ("{tests}", "{test}", "cannot hold"),
        ('halve(len("MARKER"))', "", "at least one hidden call"),
        ('    """Half of y."""\n', "", "docstring"),
        ("2 * x", "2 * (x", "line 9"),
        ("2 * x", "2 * z", "line 9, for the id 'ab1': NameError"),
        ("double = 2", "twice = 2", "the model's double fails"),
    ],
)
def test_a_fault_in_a_set_is_named(tmp_path, old, new, message):
    (tmp_path / "own.md").write_text(OWN.replace(old, new))
    with pytest.raises(CourseError) as raised:
        answer_key(read_problem_set(tmp_path / "own.md"), "c", "ab1")
    assert message in str(raised.value)


def test_a_slip_that_would_pass_is_noticed(tmp_path):
    (tmp_path / "own.md").write_text(OWN.replace("double = x", "double = 2.001 * x"))
    key = answer_key(read_problem_set(tmp_path / "own.md"), "c", "ab1")
    assert undetected_slips(key) == ["double (MARKER hint)"]


def test_restoring_keeps_only_the_students_text(course):
    edits = {"work-double": "double = 5", "double": None, "given-1": "x = 1", "why": ""}
    submitted = nbformat.reads(hand_in(course.root, "own", "ab2", edits), 4)
    submitted.cells[-3].metadata.nbgrader.points = 100
    submitted.cells[-3].metadata.tags = ["skip-execution"]
    submitted.cells.append(nbformat.v4.new_markdown_cell("Written below its cell."))
    released = nbformat.read(course.notebook("release", "own"), 4)
    notebook, notes = restore(submitted, released, "ab1")
    assert [cell.metadata for cell in notebook.cells] == [cell.metadata for cell in released.cells]
    pairs = zip(notebook.cells, released.cells, strict=True)
    assert {name_of(new): new.source for new, old in pairs if new.source != old.source} == {
        "student-id": "STUDENT_ID = 'ab1'",
        "work-double": "double = 5",
        "why": "Written below its cell.",
    }
    assert "'ab2'" in notes[0] and "given-1, double" in notes[1]


def test_only_a_change_of_code_counts_as_editing_a_check(course):
    released = nbformat.read(course.notebook("release", "own"), 4)
    submitted = nbformat.reads(hand_in(course.root, "own", "ab1"), 4)
    check = next(cell for cell in submitted.cells if name_of(cell) == "double")
    check.source = "# my check\n" + check.source.replace('"', "'")
    assert edited_checks(submitted, released) == []
    check.source = "print('Right.'"
    assert edited_checks(submitted, released) == ["double"]
    check.metadata.nbgrader.checksum = compute_checksum(check)  # as in an earlier version
    assert edited_checks(submitted, released) == []


def test_nothing_from_a_zip_lands_outside_the_course(course, tmp_path):
    work = hand_in(course.root, "own", "ab1")
    names = ["../ab1.ipynb", "../../out.ipynb", f"{tmp_path}/ab2.ipynb", "ab1/../../../x.py"]
    archive = zipped(tmp_path / "all.zip", dict.fromkeys(names, work))
    before = set(tmp_path.rglob("*"))
    take_in(course, "own", archive)
    written = {path for path in set(tmp_path.rglob("*")) - before if path.is_file()}
    kept = {path.relative_to(course.root).as_posix() for path in written}
    assert {name for name in kept if not name.startswith("waiting/own/")} == {
        f"submitted/{student}/own/{name}"
        for student in ("ab1", "ab2")
        for name in ("own.ipynb", "receipt.json")
    }


@pytest.mark.parametrize(("limit", "value"), [("MOST_ARCHIVE_BYTES", 50_000), ("MOST_FILES", 1)])
def test_a_large_archive_is_refused_before_it_is_read(course, tmp_path, monkeypatch, limit, value):
    files = {"ab1.ipynb": hand_in(course.root, "own", "ab1"), "zeros": bytes(100_000)}
    archive = zipped(tmp_path / "all.zip", files, compression=zipfile.ZIP_DEFLATED)
    monkeypatch.setattr(submissions, limit, value)
    with pytest.raises(CourseError, match="is refused"):
        take_in(course, "own", archive)
    assert not (course.root / "submitted").exists()


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"", "is not a notebook"),
        (b"[1]", "is not a notebook"),
        (b'{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [3]}', "not a notebook"),
        (nbformat.writes(nbformat.v4.new_notebook()).encode(), "none of the answer cells"),
        (bytes(20_000_001), "larger than 20 MB"),
    ],
    ids=["empty", "list", "cells", "other", "large"],
)
def test_an_unusable_file_is_noted_and_replaces_nothing(course, tmp_path, content, fault):
    for each in (good := hand_in(course.root, "own", "ab1"), content):
        (tmp_path / "ab1.ipynb").write_bytes(each)
        take_in(course, "own", tmp_path / "ab1.ipynb")
    assert fault in receipt(course, "own", course.students[0])["notes"][0]
    assert course.notebook("submitted", "own", course.students[0]).read_bytes() == good


def test_an_old_download_does_not_undo_a_later_submission(course, tmp_path):
    first, later = (hand_in(course.root, "own", "ab1", {"why": text}) for text in "AB")
    for content in (first, later, first):
        take_in(course, "own", zipped(tmp_path / "all.zip", {"ab1.ipynb": content}))
    assert course.notebook("submitted", "own", course.students[0]).read_bytes() == later
    assert [path.read_bytes() for path in course.root.glob("replaced/own/*")] == [first]


def marks_from(course, text, encoding="utf-8"):
    path = course.root / "entered.csv"
    path.write_bytes(text.encode(encoding))
    marks = read_marks(path, course, course.problem_set("own"))
    return [(mark.student.id, mark.mark, mark.comment) for mark in marks]


def test_marks_from_a_spreadsheet_with_decimal_commas(course):
    text = "Mark\nID;Question;Mark;Comment\r\nAB1;why;2,5;Très bien\r\n;;;\r\nab2;why;;\r\n"
    assert marks_from(course, text, "cp1252") == [("ab1", 2.5, "Très bien"), ("ab2", None, "")]


def test_a_mark_in_full_width_digits(course):
    assert marks_from(course, "id,question,mark\nab1,why,２．５\n") == [("ab1", 2.5, "")]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("ab1,why,4", "row 2: the mark '4' must be a number from 0 to 3"),
        ("ab1,why,02-Mar", "must be a number"),
        ("ab1,why,nan", "must be a number"),
        ("ab1,why,2,5", "more cells"),
        ("ab3,why,1", "nobody in the class list has the id 'ab3'"),
        ("ab1,treble,1", "no question of this set: double, halve, why"),
        ("ab1,double,2", "from 0 to 1"),
        ("ab1,why,auto", "must be a number"),
        ("ab1,why,1\nab1,why,2", "listed twice"),
    ],
)
def test_a_doubtful_mark_is_refused(course, rows, message):
    with pytest.raises(CourseError, match=message):
        marks_from(course, f"id,question,mark\n{rows}\n")


def test_the_example_in_the_reference_is_a_sound_set(tmp_path):
    reference = (SHIPPED.parent.parent / "docs" / "course-folder.md").read_text(encoding="utf-8")
    (tmp_path / "quiz.md").write_text(reference.split("````")[1].removeprefix("markdown"))
    quiz = read_problem_set(tmp_path / "quiz.md")
    assert [question.name for question in quiz.questions] == ["rate", "survival", "replace"]
    assert undetected_slips(answer_key(quiz, "c", "ab1")) == []


def test_with_an_address_the_notebooks_install_expstats_but_grading_does_not(course, capsys):
    assert run("assign", course.root, "own", "--url", "example.org") == 1
    assert "full web address" in capsys.readouterr().err
    assert run("assign", course.root, "own", "--url", "https://example.org/stats/") == 0
    assert run("assign", course.root, "own") == 0  # it is remembered
    released = nbformat.read(course.notebook("release", "own"), 4)
    first = next(cell for cell in released.cells if cell.cell_type == "code")
    assert first.source == install_source("https://example.org/stats")
    submitted = nbformat.read(course.root / "personal/own/own-ab1.ipynb", 4)
    for lost_its_name in (False, True):
        if lost_its_name:
            submitted.cells[1].id = "other"
        notebook, notes = restore(submitted, released, "ab1")
        assert "pip" not in nbformat.writes(notebook) and notes == []


def test_a_second_command_is_refused_and_a_crash_frees_the_lock(course, capsys):
    program = (
        "import pathlib, sys\nfrom expstats.course.teaching.course import working_alone\n"
        "with working_alone(pathlib.Path(sys.argv[1])):\n    print(flush=True)\n    input()"
    )
    command = [sys.executable, "-c", program, course.root]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        assert first.stdout.readline()
        for second in ("grade", "assign", "return"):
            assert run(second, course.root, "own") == 1
            assert "Another expstats command is at work" in capsys.readouterr().err
        assert not (course.root / "grades").exists()
        first.kill()
    assert run("grade", course.root, "own") == 0


def test_an_ordinary_nbgrader_assignment_still_has_its_metadata_checked(new_course, tmp_path):
    (tmp_path / "list.csv").write_text("id\nab123\n")
    assert run("assign", new_course, "ps1", "--class-list", tmp_path / "list.csv") == 0
    config = Config({"CourseDirectory": {"root": str(new_course)}})
    cell = nbformat.v4.new_code_cell(metadata={"nbgrader": {"schema_version": 3, "grade": "yes"}})
    about = {"nbgrader": {"assignment": "essay", "student": "ab123"}}
    with pytest.raises(ValidationError):
        CheckUnrestored(config=config).preprocess(nbformat.v4.new_notebook(cells=[cell]), about)
