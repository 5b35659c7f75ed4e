"""Newton's method for the peak of a function, with safeguards."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lapack

LARGEST_LOG = 700.0  # e to a much higher power is not a floating-point number


class Peak(NamedTuple):
    """Where a search ended. If it was `found`, the peak is at x + step."""

    x: Any
    step: Any
    found: Any
    last: tuple[Any, ...]  # what `slopes` returned at x


def find_peak(
    slopes: Callable[[Any], tuple[Any, ...]],
    start: Any,
    *,
    ceiling: Any = np.inf,
    tolerance: float = 1e-8,  # Newton's next error is about the square of the last step
    max_steps: int = 200,
) -> Peak:
    """Climb a function of a logarithm, or an array of them at once, each inside its own bracket.

    `slopes` returns the first derivative, the second, and anything else that is wanted back.
    """
    x, low, high = start, np.array(-np.inf), np.array(np.inf)
    for _ in range(max_steps):
        first, second, *_ = last = slopes(x)
        with np.errstate(all="ignore"):  # a search that fails gives NaN, and is not `found`
            travelled, rising = abs(x - start), first > 0
            # Where the function is not concave, this is the longest step allowed, uphill.
            step = first / np.maximum(-second, abs(first) / np.maximum(2, travelled / 2))
            searching = (abs(step) >= tolerance) & (travelled <= LARGEST_LOG)
            searching &= ~(rising & (x == ceiling))
            if not np.count_nonzero(searching):  # faster than any() on a short array
                break
            low, high = np.where(rising, x, low), np.where(rising, high, x)
            trial = np.minimum(x + step, ceiling)
            trial = np.where((low < trial) & (trial < high), trial, (low + high) / 2)
            x = np.where(searching, trial, x)[()]
    return Peak(x, step, (abs(step) < tolerance) & np.isfinite(second), last)


class Summit(NamedTuple):
    """Where a search in several dimensions ended, and the function's value there."""

    x: Any
    value: float
    found: bool


def climb(
    surface: Callable[[Any], tuple[Any, Any, Any]], start: Any, *, max_steps: int = 200
) -> Summit:
    """Climb a log-likelihood by Newton's steps, each halved until it leads uphill.

    `surface` returns the value, the gradient and the matrix of second derivatives, with a value
    of NaN or −inf outside its domain. If it is concave, the peak that is found is the only one.
    """
    x, (value, gradient, hessian) = start, surface(start)
    for _ in range(max_steps):
        _, step, not_concave = lapack.dposv(-hessian, gradient)
        if not_concave:  # take each curvature to be downward, so that the step is uphill
            if not np.isfinite(hessian).all():
                break
            curvatures, axes = np.linalg.eigh(hessian)
            step = axes @ (gradient @ axes / (abs(curvatures) + 1e-12 * abs(curvatures).max()))
        gain = gradient @ step / 2  # what the step would add if the function were quadratic
        if gain < 1e-12:
            return Summit(x + step, float(value + gain), not not_concave)
        for _ in range(60):
            trial = surface(x + step)
            if trial[0] >= value - 1e-12 * (1 + abs(value)):  # round-off may hide a small gain
                break
            step = step / 2
        else:
            break
        x, (value, gradient, hessian) = x + step, trial
    return Summit(x, float(value), False)
