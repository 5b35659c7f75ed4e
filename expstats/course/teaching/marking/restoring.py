"""Rebuild a submission from the released notebook, trusting nothing but the student's own text."""

import hashlib
import re
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..draws import normal_form
from ..sets.notebook import (
    CODE_STUB,
    ID_CELL,
    INSTALL_CELL,
    TEXT_STUB,
    is_for_answer,
    is_marked,
    name_of,
    with_id,
)
from . import student_code as code
from .recognising import as_handed_out, in_order, is_piece, recognise
from .student_text import defining, gather_written, is_added

_CHECKED = re.compile(r"(?m)^(\w+) = ([-+\de., ]+)\. It has the right form")
_DATA = r"data:(image/(?:png|jpeg));base64,([A-Za-z0-9+/=]+)"
_EMBEDDED = [  # Colab keeps a pasted picture in the cell's text
    re.compile(rf"!\[[^\]\n]{{0,200}}\]\({_DATA}\)"),
    re.compile(rf"""<img [^<>]{{0,200}}?src=["']{_DATA}["'][^<>]{{0,200}}>"""),
]


def restore(
    submitted: NotebookNode, released: NotebookNode, student: str
) -> tuple[NotebookNode, list[str]]:
    """The released notebook with the student's own text in it, and notes on what was put right.

    Only text is taken: no metadata, output, id, data or test. What may explain a lost mark is
    recorded in the notebook's `metadata.expstats`.
    """
    notebook = with_id(released, student)
    ours = {name_of(cell): cell for cell in released.cells}
    groups = {name_of(cell): [cell] for cell in notebook.cells}  # each, and what is added below it
    names = recognise(submitted, released)
    placed = in_order(names, released)
    filled = {names[i] for i in placed}
    altered = _altered(submitted, names, ours)
    typed, moved, group = [], [], groups[ID_CELL]
    for i, (cell, name) in enumerate(zip(submitted.cells, names, strict=True)):
        source = cell.source.encode(errors="replace").decode().replace("\r\n", "\n")
        is_code = cell.cell_type == "code"
        if is_code or name == ID_CELL:
            ids, source = code.typed_ids(source)
            typed += ids
        above, group = group, groups[name] if i in placed else group
        if name in ours and is_for_answer(ours[name]) and (i in placed or name not in filled):
            moved += [] if i in placed else [name]
            filled.add(name)
            _fill(groups[name][0], source, cell)
            continue
        if name == INSTALL_CELL or (name in ours and not is_for_answer(ours[name])):
            is_code = name not in ours or ours[name].cell_type == "code"
            source = _added_to(cell, source, ours.get(name), name in altered)
        added = (new_code_cell if is_code else new_markdown_cell)(id=f"added-{i}")
        _fill(added, source, cell)
        # What was added to a check may be the answer, so it runs first.
        (above if name in ours and is_code and is_marked(ours[name]) else group).append(added)

    groups.pop(INSTALL_CELL, None)
    cells = [cell for group in groups.values() for cell in group if cell.source.strip()]
    _disarm(cells)
    # A stub that is still there shows that an answer's cell lost only its name.
    stubs = any(TEXT_STUB in cell.source for cell in submitted.cells)
    deleted = [name for name in groups if name not in names]
    gather_written(cells, set() if stubs else set(deleted))
    notebook.cells = [cell for cell in cells if cell.source.strip()]
    typed_id = next(filter(None, reversed(typed)), "")
    notebook.metadata.expstats.update(
        typed_id=typed_id, moved=moved, deleted=deleted, altered=altered, saved=_saved(submitted)
    )
    notes = []
    if normal_form(typed_id) != normal_form(student) and (typed or ID_CELL not in deleted):
        notes.append(f"the notebook gave the id '{typed_id[:40]}'; graded as '{student}'")
    gone = [n for n in deleted if ours[n].cell_type == "code" and not is_for_answer(ours[n])]
    if changed := [*altered, *gone]:
        notes.append(f"changed or deleted cells were put back: {', '.join(changed)}")
    for cell in notebook.cells:
        commands = re.findall(rf"{code.NOT_RUN} (.*)", cell.source)
        notes += [f"not run, since it installs or removes packages: {c[:100]}" for c in commands]
    return notebook, notes


def edited_checks(submitted: NotebookNode, released: NotebookNode) -> list[str]:
    """The questions whose check the student rewrote. It is put back, and costs no marks."""
    ours = {name_of(cell): cell for cell in released.cells}
    altered = _altered(submitted, recognise(submitted, released), ours)
    return [name for name in altered if is_marked(ours[name])]


