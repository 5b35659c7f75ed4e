"""A student loses marks only for being wrong. Whatever else may cost one goes to the marker."""

import random
import re
from copy import deepcopy
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import pytest
from classroom import SHIPPED, execute
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions, ComputeChecksums

from expstats.course.teaching.answers import read_answer
from expstats.course.teaching.marking.judging import judge, last_look, verdicts_in
from expstats.course.teaching.marking.near_misses import near_miss
from expstats.course.teaching.marking.recognising import belongs_to
from expstats.course.teaching.marking.restoring import restore
from expstats.course.teaching.marking.student_code import NOT_RUN, without_installs
from expstats.course.teaching.marking.student_text import working_for
from expstats.course.teaching.sets.key import answer_key
from expstats.course.teaching.sets.notebook import (
    CODE_STUB,
    TEXT_STUB,
    name_of,
    source_notebook,
    with_id,
)
from expstats.course.teaching.sets.problems import read_problem_set

REPLY = "The average leaves out every aid that is still working today, so it is much too low."
QUIET = "quiet = math.exp(-leave / mean_gap)"
REFUEL = "refuel = stats.poisson.sf(3, leave / mean_gap)"
UNSORTED = "def spacings(t, n):\n    return (n - np.arange(len(t))) * np.diff(t, prepend=0)"


@cache
def versions(name):
    """A set, its source notebook, and the notebook that nbgrader releases from that."""
    problems = read_problem_set(SHIPPED / f"{name}.md")
    source = source_notebook(problems, "c")
    released = deepcopy(source)
    source.metadata.kernelspec.language = released.metadata.kernelspec.language = "python"
    stubs = ClearSolutions(code_stub={"python": CODE_STUB}, text_stub=TEXT_STUB)
    for step in (stubs, ClearHiddenTests(), ComputeChecksums()):
        released, _ = step.preprocess(released, {})
    return problems, source, released


class Work:
    """A student's notebook with every answer right, to be made untidy."""

    def __init__(self, name="ps1"):
        self.problems, self.source, self.released = versions(name)
        self.notebook = with_id(self.released, "ab1")
        self.cells = self.notebook.cells
        for answer in self.problems.answers:
            self[f"work-{answer.name}"].source = answer.model
        self.written = self.problems.written[0].name
        self[self.written].source = REPLY

    def __getitem__(self, name):
        return self.cells[self.at(name)]

    def at(self, name):
        return [name_of(cell) for cell in self.cells].index(name)

    def blank(self, name):
        self[name].source = next(c for c in self.released.cells if name_of(c) == name).source

    def delete(self, name):
        return self.cells.pop(self.at(name))

    def add(self, source, *, above=None, below=None, make=new_code_cell):
        self.cells.insert(self.at(above) if above else self.at(below) + 1, make(source))

    def lose_names(self):
        self.notebook.metadata = {}
        for i, cell in enumerate(self.cells):
            cell.metadata, cell.id = {}, f"x{i}"

    def graded(self):
        notebook, notes = restore(self.notebook, self.released, "ab1")
        notebook.metadata.expstats.notes = notes
        tests = {name_of(cell): cell.source for cell in self.source.cells}
        for cell in notebook.cells:  # nbgrader puts the hidden tests back
            if name_of(cell) in [answer.name for answer in self.problems.answers]:
                cell.source = tests[name_of(cell)]
        notebook.cells.append(last_look(self.problems))
        judge(execute(notebook), self.problems, "c", "ab1", carry_forward=True)
        return SimpleNamespace(
            lost={name for name, verdict in verdicts_in(notebook).items() if not verdict.earns},
            doubts=notebook.metadata.expstats.doubts,
            notes="; ".join(notes),
            reply=next(c.source for c in notebook.cells if name_of(c) == self.written),
            cells=notebook.cells,
        )


@pytest.fixture
def work():
    return Work()


def assert_full_marks(work):
    result = work.graded()
    assert (result.lost, result.doubts) == (set(), {}) and REPLY in result.reply
    return result


@pytest.mark.parametrize("make", [new_markdown_cell, new_code_cell])
@pytest.mark.parametrize("fate", ["blank", "delete"])
@pytest.mark.parametrize("place", ["working-reply", "reply", "student-id", "work-quiet"])
def test_a_reply_in_a_new_cell_reaches_the_marker(work, place, fate, make):
    work.add("# " * (make is new_code_cell) + REPLY, above=place, make=make)
    getattr(work, fate)("reply")
    assert_full_marks(work)


@pytest.mark.parametrize("form", ["# {}", '"""{}"""', "print('{}')"])
def test_a_reply_in_the_working_cell_reaches_the_marker(work, form):
    work["working-reply"].source += "\n" + form.format(REPLY)
    work["reply"].source = "See above."
    assert REPLY in working_for(work.graded().cells, "reply")
    work.blank("reply")
    assert_full_marks(work)


