"""The power-law process, for systems that are repaired and go on working."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from ..core.columns import index_of
from ..core.covariates import require_same_rows
from ..core.fit import FEW_FAILURES, WALD, Fit
from ..core.intervals import Limits, chi_square_limits, log_scale_limits, mirrored, tail_areas
from ..core.newton import LARGEST_LOG
from ..core.results import NoEstimateError, Rows, Side
from ..core.sample import Sample
from ..core.validation import ROUND_OFF, Floats, as_numbers, as_time_points, as_times
from .law import Weibull

ROUGH = "With this few failures the limits are rough, and miss more often on one side."


@dataclass(frozen=True, kw_only=True)
class PowerLawFit(Fit):
    r"""A fitted power-law process, which expects :math:`(t/\theta)^\tau` failures by age t.

    `interval` gives exact limits for ``"shape"``, and approximate ones for ``"scale"`` and
    ``"current_rate"``. `distribution` is the Weibull law of the age at the *first* failure. It
    is not the law of the gaps.

    Attributes
    ----------
    shape, scale : float
        The estimates of τ and θ. Failures come faster with age if the shape is above 1.
    failures, systems : int
        How many of each there were.
    end : float
        The greatest age to which a system was watched.
    loglik : float
        The log-likelihood of the ages at failure.
    """

    shape: float
    scale: float
    failures: int
    systems: int
    end: float
    loglik: float
    _pivot: tuple[float, int]  # W and d, such that τW has the gamma law of shape d
    _centre: float  # the ln(age) at which the expected count is best known
    _shape_variance: float  # that of ln τ

    _law = Weibull
    _derived = ("shape", "current_rate")

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2 × (parameters estimated − log-likelihood). Lower is better."""
        return 2 * (2 - self.loglik)

    def expected_count(self, age: ArrayLike) -> Floats:
        """The expected number of failures of one system, from new to `age`."""
        return 0 - self.distribution.logsf(as_time_points(age, "age"))

    def rate_at(self, age: ArrayLike) -> Floats:
        """The rate of failures of one system at `age`."""
        return self.distribution.hazard(as_time_points(age, "age"))

    @property
    def current_rate(self) -> float:
        """The rate at age `end`. Its reciprocal is the current mean time between failures."""
        return float(self.rate_at(self.end))

    @property
    def _log_covariance(self) -> Floats:
        # The logarithm of the count at the centre has variance 1/r, and is independent of τ.
        lever = np.array([1, self._centre - math.log(self.scale)])
        of_count = np.diag([0, 1 / self.failures / self.shape**2])
        return self._shape_variance * np.outer(lever, lever) + of_count

    def _limits(self, name: str, level: float, side: Side) -> Limits:
        if name == "shape":
            ends = chi_square_limits(*self._pivot, level, mirrored(side))
            limits = Limits(*ends, "Chi-square interval, given the counts of failures", "exact")
            return limits.mapped(np.reciprocal, falling=True)
        notes = () if self.failures >= FEW_FAILURES else (ROUGH,)
        if name == "scale":
            above, below = tail_areas(level, side)
            low, high = map(self._scale_at, (special.ndtri(above), -special.ndtri(below)))
            return Limits(low, high, "Fieller's interval", notes=notes)
        lever = 1 + self.shape * (math.log(self.end) - self._centre)
        error = math.sqrt(1 / self.failures + lever**2 * self._shape_variance)
        return Limits(*log_scale_limits(self.current_rate, error, level, side), WALD, notes=notes)

    def _scale_at(self, z: float) -> float:
        """The age at which ln(expected count) is z standard errors from 0. It is 0 at the scale."""
        v, log_count = self._shape_variance, self.shape * (self._centre - math.log(self.scale))
        if (room := 1 - z * z * v) <= 0:  # the shape itself is within z errors of 0
            return np.inf if z > 0 else 0.0
        y = (z * math.sqrt(v * log_count**2 + room / self.failures) - log_count) / room
        with np.errstate(over="ignore"):
            return float(np.exp(self._centre + y / self.shape))

    def _rows(self) -> Rows:
        return {
            **self.parameters,
            f"rate at age {self.end:g}": self.current_rate,
            "log-likelihood": self.loglik,
            "failures": self.failures,
            "systems": self.systems,
        }


