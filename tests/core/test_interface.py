"""Every law and every fit, taken through the interface that they share."""

import functools
import inspect
import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from monte_carlo import assert_mean, assert_share
from pytest import approx
from scipy import integrate, stats

import expstats as es


@dataclass(frozen=True)
class Rayleigh(es.Law):
    """A reader's own law, with only what the base asks for."""

    def logsf(self, x):
        return -(np.maximum(x, 0.0) ** 2)

    def logpdf(self, x):
        return np.log(2 * np.asarray(x)) + self.logsf(x)

    def mean(self):
        return np.sqrt(np.pi) / 2

    def var(self):
        return 1 - np.pi / 4


SHIFTED = es.Exponential(scale=2, location=1)
PLAIN = es.Exponential(scale=2)
GENERALIZED = es.GeneralizedExponential(shape=2.5, rate=0.7)
MIXTURE = es.ExponentialMixture(share=0.4, scale1=0.2, scale2=5)
WEIBULL = es.Weibull(shape=1.7, scale=2)
LOGNORMAL = es.Lognormal(log_mean=-0.5, log_sd=0.8)
FREUND = es.Freund(rate1=1, rate2=2, rate1_alone=5, rate2_alone=0.5)
SHOCKS = es.MarshallOlkin(rate1=1, rate2=2, rate_common=1.5)
LAWS = [SHIFTED, GENERALIZED, MIXTURE, WEIBULL, LOGNORMAL, *FREUND.margins(), Rayleigh()]


def stopped(x, time):
    return es.Sample.life_test(x[x < time], x.size, stop_time=time)


def inspected(x):
    return es.Sample.from_bounds(np.floor(x), np.floor(x) + 1)


def doubly_censored(x):
    x = np.sort(x)
    return es.Sample(x[3:-2], left=[x[3]] * 3, right=[x[-3]] * 2)


def truncated(rng):
    return es.fit_truncated(PLAIN.ppf(rng.random(400) * PLAIN.cdf(6)), upper=6)


def labelled(rng):
    k = rng.binomial(400, MIXTURE.share)
    first, second = rng.exponential(0.2, k), rng.exponential(5, 400 - k)
    return es.fit_labelled_mixture(first[first < 9], second[second < 9], n=400, stop_time=9)


def regression(rng):
    z = rng.normal(size=60)
    return es.fit_regression(WEIBULL.rvs(60, rng=rng) * np.exp(z), {"z": z})


# The true law, if there is just one, and a fit to a sample drawn from it.
FITS = {
    "exponential": (PLAIN, lambda rng: es.fit_exponential(PLAIN.rvs(12, rng=rng))),
    "stopped": (PLAIN, lambda rng: es.fit_exponential(stopped(PLAIN.rvs(90, rng=rng), 2))),
    "inspected": (PLAIN, lambda rng: es.fit_exponential(inspected(PLAIN.rvs(90, rng=rng)))),
    "total time": (
        PLAIN,
        lambda rng: es.fit_total_time(PLAIN.rvs(12, rng=rng).sum(), 12, stopped="failures"),
    ),
    "truncated": (PLAIN, truncated),
    "two-parameter": (SHIFTED, lambda rng: es.fit_two_parameter(SHIFTED.rvs(12, rng=rng))),
    "doubly censored": (
        SHIFTED,
        lambda rng: es.fit_two_parameter(doubly_censored(SHIFTED.rvs(20, rng=rng))),
    ),
    "pooled": (
        SHIFTED,
        lambda rng: es.fit_pooled(*SHIFTED.rvs((2, 8), rng=rng), locations="common"),
    ),
    "pooled, known": (
        SHIFTED,
        lambda rng: es.fit_pooled(*SHIFTED.rvs((2, 8), rng=rng), locations=1),
    ),
    "ranks": (PLAIN, lambda rng: es.fit_quantiles(PLAIN.rvs(60, rng=rng), 3)),
    "quasi-range": (SHIFTED, lambda rng: es.fit_quasi_range(SHIFTED.rvs(60, rng=rng))),
    "generalized": (GENERALIZED, lambda rng: es.fit_generalized(GENERALIZED.rvs(300, rng=rng))),
    "weibull": (WEIBULL, lambda rng: es.fit_weibull(stopped(WEIBULL.rvs(60, rng=rng), 2.5))),
    "lognormal": (LOGNORMAL, lambda rng: es.fit_lognormal(LOGNORMAL.rvs(60, rng=rng))),
    "regression": (None, regression),
    "power law": (None, lambda rng: es.fit_power_law(rng.exponential(1, 30).cumsum(), end=99)),
    "mixture": (MIXTURE, lambda rng: es.fit_mixture(MIXTURE.rvs(400, rng=rng))),
    "labelled": (MIXTURE, labelled),
    "freund": (FREUND, lambda rng: es.fit_freund(*FREUND.rvs(300, rng=rng))),
    "shocks": (SHOCKS, lambda rng: es.fit_marshall_olkin(*SHOCKS.rvs(300, rng=rng))),
}