def test_a_reply_typed_under_the_question_itself_reaches_the_marker(work):
    work.blank("reply")
    work.cells[work.at("working-reply") - 1].source += f"\n\n{REPLY}"
    assert assert_full_marks(work).reply == REPLY


def test_a_reply_that_was_left_blank_is_no_answer_even_without_metadata(work):
    work.blank("reply")
    assert work.graded().reply == TEXT_STUB
    work.lose_names()
    assert work.graded().reply == TEXT_STUB


@pytest.mark.parametrize("fate", ["blank", "delete", "empty"])
@pytest.mark.parametrize("name", ["refuel", "spacings"])
def test_a_stub_never_overwrites_an_answer(work, name, fate):
    work.add(work[f"work-{name}"].source, above=f"work-{name}")
    work[f"work-{name}"].source = ""
    if fate != "empty":
        getattr(work, fate)(f"work-{name}")
    assert_full_marks(work)


def test_an_answer_above_the_stub_in_its_cell_or_below_its_check_counts(work):
    work["work-refuel"].source = f"{REFUEL}\nrefuel = ...  # left in"
    work.add(work["work-median_gap"].source, below="reply")
    work.blank("work-median_gap")
    assert_full_marks(work)


@pytest.mark.parametrize("lose_names", [False, True])
@pytest.mark.parametrize("place", ["student-id", "given-numbers", "given-1", "given-2"])
def test_an_import_added_to_one_of_our_cells_is_kept(work, place, lose_names):
    work[place].source = f"import math\n{work[place].source}"
    work["work-quiet"].source = QUIET
    if lose_names:
        work.lose_names()
    assert_full_marks(work)


def test_an_import_joined_to_a_given_one_is_kept(work):
    work["given-1"].source = work["given-1"].source.replace("as np", "as np, math")
    work["work-quiet"].source = QUIET
    assert_full_marks(work)


@pytest.mark.parametrize("edit", ["{}\nprint(quiet)", "# {}", "print('Right.'", ""])
def test_an_edited_check_is_restored_and_the_answer_judged(work, edit):
    work["quiet"].source = edit.format(work["quiet"].source)
    assert_full_marks(work)
    work["work-quiet"].source = "quiet = 0.5"
    assert work.graded().lost == {"quiet"}


def test_an_answer_typed_into_its_check_counts(work):
    work.blank("work-refuel")
    work["refuel"].source = f"{REFUEL}\n{work['refuel'].source}"
    assert_full_marks(work)


@pytest.mark.parametrize(
    "source",
    [
        "import no_such_library\n" + REFUEL,
        "from no_such_library.stats import poisson\nrefuel = poisson(3)",
        "def f():\n    import no_such_library\nrefuel = f()",
    ],
)
def test_a_missing_library_is_named(work, source):
    work["work-refuel"].source = source
    result = work.graded()
    assert result.lost == {"refuel"}
    assert "no_such_library" in result.doubts["refuel"] and "no_such_library" in result.notes + str(
        result.doubts
    )


@pytest.mark.parametrize(
    "line",
    [
        "%pip install seaborn",
        "!pip3 install -U numpy",
        "pip install seaborn",
        "!{sys.executable} -m pip install \\\n    seaborn",
        "%conda install -y seaborn",
        "!pip uninstall -y scipy",
        "if True:\n    !uv pip install seaborn",
        "os.system('pip install seaborn')",
        "subprocess.check_call(\n    [sys.executable, '-m', 'pip', 'install', 'seaborn']\n)",
    ],
)
def test_installing_is_not_run_and_is_noted(work, line):
    # Only the text is looked at first, so that a fault here could install nothing.
    kept = [each.partition(NOT_RUN)[0].strip() for each in without_installs(line).splitlines()]
    assert set(kept) <= {"pass", "if True:"}
    work["work-refuel"].source = f"{line}\n{REFUEL}"
    assert "not run, since it installs" in assert_full_marks(work).notes


def test_words_about_installing_are_left_alone():
    source = "print('pip install is slow')\nx = 7 % 2  # pip install\nuv = 3\nuv - add"
    assert without_installs(source) == source


@pytest.mark.parametrize("name", ["ps1", "ps2", "ps3", "ps4", "ps5", "ps6"])
def test_a_notebook_that_lost_its_metadata_is_graded_as_its_own_set_only(name):
    work = Work(name)
    work.lose_names()
    assert assert_full_marks(work).notes == ""
    assert belongs_to(work.notebook, work.released)
    assert not belongs_to(work.notebook, versions("ps3" if name == "ps1" else "ps1")[2])


