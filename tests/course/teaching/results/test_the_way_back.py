"""From a roster and a download to the files that go back.

The two importers below follow the rules in the systems' source: Moodle's importgradeslib.php and
importziplib.php, and Canvas's gradebook_importer.rb and abstract_assignment.rb.
"""

import base64
import csv
import io
import re
import zipfile

import nbformat
import numpy as np
import pytest
from classroom import enter_marks, hand_in, model_answers, run, sheet, zipped
from markdown_it import MarkdownIt
from PIL import Image

from expstats.course.teaching.results.formulas import drawn

NAME, COMMENT = "=1+1 <b>A_B</b>", "=SUM(A1) <script>x</script> *well*"
ENGLISH = (
    "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments\n",
    'Participant {n},"{name}",{who}@x.org,Submitted,,20.00,Yes,-,"Monday, 4 January 2027",=kept\n',
)
GERMAN = (
    "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Bewertung kann geändert "
    "werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar\n",
    'Teilnehmer/in{n},"{name}",{who}@x.org,Abgegeben,,"100,00",Ja,-,"Monday, 4 January 2027",\n',
)
PEOPLE = [("ann", NAME, 41), ("bo", "Bo Ng", 42), ("cy", "Cy Orr", 43), ("di", "Di Poe", 44)]


def table(path):
    rows = list(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))
    assert not any(cell.startswith(("=", "+", "@")) for row in rows for cell in row)
    return rows


def moodle_grades(path, headings, word, decimal, maximum):
    header, *rows = table(path)
    identifier, grade, modified = map(header.index, headings)
    assert not {"Feedback comments", "Feedback als Kommentar"} & set(header)
    assert all(re.fullmatch(rf"\d+({re.escape(decimal)}\d+)?", row[grade]) for row in rows)
    grades = {int(r[identifier][len(word) :]): float(r[grade].replace(decimal, ".")) for r in rows}
    assert all(0 <= each <= maximum for each in grades.values())
    return grades, {row[modified] for row in rows}


def moodle_files(path):
    files = {}
    for name in zipfile.ZipFile(path).namelist():
        folder, file = name.split("/")
        _, number, *plugin = folder.split("_")
        assert plugin == ["assignsubmission", "file"] and not name.startswith((".", "~"))
        files[int(number)] = zipfile.ZipFile(path).read(name).decode()
        assert file == "ps1-feedback.html"
    return files


def canvas_grades(path):
    header, *rows = table(path)
    assert "Student" in header[0] and "ID" in header[1] and header[2] == "Section"
    (assignment,) = header[3:]
    assert all(row[3] for row in rows)  # an empty cell would erase a grade
    return assignment, {row[1] or row[0].strip(): float(row[3]) for row in rows}


def canvas_files(path):
    files = {}
    for name in zipfile.ZipFile(path).namelist():
        pieces = [piece for piece in name.split("_") if piece != "LATE"]
        assert not pieces[-1].startswith("link") and not name.startswith("._")
        place = pieces[1:3] if pieces[0] == "anon" else [p for p in pieces if p.isdigit()][:2]
        files[tuple(place)] = zipfile.ZipFile(path).read(name)
    return files


def work(course, who, cells=None):
    return hand_in(course, "ps1", who, model_answers(course, "ps1") | (cells or {}))


def worksheet(path, language, shift=0):
    rows = [language[1].format(who=who, name=name, n=n + shift) for who, name, n in PEOPLE]
    path.write_text(language[0] + "".join(rows), encoding="utf-8-sig")
    return path


def test_moodle(new_course, tmp_path, capsys):
    course, folder = new_course, new_course / "grades/ps1"
    english = worksheet(tmp_path / "en.csv", ENGLISH)
    files = {
        f"{re.sub('[_/]', ' ', name)}_{n}_assignsubmission_file/ps1.ipynb": work(
            course, f"{who}@x.org"
        )
        for who, name, n in PEOPLE[:3]
    }
    assert (
        run("grade", course, "ps1", zipped(tmp_path / "a.zip", files), "--class-list", english) == 0
    )
    assert run("return", course, "ps1") == 1 and not list(folder.glob("moodle-*"))
    enter_marks(course, "ps1", ("ann@x.org", "reply", "2.5", COMMENT), ("bo@x.org", "reply", "4"))
    capsys.readouterr()

    assert run("return", course, "ps1", "--sheet", english) == 0  # with no grading in between
    said = capsys.readouterr().out
    assert "Cy Orr (cy@x.org): needs marking" in said and "(di@x.org): no submission" in said
    rules = (["Identifier", "Grade", "Last modified (grade)"], "Participant ", ".", 20)
    expected = {41: 18.5, 42: 20}
    assert moodle_grades(folder / "moodle-grades.csv", *rules) == (
        expected,
        {"Monday, 4 January 2027"},
    )
    pages = moodle_files(folder / "moodle-feedback.zip")
    assert set(pages) == {41, 42} and "18.5 of 20" in pages[41] and "Bo Ng" in pages[42]
    assert "=1+1 &lt;b&gt;A_B" in pages[41] and "=SUM(A1) &lt;script&gt;" in pages[41]
    assert not re.search("<script|<b>|https?:", pages[41]) and len(pages[41]) < 50_000

    assert run("return", course, "ps1") == 0
    assert moodle_grades(folder / "moodle-grades.csv", *rules) == (expected, {"-"})
    never_graded = (ENGLISH[0], ENGLISH[1].replace('"Monday, 4 January 2027"', "-"))
    fresh = worksheet(tmp_path / "fresh.csv", never_graded)
    assert run("return", course, "ps1", "--sheet", fresh) == 0
    assert moodle_grades(folder / "moodle-grades.csv", *rules) == (expected, {"-"})
    assert run("return", course, "ps1", "--sheet", worksheet(tmp_path / "de.csv", GERMAN)) == 0
    rules = (["ID", "Bewertung", "Zuletzt geändert (Bewertung)"], "Teilnehmer/in", ",", 100)
    assert moodle_grades(folder / "moodle-grades.csv", *rules)[0] == {41: 92.5, 42: 100}
    for shift in (1, 50):
        assert run("return", course, "ps1", "--sheet", worksheet(english, ENGLISH, shift)) == 1
        assert "another assignment" in capsys.readouterr().err


