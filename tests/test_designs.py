"""Every procedure that takes a sample, crossed with every design.

The table that the book's API page shows says what each cell must do. A cell that gives an answer
is compared with an independent value, in `designs/`. A refusal must name a procedure, and every
procedure that it names must accept that design.
"""

import csv
import inspect
import re
import warnings

import pytest
from designs import curves, exponential, laws
from designs.samples import DESIGNS

import expstats as es
from expstats.course.markup.source import book_root


def read_cell(text):
    """What "Takes a, b (remark). Refuses the rest." says of each design."""
    said = {}
    for verb, names in re.findall(r"(Takes|Warns|Refuses)(?: of)? ([^.(]+)", text):
        said |= dict.fromkeys(names.strip().split(", "), verb)
    if "all" in said:
        return dict.fromkeys(DESIGNS, said["all"])
    assert set(said) <= {*DESIGNS, "the rest"}, text
    return {design: said.get(design, said["the rest"]) for design in DESIGNS}


with (book_root() / "book/appendices/designs.csv").open(encoding="utf-8", newline="") as file:
    TABLE = {
        name: read_cell(text)
        for names, text in list(csv.reader(file))[1:]
        for name in names.replace("`", "").split(", ")
    }


def takes_a_sample(name, function):
    kinds = str([p.annotation for p in inspect.signature(function).parameters.values()])
    is_procedure = re.fullmatch(r"fit_\w+|\w+_(test|estimates)", name)
    return re.search(r"\bSample(Like)?\b", kinds) or (is_procedure and "array" in kinds.lower())


def procedures():
    # These meet a sample at one remove, through a fit or through its running totals.
    yield from ("prediction_interval", "tolerance_limit", "SequentialPlan.decide")
    for name in es.__all__:
        thing = getattr(es, name)
        if inspect.isclass(thing):
            for method, function in inspect.getmembers(thing, inspect.isfunction):
                if not method.startswith("_") and takes_a_sample(method, function):
                    yield f"{name}.{method}"
        elif inspect.isfunction(thing) and takes_a_sample(name, thing):
            yield name


def check_for(procedure):
    name = procedure.split(".")[-1].replace(" ", "_")
    (check,) = (vars(m)[name] for m in (curves, exponential, laws) if name in vars(m))
    return check


def test_every_procedure_has_a_row():
    assert set(procedures()) == {name.split()[0] for name in TABLE}


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("procedure", TABLE)
def test_a_cell(procedure, design):
    check, promised = check_for(procedure), TABLE[procedure][design]
    if promised == "Refuses":
        with pytest.raises(ValueError) as refusal:
            check(DESIGNS[design], design)
        named = set(re.findall(r"\w+", str(refusal.value))) & set(TABLE) - {procedure.split()[0]}
        if "read_as='lifetimes'" in str(refusal.value):
            named.add(procedure.split()[0])
        assert named, refusal.value
        assert [name for name in named if TABLE[name][design] == "Refuses"] == []
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", es.DataWarning)
        result = check(DESIGNS[design], design)
    notes = [note for note in getattr(result, "notes", ()) if "rounding" in note]
    doubts = [str(w.message) for w in caught if w.category is es.DataWarning] + notes
    assert bool(doubts) == (promised == "Warns"), doubts
