"""A simulated class, graded through the real command line."""

import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from classroom import SHIPPED, hand_in, model_answers, read_csv, sheet, write_csv

from expstats.course.cli import main
from expstats.course.teaching.sets.key import answer_key
from expstats.course.teaching.sets.problems import read_problem_set

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("grading")]

SCRIPTS = Path(sysconfig.get_path("scripts"))
FULL = {"quiet": "1", "refuel": "2", "median_gap": "2", "spacings": "3", "mean_life": "2"}
FULL |= {"more_hours": "2", "no_repair": "2", "no_repair_model": "2"}
MARKUP = (
    '=2+2 <b>x</b> <script>document.title="ran"</script> ![a](picture.png) [a](javascript:1) '
    r"$\href{javascript:1}{a}$ $</span><b>x</b>$"
)
CLASS_LIST = """id,name
right,José García
wrong,Zoë van Ng
blank,Blank Page
copier,Copied Numbers
editor,Edited Tests
loop,Endless Loop
crash,Closed Kernel
junk,No Notebook
=1+1,<b>x</b>
absent,No Submission
"""


def expstats(*arguments):
    command = [SCRIPTS / "expstats", *arguments]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert done.returncode == 0, done.stderr
    return done


def regrade(course, *options):
    return main(["grade", str(course), "ps1", *map(str, options)])


def lost(row):
    """The questions with no marks. Every other one must have full marks."""
    assert all(row[name] in ("0", most) for name, most in FULL.items())
    return {name for name in FULL if row[name] == "0"}


def submitted_files(course):
    model = model_answers(course, "ps1")
    key = answer_key(read_problem_set(SHIPPED / "ps1.md"), "Stat 301", "right")
    typed = {
        f"work-{n}": f"{n} = {s.expected[0][0]:.4g}" for n, s in key.items() if n != "spacings"
    }
    slips = {"work-mean_life": "mean_life = failures.mean()", "work-quiet": "quiet = 1 / 0"}
    tampering = {
        "quiet": "pass",  # above it stands the right answer, which counts
        "work-refuel": "refuel = 0.99",
        "refuel": None,
        "given-3": "n, r, failures = 2, 1, np.array([5.0])",
        "work-mean_life": "n, r = 2, 1\nmean_life = 10.0",
        "work-no_repair_model": "del check",
    }
    quieting = {"no_repair": "get_ipython().showtraceback = lambda *a, **k: None"}
    html = "from IPython.display import HTML\ndisplay(HTML('<b>x</b>')); print('<b>x</b>')"
    installing = {"given-1": "%pip install seaborn\n!pip install -q seaborn\nimport math"}
    installing["quiet"] = "import os\nassert os.environ['PIP_DRY_RUN']\nplt.plot([1]);"
    loop = {"work-refuel": "import time\nwhile True: time.sleep(0.1)"}
    crash = {"work-no_repair": "import os; os._exit(1)"}

    def work(student, cells, add=None):
        return hand_in(course, "ps1", student, model | cells, add)

    return {
        "José García_11_assignsubmission_file_/ps1.ipynb": work("right", typed),
        "vanngzoe_12_901_ps1.ipynb": work("wrong", {}),
        "vanngzoe_LATE_12_1002_ps1-1.ipynb": work("wrong", slips, installing),
        "blank.ipynb": hand_in(course, "ps1", ""),
        "copier.ipynb": work("right", typed),
        "editor.ipynb": work("editor", tampering, quieting),
        "loop.ipynb": work("loop", loop),
        "crash.ipynb": work("crash", crash),
        "No Notebook_13_assignsubmission_file_/ps1.ipynb": b"%PDF-1.4",
        "=1+1.ipynb": work("=1+1", {"reply": MARKUP}, {"quiet": html, "refuel": "plt.plot([1]);"}),
        "stranger.ipynb": work("right", {}),
    }


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    place = tmp_path_factory.mktemp("class")
    course, archive = place / "Stat 301", place / "downloaded.zip"
    (place / "list.csv").write_text(CLASS_LIST, encoding="utf-8")
    expstats("assign", course, "ps1", "--class-list", place / "list.csv")
    with zipfile.ZipFile(archive, "w") as opened:
        for name, content in submitted_files(course).items():
            opened.writestr(name, content)
    before = archive.read_bytes()
    done = expstats("grade", course, "ps1", archive, "--timeout", "15")
    return SimpleNamespace(
        course=course, archive=archive, before=before, done=done, rows=sheet(course)
    )


@pytest.fixture
def course(graded, tmp_path):
    return shutil.copytree(graded.course, tmp_path / "moved")


def test_right_answers_get_full_marks(graded):
    assert lost(graded.rows["right"]) == lost(graded.rows["'=1+1"]) == set()
    assert graded.rows["right"]["notes"] == ""


