"""Loading a module only when it is first used, since SciPy and Matplotlib are slow to start."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from ._moved import MOVED

# The public names by module. `__init__.py` repeats them as imports, for type checkers to follow.
_NAMES = {
    "bivariate.freund": ["Freund", "FreundFit", "fit_freund"],
    "bivariate.gumbel": ["GumbelI", "GumbelII", "GumbelIII"],
    "bivariate.marshall_olkin": ["MarshallOlkin"],
    "bivariate.shock_fit": ["MarshallOlkinFit", "arnold_estimates", "fit_marshall_olkin"],
    "bivariate.shock_independence": ["common_shock_power", "common_shock_test"],
    "checking.comparing": ["FitComparison", "compare_fits"],
    "checking.goodness": ["goodness_of_fit"],
    "core.fit": ["Fit", "LifetimeFit"],
    "core.law": ["Law"],
    "core.results": ["DataWarning", "HypothesisTest", "Interval", "NoEstimateError"],
    "core.sample": ["Sample"],
    "core.tables": ["table"],
    "display.plots": ["probability_plot", "survival_plot", "use_book_style"],
    "display.selfcheck": ["SelfCheck"],
    "display.upload": ["UploadBox"],
    "display.widgets": ["AnotherSample", "Slider", "explore", "progress_bar"],
    "empirical.kaplan_meier": ["KaplanMeier", "kaplan_meier"],
    "empirical.log_rank": ["log_rank_test"],
    "empirical.turnbull": ["Turnbull", "turnbull"],
    "exponential.estimation.fit": ["ExponentialFit", "fit_exponential", "zero_failure_bound"],
    "exponential.estimation.pooled": ["PooledFit", "fit_pooled"],
    "exponential.estimation.total_time": ["TotalTimeFit", "fit_total_time"],
    "exponential.estimation.truncated": ["TruncatedFit", "fit_truncated", "truncated_bound"],
    "exponential.estimation.two_parameter": ["TwoParameterFit", "fit_two_parameter"],
    "exponential.hypotheses.demonstration": ["DemonstrationPlan", "plan_demonstration"],
    "exponential.hypotheses.location_power": ["equal_locations_power", "location_power"],
    "exponential.hypotheses.location_tests": [
        "carlson_test",
        "equal_locations_test",
        "location_test",
        "pooled_scale_test",
    ],
    "exponential.hypotheses.mean_life_checks": ["equal_mean_lives_test", "mean_life_test"],
    "exponential.hypotheses.outliers": ["outlier_gap_test", "outlier_test"],
    "exponential.hypotheses.plans": ["LifeTestPlan", "plan_life_test"],
    "exponential.hypotheses.sequential": [
        "SequentialDecision",
        "SequentialPlan",
        "plan_sequential_test",
    ],
    "exponential.law": ["Exponential"],
    "exponential.ranks.best_ranks": ["best_ranks"],
    "exponential.ranks.linear": ["LinearEstimator", "linear_estimator"],
    "exponential.ranks.quantiles": ["OptimalSpacings", "optimal_spacings"],
    "exponential.ranks.rank_fit": ["RankFit", "fit_quantiles", "fit_quasi_range", "fit_ranks"],
    "exponential.spacings": ["normalised_spacings", "total_time_on_test"],
    "exponential.validity.conditional_rates": ["conditional_failure_rate_test"],
    "exponential.validity.evenness": ["equal_groups_test", "longest_spacing_test", "moran_test"],
    "exponential.validity.trends": [
        "change_point_test",
        "split_test",
        "total_time_ks_test",
        "trend_test",
    ],
    "generalized.batch": ["GeneralizedBatch", "fit_generalized_batch"],
    "generalized.fit": ["GeneralizedFit", "fit_generalized"],
    "generalized.information": ["generalized_information"],
    "generalized.law": ["GeneralizedExponential"],
    "loglinear.fit": ["LognormalFit", "WeibullFit", "fit_lognormal", "fit_weibull"],
    "loglinear.law": ["Lognormal", "Weibull"],
    "loglinear.power_law": ["PowerLawFit", "fit_power_law"],
    "loglinear.regression": ["fit_regression"],
    "loglinear.regression_result": ["RegressionFit"],
    "mixture.labelled": ["fit_labelled_mixture"],
    "mixture.law": ["ExponentialMixture"],
    "mixture.moments": ["mixture_moment_covariance"],
    "mixture.result": ["MixtureFit"],
    "mixture.unlabelled": ["fit_mixture"],
    "reading.read": ["read_sample"],
}
HOMES = {name: f"expstats.{module}" for module, names in _NAMES.items() for name in names}
load = cache(import_module)  # every `es.NAME` comes through here


def submodule(package: str, name: str) -> ModuleType:
    """For a package's `__getattr__`, so that `es.mixture.law` needs no import of its own."""
    if not name.isidentifier() or name.startswith("__") or not find_spec(f"{package}.{name}"):
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


def folder(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A folder's `__getattr__` and `__dir__`, with which its modules seem to be loaded already."""

    def names() -> list[str]:
        present = [module.name for module in iter_modules(import_module(package).__path__)]
        moved = [old.rpartition(".") for old in MOVED]
        return sorted(present + [name for parent, _, name in moved if parent == package])

    def attribute(name: str) -> Any:
        return names() if name == "__all__" else submodule(package, name)

    return attribute, names
