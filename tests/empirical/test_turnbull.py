import warnings

import numpy as np
import pytest
from observing import DESIGNS
from scipy import optimize, stats

import expstats as es

LAW = es.Weibull(shape=1.5, scale=1.2)


def test_the_radiotherapy_curve_has_the_reference_masses():
    curve = es.turnbull(es.datasets.breast_cosmesis("radiotherapy"))  # plain EM, run to its end
    assert curve.lower.tolist() == [4, 6, 7, 11, 24, 33, 38, 46]
    assert curve.upper.tolist() == [5, 7, 8, 12, 25, 34, 40, 48]
    masses = [0.046347, 0.033363, 0.088667, 0.070753, 0.092646, 0.081786, 0.120880, 0.465558]
    assert curve.mass == pytest.approx(masses, abs=1e-6)
    after = [0.953653, 0.920290, 0.831622, 0.760870, 0.668224, 0.586438, 0.465558, 0]
    assert curve.sf(curve.upper) == pytest.approx(after, abs=1e-6)
    assert curve.loglik == pytest.approx(-58.06002, abs=1e-5)
    assert curve.sf([-1, 4, 20, 39, 99]) == pytest.approx([1, 1, 0.76087, 0.525998, 0], abs=2e-6)
    assert "between 38 and 40" in repr(curve)


@pytest.mark.parametrize("design", ["complete", "withdrawals", "one limit", "several limits"])
def test_censoring_on_one_side_gives_the_product_limit(design):
    sample = DESIGNS[design][0](LAW, 200, np.random.default_rng(1))
    times = np.linspace(1.01, 2, 9)
    if sample.counts.left:  # turned round, the values are right-censored
        flipped = stats.CensoredData(-sample.exact, right=-sample.left)
        expected = stats.ecdf(flipped).cdf.evaluate(-times)
    else:
        expected = stats.ecdf(sample.to_scipy()).sf.evaluate(times)
    assert es.turnbull(sample).sf(times) == pytest.approx(expected, abs=1e-6)


def test_late_entry_gives_the_product_limit():
    curve = es.turnbull(es.datasets.channing_house("female"), start=816)  # R's survfit
    assert curve.sf([900, 960, 1020]) == pytest.approx([0.864933, 0.740808, 0.500420], abs=1e-6)


def test_one_inspection_each_gives_the_isotonic_regression():
    sample = DESIGNS["one inspection"][0](LAW, 500, np.random.default_rng(1))
    failed = sample.upper < np.inf
    times = np.where(failed, sample.upper, sample.lower)
    order = np.argsort(times)
    expected = 1 - optimize.isotonic_regression(failed[order]).x
    assert es.turnbull(sample).sf(times[order]) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_no_curve_on_a_fine_grid_is_more_likely(seed):
    rng = np.random.default_rng(seed)
    entry = rng.integers(0, 4, 12) * (seed % 2)
    lower = entry + rng.integers(0, 4, 12)
    upper = lower + rng.choice([0, 1, 2, 3, np.inf], 12)
    upper[(upper == entry)] += 1
    grid = np.arange(0.5, 11, 0.5)
    outlasted = (grid > entry[:, None]) & (grid <= lower[:, None]) & (grid < upper[:, None])
    holds = (((grid > lower[:, None]) & (grid <= upper[:, None])) | (grid == upper[:, None]))[
        upper < np.inf
    ]

    def loss(h):
        odds = 1 / np.expm1(holds @ h)
        return (outlasted @ h).sum() + np.log1p(odds).sum(), outlasted.sum(axis=0) - odds @ holds

    best = optimize.minimize(loss, grid * 0 + 0.2, jac=True, bounds=[(1e-9, 30)] * 21, tol=1e-13)
    with warnings.catch_warnings(action="ignore", category=es.DataWarning):  # few are watched
        curve = es.turnbull(es.Sample.from_bounds(lower, upper, entry=entry))
    assert curve.loglik == pytest.approx(-best.fun, abs=1e-4)
    assert curve.mass.sum() == pytest.approx(1)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_units_do_not_matter(unit):
    sample = es.datasets.breast_cosmesis()
    scaled = es.turnbull(es.Sample.from_bounds(sample.lower * unit, sample.upper * unit))
    assert scaled.sf(20 * unit) == pytest.approx(es.turnbull(sample).sf(20), rel=1e-9)


def test_the_curve_is_not_extended_past_the_last_survivor():
    assert es.turnbull(es.Sample(right=[4, 5])).sf(5) == 1
    with pytest.raises(ValueError, match="beyond 10"):
        es.turnbull(es.Sample(left=[2], right=[10])).sf(11)


def test_ten_thousand_intervals_find_the_true_curve():
    curve = es.turnbull(DESIGNS["inspections"][0](LAW, 10_000, np.random.default_rng(1)))
    assert curve.sf([0.5, 1, 2]) == pytest.approx(LAW.sf([0.5, 1, 2]), abs=0.04)


def test_an_item_that_is_dead_on_arrival_takes_only_its_own_share():
    # By hand: with nothing censored, each of four lives has mass 1/4.
    lives = [0, 1, 2, 3]
    assert es.kaplan_meier(lives).survival == pytest.approx([0.75, 0.5, 0.25, 0])
    assert es.turnbull(lives).mass == pytest.approx([0.25] * 4)
    # A life below 0.5 is best explained by the mass at 0.
    mixed = es.Sample([0, 1, 1], left=[0.5])
    assert es.turnbull(mixed).mass == pytest.approx([0.5, 0.5])
    # The log-rank test sees only the order of the lives.
    others = [0.5, 4, 5]
    later = es.log_rank_test(np.add(lives, 1), np.add(others, 1))
    assert es.log_rank_test(lives, others).statistic == pytest.approx(later.statistic)
