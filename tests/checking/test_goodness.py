import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from monte_carlo import assert_share
from observing import DESIGNS
from scipy import integrate, stats

import expstats as es

TUBES = es.datasets.tubes()
STATISTICS = ["ks", "ad", "chi2"]


def statistic(sample, name, **options):
    return es.goodness_of_fit(sample, statistic=name, replicates=1, rng=0, **options).statistic


def test_complete_statistics_agree_with_scipy_and_a_hand_count():
    x = TUBES.exact
    assert statistic(x, "ks") == pytest.approx(stats.kstest(x, "expon", (0, x.mean())).statistic)
    expected = stats.anderson(x, "expon", method="interpolate").statistic
    assert statistic(x, "ad") == pytest.approx(expected)
    assert statistic(x, "chi2", cells=7) == pytest.approx(8)  # counts 10, 3, 7, 5, 6, 12, 6


def test_censored_statistics_agree_with_their_definitions():
    sample = es.Sample([1.2, 2.0, 3.1], left=[0.5, 0.5], right=[4, 4])
    law = stats.expon(scale=es.fit_exponential(sample).scale)
    jumps, (start, end) = law.cdf(sample.exact), law.cdf([0.5, 4])

    def gap(u):
        return (2 + np.searchsorted(jumps, u)) / 7 - u

    area, _ = integrate.quad(lambda u: gap(u) ** 2 / (u * (1 - u)), start, end, points=jumps)
    assert statistic(sample, "ad") == pytest.approx(7 * area)
    largest = np.abs(gap(np.linspace(start, end, 200_001))).max()
    assert statistic(sample, "ks") == pytest.approx(largest, abs=1e-5)
    chances = np.diff([0, start, (start + end) / 2, end, 1])
    expected = stats.chisquare([2, 1, 2, 2], 7 * chances).statistic
    assert statistic(sample, "chi2", cells=2) == pytest.approx(expected)


def test_the_null_law_allows_for_the_fit():
    result = es.goodness_of_fit(TUBES, statistic="ad", rng=1)
    # Stephens's (1974) 5% point for an exponential law with a fitted mean. Unfitted, it is 2.49.
    assert_share(result.null_distribution > 1.341 / (1 + 0.6 / 49), 0.05)
    assert result.details["replicates"] == 1999


def test_a_seed_fixes_the_pvalue():
    first, again, other = (es.goodness_of_fit(TUBES, replicates=99, rng=s) for s in (1, 1, 2))
    assert first.pvalue == again.pvalue
    assert not np.array_equal(first.null_distribution, other.null_distribution)


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize("family", ["exponential", "generalized"])
def test_the_bootstrap_sees_two_humps(family, name):
    rng = np.random.default_rng(2)
    samples = rng.gamma(8, np.repeat([1, 20], 30), size=(15, 60))
    tests = [es.goodness_of_fit(x, family, statistic=name, replicates=19, rng=rng) for x in samples]
    assert np.mean([test.pvalue <= 0.05 for test in tests]) > 0.6


@pytest.mark.parametrize("name", STATISTICS)
def test_a_hopeless_fit_gets_the_smallest_pvalue_but_never_zero(name):
    result = es.goodness_of_fit(np.linspace(10, 11, 30), statistic=name, replicates=99, rng=1)
    assert result.pvalue == 0.01


@pytest.mark.parametrize("name", STATISTICS)
def test_four_values_get_a_possible_pvalue(name):
    assert 0 < es.goodness_of_fit([1, 2, 3, 4], statistic=name, replicates=99, rng=1).pvalue <= 1


@given(st.lists(st.integers(1, 10_000), min_size=2, unique=True), st.sampled_from(["ks", "ad"]))
def test_order_and_unit_do_not_matter(values, name):
    assert statistic(np.array(values[::-1]) * 2.0**40, name) == pytest.approx(
        statistic(values, name), rel=1e-9
    )


@pytest.mark.parametrize("name", STATISTICS)
def test_ties_get_a_warning_and_a_remedy(name):
    tied = [1, 1, 1, 2, 2, 5]
    with pytest.warns(es.DataWarning, match="3 of the 6 exact values are ties.*rounded_to"):
        assert np.isfinite(statistic(tied, name))
    assert np.isfinite(statistic(tied, name, rounded_to=1))


def test_values_with_many_digits_still_lie_on_their_grid():
    values = np.round(np.random.default_rng(3).exponential(1e9, 50), 2)
    assert statistic(values, "ks", rounded_to=0.01) == pytest.approx(statistic(values, "ks"))


def test_a_zero_is_named_where_its_logarithm_is_needed():
    with pytest.raises(ValueError, match=r"such as 0.*rounded_to"):
        statistic([0, 1, 2, 6], "ad")
    assert np.isfinite(statistic([0, 1, 2, 6], "ad", rounded_to=1))


