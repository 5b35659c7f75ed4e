"""Values that fail the comparison with the key, and that a fair marker might still accept."""

from ..answers import Reading, agrees
from ..sets.key import Solution
from .student_code import numbers_in

CLOSE = 0.01  # as from a value rounded on the way, or an optimiser that stopped early
SHOWN = 0.005  # as in a value printed to three digits


def near_miss(solution: Solution, readings: list[Reading]) -> str:
    """How a wrong answer is nearly right, if it is."""
    if any(isinstance(reading, str) for reading in readings):
        return ""
    found, right = _flat(readings), _flat(solution.expected)
    if len(found) != len(right):
        count = f"it has {len(found)} numbers in place of {len(right)}"
        return "" if solution.answer.stub else f"{count}. Is a comma to blame, or are some right?"
    if all(map(_is_rounded, found, right)):
        return "it is the right value, rounded to fewer digits than were asked for"
    if solution.hint(readings):
        return ""
    if agrees(found, right, CLOSE):
        return f"it is within {CLOSE:.0%} of the right value. Was something rounded on the way?"
    if max(map(abs, right)) < 1 and agrees(found, [100 * y for y in right], CLOSE):
        return "it is the right value, as a percentage"
    if not solution.answer.stub and agrees(sorted(found), sorted(right), CLOSE):
        return "it has the right numbers, in another order"
    return ""


def appears_in(text: str, solution: Solution) -> bool:
    """Whether every number of the right answer is written somewhere in a text."""
    written = numbers_in(text)
    return all(
        any(abs(x - abs(y)) <= SHOWN * abs(y) for x in written) for y in _flat(solution.expected)
    )


def _flat(readings: list[Reading]) -> list[float]:
    return [x for reading in readings if not isinstance(reading, str) for x in reading]


def _is_rounded(x: float, right: float) -> bool:
    to_digits = [float(f"{right:.{digits}g}") for digits in (2, 3, 4)]
    to_places = [round(right, places) for places in (2, 3, 4)]
    return x == right or x in to_digits or (x != 0 and x in to_places)