def test_a_wrong_id_is_flagged_with_the_way_to_allow_it(work):
    work["student-id"].source = 'STUDENT_ID = "ab 2"'
    for name, solution in answer_key(work.problems, "c", "ab 2").items():
        if name != "spacings":
            work[f"work-{name}"].source = f"{name} = {solution.expected[0][0]:.5g}"
    result = work.graded()
    assert len(result.lost) == 7 and set(result.doubts) == result.lost
    assert "7 answers are right" in result.doubts["quiet"]
    assert "--grade-as ab1 'ab 2'" in result.doubts["quiet"]


def test_a_second_id_cell_cannot_change_the_data(work):
    work.add("STUDENT_ID = 'other'", below="student-id")
    assert "gave the id 'other'" in assert_full_marks(work).notes


@pytest.mark.parametrize("where", ["given-2", "work-quiet"])
def test_changing_the_data_earns_nothing(work, where):
    work["work-quiet"].source = "quiet = np.exp(-1)"
    work[where].source = "leave = mean_gap = 1\n" + "quiet = np.exp(-1)" * (where != "given-2")
    assert "quiet" in work.graded().lost


def test_code_that_reaches_for_the_key_holds_every_mark(work):
    work.add("from expstats.course.teaching.sets import key", above="work-quiet")
    assert len(work.graded().doubts) == 8


@pytest.mark.parametrize(
    ("source", "doubt"),
    [
        ("np.exp(-leave / mean_gap)", "quiet has no value"),
        ("Quiet = np.exp(-leave / mean_gap)", "quiet has no value"),
        ("quiet = f'{np.exp(-leave / mean_gap):.4f}'", "its type is str"),
        ("quiet = np.exp(-leave / mean_gap) * gone", "NameError"),
        ("quiet = float(open('mine.txt').read())", "FileNotFoundError"),
        ("quiet = float(f'{np.exp(-leave / mean_gap):.2g}')", "fewer digits"),
    ],
)
def test_an_answer_that_may_be_right_goes_to_the_marker(work, source, doubt):
    work["work-quiet"].source = source
    result = work.graded()
    assert result.lost == set(result.doubts) == {"quiet"} and doubt in result.doubts["quiet"]


def test_an_answer_that_was_right_on_the_students_screen_goes_to_the_marker(work):
    right = answer_key(work.problems, "c", "ab1")["quiet"].expected[0][0]
    work["work-quiet"].source = "quiet = 0.5"
    said = f"quiet = {right:.6g}. It has the right form; grading will check its value.\n"
    work["quiet"].outputs = [new_output("stream", text=said)]
    result = work.graded()
    assert result.lost == {"quiet"} and "when the student last ran it" in result.doubts["quiet"]


def test_plain_wrong_and_blank_answers_trouble_nobody(work):
    work["work-quiet"].source = "quiet = 0.987"
    work["work-refuel"].source = "refuel = stats.poisson.sf(4, leave / mean_gap)"
    work.add("print(scratch)", above="work-no_repair")
    for name in ("median_gap", "spacings"):
        work.blank(f"work-{name}")
    result = work.graded()
    assert (result.lost, result.doubts) == ({"quiet", "refuel", "median_gap", "spacings"}, {})


@pytest.mark.parametrize(
    ("problem_set", "name", "then", "doubt"),
    [
        ("ps1", "median_gap", "median_gap = 2,812", "2 numbers in place of 1"),
        ("ps1", "refuel", "refuel *= 100", "as a percentage"),
        ("ps1", "refuel", "refuel *= 1.006", "within 1%"),
        ("ps6", "process", "process = process[::-1]", "in another order"),
    ],
)
def test_a_near_miss_goes_to_the_marker(problem_set, name, then, doubt):
    work = Work(problem_set)
    work[f"work-{name}"].source += f"\n{then}"
    result = work.graded()
    assert result.lost == set(result.doubts) == {name} and doubt in result.doubts[name]


def test_a_small_chance_rounded_to_two_places_goes_to_the_marker(work):
    solution = replace(answer_key(work.problems, "c", "ab1")["quiet"], expected=[[0.06499]])
    assert "fewer digits" in near_miss(solution, [[0.06]])
    assert near_miss(solution, [[0.07]]) == ""
    assert near_miss(replace(solution, expected=[[0.004]]), [[0.0]]) == ""


def test_a_function_that_passes_only_its_example_is_not_called_rounded(work):
    work["work-spacings"].source = UNSORTED
    result = work.graded()
    assert (result.lost, result.doubts) == ({"spacings"}, {})