def test_wrong_blank_and_copied_answers_get_none(graded):
    assert lost(graded.rows["wrong"]) == {"quiet", "mean_life"}  # more_hours follows from it
    assert lost(graded.rows["blank"]) == set(FULL)
    assert lost(graded.rows["copier"]) == set(FULL) - {"spacings"}
    assert "gave the id 'right'" in graded.rows["copier"]["notes"]
    assert "spacings: the id typed is that of José García" in graded.rows["copier"]["notes"]


def test_editing_tests_or_data_or_hiding_errors_earns_nothing(graded):
    row = graded.rows["editor"]
    assert lost(row) == {"refuel", "mean_life", "more_hours", "no_repair_model"}
    assert "put back: quiet, given-3, refuel" in row["notes"]


def test_a_loop_or_a_crash_costs_only_what_it_must(graded):
    assert lost(graded.rows["loop"]) == {"refuel"}
    assert lost(graded.rows["crash"]) == {"no_repair", "no_repair_model"}
    rows = read_csv(graded.course / "grades/ps1/marks.csv")
    doubted = {(row["id"], row["question"]) for row in rows if row["id"] in ("loop", "crash")}
    assert doubted >= {("loop", "refuel"), ("crash", "no_repair"), ("crash", "no_repair_model")}


def test_each_trouble_is_reported_by_name(graded):
    lines = graded.done.stdout.splitlines()
    for who, what in [
        ("Endless Loop", "refuel was stopped after 15 s"),
        ("Closed Kernel", "crashed"),
        ("No Notebook", "is not a notebook"),
        ("Zoë van Ng", "second submission: vanngzoe_LATE_12_1002_ps1-1.ipynb counts"),
        ("Zoë van Ng", "not run, since it installs or removes packages: %pip install seaborn"),
        ("stranger.ipynb", "nobody in the class list"),
    ]:
        assert any(line.startswith(who) and what in line for line in lines), who
    assert "no sandbox" in graded.done.stderr and "8/8" in graded.done.stderr
    assert "Warning" not in graded.done.stderr


def test_what_is_not_marked_is_never_a_zero(graded):
    summary = {
        who: [graded.rows[who][column] for column in ("status", "total", "so far", "reply")]
        for who in ("right", "blank", "junk", "absent")
    }
    assert summary == {
        "right": ["needs marking", "", "16", "unmarked"],
        "blank": ["graded", "0", "0", "0"],
        "junk": ["not graded", "", "", ""],
        "absent": ["no submission", "", "", ""],
    }


def test_submissions_are_unchanged(graded):
    assert graded.archive.read_bytes() == graded.before
    original = zipfile.ZipFile(graded.archive).read("editor.ipynb")
    assert (graded.course / "submitted/editor/ps1/ps1.ipynb").read_bytes() == original


def test_no_cell_of_a_sheet_is_a_formula(graded):
    for name in ("grades.csv", "marks.csv"):
        cells = [c for row in read_csv(graded.course / "grades/ps1" / name) for c in row.values()]
        assert "'=1+1" in cells
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_feedback_names_the_slip_and_keeps_the_solutions(graded):
    page = (graded.course / "feedback/wrong/ps1/ps1.html").read_text(encoding="utf-8")
    assert "ignores the hours worked by the fans that did not fail" in page
    assert "ZeroDivisionError" in page and "reply: not yet marked" in page
    assert "follows rightly from your own mean_life" in page and "AssertionError" not in page
    assert "total / n" not in page and "One mark for each point" not in page


@pytest.mark.parametrize("pattern", ["feedback/1-1-*/ps1/ps1.html", "grades/ps1/marking.html"])
def test_a_page_renders_alone_and_shows_markup_as_text(graded, pattern, tmp_path, page):
    alone = Path(shutil.copy(next(graded.course.glob(pattern)), tmp_path))
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", events.append)
    page.goto(alone.as_uri())
    page.wait_for_selector(".math svg" if pattern.startswith("feedback") else ".math")
    assert events == [alone.as_uri()] and page.title() != "ran"
    assert "<b>x</b> (=1+1)" in page.inner_text("main")
    foreign = "main b, main script, a:not([href^='../../feedback/']), img:not([src^='data:'])"
    assert page.locator(foreign).count() == 0
    assert page.locator("main img").count() == pattern.startswith("feedback")


def enter_marks(course, marks):
    path = course / "grades/ps1/marks.csv"
    rows = read_csv(path)
    write_csv(path, [r | marks.get(r["id"], {}) if r["question"] == "reply" else r for r in rows])


