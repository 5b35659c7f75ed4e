"""The exponential distribution, life testing and censored data.

Everything is reached as ``es.NAME`` after ``import expstats as es``.
"""

from typing import TYPE_CHECKING, Any

from . import _lazy, _moved  # noqa: F401 (loading _moved makes the old module paths work)

if TYPE_CHECKING:
    from . import datasets
    from .bivariate.freund import Freund, FreundFit, fit_freund
    from .bivariate.gumbel import GumbelI, GumbelII, GumbelIII
    from .bivariate.marshall_olkin import MarshallOlkin
    from .bivariate.shock_fit import MarshallOlkinFit, arnold_estimates, fit_marshall_olkin
    from .bivariate.shock_independence import common_shock_power, common_shock_test
    from .checking.comparing import FitComparison, compare_fits
    from .checking.goodness import goodness_of_fit
    from .core.fit import Fit, LifetimeFit
    from .core.law import Law
    from .core.results import DataWarning, HypothesisTest, Interval, NoEstimateError
    from .core.sample import Sample
    from .core.tables import table
    from .display.plots import probability_plot, survival_plot, use_book_style
    from .display.selfcheck import SelfCheck
    from .display.upload import UploadBox
    from .display.widgets import AnotherSample, Slider, explore, progress_bar
    from .empirical.kaplan_meier import KaplanMeier, kaplan_meier
    from .empirical.log_rank import log_rank_test
    from .empirical.turnbull import Turnbull, turnbull
    from .exponential.estimation.fit import ExponentialFit, fit_exponential, zero_failure_bound
    from .exponential.estimation.pooled import PooledFit, fit_pooled
    from .exponential.estimation.total_time import TotalTimeFit, fit_total_time
    from .exponential.estimation.truncated import TruncatedFit, fit_truncated, truncated_bound
    from .exponential.estimation.two_parameter import TwoParameterFit, fit_two_parameter
    from .exponential.hypotheses.demonstration import DemonstrationPlan, plan_demonstration
    from .exponential.hypotheses.location_power import equal_locations_power, location_power
    from .exponential.hypotheses.location_tests import (
        carlson_test,
        equal_locations_test,
        location_test,
        pooled_scale_test,
    )
    from .exponential.hypotheses.mean_life_checks import equal_mean_lives_test, mean_life_test
    from .exponential.hypotheses.outliers import outlier_gap_test, outlier_test
    from .exponential.hypotheses.plans import LifeTestPlan, plan_life_test
    from .exponential.hypotheses.sequential import (
        SequentialDecision,
        SequentialPlan,
        plan_sequential_test,
    )
    from .exponential.law import Exponential
    from .exponential.ranks.best_ranks import best_ranks
    from .exponential.ranks.linear import LinearEstimator, linear_estimator
    from .exponential.ranks.quantiles import OptimalSpacings, optimal_spacings
    from .exponential.ranks.rank_fit import RankFit, fit_quantiles, fit_quasi_range, fit_ranks
    from .exponential.spacings import normalised_spacings, total_time_on_test
    from .exponential.validity.conditional_rates import conditional_failure_rate_test
    from .exponential.validity.evenness import equal_groups_test, longest_spacing_test, moran_test
    from .exponential.validity.trends import (
        change_point_test,
        split_test,
        total_time_ks_test,
        trend_test,
    )
    from .generalized.batch import GeneralizedBatch, fit_generalized_batch
    from .generalized.fit import GeneralizedFit, fit_generalized
    from .generalized.information import generalized_information
    from .generalized.law import GeneralizedExponential
    from .loglinear.fit import LognormalFit, WeibullFit, fit_lognormal, fit_weibull
    from .loglinear.law import Lognormal, Weibull
    from .loglinear.power_law import PowerLawFit, fit_power_law
    from .loglinear.regression import fit_regression
    from .loglinear.regression_result import RegressionFit
    from .mixture.labelled import fit_labelled_mixture
    from .mixture.law import ExponentialMixture
    from .mixture.moments import mixture_moment_covariance
    from .mixture.result import MixtureFit
    from .mixture.unlabelled import fit_mixture
    from .reading.read import read_sample

__version__ = "1.1.0"

__all__ = [
    "AnotherSample",
    "DataWarning",
    "DemonstrationPlan",
    "Exponential",
    "ExponentialFit",
    "ExponentialMixture",
    "Fit",
    "FitComparison",
    "Freund",
    "FreundFit",
    "GeneralizedBatch",
    "GeneralizedExponential",
    "GeneralizedFit",
    "GumbelI",
    "GumbelII",
    "GumbelIII",
    "HypothesisTest",
    "Interval",
    "KaplanMeier",
    "Law",
    "LifeTestPlan",
    "LifetimeFit",
    "LinearEstimator",
    "Lognormal",
    "LognormalFit",
    "MarshallOlkin",
    "MarshallOlkinFit",
    "MixtureFit",
    "NoEstimateError",
    "OptimalSpacings",
    "PooledFit",
    "PowerLawFit",
    "RankFit",
    "RegressionFit",
    "Sample",
    "SelfCheck",
    "SequentialDecision",
    "SequentialPlan",
    "Slider",
    "TotalTimeFit",
    "TruncatedFit",
    "Turnbull",
    "TwoParameterFit",
    "UploadBox",
    "Weibull",
    "WeibullFit",
    "arnold_estimates",
    "best_ranks",
    "carlson_test",
    "change_point_test",
    "common_shock_power",
    "common_shock_test",
    "compare_fits",
    "conditional_failure_rate_test",
    "datasets",
    "equal_groups_test",
    "equal_locations_power",
    "equal_locations_test",
    "equal_mean_lives_test",
    "explore",
    "fit_exponential",
    "fit_freund",
    "fit_generalized",
    "fit_generalized_batch",
    "fit_labelled_mixture",
    "fit_lognormal",
    "fit_marshall_olkin",
    "fit_mixture",
    "fit_pooled",
    "fit_power_law",
    "fit_quantiles",
    "fit_quasi_range",
    "fit_ranks",
    "fit_regression",
    "fit_total_time",
    "fit_truncated",
    "fit_two_parameter",
    "fit_weibull",
    "generalized_information",
    "goodness_of_fit",
    "kaplan_meier",
    "linear_estimator",
    "location_power",
    "location_test",
    "log_rank_test",
    "longest_spacing_test",
    "mean_life_test",
    "mixture_moment_covariance",
    "moran_test",
    "normalised_spacings",
    "optimal_spacings",
    "outlier_gap_test",
    "outlier_test",
    "plan_demonstration",
    "plan_life_test",
    "plan_sequential_test",
    "pooled_scale_test",
    "probability_plot",
    "progress_bar",
    "read_sample",
    "split_test",
    "survival_plot",
    "table",
    "total_time_ks_test",
    "total_time_on_test",
    "trend_test",
    "truncated_bound",
    "turnbull",
    "use_book_style",
    "zero_failure_bound",
]


def __getattr__(name: str) -> Any:
    """Load a name's module on first use. The name is not kept here, lest it outlive a patch."""
    home = _lazy.HOMES.get(name)
    return getattr(_lazy.load(home), name) if home else _lazy.submodule(__name__, name)


def __dir__() -> list[str]:
    return __all__
