"""Checks of the procedures for the exponential law, against formulas written out plainly.

Each takes a sample and the name of its design.
"""

from dataclasses import replace
from math import comb

import numpy as np
from designs.samples import LIVES, PARTNERS, N, entry_of, rounded, totals_of, worked_by
from pytest import approx
from scipy import optimize, stats

import expstats as es


def pieces(s):
    """The pieces into which the failures cut the whole time on test."""
    return np.diff(np.concatenate([[0], points(s), [1]]))


def points(s):
    shares = totals_of(s) / worked_by(s, np.inf)
    return shares if s.right.max(initial=0) > s.exact.max() else shares[:-1]


def two_sided(law, x):
    return 2 * min(law.cdf(x), law.sf(x))


def fisher_sf(g, m):
    return sum((-1) ** (j - 1) * comb(m, j) * max(1 - j * g, 0) ** (m - 1) for j in range(1, m))


def bartlett(totals, size):
    k = len(totals)
    return 2 * size * np.log(np.mean(totals) / totals).sum() / (1 + (k + 1) / (6 * k * size))


def normalised_spacings(s, design):
    assert np.cumsum(es.normalised_spacings(s)) == approx(totals_of(s))


def total_time_on_test(s, design):
    assert es.total_time_on_test(s) == approx(totals_of(s))


def trend_test(s, design):
    result, u = es.trend_test(s, read_as="lifetimes"), points(s)
    assert result.pvalue == approx(two_sided(stats.irwinhall(u.size), u.sum()))


def trend_test_on_gaps(s, design):
    result = es.trend_test(s, read_as="gaps")
    u = np.cumsum(s.lower)[:-1] / s.lower.sum()
    assert result.statistic == approx((u.mean() - 0.5) * np.sqrt(12 * u.size))


def total_time_ks_test(s, design):
    result = es.total_time_ks_test(s, read_as="lifetimes")
    assert result.pvalue == approx(stats.kstest(points(s), "uniform").pvalue)


def split_test(s, design):
    result, d = es.split_test(s, read_as="lifetimes", first=30), pieces(s)
    law = stats.f(60, 2 * d.size - 60)
    assert result.pvalue == approx(two_sided(law, d[:30].mean() / d[30:].mean()))


def change_point_test(s, design):
    result = es.change_point_test(s, read_as="lifetimes", margin=5, replicates=9, rng=1)
    d = pieces(s)

    def loglik(x):
        return -x.size * np.log(x.mean())

    best = max(loglik(d[:k]) + loglik(d[k:]) for k in range(5, d.size - 4))
    assert result.statistic == approx(2 * (best - loglik(d)))


def equal_groups_test(s, design):
    result, d = es.equal_groups_test(s, read_as="lifetimes", groups=2), pieces(s)
    size = d.size // 2
    d = d[-2 * size :] if d.size > s.exact.size else d[: 2 * size]  # the quiet end is kept
    law = stats.f(2 * size, 2 * size)  # with two groups, Bartlett's test is the F test
    assert result.pvalue == approx(two_sided(law, d[:size].sum() / d[size:].sum()), rel=1e-5)


def moran_test(s, design):
    assert es.moran_test(s, read_as="lifetimes").statistic == approx(bartlett(pieces(s), 1))


def longest_spacing_test(s, design):
    result, d = es.longest_spacing_test(s, read_as="lifetimes"), pieces(s)
    assert result.pvalue == approx(fisher_sf(d.max(), d.size))


def conditional_failure_rate_test(s, design):
    result = es.conditional_failure_rate_test(s, width=4, cells=3)
    alive = np.array([np.sum(s.lower > age) for age in (0, 4, 8, 12)])
    assert result.pvalue == approx(stats.chi2_contingency([-np.diff(alive), alive[1:]]).pvalue)


def mean_life_test(s, design):
    result = es.mean_life_test(s, mean=14, alternative="less")
    if design == "totals":
        expected = stats.poisson.sf(44, 500 / 14)
    elif s.stopping in ("complete", "failures"):
        expected = stats.chi2.cdf(2 * worked_by(s, np.inf) / 14, 2 * s.exact.size)
    else:
        total, r = worked_by(s, np.inf), s.exact.size
        drop = stats.poisson.logpmf(r, r) - stats.poisson.logpmf(r, total / 14)
        expected = stats.norm.cdf(np.sign(total / r - 14) * np.sqrt(2 * drop))
    assert result.pvalue == approx(expected)


def equal_mean_lives_test(s, design):
    result = es.equal_mean_lives_test(s, PARTNERS)
    total, r = (500, 45) if design == "totals" else (worked_by(s, np.inf), s.exact.size)
    assert result.pvalue == approx(two_sided(stats.f(2 * r, 2 * N), total / r / PARTNERS.mean()))


def accepts(s, design):
    def passes(r, needed):
        return replace(es.plan_life_test(3, 1), failures=r, threshold=needed / r).accepts(s)

    assert passes(N + 1, 1)
    total = 500 if design == "totals" else worked_by(s, np.inf)
    assert passes(N + 1, 0.99 * total) and not passes(30, 1.01 * total)
    if design not in ("withdrawals", "entry", "totals"):
        assert passes(30, 0.99 * totals_of(s)[29]) and not passes(30, 1.01 * totals_of(s)[29])


def decide(s, design):
    totals = es.total_time_on_test(s)
    decision = es.plan_sequential_test(400, 200).decide(totals, total_time=totals[-1])
    ratios = np.arange(1, totals.size + 1) * np.log(2) - totals_of(s) / 400
    first = 1 + np.argmax(ratios >= np.log(0.9 / 0.05))
    assert (decision.verdict, decision.failures) == ("reject", first)


