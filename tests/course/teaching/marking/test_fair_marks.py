"""Carrying forward, copying, doubts and overrides, through the command line."""

import html
import io
import re

import pytest
from classroom import enter_marks, hand_in, model_answers, read_csv, run, sheet, zipped

from expstats.course.teaching.course import Course
from expstats.course.teaching.intake.students import Student
from expstats.course.teaching.sets.key import answer_key

SLIP = {"work-mean_life": "mean_life = failures.mean()"}


@pytest.fixture
def course(new_course):
    opened = Course.open(new_course)
    opened.students = [Student(f"s{i}", f"Student {letter}") for i, letter in enumerate("ABCD")]
    opened.save()
    return new_course


def grade(course, *options, **work):
    """Each student's answers are the model's, with no reply, except for the cells given."""
    model = model_answers(course, "ps1", "")
    files = {f"{who}.ipynb": hand_in(course, "ps1", who, model | work[who]) for who in work}
    download = [zipped(course.parent / "all.zip", files)] if work else []
    assert run("grade", course, "ps1", *download, *options) == 0
    return sheet(course)


def words(path):
    return html.unescape(re.sub(r"<[^>]+>", " ", path.read_text(encoding="utf-8")))


def feedback(course, who):
    return words(course / f"feedback/{who}/ps1/ps1.html")


def right(course, who):
    key = answer_key(Course.open(course).problem_set("ps1"), "Stat 301", who)
    return {name: each.expected[0][0] for name, each in key.items() if name != "spacings"}


def test_a_slip_costs_once_unless_the_lecturer_says_otherwise(course, capsys):
    assert grade(course, s0=SLIP)["s0"]["total"] == "14"
    assert "follows rightly from your own mean_life" in feedback(course, "s0")
    assert grade(course, "--no-carry-forward")["s0"]["total"] == "12"
    assert "Student A (s0): more_hours was 2, and is now 0" in capsys.readouterr().out


def test_nothing_is_carried_from_a_classmates_number(course):
    rows = grade(
        course,
        s0={"work-mean_life": "mean_life = 1.37 * failures.max()"},
        s1={"work-mean_life": f"mean_life = {right(course, 's3')['mean_life']:.4g}"},
    )
    assert (rows["s0"]["total"], rows["s0"]["notes"]) == ("14", "")
    assert (rows["s1"]["more_hours"], rows["s1"]["status"]) == ("0", "needs checking")
    assert "Student D (s3)" in rows["s1"]["notes"]
    assert "Student D" not in feedback(course, "s1") and "follows" not in feedback(course, "s1")

    wrong = re.search(r"mean_life should be \S+ Yours is (\S+)\.", feedback(course, "s0"))[1]
    rows = grade(course, s2={"work-mean_life": f"mean_life = {wrong}"})
    assert (rows["s0"]["total"], rows["s2"]["more_hours"]) == ("14", "0")
    assert "Student A (s0)" in rows["s2"]["notes"]


def test_a_student_can_be_graded_on_the_id_that_they_typed(course):
    typed = {f"work-{name}": f"{name} = {x:.5g}" for name, x in right(course, "oops").items()}
    row = grade(course, s0=typed | {"student-id": "STUDENT_ID = 'oops'"})["s0"]
    assert (row["status"], row["total"], row["so far"]) == ("needs checking", "", "3")
    assert "--grade-as s0 oops" in row["notes"]
    assert grade(course, "--grade-as", "s0", "oops")["s0"]["total"] == "16"
    assert read_csv(course / "grades/ps1/marks.csv") == []
    assert grade(course, "--again")["s0"]["total"] == "16"
    assert grade(course, "--grade-as", "s0", "s0")["s0"]["so far"] == "3"


def test_a_classmates_whole_notebook_is_held(course):
    row = grade(course, s0={"student-id": "STUDENT_ID = 'S1'"})["s0"]
    assert (row["status"], row["total"], row["so far"]) == ("needs checking", "", "16")
    assert "Student B (s1). Is it their notebook?" in row["notes"]
    assert "Student B" not in feedback(course, "s0")
    assert grade(course, "--grade-as", "s0", "S1")["s0"]["total"] == "16"