@pytest.mark.parametrize("first_weight", ["len(t)", "n + 1"], ids=["usual slip", "unusual"])
def test_an_error_carried_by_another_route_than_the_models_goes_to_the_marker(work, first_weight):
    body = f"({first_weight} - np.arange(len(t))) * np.diff(np.sort(t), prepend=0)"
    work["work-spacings"].source = f"def spacings(t, n):\n    return {body}"
    work["work-mean_life"].source = "D = spacings(failures, n)\nmean_life = D.sum() / r"
    result = work.graded()
    assert result.lost == {"spacings", "mean_life"}
    assert result.doubts == {"mean_life": "it may follow rightly from their own spacings"}


def test_data_overwritten_by_a_trial_go_to_the_marker_but_working_does_not(work):
    work.add("times, n = np.array([2.0, 5.0]), 30\nspacings(times, n)", below="spacings")
    result = work.graded()
    assert result.lost == set(result.doubts) == {"mean_life", "more_hours"}
    assert "it uses n, but another cell" in result.doubts["mean_life"]

    work.cells[work.at("spacings") + 1].source = "failures = np.sort(failures)\n[n for n in (1, 2)]"
    work["work-mean_life"].source = "mean_life = failures[-1] * n"
    work["work-more_hours"].source = "more_hours = 2 * mean_life"
    result = work.graded()
    assert (result.lost, result.doubts) == ({"mean_life", "more_hours"}, {})


@pytest.mark.parametrize("how", ["computed", "typed"])
def test_a_right_value_under_another_question_goes_to_the_marker(work, how):
    right = answer_key(work.problems, "c", "ab1")["refuel"].expected[0][0]
    work.blank("work-refuel")
    work.blank("work-median_gap")
    if how == "typed":
        work["reply"].source += f"\n\n1(b): {right:.3g}"
    else:
        work["work-quiet"].source += (
            "\nfrom IPython.display import display"
            "\ndisplay({'text/plain': str(stats.poisson.sf(3, leave / mean_gap))}, raw=True)"
        )
    result = work.graded()
    assert result.lost == {"refuel", "median_gap"} and set(result.doubts) == {"refuel"}


@pytest.mark.parametrize(
    "form",
    [
        "![image.png](attachment:image.png)",
        "![image.png](data:image/png;base64,{})",
        '<img width="300" src="data:image/png;base64,{}">',
    ],
)
def test_every_page_of_a_photographed_reply_is_kept(work, form):
    work.blank("reply")
    for page in ("AAAA", "BBBB"):
        pasted = {"image.png": {"image/png": page}} if "attachment" in form else {}
        work.cells.append(new_markdown_cell(form.format(page), attachments=pasted))
    reply = next(cell for cell in work.graded().cells if name_of(cell) == "reply")
    assert [each["image/png"] for each in reply.attachments.values()] == ["AAAA", "BBBB"]
    assert re.findall(r"\]\(attachment:(\w+)\)", reply.source) == list(reply.attachments)
    assert "base64" not in reply.source


def test_an_answer_of_the_wrong_type_is_told_so_in_a_sentence():
    assert read_answer(lambda: "3").endswith("list of numbers, but its type is str.")


def move(cells, i, rng):
    cell = cells.pop(i)
    cells.insert(rng.randrange(len(cells) + 1), cell)


def duplicate(cells, i, rng):
    copy = deepcopy(cells[i])
    copy.id = f"copy-{rng.getrandbits(32)}"
    copy.metadata = rng.choice([copy.metadata, {}])
    cells.insert(rng.choice([i, i + 1, rng.randrange(len(cells))]), copy)


def split(cells, i, rng):
    lines = cells[i].source.split("\n")
    cut = rng.randrange(len(lines) + 1)
    second = deepcopy(cells[i])
    second.id, second.metadata = f"half-{rng.getrandbits(32)}", rng.choice([second.metadata, {}])
    cells[i].source, second.source = "\n".join(lines[:cut]), "\n".join(lines[cut:])
    cells.insert(i + 1, second)


def retype(cells, i, rng):
    cells[i].cell_type = rng.choice(sorted({"code", "markdown", "raw"} - {cells[i].cell_type}))


def delete(cells, i, rng):
    del cells[i]


def untidied(seed):
    rng = random.Random(seed)
    work = Work(rng.choice(["ps1", "ps1", "ps2", "ps3", "ps4"]))
    for _ in range(rng.randint(1, 8)):
        step = rng.choice([move, duplicate, split, retype, delete])
        step(work.cells, rng.randrange(len(work.cells)), rng)
    if rng.random() < 0.2:
        work.lose_names()
    return work


def test_however_cells_are_shuffled_no_mark_is_lost_in_silence():
    full = 0
    for seed in range(60):
        work = untidied(seed)
        result = work.graded()
        assert result.lost <= set(result.doubts), seed
        assert result.reply != TEXT_STUB, seed
        if any(REPLY in cell.source for cell in work.cells):
            assert REPLY in result.reply, seed
        full += not result.lost
    assert full > 30  # flagging everything would pass the rest