def _altered(submitted: NotebookNode, names: list[str], ours: dict[str, NotebookNode]) -> list[str]:
    """The given cells and checks that no longer hold all that they should."""
    altered = []
    for name in dict.fromkeys(name for name in names if name in ours):
        original = ours[name]
        if (
            original.cell_type != "code"
            or is_for_answer(original)
            or name in (ID_CELL, INSTALL_CELL)
        ):
            continue
        pieces = [cell for cell, each in zip(submitted.cells, names, strict=True) if each == name]
        if as_handed_out(pieces[0]) and _draws(pieces[0]) == _draws(original):
            continue
        versions = [*(piece.source for piece in pieces), "\n".join(p.source for p in pieces)]
        if not any(code.keeps_all(version, original.source) for version in versions):
            altered.append(name)
    return altered


def _draws(cell: NotebookNode) -> list[str]:
    return re.findall(r".*\bdraw\b.*", cell.source)


def _added_to(cell: NotebookNode, source: str, ours: NotebookNode | None, altered: bool) -> str:
    """The student's own part of a cell that was not for them to write in."""
    if ours is None or name_of(ours) == INSTALL_CELL:
        return "\n".join(re.findall(r"(?m)^(?:import|from) (?!importlib).*", source))
    if name_of(ours) == ID_CELL:
        return source
    if name_of(ours) == "how-to" or as_handed_out(cell) or is_piece(source, ours.source):
        return ""
    if ours.cell_type == "markdown":
        given = set(map(str.strip, ours.source.split("\n")))
        return "\n".join(line for line in source.split("\n") if line.strip() not in given)
    # In a cell that was altered, a new value for one of its names is a change to the data.
    return code.additions(
        source, ours.source, code.bound(code.parse(ours.source)) if altered else set()
    )


def _fill(cell: NotebookNode, source: str, submitted: NotebookNode) -> None:
    if source.strip():
        cell.source = source
    if cell.cell_type == "markdown":
        _attach(cell, _pictures(submitted.get("attachments")))


def _attach(cell: NotebookNode, pictures: dict[str, dict[str, str]]) -> None:
    """Name each picture by its contents, since some editors call them all image.png."""

    def address(bundle: dict[str, str]) -> str:
        name = hashlib.sha256(ascii(list(bundle.values())).encode()).hexdigest()[:12]
        cell.setdefault("attachments", {})
        cell.attachments[name] = bundle
        return f"(attachment:{name})"

    for name, bundle in pictures.items():
        cell.source = cell.source.replace(f"(attachment:{name})", address(bundle))
    for pattern in _EMBEDDED:
        cell.source = pattern.sub(lambda m: f"![A picture]{address({m[1]: m[2]})}", cell.source)


def _pictures(attachments: Any) -> dict[str, dict[str, str]]:
    """The pictures pasted into a cell, such as a photograph of an answer on paper."""
    bundles = attachments.items() if isinstance(attachments, dict) else []
    return {
        name: {kind: bundle[kind]}
        for name, bundle in bundles
        for kind in ("image/png", "image/jpeg")
        if isinstance(bundle, dict) and isinstance(bundle.get(kind), str)
    }


def _disarm(cells: list[NotebookNode]) -> None:
    """Take out what must not run: installing, and stubs that would overwrite an answer."""
    own = [c for c in cells if c.cell_type == "code" and (is_added(c) or is_for_answer(c))]
    questions = [name_of(cell) for cell in cells if is_marked(cell) and not is_for_answer(cell)]
    answered = [name for name in questions if defining(own, name)]
    for cell in own:
        cell.source = code.without_installs(cell.source)
        for name in answered:
            cell.source = code.without_stub(cell.source, name)
        if is_for_answer(cell) and cell.source.strip() in ("", CODE_STUB):
            cell.source = CODE_STUB


def _saved(submitted: NotebookNode) -> dict[str, list[float]]:
    """The values that the checks printed for the student. They raise doubts, and earn nothing."""
    saved = {}
    for cell in submitted.cells:
        outputs = cell.get("outputs")
        for output in outputs if isinstance(outputs, list) else []:
            text = str(output.get("text", "")) if isinstance(output, dict) else ""
            for name, values in _CHECKED.findall(text):
                numbers = re.findall(r"-?\d+\.?\d*(?:e[-+]\d\d?\b)?", values, re.ASCII)
                saved[name] = [float(number[:30]) for number in numbers]
    return saved