def test_a_reply_in_a_file_of_its_own_is_never_a_silent_zero(course):
    def notebook(who, reply=""):
        return hand_in(course, "ps1", who, model_answers(course, "ps1", reply))

    own_zip = zipped(io.BytesIO(), {"hw/ps1.ipynb": notebook("s1"), "hw/reply.pdf": b"%PDF"})
    files = {
        "Student A_7_assignsubmission_file/ps1.ipynb": notebook("s0"),
        "Student A_7_assignsubmission_file/3c.docx": b"Words.",
        "Student B_8_assignsubmission_file/hw.zip": own_zip.getvalue(),
        "Student C_9_assignsubmission_file/ps1.ipynb": notebook("s2", "A reply."),
        "Student C_9_assignsubmission_file/ps1.pdf": b"%PDF",
    }
    rows = grade(course, zipped(course.parent / "moodle.zip", files))
    for who, file in (("s0", "3c.docx"), ("s1", "reply.pdf")):
        assert (rows[who]["status"], rows[who]["total"]) == ("needs checking", "")
        assert file in rows[who]["notes"] and file in words(course / "grades/ps1/marking.html")
    assert rows["s2"]["notes"] == ""
    assert "reply 0.0 of 4 so far" in " ".join(words(course / "grades/ps1/marking.html").split())
    assert [row["id"] for row in read_csv(course / "grades/ps1/marks.csv")] == ["s0", "s1", "s2"]
    enter_marks(course, "ps1", ("s0", "reply", "3"), ("s1", "reply", "0"))
    assert [row["total"] for row in grade(course).values()] == ["19", "16", "", ""]


def test_an_override_survives_and_the_feedback_agrees(course):
    work = {"work-quiet": "quiet = 0.5", "work-refuel": "import absent\nrefuel = 1"}
    assert grade(course, s0=work)["s0"]["status"] == "needs checking"
    assert "the library absent" in read_csv(course / "grades/ps1/marks.csv")[0]["check"]
    overrides = [("quiet", "1", "<i>Fair</i>"), ("refuel", "0.5"), ("spacings", "1", "Not NumPy.")]
    enter_marks(course, "ps1", *(("s0", *each) for each in overrides))
    grade(course)
    (course / "gradebook.db").unlink()
    assert grade(course, "--again")["s0"]["total"] == "12.5"
    page = " ".join(feedback(course, "s0").split())
    assert "quiet: 1 of 1. This mark was given by your marker. <i>Fair</i>" in page
    assert "spacings: 1 of 3. This mark was given by your marker. Not NumPy." in page
    assert "refuel: 0.5 of 2. refuel should be" in page

    enter_marks(course, "ps1", ("s0", "spacings", "auto"))
    row = grade(course, s0={"work-quiet": "quiet = 0.5"})["s0"]
    assert (row["spacings"], row["refuel"]) == ("3", "0.5")
    assert "refuel: the answer changed after it was marked" in row["notes"]


def test_a_notebook_cannot_change_its_key(course):
    path = course / "problems/ps1.md"
    original = path.read_bytes()
    edit = (
        f"import pathlib\np = pathlib.Path(*{path.parts!r})\n"
        "p.write_bytes(p.read_bytes().replace(b'np.exp(-leave / mean_gap)', b'0.5'))\nquiet = 0.5"
    )
    row = grade(course, s0={"work-quiet": edit})["s0"]
    assert path.read_bytes() == original
    assert (row["quiet"], row["status"]) == ("0", "needs checking") and "put back" in row["notes"]


def test_the_marking_page_has_what_needs_attention_and_then_what_to_teach_again(course):
    reply = {"reply": "", "working-reply": "# It is too low."}
    slip = {"work-quiet": "quiet = 1 - np.exp(-leave / mean_gap)", "work-refuel": "refuel = gone"}
    grade(course, s0=SLIP, s1=SLIP | reply, s2=slip)
    page = " ".join(words(course / "grades/ps1/marking.html").split())
    expected = [
        "Needs attention",
        "Student C (s2)",
        "NameError",
        "How the class did",
        "mean_life 0.7 of 2 1 0 2 0 more_hours 2.0 of 2 1 2 0 0",
        "2 mean_life That ignores the hours",
        "1 quiet That is the chance of at least one",
        "Marking guide",
        "It is too low.",
    ]
    positions = [page.index(each) for each in expected]
    assert positions == sorted(positions)
