"""Time a cold build of the book at two commits, each as a fresh clone with its own environment.

Run from the repository, on Linux or macOS: python benchmarks/building.py EARLIER [LATER]
The earlier commit is built before and after the later one, to show how far the machine drifts.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[1]


def run(folder: Path, *command: str | Path) -> None:
    done = subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    if done.returncode:
        sys.exit(f"{done.stdout}\n{' '.join(map(str, command))} failed in {folder}.")


def install(commit: str, folder: Path) -> None:
    run(REPOSITORY, "git", "clone", ".", folder)
    run(folder, "git", "checkout", commit)
    run(folder, "make", ".venv/installed")


def cpu_of_children() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def time_build(commit: str, folder: Path) -> float:
    """Print the times of `make clean book`, and return its seconds on the clock."""
    start, cpu_before = time.perf_counter(), cpu_of_children()
    run(folder, "make", "clean", "book")
    wall, cpu = time.perf_counter() - start, cpu_of_children() - cpu_before
    print(f"{commit:<12}{wall:6.0f} s wall {cpu:6.0f} s CPU", flush=True)
    return wall


def main(earlier: str, later: str = "HEAD") -> None:
    with tempfile.TemporaryDirectory() as temporary:
        old, new = Path(temporary, "earlier"), Path(temporary, "later")
        install(earlier, old)
        install(later, new)
        before = time_build(earlier, old)
        between = time_build(later, new)
        after = time_build(earlier, old)
    print(f"{later} takes {between / before:.2f} and {between / after:.2f} times as long.")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
