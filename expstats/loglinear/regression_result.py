"""What a fitted regression can say: limits, predictions, residuals and comparisons."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..core.fit import Fit, _listed
from ..core.intervals import Limits, mirrored, tail_areas
from ..core.newton import LARGEST_LOG
from ..core.results import HypothesisTest, Interval, NoEstimateError, Rows, Side
from ..core.sample import Sample
from ..core.validation import Floats, as_probabilities, as_time_points
from ..exponential.law import Exponential
from .law import Lognormal, Weibull
from .standard import ExtremeValue, Normal, Standard
from .terms import Terms

Family = Literal["weibull", "exponential", "lognormal"]
# The law of Z, and the name of the parameter that sets the spread.
FAMILIES: dict[str, tuple[Standard, str]] = {
    "weibull": (ExtremeValue(), "shape"),
    "exponential": (ExtremeValue(), ""),
    "lognormal": (Normal(), "log_sd"),
}
NESTED = ("exponential", "weibull")


@dataclass(frozen=True, kw_only=True, eq=False)
class RegressionFit(Fit):
    """A fitted regression. Its limits are Wald's, from the observed information.

    `parameters` and `standard_errors` hold the coefficients, and then ``"shape"`` or
    ``"log_sd"``. A prediction takes new covariates as ``at=``, with one value or a list for each.

    Attributes
    ----------
    family : str
    loglik : float
        The log-likelihood of the lives themselves, as for `fit_weibull`.
    sample : Sample
        The data.

    Examples
    --------
    >>> sample, columns = es.datasets.insulating_fluid_study()
    >>> fit = es.fit_regression(sample, {"log_kV": np.log(columns["kilovolts"])})
    >>> round(fit.coefficients["log_kV"], 2), round(fit.shape, 3)
    (-17.87, 0.834)
    >>> [round(x) for x in fit.quantile_interval(0.5, at={"log_kV": np.log(20)})]
    [11973, 581197]
    """

    family: Family
    loglik: float
    sample: Sample
    _terms: Terms
    _design: Floats
    _location: Floats  # the coefficients of the centred and scaled design
    _b: float  # 1/σ
    _covariance: Floats  # of those coefficients and ln b

    _derived = ()
    __eq__, __hash__ = object.__eq__, object.__hash__  # arrays have no single truth value

    @property
    def coefficients(self) -> dict[str, float]:
        """The estimates of γ by name, starting with ``"intercept"``."""
        values = self._to_own_units[:-1, :-1] @ self._location
        return dict(zip(self._terms.names, values.tolist(), strict=True))

    @property
    def shape(self) -> float:
        """The Weibull shape τ, which is 1 for the exponential law."""
        if self.family == "lognormal":
            raise AttributeError("A lognormal regression has log_sd, not shape.")
        return self._b

    @property
    def log_sd(self) -> float:
        """The lognormal law's standard deviation s of a life's logarithm."""
        if self.family != "lognormal":
            raise AttributeError("Only a lognormal regression has log_sd. This one has shape.")
        return 1 / self._b

    @property
    def parameters(self) -> dict[str, float]:
        """The coefficients, and then the shape or `log_sd` if the law has one."""
        name = FAMILIES[self.family][1]
        return self.coefficients | ({name: getattr(self, name)} if name else {})

    @property
    def covariance(self) -> Floats:
        """The covariance matrix of `parameters`, in their order."""
        jacobian = self._to_own_units[: len(self.parameters)]
        return jacobian @ self._covariance @ jacobian.T

    @cached_property
    def standard_errors(self) -> dict[str, float]:
        """The standard errors of `parameters`, by name."""
        return dict(zip(self.parameters, np.sqrt(self.covariance.diagonal()).tolist(), strict=True))

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2 × (parameters estimated − log-likelihood). Lower is better."""
        return 2 * (len(self.parameters) - self.loglik)

    @property
    def distribution(self) -> Any:
        """There is no one law if there are covariates: see `distribution_at`."""
        if self._terms.terms:
            raise NoEstimateError("Each item has its own law. Use distribution_at(covariates).")
        return self.distribution_at({})

    def distribution_at(self, at: Any) -> Exponential | Weibull | Lognormal:
        """The fitted law of one item, whose covariates are `at`."""
        locations = self._locations(self._terms.at(at)[0])
        if locations.size != 1:
            raise ValueError(f"A law is for one item, but {locations.size} were described.")
        if self.family == "lognormal":
            return Lognormal(log_mean=locations.item(), log_sd=self.log_sd)
        scale = np.exp(locations.item())
        if self.family == "weibull":
            return Weibull(shape=self.shape, scale=scale)
        return Exponential(scale=scale)

    def interval(
        self, parameter: str | float | None = None, level: float = 0.95, *, side: Side = "both"
    ) -> Interval:
        """A confidence interval for the coefficient of that name, or for the shape or `log_sd`."""
        if parameter is None or isinstance(parameter, Real):
            raise ValueError(f"Name the parameter: one of {', '.join(map(repr, self.parameters))}.")
        return super().interval(parameter, level, side=side)

    def quantile(self, p: ArrayLike, *, at: Any) -> Floats:
        """The time by which a share `p` fails, among items whose covariates are `at`."""
        return np.exp(self._log_quantile(p, self._terms.at(at)[0])[0])

    def quantile_interval(
        self, p: ArrayLike, level: float = 0.95, *, at: Any, side: Side = "both"
    ) -> Interval:
        """A confidence interval for `quantile`, which treats its logarithm as normal."""
        design, outside = self._terms.at(at)
        limits = self._wald(*self._log_quantile(p, design), level, side, outside)
        with np.errstate(over="ignore"):
            limits = limits.mapped(np.exp)
        return self._interval(limits, level, f"time by which {_listed(as_probabilities(p))} fail")

    def reliability(self, time: ArrayLike, *, at: Any) -> Floats:
        """The chance of outliving `time`, for a new item whose covariates are `at`."""
        return np.exp(-self._hazard(self._score(time, self._terms.at(at)[0])[0]))

    def reliability_interval(
        self, time: ArrayLike, level: float = 0.95, *, at: Any, side: Side = "both"
    ) -> Interval:
        """A confidence interval for `reliability`, which treats (ln t − ln θ)/σ as normal."""
        design, outside = self._terms.at(at)
        limits = self._wald(*self._score(time, design), level, mirrored(side), outside)
        label = f"chance of outliving {_listed(as_time_points(time, 'time'))}"
        return self._interval(
            limits.mapped(lambda z: np.exp(-self._hazard(z)), falling=True), level, label
        )

    @cached_property
    def residuals(self) -> Sample:
        """The Cox-Snell residuals: each item's fitted cumulative hazard since its entry.

        They are censored as the lives were. If the model is right they look like exponential
        lives of mean 1, so give them to `probability_plot`. They were fitted to look so, and a
        test of fit on them would be too lenient.
        """
        sample, locations = self.sample, self._location @ self._design
        entry = np.zeros(sample.n) if sample.entry is None else sample.entry
        with np.errstate(divide="ignore"):
            logs = np.log([entry, sample.lower, sample.upper])
        before, lower, upper = self._hazard(self._b * (logs - locations))
        return Sample.from_bounds(lower - before, upper - before)

    def likelihood_ratio_test(self, smaller: "RegressionFit") -> HypothesisTest:
        """Test a smaller regression on the same lives against this one.

        It must be a special case of this one: with fewer columns, a line in place of labels, or
        the exponential law in place of the Weibull. Twice the gain in log-likelihood is referred
        to the chi-square law.

        Examples
        --------
        >>> sample, covariates = es.datasets.leukemia_remission_study()
        >>> fit = es.fit_regression(sample, covariates, "exponential")
        >>> test = fit.likelihood_ratio_test(es.fit_regression(sample, {}, "exponential"))
        >>> round(test.statistic, 4)
        16.4852
        """
        self._require_special_case(smaller)
        extra = len(self.parameters) - len(smaller.parameters)
        statistic = max(2 * (self.loglik - smaller.loglik), 0.0)
        return HypothesisTest(
            statistic=statistic,
            pvalue=float(special.chdtrc(extra, statistic)),
            null=f"{smaller.family}, with {', '.join(smaller.coefficients)}",
            alternative=f"{self.family}, with {', '.join(self.coefficients)}",
            details={"degrees_of_freedom": extra},
            method="Likelihood-ratio test",
            accuracy="asymptotic",
            counts=self.counts,
        )

    def _require_special_case(self, other: Any) -> None:
        if not isinstance(other, RegressionFit):
            raise ValueError("Give another regression. With no covariates, fit it with {}.")
        for part in ("lower", "upper", "entry"):
            if not np.array_equal(getattr(self.sample, part), getattr(other.sample, part)):
                raise ValueError("The two fits must be to the same lives, in the same order.")
        if len(other.parameters) >= len(self.parameters):
            raise ValueError(
                "The other fit must have fewer parameters: write "
                "larger.likelihood_ratio_test(smaller). For fits of one size, compare their aic."
            )
        fault = ""
        weights = np.linalg.lstsq(self._design.T, other._design.T, rcond=None)[0]
        misfit = abs(other._design - weights.T @ self._design).max(axis=1)
        if misfit.max() > 1e-7:
            fault = f"its column {other._terms.names[misfit.argmax()]!r}"
        if other.family != self.family and (other.family, self.family) != NESTED:
            fault = f"its {other.family} law"
        if fault:
            raise ValueError(
                f"The smaller fit is no special case of this one, because of {fault}. "
                "Compare their aic instead."
            )

    @property
    def _to_own_units(self) -> Floats:
        """The derivatives of the parameters in the scaled coefficients and ln b."""
        spread = -self.log_sd if self.family == "lognormal" else self._b
        jacobian = np.diag(np.append(1 / self._terms.spread, spread))
        jacobian[0, :-1] -= self._terms.centre / self._terms.spread
        return jacobian

    def _locations(self, design: Floats) -> Floats:
        locations = np.asarray(design @ self._location)
        if abs(locations).max() > LARGEST_LOG:
            raise NoEstimateError(
                "These covariates are so far from the data that the scale cannot be held as a "
                "number. Were they transformed as they were for the fit?"
            )
        return locations

    def _hazard(self, z: Floats) -> Floats:
        with np.errstate(all="ignore"):  # only the derivatives fail at ±∞
            return FAMILIES[self.family][0].cumulative_hazard(z)[0]

    def _log_quantile(self, p: ArrayLike, design: Floats) -> tuple[Floats, Floats]:
        """The logarithm of a quantile, and its standard error."""
        shares = _matched(as_probabilities(p), "p", design)
        if (shares == 1).any():
            raise NoEstimateError("p must be below 1: there is no time by which all have failed.")
        with np.errstate(divide="ignore"):
            offset = FAMILIES[self.family][0].quantile(shares) / self._b
        return self._locations(design) + offset, self._error(design, offset)

    def _score(self, time: ArrayLike, design: Floats) -> tuple[Floats, Floats]:
        """The value of Z that matches a time, and its standard error."""
        times = _matched(as_time_points(time, "time"), "time", design)
        with np.errstate(divide="ignore"):
            offset = np.log(times) - self._locations(design)
        return self._b * offset, self._b * self._error(design, offset)

    def _error(self, design: Floats, offset: Floats) -> Floats:
        """The delta method, for the gradient (design, −offset) in the coefficients and ln b."""
        v, offset = self._covariance, np.where(np.isfinite(offset), offset, 0)
        variance = ((design @ v[:-1, :-1]) * design).sum(-1)
        return np.sqrt(variance - 2 * offset * (design @ v[:-1, -1]) + offset**2 * v[-1, -1])

    def _wald(
        self, estimate: Any, error: Any, level: float, side: Side, outside: list[str]
    ) -> Limits:
        above, below = tail_areas(level, side)
        error = np.where(np.isfinite(estimate), error, 0)  # at time 0 there is no doubt
        low, high = (
            estimate + np.where(error > 0, z, 0) * error
            for z in (special.ndtri(above), -special.ndtri(below))
        )
        notes = []
        if outside:
            notes.append(
                f"This goes beyond the data in {' and '.join(outside)}. The limits take the "
                "model on trust there."
            )
        return Limits(low, high, "Wald interval", notes=tuple(notes))

    def _limits(self, name: str, level: float, side: Side) -> Limits:
        estimate, error = self.parameters[name], self.standard_errors[name]
        if name in self.coefficients:
            return self._wald(estimate, error, level, side, [])
        return self._wald(np.log(estimate), error / estimate, level, side, []).mapped(np.exp)

    def _rows(self) -> Rows:
        errors = self.standard_errors
        rows: Rows = {k: f"{x:.6g} (SE {errors[k]:.4g})" for k, x in self.parameters.items()}
        rows |= {f"baseline of {t.name}": t.labels[0] for t in self._terms.terms if t.labels}
        rows["log-likelihood"] = self.loglik
        if self.sample.entry is not None:
            rows["entered late"] = np.count_nonzero(self.sample.entry)
        return rows


def _matched(values: Floats, name: str, design: Floats) -> Floats:
    items = design[..., 0].size
    if values.ndim and 1 != values.shape[-1] != items != 1:
        raise ValueError(
            f"There are {values.shape[-1]} values of {name} for {items} items. Give one in all, "
            "one for each item, or a column of them for a table of every pair."
        )
    return values
