import os
import re
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
from minibook import MARKER, edit, files_holding, write_minibook

from expstats.course.markup.source import PACKAGE, BookError
from expstats.course.site.build import build_book
from expstats.course.site.pdf import TEX_ADVICE


def warm_build(root, library):
    run = subprocess.run(
        [shutil.which("jupyter-book", path=Path(sys.executable).parent), "build", ".", "-W"],
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(library)},
        capture_output=True,
        text=True,
    )
    return run.returncode, run.stdout + run.stderr


@pytest.mark.slow
def test_an_edit_reruns_only_the_chapters_that_it_can_change(tmp_path):
    root, library = write_minibook(tmp_path / "checkout"), tmp_path / "library"
    package = shutil.copytree(PACKAGE, library / "expstats")

    def chapters_run(*edited):
        for name in edited:
            with (package / name).open("a") as file:
                file.write("EDITED = True\n")
        status, log = warm_build(root, library)
        assert status == 0, log
        return set(re.findall(r"ran book/(\w+) in", log))

    assert chapters_run() == {"lives", "mines"}

    edit(package / "course/site/directives.py", '"Quick check"', '"Swift check"')
    tools = ("cli.py", "teaching/pipeline.py", "handouts/notebooks.py", "site/pdf.py")
    assert chapters_run("bivariate/freund.py", *(f"course/{name}" for name in tools)) == set()
    assert "Swift check" in (root / "_build/html/book/lives.html").read_text()
    assert "The longest is 1630" in (root / "_build/html/book/mines.html").read_text()

    assert chapters_run("exponential/estimation/fit.py") == {"lives"}


@pytest.mark.slow
def test_a_warm_build_cannot_go_stale(tmp_path):
    root, library = write_minibook(tmp_path / "checkout"), tmp_path / "library"
    shutil.copytree(PACKAGE, library / "expstats")
    data, site = library / "expstats/data/mine_explosions.csv", root / "_build/html"

    build = partial(warm_build, root, library)

    for stray in (".pytest_cache/README.md", "course/problems/ps1.md", "course/.old/ps1.md"):
        (root / stray).parent.mkdir(parents=True, exist_ok=True)
        (root / stray).write_text("# No page of the book\n")
    status, log = build()
    assert status == 0, log
    assert "lives.html#defined-0" in (site / "book/end.html").read_text()

    edit(root / "book/lives.md", "x = [2, 3, 5, 10]", "x = [2, 3, 5, 14]")
    status, log = build()
    assert status != 0
    assert 'book/lives.md:16: the text says "5", but es.fit_exponential(x).mean is 6' in log
    assert "ran book/mines" not in log

    # Two changes to the data that leave the mean alone: the page must still be renewed.
    edit(root / "book/lives.md", "{num}`5 <", "{num}`6 <")
    edit(data, "\n104,1630,", "\n104,1640,")
    edit(data, "\n1,378,", "\n1,368,")
    assert build()[0] == 0
    assert "The longest is 1640" in (site / "book/mines.html").read_text()

    edit(data, "\n1,368,", "\n1,477,")
    status, log = build()
    assert status != 0
    assert 'book/mines.md:16: the text says "240.945", but gaps.mean() is 241.94495' in log


@pytest.mark.slow
def test_a_build_without_solutions_leaves_no_trace_of_them(tmp_path, capsys):
    root, site = write_minibook(tmp_path / "checkout"), tmp_path / "site"
    stem = MARKER[:8]  # the search index holds stems
    build_book(site, root=root, cache=tmp_path / "outputs")
    assert capsys.readouterr().out.count("ran book/") == 2
    assert set(files_holding(stem, site)) == {"lives.html", "searchindex.js"}
    (site / "mine.txt").write_text("the lecturer's own file")

    build_book(site, root=root, solutions=False, cache=tmp_path / "outputs")
    assert re.findall(r"ran book/(\w+)", capsys.readouterr().out) == ["lives"]
    assert files_holding(stem, site) == []
    assert files_holding("That is the rate", site) == files_holding("es.SelfCheck", site) == []
    kept = {"lives.html", "lives.ipynb", "searchindex.js"}
    assert set(files_holding("Find the mean", site)) == kept
    assert (site / "index.html").exists() and (site / "mine.txt").exists()


def test_a_folder_with_other_files_is_refused(tmp_path):
    (tmp_path / "index.html").write_text("someone's home page")
    with pytest.raises(BookError, match="new or empty folder"):
        build_book(tmp_path)


def test_a_cache_inside_the_site_is_refused(tmp_path):
    with pytest.raises(BookError, match="outside the site"):
        build_book(tmp_path, cache=tmp_path / "outputs")


def test_a_pdf_without_tex_names_the_packages(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BookError, match="texlive-xetex"):
        build_book(tmp_path / "site", pdf=True)
    assert not (tmp_path / "site").exists()


@pytest.mark.slow
def test_a_pdf_is_typeset(tmp_path, missing_tool):
    if not shutil.which("latexmk"):
        missing_tool(f"The test of the PDF needs TeX. {TEX_ADVICE}")
    root = write_minibook(tmp_path / "checkout")
    with (root / "book/mines.md").open("a", encoding="utf-8") as file:
        file.write('\n```{code-cell} ipython3\n:tags: [hide-cell]\n\nprint("un" + "folded")\n```\n')
        file.write(f"\n| Words | Name |\n|--|--|\n| {'many words ' * 30} | `a_long_name_tail` |\n")
    build_book(tmp_path / "site", root=root, pdf=True)
    if not shutil.which("pdftotext"):
        missing_tool("Reading the PDF needs pdftotext, from poppler-utils.")
    text = subprocess.check_output(["pdftotext", tmp_path / "site/expstats.pdf", "-"])
    assert b"unfolded" in text and b'"folded"' not in text
    boxes = subprocess.check_output(["pdftotext", "-bbox", tmp_path / "site/expstats.pdf", "-"])
    (edge,) = re.findall(rb'xMax="([\d.]+)"[^>]*>\w*tail<', boxes)
    assert float(edge) < 595 - 72  # A4 in points, less a margin of an inch
    assert (tmp_path / "site/expstats.pdf").read_bytes().startswith(b"%PDF")
