"""A reader answers predictions and checks in Chromium, and an author's mistakes stop the build."""

import io

import numpy as np
import pytest
from asking_book import build, write_book
from PIL import Image
from playwright.sync_api import expect
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from expstats.course.site.directives import QuestionFault

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("asking")]
COVERED = "The marmalade mean is"


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    return write_book(tmp_path_factory.mktemp("asking"))


@pytest.fixture(scope="module")
def address(root):
    return (build(root, "html") / "book/waits.html").as_uri()


@pytest.fixture
def chapter(page, address):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(address)
    yield page
    assert errors == []


def shows(page, words):
    return words in page.locator("article").inner_text()


def spoken(page):
    """All that Chromium offers to a screen reader."""
    tree = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    return " ".join(n["name"]["value"] for n in tree if not n["ignored"] and "name" in n)


def test_a_prediction_is_answered_by_keyboard(chapter):
    box = chapter.locator("#predict-doubling")
    assert shows(chapter, "is never covered")
    assert not shows(chapter, COVERED)
    assert "C It falls by sqrt 2" in " ".join(spoken(chapter).split())
    assert [w for w in (COVERED, "Five waits", "come sooner") if w in spoken(chapter)] == []

    box.get_by_role("button", name="It halves").focus()
    chapter.keyboard.press("Shift+Tab")
    chapter.keyboard.press("Enter")
    expect(box.get_by_role("button", pressed=True)).to_contain_text("It doubles")
    assert box.get_by_role("status").inner_text().startswith("Not A. Events come sooner")
    assert COVERED in spoken(chapter)
    assert not shows(chapter, "quince")

    chapter.keyboard.press("Tab")
    chapter.keyboard.press("Space")
    assert box.get_by_role("status").inner_text().strip() == "B is right."

    chapter.get_by_role("button", name="Skip and show me").press("Enter")
    assert "quince" in chapter.locator(":focus").inner_text()
    assert not shows(chapter, "The tail pulls")


def test_an_answer_is_covered_from_the_moment_it_is_parsed(page, address):
    page.add_init_script(
        """window.seen = [];
        new MutationObserver(() => {
          const answer = document.querySelector(".predict-outcome p");
          if (answer) seen.push(answer.checkVisibility({visibilityProperty: true}));
        }).observe(document, {childList: true, subtree: true});"""
    )
    page.goto(address, wait_until="load")
    assert set(page.evaluate("seen")) == {False}


def test_links_searches_print_and_open_all_uncover(chapter, address):
    chapter.emulate_media(media="print")
    for words in (COVERED, "It halves", "come sooner", "has no memory"):
        assert shows(chapter, words)
    assert not shows(chapter, "Skip and show me")
    chapter.emulate_media(media="screen")
    assert not shows(chapter, COVERED)

    chapter.locator("p", has_text="This sentence cites").get_by_role("link").click()
    expect(chapter.locator("#equation-eq-mean")).to_be_in_viewport()
    assert not shows(chapter, "quince")
    chapter.evaluate("document.dispatchEvent(new Event('expstats:open-all'))")
    assert shows(chapter, "quince")

    chapter.goto(address.replace("book/waits.html", "search.html?q=quince"))
    chapter.locator("ul.search a").click()
    expect(chapter.get_by_text("median is smaller")).to_be_visible()
    assert not shows(chapter, COVERED)
    chapter.goto(f"{address}?highlight=Marmalade")
    assert (shows(chapter, COVERED), shows(chapter, "quince")) == (True, False)
    chapter.goto(f"{address}#equation-eq-mean")
    assert shows(chapter, COVERED)


def test_without_scripts_everything_is_shown(page, address):
    plain = page.context.browser.new_page(java_script_enabled=False)
    plain.goto(address)
    for words in (COVERED, "quince", "It halves", "a factor of two", "has no memory"):
        assert shows(plain, words)
    assert not shows(plain, "Another sample")


def test_the_pdf_shows_everything(root):
    source = (build(root, "latex") / "expstats.tex").read_text(encoding="utf-8")
    for words in (COVERED, "It halves", "B is right.", "has no memory", "Difficulty: medium"):
        assert words in source


def test_a_quick_check_opens_its_answer_on_the_right_choice(chapter):
    box = chapter.locator("#check-used")
    box.get_by_role("button", name="Worse").click()
    assert shows(chapter, "That needs wear.")
    assert not shows(chapter, "has no memory")
    box.get_by_role("button", name="The same").click()
    assert not shows(chapter, "That needs wear.")
    assert shows(chapter, "has no memory")


