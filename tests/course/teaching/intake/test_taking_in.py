"""Whose file it is, which of their files counts, and a second class list. Nothing is run."""

import io
import json
import re

import pytest
from classroom import hand_in, model_answers, run, zipped

from expstats.course.teaching.course import Course
from expstats.course.teaching.files import CourseError
from expstats.course.teaching.intake.class_list import read_class_list
from expstats.course.teaching.intake.students import Student
from expstats.course.teaching.intake.submissions import give, receipt, take_in
from expstats.course.teaching.intake.waiting import waiting_files

FIRST = "First name,Last name,ID number\nAnn,Lee,s1\nBo,Ng,1\nSam,Roe,s3\nSam,Roe,s4\n"
CANVAS = 'Student,ID,SIS Login ID,Section\n"One, Ann",101,ann,A\n"Two, Bo",102,bo,A\n'


def listed(tmp_path, text, **options):
    (tmp_path / "list.csv").write_text(text, encoding="utf-8")
    return read_class_list(tmp_path / "list.csv", **options)[0]


@pytest.fixture
def course(new_course, tmp_path):
    course = Course.open(new_course)
    course.enrol(listed(tmp_path, FIRST))
    course.save()
    return course


def work(course, typed, words="A reply."):
    return hand_in(course.root, "ps1", typed, model_answers(course.root, "ps1", words))


def take(course, files):
    strays = take_in(course, "ps1", zipped(course.root.parent / "all.zip", files))
    received = {student.id: receipt(course, "ps1", student) for student in course.students}
    return {who: each["file"] for who, each in received.items() if each.get("file")}, strays


def test_the_answered_notebook_counts_and_a_blank_one_never_replaces_it(course):
    blank, folder = hand_in(course.root, "ps1", ""), "Ann Lee_7_assignsubmission_file/"
    files = {f"{folder}ps1-Copy1.ipynb": work(course, "s1"), f"{folder}ps1.ipynb": blank}
    assert take(course, files) == ({"s1": f"{folder}ps1-Copy1.ipynb"}, [])
    assert take(course, {"s1.ipynb": blank})[0] == {"s1": f"{folder}ps1-Copy1.ipynb"}


def test_a_document_is_remembered_when_a_later_notebook_comes_without_it(course):
    take(course, {"s1/ps1.ipynb": work(course, "s1"), "s1/reply.docx": b"Words."})
    assert take(course, {"s1.ipynb": work(course, "s1", "")})[0] == {"s1": "s1.ipynb"}
    assert receipt(course, "ps1", course.students[0])["unread"] == ["s1/reply.docx"]


def without_metadata(content):
    record = json.loads(content)
    for cell in record["cells"]:
        del cell["metadata"], cell["id"]
    del record["metadata"]
    return json.dumps(record).encode()


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("ps1.ipynb", lambda content: b"\xef\xbb\xbf" + content),
        ("ps1.ipynb", lambda content: content.decode().encode("utf-16")),
        ("ps1.ipynb", without_metadata),
        ("ps1.zip", lambda content: zipped(io.BytesIO(), {"a/ps1.ipynb": content}).getvalue()),
    ],
)
def test_a_file_saved_in_an_odd_way_is_graded(course, name, spoil):
    take(course, {f"leeann_9_901_{name}": spoil(work(course, "s1"))})
    assert run("grade", course.root, "ps1") == 0
    assert "s1,Ann Lee,needs marking,,16," in (course.root / "grades/ps1/grades.csv").read_text()


@pytest.mark.parametrize(
    "name",
    [
        "anon_Ab3xZ_5004_ps1.ipynb",
        "s1.ipynb.json",
        "Ann Lee ps1.ipynb",
        "ps1 (1).ipynb",
        "Problem set 1.ipynb",
        "Participant_8_assignsubmission_file/ps1.ipynb",
        "Annie Lee-Park_8_assignsubmission_file/ps1.ipynb",
    ],
)
def test_an_unusual_name_is_matched_with_a_note(course, name):
    for _ in range(2):
        assert take(course, {name: work(course, "s1"), "s3.ipynb": b""}) == ({"s1": name}, [])
        (note,) = receipt(course, "ps1", course.students[0])["history"]
        assert "was matched by" in note


@pytest.mark.parametrize("name", ["ps1 (1).ipynb", "ps1-Copy1.ipynb", "ps1-1.ipynb", "set 1.ipynb"])
def test_the_number_of_a_copy_is_no_id(course, name):
    filed, (stray,) = take(course, {name: work(course, "")})
    assert filed == {} and "--give" in stray


def test_a_typed_id_never_displaces_its_owners_work(course):
    take(course, {"s1.ipynb": work(course, "s1")})
    files = {"x.ipynb": work(course, "s1", "X"), "y.ipynb": work(course, "s3", "Y")}
    filed, strays = take(course, files | {"z.ipynb": work(course, "s3", "Z")})
    assert filed == {"s1": "s1.ipynb"} and len(strays) == 3


@pytest.mark.parametrize(
    "students",
    [None, [Student("101", "One, Ann", ["ann"]), Student("102", "Two, Bo", ["bo"])]],
    ids=["new course", "as release 1.0.0 stored it"],
)
@pytest.mark.parametrize("first", ["oneann_101_5001_ps1.ipynb", "twobo_102_5002_ps1.ipynb"])
def test_a_namesake_with_another_canvas_number_is_unmatched(course, tmp_path, students, first):
    course.students = students or listed(tmp_path, CANVAS)
    before = take(course, {first: work(course, "")})[0]
    filed, (stray,) = take(course, {"oneann_555_5009_ps1.ipynb": work(course, "ann", "Other")})
    assert filed == before and len(filed) == 1 and "not 555" in stray


