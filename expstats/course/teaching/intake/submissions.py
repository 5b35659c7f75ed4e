"""File each student's notebook in the course, with a receipt. No earlier version is lost."""

import hashlib
import json
from dataclasses import dataclass, replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..course import Course
from ..files import CourseError, write_json, write_whole
from ..marking.recognising import belongs_to
from ..marking.restoring import restore
from ..marking.student_text import attempted
from . import waiting
from .matching import Claim, share_out
from .senders import Sender, sender_of
from .students import Student, candidates, upload_number
from .uploads import MB, MOST_NOTEBOOK_BYTES, UNREADABLE, Upload, on_disk, read_notebook, uploads_in

MOST_ARCHIVE_BYTES = 1000 * MB  # packed or unpacked
MOST_FILES = 10_000


@dataclass(frozen=True)
class _Contents:
    fault: str = ""  # why it cannot be graded
    typed_id: str = ""
    answers: int = 0

    @property
    def may_hold_work(self) -> bool:
        return bool(self.fault or self.answers)


def take_in(course: Course, problem_set: str, source: Path) -> list[str]:
    """File each student's notebook under submitted/, and describe the files that have no owner."""
    with uploads_in(source, MOST_ARCHIVE_BYTES, MOST_FILES) as uploads:
        if not uploads:
            raise CourseError(f"There are no files in {source}.")
        name = uploads[0].name
        if len(uploads) == 1 and source.suffix.lower() == ".zip" and not sender_of(name):
            own_zip = not candidates(name, course.students)  # then its own name may say whose
            uploads = [replace(uploads[0], name=f"{source.name}/" * own_zip + name)]
        return _take(course, problem_set, uploads)


def give(course: Course, problem_set: str, label: str, student: Student) -> None:
    """Take in a waiting file as this student's."""
    file = waiting.find_waiting(course, problem_set, label)
    path = waiting.waiting_path(course, problem_set, file.label)
    waiting.keep(course, problem_set, replace(file, owner=student.folder), path.read_bytes())
    _take(course, problem_set, [on_disk(path, file.file)])


def receipt(course: Course, problem_set: str, student: Student) -> dict:
    """The name of the file that is graded, and notes on the others. Empty if none came."""
    path = course.notebook("submitted", problem_set, student).with_name("receipt.json")
    return json.loads(path.read_bytes()) if path.exists() else {}


def sent_as(received: dict) -> str:
    """The name that Moodle or Canvas last gave this student's work, or else the file's own."""
    return received.get("sent_as") or received.get("file", "")


def sent_by(course: Course, problem_set: str, student: Student) -> Sender | None:
    return sender_of(sent_as(receipt(course, problem_set, student)))


def _take(course: Course, problem_set: str, uploads: list[Upload]) -> list[str]:
    released = nbformat.read(course.notebook("release", problem_set), 4)
    contents = {upload: _contents(upload, released) for upload in uploads}
    labels = {u: waiting.label_of(u.name, u.read()) for u in uploads if not contents[u].fault}
    owners = {file.label: file.owner for file in waiting.records(course, problem_set) if file.owner}
    numbers = course.settings(problem_set).participants
    claims = share_out(
        {upload.name: found.typed_id for upload, found in contents.items()},
        [student.as_participant(numbers.get(student.folder, "")) for student in course.students],
        {s.folder: n for s in course.students if (n := sent_as(receipt(course, problem_set, s)))},
        {u.name: course.student_in(owners[each]) for u, each in labels.items() if each in owners},
    )
    strays, owned = [], dict[str, list[Claim]]()
    for claim in claims:
        if claim.evidence:
            owned.setdefault(claim.students[0].folder, []).append(claim)
            continue
        for upload in (each for each in uploads if each.name in claim.files):
            if fault := contents[upload].fault:
                strays.append(f"{upload.name}: not graded, since {claim.note}. It also {fault}")
                continue
            folders = [student.folder for student in claim.students]
            file = waiting.Waiting(labels[upload], upload.name, claim.note, folders)
            waiting.keep(course, problem_set, file, upload.read())
            strays.append(str(file))
    for folder, own in owned.items():
        names = {name for claim in own for name in claim.files}
        files = {upload: found for upload, found in contents.items() if upload.name in names}
        notes = [claim.note for claim in own if claim.note]
        _file(course, problem_set, course.student_in(folder), files, notes, released)
        for upload in files.keys() & labels.keys():
            waiting.waiting_path(course, problem_set, labels[upload]).unlink(missing_ok=True)
    return strays