@functools.cache
def one_fit(name):
    return FITS[name][1](np.random.default_rng(1))


def check_law(law):
    p = np.array([1e-9, 0.1, 0.5, 0.99])
    x, start = law.ppf(p), law.ppf(0)
    assert law.cdf(x) == approx(p, rel=1e-5) and law.sf(x) == approx(1 - p, rel=1e-12)
    assert [integrate.quad(law.pdf, start, end)[0] for end in x] == approx(p, rel=1e-5)
    for name in ("pdf", "cdf", "sf"):
        assert getattr(law, f"log{name}")(x) == approx(np.log(getattr(law, name)(x)))
    assert law.hazard(x) == approx(law.pdf(x) / law.sf(x))
    first, second = (
        integrate.quad(lambda t, k=k: t**k * law.pdf(t), start, np.inf) for k in (1, 2)
    )
    assert (law.mean(), law.var()) == approx((first[0], second[0] - first[0] ** 2), rel=1e-6)
    assert (law.cdf(-1), law.sf(-1), law.sf(np.inf), law.ppf(1)) == (0, 1, 0, np.inf)
    draws = law.rvs((2, 2000), rng=1)
    assert draws.shape == (2, 2000)
    assert_mean(draws.ravel(), law.mean())
    assert_share(draws.ravel() < x[1], 0.1)
    for bad, name in [({"rng": 0.5}, "rng"), ({"rng": -1}, "rng"), ({"size": 2.5}, "size")]:
        with pytest.raises(ValueError, match=f"{name} must be"):
            law.rvs(**bad)


def check_fit(fit):
    assert fit.parameters.keys() == fit.standard_errors.keys()
    for name, estimate in fit.parameters.items():
        if name not in getattr(fit, "coefficients", ()):
            law = (
                fit.distribution_at({"z": 0}) if hasattr(fit, "coefficients") else fit.distribution
            )
            assert estimate == getattr(fit, name) == getattr(law, name)
        assert fit.standard_errors[name] > 0
        assert estimate in fit.interval(name)
        assert fit.interval(name, side="lower").high >= fit.interval(name).high
        assert fit.interval(name, 0.8).low > fit.interval(name, level=0.99).low
    if isinstance(fit, es.RegressionFit):
        with pytest.raises(ValueError, match="'intercept', 'z', 'shape'"):
            fit.interval(0.9)
    else:
        assert fit.interval(0.9) == fit.interval(level=0.9) != fit.interval()
    with pytest.raises(ValueError, match="parameter must be one of"):
        fit.interval("median")
    assert pickle.loads(pickle.dumps(fit)).parameters == fit.parameters


def check_lifetime_fit(fit):
    law = fit.distribution
    check_law(law)
    assert fit.mean == law.mean() and fit.mean in fit.interval("mean")
    if isinstance(fit, es.RankFit):
        with pytest.raises(es.NoEstimateError, match="fit_exponential"):
            fit.aic  # noqa: B018
    else:
        assert fit.aic == 2 * len(fit.parameters) - 2 * fit.loglik
    times = np.append(0, law.ppf([0.3, 0.9]))
    several = fit.reliability_interval(times)
    assert law.sf(times) in several and "1 to 1; " in repr(several)
    assert tuple(fit.reliability_interval(0)) == (1, 1)
    assert fit.reliability_interval(times[1]).low == approx(several.low[1])
    assert fit.reliability_interval(times[1], 0.975, side="lower")[:] == approx((several.low[1], 1))
    assert law.ppf([0.3, 0.9]) in fit.quantile_interval([0.3, 0.9])
    assert fit.quantile_interval(0.3, side="lower").high == np.inf
    assert np.isfinite(fit.quantile_interval(0).high)
    with pytest.raises(ValueError, match="negative"):
        fit.reliability_interval([1, -1])


@pytest.mark.parametrize("subject", [*LAWS, *FITS], ids=str)
def test_the_shared_interface(subject):
    if isinstance(subject, es.Law):
        check_law(subject)
        return
    check_fit(one_fit(subject))
    if isinstance(FITS[subject][0], es.Law):
        check_lifetime_fit(one_fit(subject))


def test_no_public_law_or_fit_is_left_out():
    tried = {type(law) for law in LAWS} | {type(one_fit(name)) for name in FITS}
    for name in es.__all__:
        kind = getattr(es, name)
        if inspect.isclass(kind) and kind not in (es.Law, es.Fit, es.LifetimeFit):
            assert (kind in tried) == (issubclass(kind, es.Law | es.Fit) or name.endswith("Fit"))


