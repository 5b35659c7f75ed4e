"""Cut MyST Markdown into prose, directives, labelled equations and targets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import yaml
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.front_matter import front_matter_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

from .source import BookError

_PARSER = (
    MarkdownIt("commonmark")
    .use(front_matter_plugin)
    .use(myst_block_plugin)
    .use(dollarmath_plugin)
    .disable("inline")
)
ROLE = re.compile(r"(?<!`)\{([a-z][a-z:-]*)\}`([^`]+)`")


@dataclass(frozen=True)
class Block:
    """A stretch of a page. Its options are shared with other readers, so do not change them."""

    kind: str  # a directive's name, or "prose", "equation", "target", "python" or "front-matter"
    line: int  # where it starts, counting from 1
    source: str  # exactly as written
    argument: str = ""
    body: str = ""
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def tags(self) -> list[str]:
        return self.options.get("tags", [])

    @property
    def figure(self) -> dict[str, str]:
        """The name and caption of a code cell's figure, if it has them."""
        return self.options.get("mystnb", {}).get("figure", {})


def split_blocks(text: str) -> list[Block]:
    """The top-level blocks of `text`. Joining their sources gives `text` back."""
    return list(_blocks(text))


@lru_cache(maxsize=4096)  # a build reads each page for its checks, notebook, labels and slides
def _blocks(text: str) -> list[Block]:
    lines = re.findall(r".*\n|.+", text)
    blocks, done = [], 0

    def add_prose(end: int) -> None:
        if end > done:
            source = "".join(lines[done:end])
            blocks.append(Block("prose", done + 1, source, body=source))

    for token in _PARSER.parse(text):
        if token.level or token.map is None:
            continue
        start, end = token.map
        where = (start + 1, "".join(lines[start:end]))
        directive = re.fullmatch(r"\{(.+?)\}(.*)", token.info.strip())
        if token.type == "fence" and directive:
            options, body = _split_options(token.content, start + 1)
            block = Block(directive[1], *where, directive[2].strip(), body, options)
        elif token.type == "fence" and token.info.strip() == "python":
            block = Block("python", *where, body=token.content)
        elif token.type == "math_block_label":
            block = Block("equation", *where, token.info, token.content.strip())
        elif token.type == "myst_target":
            block = Block("target", *where, token.content)
        elif token.type == "front_matter":
            block = Block("front-matter", *where)
        else:
            continue
        add_prose(start)
        blocks.append(block)
        done = end
    add_prose(len(lines))
    return blocks


def numbered_headings(text: str, chapter: int | None) -> dict[int, str]:
    """A page's title and sections by line, as in "## 3.2. The likelihood"."""
    lines, headings, section = text.split("\n"), {}, 0
    for token in _PARSER.parse(text):
        if token.type == "heading_open" and token.markup in ("#", "##") and token.map:
            section += token.markup == "##"
            number = f"{chapter}.{section}. " if token.markup == "##" else f"{chapter}. "
            title = lines[token.map[0]].lstrip("# ")
            headings[token.map[0] + 1] = f"{token.markup} {number if chapter else ''}{title}"
    return headings


def _split_options(content: str, line: int) -> tuple[dict[str, Any], str]:
    fenced = re.match(r"---\n(.*?\n)---\n", content, re.DOTALL)
    listed = re.match(r"(?::[\w-]+:.*\n)+", content)
    match = fenced or listed
    if not match:
        return {}, content
    try:
        options = yaml.safe_load(fenced[1] if fenced else re.sub(r"(?m)^:", "", match[0]))
    except yaml.YAMLError as error:
        raise BookError(
            f"The options of the directive at line {line} are not YAML: {error}"
        ) from None
    return options, content[match.end() :]


def without_solutions(blocks: list[Block]) -> Iterator[Block]:
    """Leave out everything from each `solution-start` to its `solution-end`."""
    opened = None
    for block in blocks:
        if block.kind == "solution-start":
            if opened:
                break
            opened = block
        elif block.kind == "solution-end":
            opened = None
        elif not opened:
            yield block
    if opened:
        raise BookError(f"The solution at line {opened.line} has no solution-end.")


def split_role(content: str) -> tuple[str, str]:
    """Split a role's ``shown text <target>`` in two. Without a target, the text is empty."""
    match = re.fullmatch(r"(.*?)\s+<(.+)>", " ".join(content.split()))
    return (match[1], match[2]) if match else ("", content)
