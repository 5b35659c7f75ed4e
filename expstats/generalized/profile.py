"""The profile likelihood of complete and left-censored samples, maximised for many at once.

With r exact values, t = λx, and [·] a sum over the exact values and the limits of the censored
ones, the best shape at a given rate is α = r/[G(t)]. That leaves a search in u = ln λ alone.
The profile is concave in λ, so any peak that the search finds is the only one.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.newton import find_peak
from ..core.results import NoEstimateError
from ..core.sample import Sample
from ..core.validation import Floats

Integers = NDArray[np.intp]

FITTED, ALL_CENSORED, ZERO, NO_SPREAD, HUGE_SHAPE, NOT_CONVERGED = range(6)
STATUS = ("fitted", "all censored", "zero value", "no spread", "shape too large", "not converged")
REASONS = {
    ALL_CENSORED: "Every value is left-censored, so the nearer the law lies to zero, the better "
    "it fits, and there is no estimate. Report the share of values below the limit.",
    ZERO: "The sample holds an exact 0, where the density is infinite for every shape below 1, so "
    "the likelihood has no maximum. If it stands for a value too small to record, give it as "
    "left-censored: Sample(values, left=[limit]).",
    NO_SPREAD: "The sample has no spread: all its values could be one and the same number. The "
    "narrower the law, the better it fits, so there is no estimate. Two parameters need at "
    "least two different values.",
    HUGE_SHAPE: "The values lie so close together, for their distance from zero, that the "
    "estimated shape would exceed 1e250. Subtract a guaranteed life, or choose another family.",
    NOT_CONVERGED: "The search for the maximum of the likelihood did not converge. Check the "
    "data for values that differ by hundreds of powers of ten.",
}

MAX_STEPS = 100
TOLERANCE = 1e-6  # Newton's method squares the error, so a last step this small leaves 1e-12
MAX_EXPONENT = 600  # α is about exp(λ × smallest value), and floating point ends at exp(709)


class Maxima(NamedTuple):
    """One entry for each sample. The numbers mean nothing unless the status is FITTED."""

    shape: Floats
    rate: Floats
    loglik: Floats
    status: Integers


@dataclass(frozen=True)
class Samples:
    """Several samples, with their exact values laid end to end."""

    exact: Floats
    r: Integers  # the number of exact values in each sample, at least 1
    limits: Floats  # a row of positive detection limits for each sample
    below: Integers  # the number of values below each of those limits

    def repeat(self, per_sample: Floats) -> Floats:
        """Repeat each sample's number for each of its exact values."""
        return per_sample.repeat(self.r)


def maximise_one(sample: Sample) -> tuple[float, float, float]:
    """The shape, rate and log-likelihood for exact and left-censored values."""
    x = sample.exact
    if x.size == 0:
        raise NoEstimateError(REASONS[ALL_CENSORED])
    limits, below = sample.left[:1] if sample.left.size else x[:1], np.array([sample.left.size])
    if np.count_nonzero(sample.left != limits):  # one limit is usual, and needs no sorting
        limits, below = np.unique(sample.left, return_counts=True)
    shape, rate, loglik, status = maximise(
        Samples(x, np.array([x.size]), limits[None], below[None])
    )
    if status[0] != FITTED:
        raise NoEstimateError(REASONS[status[0]])
    return float(shape[0]), float(rate[0]), float(loglik[0])


@np.errstate(all="ignore")  # a sample without a maximum gives NaN, and its status says why
def maximise(data: Samples) -> Maxima:
    """Newton's method on every sample's profile at once, each kept inside its own bracket."""
    r, starts = data.r, data.r.cumsum() - data.r
    unit = np.maximum.reduceat(data.exact, starts)  # so that the data's own unit cannot matter
    x, limits = data.exact / data.repeat(unit), data.limits / unit[:, None]
    smallest = np.minimum(np.minimum.reduceat(x, starts), limits.min(axis=1))
    status = np.where(smallest > 0, np.where(smallest < 1, NOT_CONVERGED, NO_SPREAD), ZERO)
    total = np.add.reduceat(x, starts)

    def profile(u: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """The profile's two derivatives, its height, ln α, and the derivative of ln α."""
        rate = np.exp(u)
        g, rho, sigma = (np.add.reduceat(v, starts) for v in terms(x * data.repeat(rate)))
        g0, rho0, sigma0 = (np.vecdot(v, data.below) for v in terms(limits * rate[:, None]))
        shape, time = r / (g + g0), rate * total
        drift = (rho + rho0) / (g + g0)
        log_shape = np.log(shape)
        value = r * (log_shape + u - 1) + g - time
        slope = r * (1 + drift) - rho - time
        curvature = r * drift**2 - shape * (sigma + sigma0) + sigma - time
        return slope, curvature, value, log_shape, drift

    # Start at 1/(standard deviation), which is near λ unless the shape is small.
    mean = (total + smallest) / (r + 1)
    variance = (np.add.reduceat(x * x, starts) + smallest**2) / (r + 1) - mean**2
    ceiling = np.log(MAX_EXPONENT / smallest)
    start = np.where(status == NOT_CONVERGED, np.fmin(-np.log(variance) / 2, ceiling), np.nan)
    u, step, found, (slope, _, value, log_shape, drift) = find_peak(
        profile, start, ceiling=ceiling, tolerance=TOLERANCE, max_steps=MAX_STEPS
    )
    status[found] = FITTED
    status[(slope > 0) & (u == ceiling)] = HUGE_SHAPE
    # The last step is so small that the tangents can take it.
    return Maxima(
        shape=np.exp(log_shape + drift * step),
        rate=np.exp(u + step) / unit,
        loglik=value + slope * step / 2 - r * np.log(unit),
        status=status,
    )


def terms(t: Floats) -> tuple[Floats, Floats, Floats]:
    """G(t), ρ(t) = −t G′(t) and σ(t) = −t ρ′(t), for the price of one exponential."""
    w = 1 / np.expm1(t)
    rho = t * w
    return np.log1p(w), rho, rho * (rho + t - 1)
