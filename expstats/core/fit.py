"""What every fit can do. A family supplies its estimates, and any limits better than Wald's."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from numbers import Real
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .intervals import Limits, log_scale_limits, mirrored
from .results import Interval, NoEstimateError, Result, Side
from .sample import Counts
from .validation import Floats, as_probabilities, as_time_points, one_of

WALD = "Wald interval on the log scale"
FEW_FAILURES = 30


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """A fitted law. It also has `loglik`, and the law's parameters as attributes."""

    _law: ClassVar[Any]
    _derived: ClassVar[tuple[str, ...]]  # what else has an interval; the first is the default

    @property
    def parameters(self) -> dict[str, float]:
        """The estimates, by name."""
        return {field.name: getattr(self, field.name) for field in fields(self._law)}

    @cached_property
    def standard_errors(self) -> dict[str, float]:
        """The standard errors of the estimates, by name."""
        relative = np.sqrt(self._log_covariance.diagonal()).tolist()
        return {k: x * e for (k, x), e in zip(self.parameters.items(), relative, strict=True)}

    @property
    def distribution(self) -> Any:
        """The fitted law."""
        return self._law(**self.parameters)

    def interval(
        self, parameter: str | float | None = None, level: float = 0.95, *, side: Side = "both"
    ) -> Interval:
        """A confidence interval for the parameter of that name.

        With no name, as in ``interval(0.9)``, it is for the mean life; for the scale if the fit
        allows a location; and for the ``"total_rate"`` of a pair. ``side="lower"`` or
        ``"upper"`` gives a one-sided bound.
        """
        if isinstance(parameter, Real) and level == 0.95:
            parameter, level = None, float(parameter)
        name = self._derived[0] if parameter is None else str(parameter)
        one_of(name, "parameter", *dict.fromkeys([*self.parameters, *self._derived]))
        return self._interval(self._limits(name, level, side), level, self._label(name))

    @property
    def _log_covariance(self) -> Floats:
        """The covariance matrix of the parameters' logarithms."""
        raise NotImplementedError

    def _limits(self, name: str, level: float, side: Side) -> Limits:
        error, estimate = self.standard_errors[name], self.parameters[name]
        return Limits(*log_scale_limits(estimate, error / estimate, level, side), WALD)

    def _label(self, name: str) -> str:
        return name

    def _interval(self, limits: Limits, level: float, label: str) -> Interval:
        if limits.method.startswith("Wald") and self.counts is not None:
            limits = limits._replace(notes=_small_sample_notes(self.counts) + limits.notes)
        return Interval(**limits._asdict(), level=level, parameter=label, counts=self.counts)


@dataclass(frozen=True, kw_only=True)
class LifetimeFit(Fit):
    """A fitted law of one lifetime."""

    _derived: ClassVar[tuple[str, ...]] = ("mean",)

    @property
    def mean(self) -> float:
        """The mean of the fitted law."""
        return self.distribution.mean()

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2 × (parameters estimated − log-likelihood). Lower is better."""
        return 2 * (len(self.parameters) - self.loglik)  # type: ignore[attr-defined]

    def reliability_interval(
        self, time: ArrayLike, level: float = 0.95, *, side: Side = "both"
    ) -> Interval:
        """A confidence interval for the chance of outliving `time`, or each of several times."""
        t = as_time_points(time, "time")
        hazard = self._hazard_limits(t, level, mirrored(side))
        limits = hazard.mapped(lambda h: np.exp(-np.where(t > 0, h, 0)), falling=True)
        return self._interval(limits, level, f"chance of outliving {_listed(t)}")

    def quantile_interval(
        self, p: ArrayLike, level: float = 0.95, *, side: Side = "both"
    ) -> Interval:
        """A confidence interval for the time by which a share `p` fails, or for several shares."""
        shares = as_probabilities(p)
        if (shares == 1).any():
            raise NoEstimateError("p must be below 1: there is no time by which all have failed.")
        limits = self._quantile_limits(shares, level, side)
        return self._interval(limits, level, f"time by which {_listed(shares)} fail")

    def _limits(self, name: str, level: float, side: Side) -> Limits:
        if name == "mean":
            return self._wald(lambda law: law.mean(), level, side)
        return super()._limits(name, level, side)

    def _hazard_limits(self, t: Floats, level: float, side: Side) -> Limits:
        """Limits for the cumulative hazard, −ln S(t)."""
        return self._wald(lambda law: 0 - law.logsf(t), level, side)

    def _quantile_limits(self, p: Floats, level: float, side: Side) -> Limits:
        return self._wald(lambda law: law.ppf(p), level, side)

    def _wald(self, quantity: Callable[[Any], Any], level: float, side: Side) -> Limits:
        """The delta method, for the logarithm of any positive function of the law."""
        covariance, estimate = self._log_covariance, quantity(self.distribution)
        steps = 1e-5 * np.eye(len(covariance))
        with np.errstate(divide="ignore", invalid="ignore"):  # where the quantity is 0
            ratios = [np.divide(quantity(self._near(s)), quantity(self._near(-s))) for s in steps]
            slopes = np.where(estimate > 0, np.log(ratios) / 2e-5, 0)
        error = np.sqrt(np.einsum("i...,ij,j...->...", slopes, covariance, slopes))
        return Limits(*log_scale_limits(estimate, error, level, side), WALD)

    def _near(self, step: Floats) -> Any:
        """The law whose parameters' logarithms differ from the estimates' by `step`."""
        moved = zip(self.parameters.items(), np.exp(step), strict=True)
        return self._law(**{name: x * factor for (name, x), factor in moved})


def _small_sample_notes(counts: Counts) -> tuple[str, ...]:
    """A caution for Wald's limits. Values censored on one side do little to make a sample large."""
    few = sum(counts) - max(counts.right, counts.left)
    if few >= FEW_FAILURES:
        return ()
    if counts.left > counts.right:
        return (f"With all but {few} of the values left-censored, Wald limits are rough.",)
    return (f"With only {few} failure{'s' * (few != 1)}, Wald limits are rough.",)


def _listed(values: Floats) -> str:
    return ", ".join(f"{x:g}" for x in values.flat[:6]) + (", ..." if values.size > 6 else "")