def fitted(s, design):
    return s if design == "totals" else es.fit_exponential(s)


def prediction_interval(s, design):
    fit = fitted(s, design)
    limits = fit.prediction_interval(0.9)
    worth = (fit.scale / fit.standard_errors["scale"]) ** 2  # in failures
    if design != "totals" and not (s.counts.left or s.counts.interval):
        assert worth == approx(s.exact.size)
    assert limits[:] == approx(fit.scale * stats.f.ppf([0.05, 0.95], 2, 2 * worth))
    assert (limits.accuracy == "exact") == (design in ("complete", "type II", "counts", "rounded"))


def tolerance_limit(s, design):
    fit = fitted(s, design)
    least_mean = fit.interval("mean", side="lower").low
    assert stats.expon.sf(fit.tolerance_limit(0.9).low, scale=least_mean) == approx(0.9)


def zero_failure_bound(s, design):
    if design in ("type I", "withdrawals", "entry", "counts", "rounded"):
        s = es.Sample.from_status(s.lower, failed=np.zeros(s.n), entry=s.entry)
    bound = es.zero_failure_bound(s).low
    assert stats.expon.sf(s.lower - entry_of(s), scale=bound).prod() == approx(0.05)


def fit_truncated(s, design):
    scale = es.fit_truncated(s, upper=150).scale
    assert stats.truncexpon.mean(150 / scale, scale=scale) == approx(s.lower.mean())


def truncated_bound(s, design):
    low = es.truncated_bound(s, upper=150).low

    def loss(scale):
        return -stats.truncexpon.logpdf(s.lower, 150 / scale, scale=scale).sum()

    best = optimize.minimize_scalar(loss, bounds=(1, 100))
    assert low < best.x and loss(low) - best.fun == approx(stats.norm.ppf(0.95) ** 2 / 2)


def after_first(s):
    return worked_by(s, np.inf) - worked_by(s, s.exact.min())


def fit_two_parameter(s, design):
    fit = es.fit_two_parameter(s)
    assert (fit.location, fit.scale) == approx((s.exact.min(), after_first(s) / s.exact.size))


def fit_pooled(s, design):
    fit = es.fit_pooled(s, PARTNERS, locations=["unknown", 0])
    assert fit.scale == approx((after_first(s) + PARTNERS.sum()) / (s.exact.size + N))


def location_test(s, design):
    result, d = es.location_test(s, location=0), s.exact.size - 1
    assert result.pvalue == approx(stats.f.sf(totals_of(s)[0] * d / after_first(s), 2, 2 * d))


def carlson_test(s, design):
    result = es.carlson_test(s, location=0)
    # E exp(−N·H·range), where the range is a sum of exponential waits with these rates.
    rates = np.arange(N - 1, N - s.exact.size, -1)
    h = s.exact.min() / np.ptp(s.exact)
    assert result.pvalue == approx(np.exp(-np.log1p(N * h / rates).sum()))


def equal_locations_test(s, design):
    result, other = es.equal_locations_test(s, PARTNERS), es.Sample(PARTNERS)
    first = min(s.exact.min(), PARTNERS.min())
    between = sum(totals_of(x)[0] - worked_by(x, first) for x in (s, other))
    d = s.exact.size + N - 2
    f = between * d / (after_first(s) + after_first(other))
    assert result.pvalue == approx(stats.f.sf(f, 2, 2 * d))


def pooled_scale_test(s, design):
    result = es.pooled_scale_test(s, scale=12, locations="common")
    assert result.pvalue == approx(two_sided(stats.chi2(2 * s.exact.size - 2), after_first(s) / 6))


def outlier_test(s, design):
    result, excess = es.outlier_test(s), s.lower - s.lower.min()
    assert result.pvalue == approx(fisher_sf(excess.max() / excess.sum(), N - 1))


def outlier_gap_test(s, design):
    result, d = es.outlier_gap_test(s), pieces(s)
    assert result.pvalue == approx(stats.f.sf(d[-1] / d[1:-1].mean(), 2, 2 * N - 4))


def least_squares(design, ranks, *, located=False):
    """Generalised least squares on the true order statistics, of which censoring must hide none."""
    waits = 1 / np.arange(N, 0, -1)
    i = np.array(ranks) - 1
    columns = np.column_stack([np.cumsum(waits)[i], np.ones(i.size)][: 1 + located])
    weighted = np.linalg.solve(np.cumsum(waits**2)[np.minimum.outer(i, i)], columns).T
    values = np.sort(rounded(LIVES) if design in ("counts", "rounded") else LIVES)[i]
    return np.linalg.solve(weighted @ columns, weighted @ values)[0]


def late_withdrawals(s, design):
    """A withdrawal hides every later rank, so keep only those that come after the ranks in use."""
    if design != "withdrawals":
        return s
    ends = np.linspace(np.sort(LIVES)[70], 60, N)
    return es.Sample.from_status(np.minimum(LIVES, ends), failed=ends > LIVES)


def fit_ranks(s, design):
    fit = es.fit_ranks(late_withdrawals(s, design), [25, 45, 65])
    assert fit.scale == approx(least_squares(design, [25, 45, 65]))


def fit_quantiles(s, design):
    fit = es.fit_quantiles(late_withdrawals(s, design), 1)
    assert fit.scale == approx(least_squares(design, [64]))  # the best one quantile is at 0.797


def fit_quasi_range(s, design):
    fit = es.fit_quasi_range(late_withdrawals(s, design), trim=20)
    assert fit.scale == approx(least_squares(design, [21, 60], located=True))