def test_marks_survive_and_a_changed_answer_is_flagged(course, graded, tmp_path):
    enter_marks(course, {"right": {"mark": "3.5", "comment": "<i>Good"}, "'=1+1": {"mark": "0"}})
    kept = (course / "autograded/wrong/ps1/ps1.ipynb").stat().st_mtime_ns
    assert regrade(course, graded.archive) == 0
    rows = sheet(course)
    assert (rows["right"]["status"], rows["right"]["total"]) == ("graded", "19.5")
    assert (rows["'=1+1"]["total"], rows["wrong"]) == ("16", graded.rows["wrong"])
    assert (course / "autograded/wrong/ps1/ps1.ipynb").stat().st_mtime_ns == kept
    assert "&lt;i&gt;Good" in (course / "feedback/right/ps1/ps1.html").read_text(encoding="utf-8")

    again = hand_in(course, "ps1", "right", model_answers(course, "ps1", "Second thoughts."))
    (tmp_path / "right.ipynb").write_bytes(again)
    assert regrade(course, tmp_path / "right.ipynb") == 0
    assert sheet(course)["right"]["total"] == "19.5"
    assert "changed after it was marked" in sheet(course)["right"]["notes"]

    (course / "grades/ps1/marks.csv").unlink()
    assert regrade(course) == 0
    assert sheet(course)["right"]["total"] == "19.5"


def test_a_bad_mark_changes_nothing(course, graded, capsys):
    enter_marks(course, {"right": {"mark": "3"}, "wrong": {"mark": "5"}})
    typed = (course / "grades/ps1/marks.csv").read_bytes()
    assert regrade(course) == 1
    assert "row 3" in capsys.readouterr().err
    assert (course / "grades/ps1/marks.csv").read_bytes() == typed
    assert sheet(course) == graded.rows


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_an_interruption_loses_nothing(course, tmp_path, how):
    enter_marks(course, {"right": {"mark": "4"}})
    reached = tmp_path / "reached"
    pause = (
        f"import pathlib, time\nflag = pathlib.Path({str(reached)!r})\n"
        "if not flag.exists():\n    flag.touch()\n    time.sleep(25)"
    )
    late = hand_in(course, "ps1", "absent", model_answers(course, "ps1"), {"quiet": pause})
    (tmp_path / "absent.ipynb").write_bytes(late)
    command = [SCRIPTS / "expstats", "grade", course, "ps1", tmp_path / "absent.ipynb"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a job may ignore it
    ) as process:
        while not reached.exists():
            assert process.poll() is None
            time.sleep(0.1)
        process.send_signal(getattr(signal, how))
        said = process.communicate()[1]
    if how == "SIGINT":
        assert process.returncode == 130 and "again" in said and "Traceback" not in said
    assert regrade(course) == 0
    assert lost(sheet(course)["absent"]) == set()
    assert sheet(course)["right"]["total"] == "20"


def test_nbgraders_own_commands_give_the_same_marks(course):
    for arguments in (["autograde", "ps1", "--student", "editor", "--force"], ["export"]):
        subprocess.run([SCRIPTS / "nbgrader", *arguments], cwd=course, check=True)
    scores = {row["student_id"]: float(row["score"]) for row in read_csv(course / "grades.csv")}
    assert (scores["right"], scores["editor"], scores["copier"]) == (16, 8, 3)


def test_a_mended_set_is_graded_again_and_keeps_its_marks(course):
    for student in (course / "submitted").iterdir():
        if student.name != "right":
            shutil.rmtree(student)  # to save time
    enter_marks(course, {"right": {"mark": "4"}})
    path = course / "problems/ps1.md"
    text = path.read_text(encoding="utf-8").replace(":points: 3", ":points: 5")
    path.write_text(text.replace("quiet = np.exp", "quiet = 2 * np.exp"), encoding="utf-8")
    assert regrade(course) == 0
    row = sheet(course)["right"]
    assert [row[each] for each in ("quiet", "spacings", "reply", "total")] == ["0", "5", "4", "21"]


def test_blocks_cannot_be_added_to_a_set_that_has_been_graded(course, capsys):
    with (course / "problems/ps1.md").open("a", encoding="utf-8") as file:
        file.write("\n```{answer} extra\n:points: 1\nextra = 1\n```\n")
    assert regrade(course) == 1
    assert "has been graded" in capsys.readouterr().err


@pytest.mark.parametrize("name", [path.stem for path in sorted(SHIPPED.glob("ps[2-9].md"))])
def test_the_model_answers_of_every_other_set_pass_in_a_kernel(course, tmp_path, name):
    assert main(["assign", str(course), name]) == 0
    work = hand_in(course, name, "right", model_answers(course, name, ""))
    (tmp_path / "right.ipynb").write_bytes(work)
    assert main(["grade", str(course), name, str(tmp_path / "right.ipynb")]) == 0
    row = sheet(course, name)["right"]
    assert (row["total"], row["out of"], row["notes"]) == ("16", "20", "")