@pytest.mark.parametrize(
    ("sample", "options", "assumed"),
    [
        (es.datasets.leukemia_remission("6-MP"), {"rounded_to": 1}, "reversed Kaplan-Meier"),
        (es.datasets.breast_cosmesis(), {}, "records are resampled"),
        (es.Sample([1, 2, 0.4], left=[0.3, 0.5]), {}, "detection limits"),
        (es.Sample([1, 2], right=[2]), {}, "stopped at that failure"),
        (es.Sample.from_status([2, 3, 9], failed=[1, 1, 1], entry=1), {}, "enters at the age"),
        ([1, 1, 2, 5], {"rounded_to": 1}, "to the nearest 1.*rounding='down'"),
        ([1, 1, 2, 5], {"rounded_to": 1, "rounding": "up"}, "up to a multiple of 1"),
        (es.Sample([1, 2, 5], left=[1]), {"rounded_to": 1}, "before or after.*rounded_first"),
    ],
)
def test_the_result_says_what_was_assumed(sample, options, assumed):
    notes = es.goodness_of_fit(sample, replicates=5, rng=1, **options).notes
    assert re.search(assumed, " ".join(notes))


def test_the_statistics_of_any_design_agree_with_their_definitions():
    lower, upper = np.array([[1.2, 2, 3.1, 0, 0.7, 1.5], [1.2, 2, 3.1, 0.5, 2.5, np.inf]])
    entry = np.array([0, 1, 0.3, 0, 0.2, 1])
    sample = es.Sample.from_bounds(lower, upper, entry=entry)
    a, b, e = stats.expon.cdf([lower, upper, entry], scale=es.fit_exponential(sample).scale)

    def gap(u):
        u = np.asarray(u)[..., None]
        seen = np.clip((u - a) / np.maximum(b - a, 1e-300), 0, 1)
        return np.mean(seen - np.clip((u - e) / (1 - e), 0, 1), axis=-1)

    area, _ = integrate.quad(lambda u: gap(u) ** 2 / (u * (1 - u)), 0, 1, points=[*a, *b, *e])
    assert statistic(sample, "ad") == pytest.approx(6 * area)
    largest = np.abs(gap(np.linspace(0, 1, 200_001))).max()
    assert statistic(sample, "ks") == pytest.approx(largest, abs=1e-5)
    excess = 6 * np.diff(gap([0, 1 / 3, 2 / 3, 1]))
    assert statistic(sample, "chi2", cells=3) == pytest.approx(np.sum(excess**2 / 2))


def test_the_order_of_inspected_rows_with_late_entry_changes_no_pvalue():
    rng = np.random.default_rng(1)
    entry = rng.uniform(0, 1, 40)
    lower = np.floor(1 + rng.exponential(2, 40))

    def null(rows):
        sample = es.Sample.from_bounds(lower[rows], lower[rows] + 1, entry=entry[rows])
        return es.goodness_of_fit(sample, replicates=5, rng=1).null_distribution

    np.testing.assert_allclose(null(rng.permutation(40)), null(np.arange(40)), rtol=1e-8)


@pytest.mark.parametrize("design", DESIGNS)
def test_the_unit_changes_no_pvalue(design):
    observe, options = DESIGNS[design]
    sample = observe(es.Weibull(shape=1.2, scale=1), 40, np.random.default_rng(1))
    results = []
    for unit in (1, 1e-12, 1e12):
        if design == "rounded":
            scaled = sample * unit
        else:
            entry = None if sample.entry is None else sample.entry * unit
            scaled = es.Sample.from_bounds(sample.lower * unit, sample.upper * unit, entry=entry)
        step = {"rounded_to": options["rounded_to"] * unit} if options else {}
        test = es.goodness_of_fit(scaled, replicates=5, rng=1, **options | step)
        results.append([test.statistic, *test.null_distribution])
    np.testing.assert_allclose(results[1:], [results[0]] * 2, rtol=1e-8)


def test_a_family_that_can_match_every_inspection_is_refused():
    sample = es.Sample.from_bounds([0, 1, 2], [1, 2, np.inf], count=[10, 20, 30])
    with pytest.raises(ValueError, match="only 2 times of inspection"):
        es.goodness_of_fit(sample, "weibull")
    assert es.goodness_of_fit(sample, "exponential", replicates=9, rng=1).statistic > 0


def test_replicates_without_an_estimate_are_counted():
    result = es.goodness_of_fit(
        es.Sample.life_test([1, 2], n=30, stop_time=3), replicates=99, rng=1
    )
    assert "drawn again" in result.notes[0]
    assert result.null_distribution.size == 99


def test_any_family_can_be_tested_through_its_fit():
    def lognormal(sample):
        logs = np.log(sample.exact)
        return stats.lognorm(logs.std(), scale=np.exp(logs.mean()))

    result = es.goodness_of_fit(TUBES, lognormal, replicates=19, rng=1)
    assert result.statistic == pytest.approx(stats.kstest(TUBES.exact, lognormal(TUBES).cdf)[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"family": "gaussian"}, "family must be one of"),
        ({"family": stats.expon}, "fitted afresh"),
        ({"family": es.Exponential(rate=1)}, "fitted afresh"),
        ({"family": es.fit_exponential}, r"ExponentialFit lacks one.*\.distribution"),
        ({"family": lambda sample: stats.norm(100, 100)}, "gives negative values"),
        ({"statistic": "cvm"}, "statistic must be one of"),
        ({"cells": 5}, "only to statistic='chi2'"),
        ({"rounded_to": 1}, "1.2 is not a multiple"),
        ({"rounding": "down"}, "give rounded_to"),
        ({"rounded_to": 0.1, "rounding": "floor"}, "rounding must be one of"),
        ({"rng": "one"}, "rng must be a seed"),
        ({"replicates": 0}, "replicates must be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        es.goodness_of_fit(TUBES, **options)