def test_canvas(new_course, tmp_path, capsys):
    course, folder, export = new_course, new_course / "grades/ps1", tmp_path / "export.csv"
    export.write_text(
        "Student,ID,SIS Login ID,Section,Essay (76),Problem Set 1 (77),Current Score\n"
        "    Points Possible,,,,5.00,10.00,(read only)\n"
        f'"=""{NAME}""",101,ann,A,,,\n"Ng, Bo",102,bo,A,,,\n"Orr, Cy",103,cy,A,,,\n'
        '"Poe, Di",104,di,A,,,\n"Student, Test",105,0f3a,A,,,\n'
    )
    files = {
        "11babb_101_5001_link_2_ps1.ipynb": work(course, "ann", {"reply": "<img src=x> $a<b$"}),
        "ngbo_LATE_102_5002_ps1.zip": zipped(
            io.BytesIO(), {"a.ipynb": work(course, "bo")}
        ).getvalue(),
        "anon_Ab3xZ_5003_ps1.ipynb": work(course, "cy"),
        "poedi_104_5004_ps1.ipynb": work(course, "di", {"work-quiet": "import absent"}),
    }
    assert (
        run("grade", course, "ps1", zipped(tmp_path / "a.zip", files), "--class-list", export) == 0
    )
    assert [row["late"] for row in sheet(course).values()] == ["no", "yes", "no", "no"]
    marks = [("ann", "2.5", COMMENT), ("bo", "4", ""), ("cy", "0", ""), ("di", "4", "")]
    enter_marks(course, "ps1", *((who, "reply", *rest) for who, *rest in marks))

    assert run("return", course, "ps1") == 0
    assert "Left out Poe, Di (di): needs checking" in capsys.readouterr().out
    expected = {"Points Possible": 20, "101": 18.5, "102": 20, "103": 16}
    assert canvas_grades(folder / "canvas-grades.csv") == ("ps1", expected)
    assert run("return", course, "ps1", "--sheet", export) == 0
    expected = {"101": 9.25, "102": 10, "103": 8}
    assert canvas_grades(folder / "canvas-grades.csv") == ("Problem Set 1 (77)", expected)
    assert run("return", course, "ps1", "--sheet", export, "--grade-column", "Quiz") == 1
    assert "'Essay (76)'" in capsys.readouterr().err

    returned = canvas_files(folder / "canvas-feedback.zip")
    assert set(returned) == {("101", "5001"), ("102", "5002"), ("Ab3xZ", "5003")}
    assert zipfile.ZipFile(io.BytesIO(returned["102", "5002"])).namelist() == ["feedback.ipynb"]
    notebook = nbformat.reads(returned["101", "5001"].decode(), 4)
    nbformat.validate(notebook)
    text = "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    shown = MarkdownIt().render(text)
    assert "=SUM(A1) &lt;script&gt;x&lt;/script&gt; *well*" in shown and "&lt;b&gt;A_B" in shown
    assert "<img" not in shown and "18.5 of 20" in shown
    assert b"_report" not in returned["101", "5001"]


@pytest.mark.parametrize("pictures", [1, 40])
def test_feedback_stays_small_whatever_the_notebook_holds(new_course, tmp_path, pictures):
    def photograph(seed):
        noise = np.random.default_rng(seed).integers(0, 256, (300, 900, 3), np.uint8)
        Image.fromarray(noise).save(file := io.BytesIO(), "JPEG")
        return {"image/jpeg": base64.b64encode(file.getvalue()).decode()}

    notebook = nbformat.reads(work(new_course, "s1", {"reply": "![a](attachment:0)"}), 4)
    notebook.cells[-1].attachments = {str(i): photograph(i + 1) for i in range(min(pictures, 4))}
    notebook.cells += [nbformat.v4.new_code_cell("#" + "<" * 9000) for _ in range(pictures)]
    nbformat.write(notebook, tmp_path / "a_1_2_ps1.ipynb")
    (tmp_path / "list.csv").write_text("id,name\ns1,A\n")
    options = [tmp_path / "a_1_2_ps1.ipynb", "--class-list", tmp_path / "list.csv"]
    assert run("grade", new_course, "ps1", *options) == 0
    enter_marks(new_course, "ps1", ("s1", "reply", "1", "Hard to read."))
    assert run("return", new_course, "ps1") == 0
    page = (new_course / "feedback/s1/ps1/ps1.html").read_bytes()
    for content in (page, *canvas_files(new_course / "grades/ps1/canvas-feedback.zip").values()):
        assert len(content) < 200_000 and b"Hard to read." in content
        assert pictures > 1 or b"image/png" in content


def test_a_formula_is_drawn_or_else_shown_as_typed():
    assert drawn(r"\hat\theta \le \tfrac{T}{r}").startswith("<svg")
    assert drawn(r"\href{x}{<b>}") == r"<code>\href{x}{&lt;b&gt;}</code>"
