"""What changes when the book is printed, since paper has nothing to fold or click."""

import re
from pathlib import Path

import matplotlib
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx_proof.nodes import proof_node

from ..markup.source import read_pages
from .left_out import references_of
from .solutions import gather_solutions, latex

TEX_FILES = Path(__file__).parent / "tex"


def set_up_print(app: Sphinx) -> None:
    app.add_post_transform(BeforeResolving)
    app.connect("builder-inited", _configure, priority=900)
    app.connect("doctree-resolved", _lay_out, priority=900)


def _configure(app: Sphinx) -> None:
    if app.builder.format == "latex":
        fonts = Path(matplotlib.get_data_path(), "fonts", "ttf").glob("DejaVuSansMono*.ttf")
        app.config.latex_additional_files += map(str, [*TEX_FILES.iterdir(), *fonts])
        app.config.numfig_secnum_depth = 1  # Theorem 3.1, as on the screen, and not 3.2.1


class BeforeResolving(SphinxPostTransform):
    default_priority = 2  # before the other extensions rewrite these nodes
    formats = ("latex",)

    def run(self, **_: object) -> None:
        for cell in list(self.document.findall(nodes.container)):
            if "tag_hide-cell" in cell["classes"]:  # paper has no folds, so print what it gives
                cell["classes"][cell["classes"].index("tag_hide-cell")] = "tag_hide-input"
            if "cell_input" in cell["classes"] and "tag_hide-input" in cell.parent["classes"]:
                cell.parent.remove(cell)
        # Left to itself, a reference to another page's exercise prints as "??".
        numbers = references_of(self.app).numbers
        for link in list(self.document.findall(addnodes.pending_xref)):
            label = link["reftarget"]
            if numbers.get(label, "").startswith("Exercise"):
                link.replace_self(latex(rf"\hyperref[exercise:{label}]{{{numbers[label]}}}"))


def _lay_out(app: Sphinx, tree: nodes.document, page: str) -> None:
    if app.builder.format != "latex":
        return
    # A box cannot break well around a table, and has a title bar that a proof leaves empty.
    for proof in list(tree.findall(proof_node)):
        proof.replace_self([*proof.next_node(nodes.admonition).children, latex(r"\closeproof")])
    for entry in tree.findall(nodes.entry):
        if not any(part.children for part in entry):  # an empty paragraph doubles a row's height
            entry.clear()
        for code in list(entry.findall(nodes.literal)):
            _let_break(code)
    for image in tree.findall(nodes.image):
        image.attributes.pop("height", None)
        image["width"], image["align"] = "11cm", "center"
    pages = {page.name: page for page in read_pages(Path(app.srcdir))}
    for file in tree.findall(addnodes.start_of_file):
        if file["docname"] not in pages:
            _open_part(file)
        elif chapter := pages[file["docname"]].chapter:
            file.insert(0, latex(rf"\setcounter{{chapter}}{{{chapter - 1}}}"))
    next(tree.findall(nodes.section)).insert(1, latex(r"\welcome"))
    gather_solutions(tree, pages, references_of(app))


def _let_break(code: nodes.literal) -> None:
    """A table's column can be narrower than a name in it, which would then overhang."""
    first, *rest = re.split(r"(?<=\w[_-])(?=\w)", code.astext())
    code[:] = [nodes.Text(first)]
    for piece in rest:
        code += [latex(r"\allowbreak{}"), nodes.Text(piece)]


def _open_part(part: nodes.Element) -> None:
    """Give a part the numeral in its caption, or none, whichever parts come before it."""
    title = next(part.findall(nodes.title))
    numbered = re.fullmatch(r"([IVX]+)\. (.+)", title.astext())
    part.insert(0, latex(rf"\numberpart{{{numbered[1] if numbered else ''}}}"))
    if numbered:
        title[:] = [nodes.Text(numbered[2])]
    elif title.astext() == "Appendices":
        title.parent.insert(1, latex(r"\appendix"))
