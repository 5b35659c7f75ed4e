"""Prediction and tolerance limits."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest
from monte_carlo import assert_share
from pytest import approx

import expstats as es

FIT = es.fit_exponential(es.datasets.eleven_of_twenty())
CARRIERS = es.fit_two_parameter(es.datasets.personnel_carriers())


# From the alternating sum, and for the tolerance limits from chi-square quantiles and quadrature.
@pytest.mark.parametrize(
    ("rank", "among", "start", "limits"),
    [
        (1, 1, 0, (6.57620, 440.437)),
        (1, 5, 0, (1.31524, 88.0873)),
        (3, 5, 0, (25.5455, 257.850)),
        (1, 9, 100, (100.731, 148.937)),
        (9, 9, 100, (245.384, 925.657)),
    ],
)
def test_eleven_of_twenty(rank, among, start, limits):
    for fit in (FIT, es.fit_total_time(1407, 11, stopped="failures")):
        found = fit.prediction_interval(0.9, rank=rank, among=among)
        assert np.add(found, start) == approx(limits, rel=5e-6) and found.accuracy == "exact"
        one_sided = fit.prediction_interval(side="upper", rank=rank, among=among)
        assert one_sided[:] == approx((0, found.high))


def test_tolerance_limits():
    assert FIT.tolerance_limit(0.9)[:] == approx((8.73955, np.inf), rel=2e-6)
    assert FIT.tolerance_limit(0.9, side="upper")[:] == approx((0, 525.163), rel=2e-6)
    lowest = [CARRIERS.tolerance_limit(share).low for share in (0.99, 0.9, 0.5)]
    assert lowest == approx([21.0097, 114.533, 546.610], rel=5e-6)
    assert CARRIERS.prediction_interval(0.9)[:] == approx((162, 2985.43), rel=2e-6)


@pytest.mark.parametrize(("r", "j", "k"), [(1, 2, 2), (2, 60, 100), (300, 2, 3), (40, 80, 80)])
def test_any_rank_against_the_sum_in_whole_numbers(r, j, k):
    def beyond(u):
        terms = ((i, k - j + 1 + i) for i in range(j))
        u = Fraction(u)
        return (
            j
            * comb(k, j)
            * sum((-1) ** i * comb(j - 1, i) / (m * (1 + m * u) ** r) for i, m in terms)
        )

    limits = es.fit_total_time(1, r, stopped="failures").prediction_interval(0.998, rank=j, among=k)
    assert [float(beyond(u)) for u in limits] == approx([0.999, 0.001], abs=1e-9)


@pytest.mark.parametrize(
    ("location", "rank", "among", "level"),
    [(0, 1, 1, 0.8), (0, 3, 5, 0.8), (2, 1, 1, 0.9), (2, 1, 1, 0.5), (2, 1, 6, 0.8)],
)
def test_coverage_in_each_tail(location, rank, among, level):
    # The limits move with the data, so one fit gives the multiples for every simulated test.
    rng = np.random.default_rng(1)
    old = location + np.sort(rng.exponential(size=(40_000, 6)))[:, :4]
    new = location + np.sort(rng.exponential(size=(40_000, among)))[:, rank - 1]
    origin = old[:, 0] * (location > 0)
    total = (old - origin[:, None]) @ [1, 1, 1, 3]
    fit = (es.fit_two_parameter if location else es.fit_exponential)(es.Sample.life_test(old[0], 6))

    def for_all(limit):
        return origin + total * (limit - origin[0]) / total[0]

    low, high = map(for_all, fit.prediction_interval(level, rank=rank, among=among))
    assert_share(new < low, (1 - level) / 2)
    assert_share(new > high, (1 - level) / 2)
    assert_share(for_all(fit.tolerance_limit(0.7, level).low) < location - np.log(0.7), level)
    high = for_all(fit.tolerance_limit(0.7, level, side="upper").high)
    assert_share(high > location - np.log(0.3), level)


def watched(x, entry):
    ends = np.linspace(0.2, 3, x.size)
    return es.Sample.from_status(entry + np.minimum(x, ends), failed=x < ends, entry=entry)


OTHER_DESIGNS = {
    "withdrawals": lambda x: es.fit_exponential(watched(x, 0)),
    "entry": lambda x: es.fit_exponential(watched(x, np.arange(x.size) % 3)),
    "one limit": lambda x: es.fit_exponential(es.Sample.from_bounds(x * (x > 1), np.maximum(x, 1))),
    "type I": lambda x: es.fit_exponential(es.Sample.life_test(x[x < 1], x.size, stop_time=1)),
    "intervals": lambda x: es.fit_exponential(es.Sample.from_bounds(np.floor(x), np.floor(x) + 1)),
    "totals": lambda x: es.fit_total_time(15, int(np.sum(x.cumsum() < 15)), stopped="time"),
    "truncated": lambda x: es.fit_truncated(x[x < 5], upper=5),
    "located": lambda x: es.fit_two_parameter(es.Sample.life_test(x[x < 1], x.size, stop_time=1)),
}


@pytest.mark.parametrize("design", OTHER_DESIGNS)
def test_other_designs_are_near_and_say_so(design):
    lives = np.random.default_rng(2).exponential(size=(300, 40))
    limits = [OTHER_DESIGNS[design](x).prediction_interval(0.8) for x in lives]
    assert limits[0].accuracy == "asymptotic" and "approximate" in limits[0].notes[0]
    below = es.Exponential(scale=1).cdf([x[:] for x in limits]).mean(axis=0)
    assert below == approx([0.1, 0.9], abs=0.015)


@pytest.mark.parametrize("design", ["type I", "withdrawals", "entry", "one limit", "intervals"])
def test_approximate_tolerance_limits_hold_in_each_tail(design):
    fits = list(map(OTHER_DESIGNS[design], np.random.default_rng(3).exponential(size=(300, 40))))
    assert_share([fit.tolerance_limit(0.7, 0.8).low < -np.log(0.7) for fit in fits], 0.8)
    highs = np.array([fit.tolerance_limit(0.7, 0.8, side="upper").high for fit in fits])
    assert_share(highs > -np.log(0.3), 0.8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: FIT.prediction_interval(rank=2), "only among = 1"),
        (lambda: FIT.prediction_interval(90), "95% as 0.95"),
        (lambda: FIT.tolerance_limit(0.9, side="both"), "'lower', 'upper'"),
        (lambda: FIT.tolerance_limit(1), "share must lie"),
        (lambda: CARRIERS.prediction_interval(rank=2, among=3), "only the first"),
        (
            lambda: es.fit_two_parameter(es.Sample([2, 3, 7], left=[2])).prediction_interval(),
            "timed",
        ),
        (lambda: es.fit_total_time(9, 0, stopped="time").prediction_interval(), "Nothing failed"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()
