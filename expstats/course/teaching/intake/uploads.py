"""The files in a folder or a zip, and the notebook in each. The originals are only ever read."""

import contextlib
import io
import json
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

import nbformat
from nbformat import NotebookNode

from ..files import CourseError

MB = 1_000_000
MOST_NOTEBOOK_BYTES = 20 * MB
MOST_INNER_FILES = 200  # in a zip that a student made
MOST_DOCUMENTS = 5  # of those, besides the notebooks
UNREADABLE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)
# Python can limit how much it unpacks at a time for these two methods only.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
# In a student's own zip, the kinds of file in which a written answer may be.
_DOCUMENTS: tuple[str, ...] = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".txt", ".md")
_DOCUMENTS += (".png", ".jpg", ".jpeg", ".heic")
_CLUTTER = {"__MACOSX", ".ipynb_checkpoints", ".DS_Store", "Thumbs.db", "receipt.json"}


@dataclass(frozen=True)
class Upload:
    name: str  # a label only: nothing is ever written under it
    time: tuple[float, ...]
    open: Callable[[], IO[bytes]]

    def read(self) -> bytes:
        with self.open() as file:
            return file.read(MOST_NOTEBOOK_BYTES + 1)


def read_notebook(content: bytes) -> tuple[NotebookNode, bytes]:
    """A notebook, and bytes from which nbgrader can read it: the same, unless they need mending."""
    with warnings.catch_warnings(action="ignore"):
        # nbformat raises many kinds of error, depending on what is missing.
        with contextlib.suppress(Exception):
            notebook = nbformat.reads(content.decode(), 4, capture_validation_error={})
            if all(isinstance(c.source, str) and c.cell_type for c in notebook.cells):
                return notebook, content
        try:
            text = json.dumps(_mended(content))
            return nbformat.reads(text, 4, capture_validation_error={}), text.encode()
        except Exception:
            raise ValueError("no notebook") from None


def _mended(content: bytes) -> dict[str, Any]:
    try:
        record = json.loads(content, strict=False)  # allows a byte-order mark, and UTF-16
    except UnicodeDecodeError:
        record = json.loads(content.decode("cp1252", errors="replace"), strict=False)
    for cell in record["cells"]:
        cell["source"] = "".join(cell.get("source") or "")
        cell["metadata"] = cell.get("metadata") or {}
        cell["cell_type"] = cell.get("cell_type") or "code"
        if cell["cell_type"] == "code":
            cell |= {"outputs": cell.get("outputs") or [], "execution_count": None}
    return record | {"metadata": record.get("metadata") or {}, "nbformat": 4, "nbformat_minor": 5}


@contextlib.contextmanager
def uploads_in(source: Path, most_bytes: int, most_files: int) -> Iterator[list[Upload]]:
    """The files in a download. A zip within it gives way to its notebooks and documents."""
    if not source.exists():
        raise CourseError(f"There is no folder or file called {source}.")
    with contextlib.ExitStack() as stack:
        if source.is_dir():
            paths = [p for p in sorted(source.rglob("*")) if p.is_file() and not p.is_symlink()]
            uploads = [on_disk(path, path.relative_to(source).as_posix()) for path in paths]
        elif source.suffix.lower() != ".zip":
            uploads = [on_disk(source, source.name)]
        else:
            archive = stack.enter_context(_open_archive(source, most_bytes, most_files))
            members = [member for member in archive.infolist() if not member.is_dir()]
            uploads = [Upload(_name(m), m.date_time, partial(archive.open, m)) for m in members]
        found = [inner for upload in uploads for inner in _unzipped(upload) or [upload]]
        yield [upload for upload in found if not _is_clutter(upload.name)]


def on_disk(path: Path, name: str) -> Upload:
    return Upload(name, (path.stat().st_mtime,), lambda: path.open("rb"))


def _is_clutter(name: str) -> bool:
    return bool(_CLUTTER & set(name.split("/")))


def _unzipped(upload: Upload) -> list[Upload]:
    def opened(member: zipfile.ZipInfo) -> IO[bytes]:
        return zipfile.ZipFile(io.BytesIO(upload.read())).open(member)

    if not upload.name.lower().endswith(".zip"):
        return []
    try:
        members = zipfile.ZipFile(io.BytesIO(upload.read())).infolist()
    except UNREADABLE:
        return []
    files = [
        Upload(f"{upload.name}/{_name(m)}", (*upload.time, *m.date_time), partial(opened, m))
        for m in members
        if not m.is_dir() and m.compress_type in _METHODS and not _is_clutter(_name(m))
    ]
    notebooks = [each for each in files if ".ipynb" in each.name[len(upload.name) :].lower()]
    documents = [e for e in files if e.name.lower().endswith(_DOCUMENTS) and e not in notebooks]
    return [*notebooks, *documents[:MOST_DOCUMENTS]][:MOST_INNER_FILES] if notebooks else []


def _open_archive(path: Path, most_bytes: int, most_files: int) -> zipfile.ZipFile:
    too_large = CourseError(
        f"{path} is refused: a zip may hold at most {most_bytes // MB:,} MB in "
        f"{most_files:,} files. If it is genuine, unpack it and give the folder."
    )
    if path.stat().st_size > most_bytes:
        raise too_large
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise CourseError(f"{path} is not a zip file, or is damaged. Download it again.") from None
    members = archive.infolist()
    if len(members) > most_files or sum(m.file_size for m in members) > most_bytes:
        archive.close()
        raise too_large
    if any(member.compress_type not in _METHODS for member in members):
        archive.close()
        raise CourseError(f"{path} is compressed in an unusual way. Unpack it and give the folder.")
    return archive


def _name(member: zipfile.ZipInfo) -> str:
    """Some programs write names in UTF-8 without setting the flag that says so."""
    with contextlib.suppress(UnicodeError):
        if not member.flag_bits & 0x800:
            return member.filename.encode("cp437").decode()
    return member.filename