def _file(
    course: Course,
    problem_set: str,
    student: Student,
    files: dict[Upload, _Contents],
    matched: list[str],
    released: NotebookNode,
) -> None:
    uploads = sorted(files, key=lambda u: (files[u].answers, upload_number(u.name), u.time, u.name))
    usable = [upload for upload in uploads if not files[upload].fault]
    notes = [
        f"{upload.name} {files[upload].fault}"
        for upload in uploads
        if files[upload].fault and (not usable or ".ipynb" in upload.name.lower())
    ]
    target = course.notebook("submitted", problem_set, student)
    earlier = receipt(course, problem_set, student)
    graded, history = earlier.get("file", ""), earlier.get("history", [])
    history += [note for note in matched if note not in history]
    if usable:
        best, content = usable[-1], read_notebook(usable[-1].read())[1]
        notes += [
            f"second submission: {best.name} counts, not {other.name}"
            + ", which has fewer answers" * (files[other].answers < files[best].answers)
            for other in usable[:-1]
        ]
        if (replaced := _kept_copy(course, problem_set, student, content)).exists():
            where = replaced.relative_to(course.root)
            notes = [f"{best.name} was replaced earlier; delete {where} to go back to it"]
        elif not target.exists() or (old := target.read_bytes()) == content:
            graded = best.name
            write_whole(target, content)
        elif not files[best].answers and _contents(on_disk(target, ""), released).answers:
            notes = [f"second submission: {best.name} has no answers, so {graded} still counts"]
        else:
            copy = _kept_copy(course, problem_set, student, old)
            write_whole(copy, old)
            write_whole(target, content)
            graded = best.name
            history.append(f"second submission: {graded} replaced {copy.relative_to(course.root)}")
    # Feedback goes back under the platform's name, even if a copy named by hand is graded.
    names = [sent_as(earlier), *(upload.name for upload in uploads), graded]
    sent = max(reversed([n for n in names if sender_of(n)]), key=upload_number, default="")
    sent = graded if sender_of(graded) and graded in {u.name for u in uploads} else sent
    record = {"format": 1, "file": graded, "sent_as": sent, "history": history, "notes": notes}
    came = {*earlier.get("unread", []), *(u.name for u in uploads if files[u].may_hold_work)}
    if unread := sorted(came - {graded}):
        record["unread"] = unread
    write_json(target.with_name("receipt.json"), record)


def _kept_copy(course: Course, problem_set: str, student: Student, content: bytes) -> Path:
    digest = hashlib.sha256(content).hexdigest()[:12]
    return course.root / "replaced" / problem_set / f"{student.folder}-{digest}.ipynb"


def _contents(upload: Upload, released: NotebookNode) -> _Contents:
    try:
        content = upload.read()
    except UNREADABLE as error:
        return _Contents(f"cannot be read ({error})")
    if len(content) > MOST_NOTEBOOK_BYTES:
        return _Contents(f"is larger than {MOST_NOTEBOOK_BYTES // MB} MB")
    try:
        notebook = read_notebook(content)[0]
    except ValueError:
        return _Contents("is not a notebook")
    about, wanted = notebook.metadata.get("expstats"), released.metadata.expstats.problem_set
    if isinstance(about, dict) and about.get("problem_set") not in (None, wanted):
        return _Contents(f"is the notebook of {about['problem_set']}, not of {wanted}")
    if not belongs_to(notebook, released):
        return _Contents(f"has none of the answer cells of {wanted}")
    restored = restore(notebook, released, "")[0]
    return _Contents("", restored.metadata.expstats.typed_id, len(attempted(restored.cells)))