def fit_power_law(ages: ArrayLike | list, *, end: ArrayLike | Literal["failure"]) -> PowerLawFit:
    r"""Fit a rate of failures that is a power of age, to one repaired system or a fleet.

    For one system with :math:`r` failures by age :math:`t_0`, put :math:`W = \sum \ln(t_0/t_i)`:

    .. math:: \hat\tau = r/W, \qquad \hat\theta = t_0 / r^{1/\hat\tau}.

    The limits for the shape rest on :math:`2\tau W \sim \chi^2_{2r}`. In a fleet each failure
    takes its own system's :math:`t_0`, and the limits stay exact, though :math:`\hat\tau` is not
    :math:`r/W` if the ends differ. A record that stops at a failure loses 2 degrees of freedom.

    Parameters
    ----------
    ages : array_like, or a list of them
        A system's ages at its failures, in order and counted from new. They are not the gaps.
        For a fleet, give one list for each system, with an empty one if it never failed.
    end : float, array_like or "failure"
        The age to which all the systems were watched, or each of them. ``"failure"`` says that
        each was watched until a set number of failures. So does a lone system's `end` that equals
        its last age.

    Examples
    --------
    >>> ages, end = es.datasets.valve_seats()
    >>> fit = es.fit_power_law(ages, end=end)
    >>> round(fit.shape, 4), round(fit.scale, 2), round(fit.loglik, 4)
    (1.3996, 553.64, -346.4903)
    >>> round(es.fit_power_law([5, 40, 130, 300], end=500).shape, 4)
    0.445
    """
    if isinstance(ages, np.ndarray) and ages.shape[1:] == (1,):
        raise ValueError(
            "ages is a column, which could be one system's failures or one failure of each system. "
            "Give ages.ravel() for one system, or ages.tolist() for a fleet."
        )
    records = _records(ages)
    require_same_rows("end", end, index_of(ages), "ages")
    ends, notes = _ends(records, end), []
    at_failure = isinstance(end, str)
    if not at_failure and len(records) == 1 and ends[0] <= records[0].max(initial=0):
        at_failure = True
        notes.append("The record ends at a failure, so it is taken to have been stopped there.")
    times, sizes = np.concatenate(records), [record.size for record in records]
    r, unit = times.size, float(ends.max())
    if r == 0:
        raise NoEstimateError(
            "Nothing failed, so there is no estimate. For a constant rate, "
            "fit_total_time(total, 0, stopped='time') gives a limit."
        )
    total = float(np.log(ends.repeat(sizes) / times).sum())
    if total <= ROUND_OFF * r:
        raise NoEstimateError(
            "Every failure came at the very end of its record, so the shape cannot be estimated "
            "with limits. An earlier failure is needed, or more time after the last."
        )
    logs, mean_log = np.log(ends / unit), float(np.log(times / unit).mean())

    def score(log_shape: float) -> float:
        return (
            np.exp(-log_shape)
            + mean_log
            - np.average(logs, weights=np.exp(np.exp(log_shape) * logs))
        )

    shape = -1 / mean_log  # the answer if the ends are equal, and otherwise below it
    if logs.any():
        low = math.log(shape / 2)
        shape = math.exp(optimize.brentq(score, low, low + 60, xtol=1e-14))
    weights = np.exp(shape * logs)
    log_scale = math.log(weights.sum() / r) / shape  # in that unit
    if abs(log_scale + math.log(unit)) > LARGEST_LOG:
        raise NoEstimateError("The shape is so near 0 that the scale cannot be held as a number.")
    centre = np.average(logs, weights=weights)
    spread = np.average((logs - centre) ** 2, weights=weights)
    return PowerLawFit(
        shape=shape,
        scale=unit * math.exp(log_scale),
        failures=r,
        systems=len(records),
        end=unit,
        loglik=r * (math.log(shape / unit) + (shape - 1) * mean_log - shape * log_scale - 1),
        _pivot=(total, r - at_failure * len(records)),
        _centre=float(centre + math.log(unit)),
        _shape_variance=float(1 / r / (1 + shape**2 * spread)),
        method="Power-law process by maximum likelihood",
        accuracy="asymptotic",
        notes=tuple(notes),
    )


def _records(ages: Any) -> list[Floats]:
    """Each system's ages at failure."""
    if isinstance(ages, list | tuple) or np.ndim(getattr(ages, "values", 0)) == 1:
        is_fleet = any(hasattr(item, "__len__") and not isinstance(item, str) for item in ages)
    else:
        is_fleet = isinstance(ages, np.ndarray) and ages.ndim == 2
    records = []
    for k, given in enumerate(ages if is_fleet else [ages]):
        if isinstance(given, Sample):
            raise ValueError(
                "A Sample holds lives or gaps, but this needs a system's ages at its failures. "
                "For gaps in time order give np.cumsum(gaps). For lives use fit_weibull."
            )
        name = f"ages[{k}]" if is_fleet else "ages"
        record = as_times(given, name)
        if not record.all():
            raise ValueError(
                f"{name}[{np.argmin(record)}] is 0, which has no logarithm. If that event only "
                "marks the start of the record, leave it out."
            )
        if (falls := record[1:] < record[:-1] * (1 - ROUND_OFF)).any():
            raise ValueError(
                f"{name}[{np.argmax(falls) + 1}] is below the age before it. If these are gaps, "
                "give np.cumsum of them. If they are one system's ages, sort them. For several "
                "systems, give a list for each."
            )
        records.append(record)
    return records


def _ends(records: list[Floats], end: Any) -> Floats:
    """The age to which each system was watched."""
    lasts = np.array([record.max(initial=0) for record in records])
    if isinstance(end, str):
        if end != "failure":
            raise ValueError(f"end must be an age, a list of ages or 'failure', not {end!r}.")
        if not lasts.all():
            raise ValueError(f"System {np.argmin(lasts)} has no failure to stop at. Give its end.")
        return lasts
    given = as_numbers(end, "end")
    if given.ndim and given.shape != lasts.shape:
        raise ValueError(
            f"There are {given.size} values in end, but ages describes {lasts.size} system(s). "
            "Give a list of ages for each system, with an empty one if it never failed."
        )
    ends = as_times(np.broadcast_to(given, lasts.shape), "end")
    if (is_early := (ends == 0) | (ends < lasts * (1 - ROUND_OFF))).any():
        k = int(np.argmax(is_early))
        raise ValueError(
            f"end is {ends[k]:g} for system {k}. It must be above 0, and not before that "
            f"system's last failure{f', at {lasts[k]:g}' if lasts[k] else ''}."
        )
    return np.where(ends <= lasts * (1 + ROUND_OFF), lasts, ends)