def test_namesakes_wait_until_the_lecturer_says_whose_file_it_is(course, capsys):
    name = "Sam Roe_31_assignsubmission_file/ps1.ipynb"
    take(course, {name: work(course, "")})
    assert run("grade", course.root, "ps1") == 0
    said = capsys.readouterr().out
    assert "file waiting: 2" in said
    label = re.search(r"--give (\w+) ID", said)[1]
    with pytest.raises(CourseError, match=label):
        give(course, "ps1", "nothing", course.students[3])
    assert run("grade", course.root, "ps1", "--give", label, "S4") == 0
    assert take(course, {name: work(course, "")}) == ({"s4": name}, [])
    assert waiting_files(course, "ps1") == []
    other = "Sam Roe_32_assignsubmission_file/ps1.ipynb"
    assert take(course, {other: work(course, "s3")})[0] == {"s3": other, "s4": name}


def test_a_second_list_keeps_everyones_id(course, tmp_path):
    course.students = course.students[:2]
    second = "Identifier,Full name,Email address\nParticipant 7,Bo Ng,b@x.org\n"
    course.enrol(listed(tmp_path, second + "Participant 8,Ann Lee,a@x.org\n"))
    assert course.students == [
        Student("1", "Bo Ng", ["b@x.org"]),
        Student("s1", "Ann Lee", ["a@x.org"]),
    ]
    course.enrol(listed(tmp_path, "name,email\nAnn Park,A@x.org\nBo Ng,b@x.org\nCy Orr,c@x.org\n"))
    assert [student.id for student in course.students] == ["s1", "1", "c@x.org"]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (
            "name,email\nAnn Lee,a@x\nBo Ng,b@x\nSam Roe,c@x\nSam Roe,d@x\n",
            "may be Sam Roe .s3. or",
        ),
        ("name,email\nAnn Park,a@x\nBo Ng,b@x\n", "Ann Park .a@x. matches nobody"),
        ("email\na@x\nb@x\n", "matches nobody"),
    ],
)
def test_a_second_list_that_could_change_an_id_is_refused(course, tmp_path, second, message):
    with pytest.raises(CourseError, match=message):
        course.enrol(listed(tmp_path, second))


def test_the_column_of_ids_can_be_chosen_again_before_work_comes_in(course, tmp_path, capsys):
    listed(tmp_path, "name,id,login\nAnn Lee,s1,ann\n")
    options = ["ps1", "--class-list", tmp_path / "list.csv", "--id-column", "login"]
    assert run("grade", course.root, *options) == 0
    assert Course.open(course.root).students[0].id == "s1"
    assert run("assign", course.root, *options) == 0
    assert Course.open(course.root).students[0].id == "ann"
    assert "now has the id ann, and so other numbers" in capsys.readouterr().out


def test_moodles_number_belongs_to_one_assignment(course, tmp_path):
    listed(
        tmp_path,
        "Identifier,Full name,ID number\nParticipant 31,Sam Roe,s3\nParticipant 32,Sam Roe,s4",
    )
    assert run("grade", course.root, "ps1", "--class-list", tmp_path / "list.csv") == 0
    course = Course.open(course.root)
    assert [student.other_ids for student in course.students] == [[], []]
    assert course.settings("ps2").participants == {}
    name = "Sam Roe_32_assignsubmission_file/ps1.ipynb"
    assert take(course, {name: work(course, "")})[0] == {"s4": name}


def test_canvas_lists_give_the_login(tmp_path):
    assert [student.id for student in listed(tmp_path, CANVAS)] == ["ann", "bo"]
    split = "LastName,FirstName,ID,SIS Login ID,Section,ps1 (77)\n,,,,,Manual Posting\n"
    split += "    Points Possible,,,,,20\nOne,Ann,101,ann,A,\nStudent,Test,9,0f3a,A,\n"
    assert listed(tmp_path, split) == [Student("ann", "Ann One", ["101", "Canvas 101"])]


def test_a_worksheet_in_another_language(course, tmp_path):
    german = "ID,Vollständiger Name\nTeilnehmer/in41,Ann Lee\n"
    with pytest.raises(CourseError, match="--id-column"):
        listed(tmp_path, german)  # it cannot start a course, but can join one
    course.enrol(listed(tmp_path, german, need_ids=False))
    assert course.students == [Student("s1", "Ann Lee")]
    with_address = "ID,Vollständiger Name,E-Mail-Adresse\nTeilnehmer/in41,Ann Lee,a@x.org\n"
    assert listed(tmp_path, with_address) == [Student("a@x.org", "Ann Lee", ["Participant 41"])]
    assert (
        listed(tmp_path, "id,Koko nimi\n5,Ann Lee\n", name_column="koko nimi")[0].name == "Ann Lee"
    )


def test_a_list_without_names_says_which_option_gives_them(new_course, tmp_path, capsys):
    listed(tmp_path, "id,Koko nimi\n5,Ann Lee\n")
    assert run("assign", new_course, "ps1", "--class-list", tmp_path / "list.csv") == 0
    assert "--name-column" in capsys.readouterr().out
