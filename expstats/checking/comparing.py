"""Four laws fitted to one sample, side by side."""

import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.results import NoEstimateError, Result
from ..core.sample import Sample, SampleLike, as_sample
from ..core.tables import Table, table
from ..core.validation import one_of
from ..exponential.estimation.fit import fit_exponential
from ..generalized.fit import fit_generalized
from ..loglinear.fit import fit_lognormal, fit_weibull

FAMILIES: dict[str, Callable[[Sample], Any]] = {
    "exponential": fit_exponential,
    "weibull": fit_weibull,
    "lognormal": fit_lognormal,
    "generalized": fit_generalized,
}
CAUTION = (
    "The lowest AIC is best, and a gap below about 2 decides nothing. The best of these laws may "
    "still fit badly: check it with goodness_of_fit and a probability plot. Its limits take no "
    "account of the choice, and can be far too narrow: look at its close rivals' limits too."
)


@dataclass(frozen=True, kw_only=True)
class FitComparison(Result):
    """Several laws fitted to one sample. ``comparison["weibull"]`` is one of the fits.

    Attributes
    ----------
    fits : dict
        The fits by name, from the lowest AIC to the highest.
    refused : dict
        For each law that could not be compared, the reason.
    """

    fits: Mapping[str, Any]
    refused: Mapping[str, str]

    @property
    def best(self) -> str:
        """The name of the law with the lowest AIC, as `goodness_of_fit` spells it."""
        return next(iter(self.fits))

    @property
    def loglik(self) -> dict[str, float]:
        """The log-likelihoods, by name."""
        return {name: fit.loglik for name, fit in self.fits.items()}

    @property
    def aic(self) -> dict[str, float]:
        """Akaike's criterion for each law, by name."""
        return {name: fit.aic for name, fit in self.fits.items()}

    def __getitem__(self, name: str) -> Any:
        one_of(name, "The law", *self.fits, *self.refused)
        if name in self.refused:
            raise NoEstimateError(self.refused[name])
        return self.fits[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.fits)

    def _table(self) -> Table:
        fits, aic = self.fits.values(), np.array([*self.aic.values()])
        columns: dict[str, Any] = {
            "law": self.fits,
            "estimates": [
                ", ".join(f"{k} {x:.4g}" for k, x in fit.parameters.items()) for fit in fits
            ],
            "mean": [fit.mean for fit in fits],
            "log-likelihood": self.loglik.values(),
            "AIC": aic,
            "gap": aic - aic[0],
        }
        return table(columns, ["", "", ".5g", ".2f", ".2f", ".2f"])

    def __repr__(self) -> str:
        notes = [textwrap.fill(f"Note: {note}", 80) for note in self.notes]
        return "\n".join([self._title(), textwrap.indent(repr(self._table()), "  "), *notes])

    def _title(self) -> str:
        return f"{self.method}: {self.counts}"

    def _repr_markdown_(self) -> str:
        return f"{self._title()}\n\n{super()._repr_markdown_()}"


def compare_fits(sample: SampleLike) -> FitComparison:
    r"""Fit the exponential, Weibull, lognormal and generalized exponential laws, and rank them.

    A law with :math:`k` parameters and greatest log-likelihood :math:`\ell` has

    .. math:: \text{AIC} = 2k - 2\ell.

    The lowest is best. That is a ranking and not a test: all four may be wrong. A law that has
    no estimate is left out, with a note that says why.

    Parameters
    ----------
    sample : Sample or array_like
        Values with any censoring, with or without late entry.

    Raises
    ------
    NoEstimateError
        If none of the laws has an estimate.

    Examples
    --------
    >>> comparison = es.compare_fits(es.datasets.turbine_cracks())
    >>> comparison.best, round(comparison["weibull"].shape, 3)
    ('weibull', 1.485)
    >>> round(comparison.aic["exponential"] - comparison.aic["weibull"], 2)
    11.98
    """
    sample = as_sample(sample, allow_entry=True)
    fits, refused = {}, {}
    for name, fitter in FAMILIES.items():
        try:
            fit = fitter(sample)
            if not np.isfinite(fit.loglik):
                raise NoEstimateError("Its log-likelihood is not finite, so it cannot be ranked.")
            fits[name] = fit
        except NoEstimateError as error:
            refused[name] = str(error)
    if not fits:
        raise NoEstimateError(f"None of the laws has an estimate. {refused['exponential']}")
    fits = dict(sorted(fits.items(), key=lambda item: item[1].aic))
    remarks: dict[str, list[str]] = {}
    for name, fit in fits.items():
        for note in fit.notes:
            remarks.setdefault(note, []).append(name)
    return FitComparison(
        fits=fits,
        refused=refused,
        method="Laws compared by AIC",
        accuracy="asymptotic",
        counts=sample.counts,
        notes=(
            *(f"The {name} law is left out. {reason}" for name, reason in refused.items()),
            *(f"({', '.join(names)}) {note}" for note, names in remarks.items()),
            CAUTION,
        ),
    )