def test_sliders_words_and_samples_choose_the_picture(chapter):
    chapter.get_by_role("button", name="It halves").click()
    image = chapter.locator(".explore img")
    expect(image).to_have_attribute("alt", "Five waits. Rate 2, usual, seed 7")
    expect(chapter.get_by_role("slider")).to_be_enabled()
    chapter.get_by_role("slider", name="Events a year").press("ArrowLeft")
    chapter.get_by_role("radio", name="usual").press("ArrowRight")
    pictures = set()
    for seed in (8, 9, 7):
        chapter.get_by_role("button", name="Another sample").press("Enter")
        expect(image).to_have_attribute("alt", f"Five waits. Rate 1, exact, seed {seed}")
        pictures.add(image.screenshot())
    assert len(pictures) == 3
    expect(chapter.locator(".explore-spoken")).to_have_text("Rate 1, exact, seed 7")


@pytest.mark.parametrize("canvas_is_readable", [True, False])
def test_a_frame_put_back_together_looks_like_the_whole_picture(chapter, canvas_is_readable):
    if not canvas_is_readable:
        chapter.evaluate(
            "() => { CanvasRenderingContext2D.prototype.getImageData = () => new ImageData(4, 4); }"
        )
    chapter.get_by_role("button", name="It halves").click()
    looks = []
    for key in ("Shift", "ArrowLeft", "ArrowRight"):  # stay, leave and come back
        chapter.get_by_role("slider").press(key)
        shot = Image.open(io.BytesIO(chapter.locator(".explore img").screenshot()))
        looks.append(np.asarray(shot.convert("L"), dtype=int))
    whole, other, restored = looks
    assert np.abs(whole - restored).max() < 64 < np.abs(whole - other).max()


def answer(page, typed):
    page.get_by_label("The mean life, in years").fill(typed)
    page.keyboard.press("Enter")
    return page.locator(".self-check output").inner_text()


def test_a_verdict_is_marked_remembered_and_cleared(chapter):
    output = chapter.locator(".self-check output")
    look = "e => [getComputedStyle(e).color, getComputedStyle(e, '::before').content]"
    assert answer(chapter, "20%") == "Not yet. That is the rate. Read as 0.2."
    wrong = output.locator(".verdict").evaluate(look)
    assert "not understood" in answer(chapter, "alert(5)")
    assert answer(chapter, "1/0.2") == "Right. Read as 5."
    assert not set(wrong) & set(output.locator(".verdict").evaluate(look))

    chapter.reload()
    expect(output).to_contain_text("Right.")
    chapter.get_by_label("The mean life, in years").press("1")
    expect(output).to_be_empty()
    chapter.reload()
    expect(output).to_be_empty()

    chapter.add_init_script(
        """const read = Storage.prototype.getItem;
        Storage.prototype.getItem = function (key) {
          if (key.includes("self-check")) throw new Error("refused");
          return read.call(this, key);
        };"""
    )
    chapter.reload()
    chapter.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    assert answer(chapter, "5") == "Right."


def test_an_exercise_shows_its_difficulty_and_its_solution_opens_by_its_title(chapter):
    expect(chapter.locator("#ex-mean .difficulty")).to_have_text("Difficulty: medium")
    chapter.get_by_text("Solution to").click(position={"x": 70, "y": 12})
    expect(chapter.locator(".solution")).not_to_contain_class("toggle-hidden")
    assert chapter.locator(".solution .admonition-title a").count() == 0
    assert "Solution to Exercise 1.1" in chapter.locator(".solution").inner_text()


def predict(choices="- [x] Yes\n- [ ] No\n  It is so.", end="\n"):
    return f"```{{predict}}\nIs it so?\n\n{choices}\n```\n{end}"


END = "```{predict-end}\n```\n\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (predict() + "Yes.", "'Is it so.' has no predict-end"),
        (predict() + predict() + "Yes.\n\n" + END + END, "before the next prediction"),
        (predict() + "## Heading\n\n" + END, "before the next heading"),
        (predict() + "````{note}\n" + END + "````", "in the same box"),
        (predict() + END, "covers nothing"),
        (END, "has no prediction"),
        (predict(""), "two to four choices"),
        (predict("- [x] Yes\n- [x] No"), "one marked"),
        (predict("- [x] Yes\n- [ ] No"), "needs an indented reply"),
        (predict("- [x] Yes\n- [ ] No\nand more"), "indent its reply"),
        (predict("- [x] Yes\n- [ ] No\n  So.\n  - [] Maybe"), "exactly"),
        (predict("- [X] Yes\n- [ ] No\n  So."), "exactly"),
    ],
)
def test_a_faulty_prediction_stops_the_build(tmp_path, text, message):
    (tmp_path / "conf.py").write_text(
        "from expstats.course.site.asking import set_up_asking as setup\n"
        "extensions = ['myst_parser']"
    )
    (tmp_path / "index.md").write_text(f"# Title\n\n{text}\n")
    out = tmp_path / "out"
    with docutils_namespace(), pytest.raises(QuestionFault, match=f"index.md: .*{message}"):
        Sphinx(tmp_path, tmp_path, out, out, "dummy", status=None, warning=io.StringIO()).build()
