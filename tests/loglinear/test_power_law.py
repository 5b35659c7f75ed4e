import numpy as np
import pandas as pd
import pytest
from monte_carlo import assert_share
from pytest import approx

import expstats as es


def test_valve_seats():
    # The estimates are from a separate solution of the likelihood equations.
    ages, end = es.datasets.valve_seats()
    fit = es.fit_power_law(ages, end=end)
    assert (fit.shape, fit.scale, fit.loglik) == approx((1.399579, 553.643, -346.4903), rel=1e-6)
    assert fit.expected_count(end).sum() == approx(48)
    assert (fit.failures, fit.systems) == (48, 41)

    def loglik(x):
        shape, scale = np.add(x, [fit.shape, fit.scale])
        rates = shape / scale * (np.concatenate(ages) / scale) ** (shape - 1)
        return np.log(rates).sum() - ((end / scale) ** shape).sum()

    steps = np.diag([1e-3, 0.1])
    bends = [
        [loglik(a + b) - loglik(a - b) - loglik(b - a) + loglik(-a - b) for a in steps]
        for b in steps
    ]
    covariance = 4 * steps @ np.linalg.inv(np.negative(bends)) @ steps
    assert list(fit.standard_errors.values()) == approx(np.sqrt(covariance.diagonal()), rel=1e-4)


def test_one_system_by_hand():
    # W = ln 8 + ln 4 + ln 2. Tables give 1.2373 and 14.449 for chi-square on 6 degrees of freedom.
    fit, w = es.fit_power_law([1, 2, 4], end=8), 6 * np.log(2)
    assert (fit.shape, fit.scale) == approx((3 / w, 8 / 3 ** (w / 3)))
    assert fit.interval("shape")[:] == approx((1.2373 / 2 / w, 14.449 / 2 / w), rel=1e-4)
    assert fit.interval().accuracy == "exact"
    assert fit.interval("shape", 0.975, side="upper")[:] == approx((0, 14.449 / 2 / w), rel=1e-4)
    assert fit.current_rate == approx(3 * fit.shape / 8)
    assert fit.expected_count([0, 8]) == approx([0, 3])
    for end in ("failure", 8):
        stopped = es.fit_power_law([1, 2, 4, 8], end=end)
        assert stopped.shape == approx(4 / w) and bool(stopped.notes) == (end == 8)
        assert stopped.interval("shape")[:] == approx(fit.interval("shape")[:])


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_units_never_matter(factor):
    ages, end = es.datasets.valve_seats()
    fit = es.fit_power_law(ages, end=end)
    other = es.fit_power_law([x * factor for x in ages], end=end * factor)
    for name, power in {"shape": 0, "scale": 1, "current_rate": -1}.items():
        assert np.divide(other.interval(name), factor**power) == approx(
            fit.interval(name)[:], rel=1e-9
        )


def simulated(ends, rng):
    """Shape 2 and scale 1. Each system is watched to its end, or to its third failure."""
    if isinstance(ends, int):
        return es.fit_power_law(
            rng.exponential(size=(ends, 3)).cumsum(axis=1) ** 0.5, end="failure"
        )
    ages = [end * np.sort(rng.random(rng.poisson(end**2))) ** 0.5 for end in ends]
    return es.fit_power_law(ages, end=ends)


@pytest.mark.parametrize("ends", [[3.5], [0.5, 1, 2, 3], 1, 2])
def test_limits_for_the_shape_are_exact_in_each_tail(ends):
    rng = np.random.default_rng(1)
    low, high = np.transpose([simulated(ends, rng).interval("shape", 0.8)[:] for _ in range(400)])
    assert_share(low > 2, 0.1)
    assert_share(high < 2, 0.1)


@pytest.mark.parametrize("ends", [[6], [2, 4, 5]])
def test_the_other_limits_hold_with_many_failures(ends):
    rng = np.random.default_rng(2)
    fits = [simulated(ends, rng) for _ in range(400)]
    for name, truth in {"scale": 1, "current_rate": 2 * ends[-1]}.items():
        low, high = np.transpose([fit.interval(name, 0.8)[:] for fit in fits])
        assert_share(low > truth, 0.1)
        assert_share(high < truth, 0.1)


@pytest.mark.parametrize(
    ("ages", "end", "message"),
    [
        ([5, 2, 9], 20, r"ages\[1\] is below.*np.cumsum"),
        (es.datasets.air_conditioning(), 1e5, "lives or gaps"),
        ([[1], [0, 2]], 5, r"ages\[1\]\[0\] is 0"),
        ([1, np.nan], 5, "missing"),
        ([[1], [2, 7]], [5, 6], "end is 6 for system 1"),
        ([1, 2], [5, 6], "2 values in end, but ages describes 1"),
        ([[1, 2], []], "failure", "System 1 has no failure"),
        ([1, 2], "time", "'failure'"),
        ([[], []], 5, "Nothing failed"),
        ([3], "failure", "very end"),
        (np.array([[1], [2], [4]]), 8, r"a column.*ravel"),
        (pd.Series({"a": [1, 2], "b": [3]}), pd.Series({"b": 5, "a": 9}), "'end'.*another order"),
    ],
)
def test_errors(ages, end, message):
    with pytest.raises(ValueError, match=message):
        es.fit_power_law(ages, end=end)