@pytest.mark.slow
@pytest.mark.parametrize("name", [k for k, (law, _) in FITS.items() if isinstance(law, es.Law)])
def test_limits_for_the_law_hold_in_each_tail(name):
    (law, fit_one), rng = FITS[name], np.random.default_rng(2)
    time, misses = law.ppf(0.3), []
    for _ in range(150):
        fit = fit_one(rng)
        truths = [
            (0.7, fit.reliability_interval(time, 0.6)),
            (law.ppf(0.8), fit.quantile_interval(0.8, 0.6)),
        ]
        misses.append([miss for x, (low, high) in truths for miss in (x < low, x > high)])
    for tail in np.transpose(misses):
        assert_share(tail, 0.2)


@pytest.mark.parametrize(
    "name", ["stopped", "inspected", "truncated", "doubly censored", "quasi-range"]
)
def test_standard_errors_match_the_spread_of_the_estimates(name):
    rng = np.random.default_rng(3)
    fits = [FITS[name][1](rng) for _ in range(1000)]
    for key in fits[0].parameters:
        spread = np.std([fit.parameters[key] for fit in fits])
        assert np.mean([fit.standard_errors[key] for fit in fits]) == approx(spread, rel=0.12)


def test_tolerance_limits_with_a_guaranteed_life():
    # From the closed form, and for the median from quadrature over the gamma variable.
    fit = es.fit_two_parameter(es.datasets.personnel_carriers())
    lowest = fit.quantile_interval([0.01, 0.1, 0.5], side="lower").low
    assert lowest == approx([21.0097, 114.533, 546.610], rel=5e-6)
    assert fit.reliability_interval(lowest, side="lower").low == approx([0.99, 0.9, 0.5])


def test_separate_locations_have_no_one_law():
    fit = es.fit_pooled([112, 131, 158], [100, 120], [105, 177], locations=["a", 90, "b"])
    assert fit.parameters == approx({"scale": 177 / 7, "location0": 112, "location2": 105})
    assert fit.interval("location2")[:] == fit.location_interval(sample=2)[:]
    with pytest.raises(es.NoEstimateError, match="fit_two_parameter"):
        fit.interval("mean")


def test_a_mixture_on_its_boundary_names_the_fit_that_has_limits():
    with pytest.raises(es.NoEstimateError, match="fit_exponential"):
        es.fit_mixture([1, 2, 3, 4]).interval("share")


def test_a_known_share_has_no_error_and_costs_no_parameter():
    fit = es.fit_mixture(MIXTURE.rvs(400, rng=1), method="moments", share=0.6)
    assert fit.interval("share")[:] == approx((0.6, 0.6))
    assert fit.aic == 4 - 2 * fit.loglik
    half = np.log(fit.interval("scale2").high / fit.scale2)
    assert half == approx(1.959964 * fit.standard_errors["scale2"] / fit.scale2)


def test_a_mixture_can_be_tested_for_fit():
    x = MIXTURE.rvs(40, rng=1)
    result = es.goodness_of_fit(x, lambda s: es.fit_mixture(s).distribution, replicates=3, rng=1)
    assert result.statistic == approx(stats.kstest(x, es.fit_mixture(x).distribution.cdf)[0])


def test_scipys_censored_data_serve_as_a_sample():
    data = stats.CensoredData([2, 3, 5], right=[10], left=[1], interval=[(4, 6), (-np.inf, 2)])
    ours = es.Sample([2, 3, 5], right=[10], left=[1, 2], interval=[(4, 6)])
    assert es.fit_exponential(data) == es.fit_exponential(ours)
    assert es.fit_generalized(data) == es.fit_generalized(ours)
    survivors = stats.CensoredData.right_censored([2, 3, 5, 10], [0, 1, 0, 1])
    assert es.kaplan_meier(survivors).survival == approx([0.75, 0.375])
    assert es.fit_two_parameter(survivors).location == 2
    assert es.fit_freund(stats.CensoredData([1, 2, 6, 5]), [2, 5, 4, 3]).rate1 == 0.2


@pytest.mark.parametrize(
    "fit", [es.fit_generalized, es.fit_mixture, lambda sample: es.fit_regression(sample, {})]
)
def test_wald_limits_from_few_values_say_that_they_are_rough(fit):
    def notes(sample):
        result = fit(sample)
        return result.interval(next(iter(result.parameters))).notes

    x = MIXTURE.ppf((np.arange(60) + 0.5) / 60)
    assert notes(x) == notes(x[::2]) == ()
    assert notes(x[::3]) == ("With only 20 failures, Wald limits are rough.",)
    assert "only 29 failures" in notes(es.Sample(x[:58:2], right=[x[57]]))[0]
    assert "all but 27 of the values left" in notes(es.Sample(x[6::2], left=[x[6]] * 3))[0]


def test_predictions_from_two_failures_among_many_are_called_rough_too():
    fit = es.fit_generalized(es.Sample([1, 200], right=[1000] * 500))
    for limits in (fit.interval(), fit.reliability_interval(100), fit.quantile_interval(0.1)):
        assert "only 2 failures" in str(limits)
