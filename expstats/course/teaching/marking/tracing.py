"""What an answer was computed from, by reading the student's own code."""

import ast

from nbformat import NotebookNode

from ..sets.notebook import name_of
from .student_code import bound, parse
from .student_text import own_text


def origins(cells: list[NotebookNode], question: str, questions: set[str]) -> set[str]:
    """The other answers on which this one rests, and the given names that it uses overwritten.

    A given name is overwritten when another cell puts something unrelated in it, as in `n = 4` to
    try a function out. `failures = np.sort(failures)` is only working.
    """
    data: set[str] = set()
    rests_on: dict[str, set[str]] = {}
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        if name_of(cell).startswith("given-"):
            tree = parse(cell.source)
            given = bound(tree)
            data = (data | given) - _names(tree, ast.Del)
            rests_on = {name: each for name, each in rests_on.items() if name not in given}
        elif own_text(cell) and (tree := parse(cell.source)):
            for statement in tree.body:
                local = _local(statement)
                read = _names(statement, ast.Load) - local
                inherited = {each for name in read for each in rests_on.get(name, ())}
                lost = set() if name_of(cell) == f"work-{question}" else data - read
                for name in bound(statement) - local:
                    rests_on[name] = inherited | ({name} & (questions | lost))
    return rests_on.get(question, set()) - {question}


def _names(tree: ast.AST | None, context: type[ast.expr_context]) -> set[str]:
    nodes = ast.walk(tree) if tree else []
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, context)}


def _local(statement: ast.stmt) -> set[str]:
    """The names of arguments, and of the variables of comprehensions."""
    nodes = list(ast.walk(statement))
    loops = [node.target for node in nodes if isinstance(node, ast.comprehension)]
    return {node.arg for node in nodes if isinstance(node, ast.arg)}.union(*map(bound, loops))
