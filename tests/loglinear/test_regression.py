"""Regression: published values, coverage, and what it must refuse."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from monte_carlo import assert_share
from pytest import approx
from scipy import stats

import expstats as es

FAMILIES = ["exponential", "weibull", "lognormal"]
MOTORS, OVENS = es.datasets.motorettes_study()
FLUID, VOLTS = es.datasets.insulating_fluid_study()
PATIENTS, TRAITS = es.datasets.melanoma()


def arrhenius(celsius):
    return {"z": 11604.518 / (celsius + 273.15)}


def values(dictionary):
    return list(dictionary.values())


# Unless a test says otherwise, its expected values are from R's survreg (survival 3.5-3).
def test_white_cells():
    sample, columns = es.datasets.leukemia_white_cells()
    covariates = {"ag": columns["ag"], "count": np.log(columns["white_cells"] / 1e4)}
    plain, fit = (es.fit_regression(sample, covariates, family) for family in FAMILIES[:2])
    expected = {"intercept": 3.011791, "ag=present": 1.017627, "count": -0.304406}
    assert plain.coefficients == approx(expected, abs=1e-6)
    assert values(plain.standard_errors) == approx([0.266677, 0.363664, 0.124356], abs=1e-6)
    assert values(fit.parameters) == approx([2.994148, 1.020609, -0.310336, 0.960901], abs=1e-6)
    errors = [0.283858, 0.378105, 0.131347, 0.139198 * 0.960901]
    assert values(fit.standard_errors) == approx(errors, abs=1e-6)
    assert (plain.loglik, fit.loglik) == approx((-146.5405, -146.4988), abs=1e-4)
    assert fit.aic == approx(8 + 2 * 146.4988)
    assert fit.likelihood_ratio_test(plain).statistic == approx(0.0834, abs=2e-4)
    ratio = np.exp(
        es.fit_regression(sample, {"ag": columns["ag"]}, "exponential").parameters["ag=present"]
    )
    groups = (sample.exact[columns["ag"] == label] for label in ("present", "absent"))
    assert (ratio, es.equal_mean_lives_test(*groups).pvalue) == approx(
        (3.48268, 0.000611), abs=5e-6
    )


def test_two_treatments():
    study, baseline = es.datasets.leukemia_remission_study(), {"treatment": "control"}
    plain, fit = (es.fit_regression(*study, f, baseline=baseline) for f in FAMILIES[:2])
    name = "treatment=6-MP"
    assert (plain.coefficients[name], plain.standard_errors[name]) == approx(
        (1.526614, 0.398410), abs=1e-6
    )
    assert plain.interval(name)[:] == approx(
        1.526614 + 0.398410 * np.array([-1.959964, 1.959964]), rel=1e-5
    )
    test = plain.likelihood_ratio_test(es.fit_regression(study.sample, {}, "exponential"))
    assert (test.statistic, test.pvalue) == approx((16.4852, stats.chi2.sf(16.4852, 1)), rel=1e-4)
    found = [fit.coefficients[name], fit.standard_errors[name], fit.shape, fit.loglik]
    assert found == approx([1.267335, 0.310640, 1.365758, -106.5795], rel=2e-6)
    treated, control = (fit.distribution_at({"treatment": x}) for x in ("6-MP", "control"))
    assert treated.hazard(7) / control.hazard(7) == approx(0.177130, abs=1e-6)


@pytest.mark.parametrize(
    ("data", "family", "estimates", "errors", "loglik", "median"),
    [
        (
            "motors",
            "exponential",
            [-16.34653, 0.976502],
            [4.32095, 0.172063],
            -155.3334,
            [88893, 23301, 339124],
        ),
        (
            "motors",
            "weibull",
            [-13.35300, 0.837939, 3.072723],
            [1.50057, 0.059998],
            -146.2543,
            [42086, 26347, 67226],
        ),
        (
            "motors",
            "lognormal",
            [-13.85750, 0.855258, 0.596787],
            [2.17983, 0.086625],
            -148.5373,
            [47135, 24107, 92162],
        ),
        (
            "fluid",
            "exponential",
            [65.20517, -17.81235],
            [5.79412, 1.65730],
            -162.0982,
            [96532, 18541, 502593],
        ),
        (
            "fluid",
            "weibull",
            [65.30391, -17.86966, 0.833827],
            [6.77107, 1.93677],
            -160.8202,
            [83420, 11973, 581197],
        ),
    ],
)
def test_accelerated_tests(data, family, estimates, errors, loglik, median):
    if data == "motors":  # nothing failed at 150 °C
        fit, use = es.fit_regression(MOTORS, arrhenius(OVENS["celsius"]), family), arrhenius(130)
    else:
        fit = es.fit_regression(FLUID, {"z": np.log(VOLTS["kilovolts"])}, family)
        use = {"z": np.log(20)}
    assert values(fit.parameters) == approx(estimates, rel=1e-6)
    assert values(fit.standard_errors)[:2] == approx(errors, rel=1e-5)
    assert fit.loglik == approx(loglik, abs=1e-4)
    limits = fit.quantile_interval(0.5, at=use)
    assert [fit.quantile(0.5, at=use), *limits] == approx(median, abs=1)
    assert fit.distribution_at(use).ppf(0.5) == approx(median[0], abs=1)
    assert fit.reliability(median[0], at=use) == approx(0.5, abs=1e-5)
    assert "beyond the data in z" in limits.notes[-1]


def test_acceleration_factors():
    fit = es.fit_regression(MOTORS, arrhenius(OVENS["celsius"]))
    in_use, on_test = fit.quantile(0.1, at=arrhenius(np.array([130, 190])))
    assert in_use / on_test == approx(22.7521, abs=1e-4)
    hot = OVENS["celsius"] > 150
    fewer = es.Sample.from_bounds(MOTORS.lower[hot], MOTORS.upper[hot])
    assert es.fit_regression(fewer, arrhenius(OVENS["celsius"][hot])).coefficients["z"] == approx(
        0.779, abs=5e-4
    )
    # A published problem: 1.2 eV from 60 to 100 °C gives 88.3. These lives have that energy.
    z = arrhenius(np.array([60, 60, 100, 100]))
    fit = es.fit_regression(np.exp(1.2 * z["z"] - 30) * [1, 2, 1, 2], z)
    assert np.divide(*fit.quantile(0.5, at=arrhenius(np.array([60, 100])))) == approx(
        88.3, abs=0.05
    )


def test_a_line_against_a_scale_for_each_stress():
    volts = VOLTS["kilovolts"]
    line = es.fit_regression(FLUID, {"z": np.log(volts)}, "exponential")
    free = es.fit_regression(FLUID, {"kV": volts.astype(int).astype(str)}, "exponential")
    test = free.likelihood_ratio_test(line)
    assert (test.statistic, test.pvalue) == approx((4.1022, 0.129), abs=5e-4)
    assert test.details["degrees_of_freedom"] == 2 and "looks like numbers" in free.notes[0]
    categories = es.fit_regression(
        FLUID, {"kV": pd.Categorical(volts, [38, 34, 30, 26, 5])}, "exponential"
    )
    assert list(categories.coefficients) == ["intercept", "kV=34", "kV=30", "kV=26"]
    assert categories.distribution_at({"kV": 34}).mean() == approx(FLUID.exact[volts == 34].mean())
    assert free.distribution_at({"kV": 34}).mean() == approx(FLUID.exact[volts == 34].mean())


@pytest.mark.parametrize(
    ("family", "estimates", "errors", "loglik"),
    [
        ("exponential", [4.118156, -0.7644242], [0.2183987, 0.2740406], -157.629809),
        (
            "weibull",
            [3.887232, -0.5664019, 1 / 0.5959566],
            [0.1348012, 0.1677915, 0.1172474 / 0.5959566],
            -149.756974,
        ),
        (
            "lognormal",
            [3.536671, -0.4157675, 0.8591507],
            [0.1497082, 0.1967720, 0.1068225 * 0.8591507],
            -154.280969,
        ),
    ],
)
def test_interval_censoring(family, estimates, errors, loglik):
    arms = [es.datasets.breast_cosmesis(x) for x in ("radiotherapy", "radiotherapy+chemotherapy")]
    sample = es.Sample.from_bounds(*np.hstack([[arm.lower, arm.upper] for arm in arms]))
    fit = es.fit_regression(sample, {"both": np.repeat([False, True], [46, 49])}, family)
    found = [*values(fit.parameters), *values(fit.standard_errors), fit.loglik]
    assert found == approx([*estimates, *errors, loglik], rel=1e-6)


def test_a_dataframe_with_every_kind_of_column():
    table = pd.DataFrame(TRAITS)
    fit = es.fit_regression(PATIENTS, table)
    assert list(fit.coefficients) == ["intercept", "sex=male", "age", "thickness_mm", "ulcer"]
    expected = [10.40924911, -0.3333441767, -0.01343854617, -0.08476035323, -0.9759445963]
    assert values(fit.coefficients) == approx(expected)
    assert fit.reliability(1000, at=table)[7] == approx(
        fit.distribution_at(dict(table.iloc[7])).sf(1000)
    )
    assert fit.quantile([[0.1], [0.5]], at=table).shape == (2, 205)
    assert fit.reliability_interval(0, at=table[:1])[:] == approx((1, 1))
    assert fit.quantile_interval(0, at=table[:1], side="lower")[:] == approx((0, 0))


# From flexsurv: the scale, the shape and the standard error of its logarithm, m, s, and each ℓ.
@pytest.mark.parametrize(
    ("sex", "expected", "logliks"),
    [
        ("male", [155.304, 6.28010, 0.3298, 6.83310, 0.15083], [-278.0878, -274.7509, -275.8824]),
        ("female", [230.531, 9.52207, 0.1159, 6.93144, 0.10825], [-837.25, -807.8286, -809.4763]),
        (None, [210.869, 8.83237, 0.1101, 6.91726, 0.11649], [-1117.818, -1085.4697, -1089.3319]),
    ],
)
def test_late_entry(sex, expected, logliks):
    plain, weibull, lognormal = fits = [
        es.fit_regression(es.datasets.channing_house(sex), {}, family) for family in FAMILIES
    ]
    assert [fit.loglik for fit in fits] == approx(logliks, abs=1e-4)
    error = weibull.standard_errors["shape"] / weibull.shape
    found = [plain.distribution.scale, weibull.shape, error, *values(lognormal.parameters)]
    assert found == approx(expected, rel=5e-6, abs=5e-5)
    scale = {"male": (968.840, 0.06130), "female": (1057.16, 0.01063), None: (1043.74, 0.01098)}
    found = weibull.distribution.scale, weibull.standard_errors["intercept"]
    assert found == approx(scale[sex], rel=5e-6, abs=5e-6)


def test_ignoring_entry_lengthens_the_lives():
    sample = es.datasets.channing_house()
    right = es.fit_regression(sample, {}).distribution
    wrong = es.fit_regression(es.Sample.from_bounds(sample.lower, sample.upper), {}).distribution
    found = wrong.shape, wrong.scale, right.ppf(0.5), wrong.ppf(0.5)
    assert found == approx((14.607, 1092.19, 1001.3, 1065.1), rel=5e-5)


def test_bands_from_pandas_are_labels():
    by_band = es.fit_regression(PATIENTS, {"age": pd.cut(TRAITS["age"], [0, 50, 100])})
    by_flag = es.fit_regression(PATIENTS, {"old": TRAITS["age"] > 50})
    assert by_band.coefficients["age=(50, 100]"] == approx(by_flag.coefficients["old"])


def test_a_constant_hazard_in_each_band_of_age():
    # From a Poisson GLM in R, on the rows that survSplit makes.
    sample, columns = es.datasets.channing_house_study()
    cuts = np.array([0, 900, 960, 1020, 1080, np.inf])
    start, stop = (
        np.maximum(sample.entry[:, None], cuts[:-1]),
        np.minimum(sample.lower[:, None], cuts[1:]),
    )
    who, band = np.nonzero(start < stop)
    pieces = es.Sample.from_status(
        stop[who, band], failed=sample.upper[who] == stop[who, band], entry=start[who, band]
    )
    fit = es.fit_regression(
        pieces, {"band": band.astype(str), "sex": columns["sex"][who]}, "exponential"
    )
    found = -fit.coefficients["sex=male"], fit.standard_errors["sex=male"], fit.loglik
    assert found == approx((0.327585, 0.171959, -1083.0755), rel=3e-6)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_units_never_matter(family, factor):
    z, use = arrhenius(OVENS["celsius"])["z"], 28.0
    fit = es.fit_regression(MOTORS, {"z": z}, family)
    rescaled = es.Sample.from_bounds(MOTORS.lower * factor, MOTORS.upper * factor)
    other = es.fit_regression(rescaled, {"z": (z + 1000) / factor}, family)
    assert np.divide(other.interval("z"), factor) == approx(fit.interval("z")[:], rel=1e-9)
    limits = other.quantile_interval(0.1, at={"z": (use + 1000) / factor})
    assert np.divide(limits, factor) == approx(
        fit.quantile_interval(0.1, at={"z": use})[:], rel=1e-9
    )


def test_residuals_are_cumulative_hazards_since_entry():
    sample, columns = es.datasets.channing_house_study()
    fit = es.fit_regression(sample, columns)
    law = fit.distribution_at({"sex": columns["sex"][0]})
    assert fit.residuals.lower[0] == approx(law.logsf(sample.entry[0]) - law.logsf(sample.lower[0]))
    assert fit.residuals.counts == sample.counts
    assert fit.residuals.total_time == approx(176)  # the intercept's score equation
    for plot in (es.probability_plot, es.survival_plot):
        assert plot(fit.residuals, ax=Figure().subplots()).lines
    cracks = es.datasets.turbine_cracks()
    assert es.fit_regression(cracks, {}, "lognormal").residuals.counts == cracks.counts


def observed(design, law, stretch, rng):
    entry = rng.uniform(0, 0.6, stretch.size) if design == "entry" else 0 * stretch
    lives = stretch * law.ppf(1 - law.sf(entry / stretch) * rng.random(stretch.size))
    if design == "inspected":
        return es.Sample.from_bounds(np.floor(2 * lives) / 2, np.floor(2 * lives + 1) / 2)
    ends = entry + rng.uniform(0.5, 4, stretch.size)
    return es.Sample.from_status(np.minimum(lives, ends), failed=lives < ends, entry=entry)


@pytest.mark.parametrize("design", ["withdrawals", "inspected", "entry"])
@pytest.mark.parametrize(
    ("family", "law"),
    [
        ("exponential", es.Exponential(scale=1)),
        ("weibull", es.Weibull(shape=1.5, scale=1)),
        ("lognormal", es.Lognormal(log_mean=0, log_sd=0.7)),
    ],
)
def test_limits_hold_in_each_tail(family, law, design):
    rng, z, new, misses = np.random.default_rng(1), np.linspace(-1, 1, 250), {"z": 1.5}, []
    for _ in range(150):
        fit = es.fit_regression(observed(design, law, np.exp(z / 2), rng), {"z": z}, family)
        spread = [(getattr(law, k), fit.interval(k, 0.6)) for k in list(fit.parameters)[2:]]
        truths = [
            (0.5, fit.interval("z", 0.6)),
            (law.ppf(0.2) * np.exp(0.75), fit.quantile_interval(0.2, 0.6, at=new)),
            (law.sf(np.exp(-0.75)), fit.reliability_interval(1, 0.6, at=new)),
            *spread,
        ]
        misses.append([miss for x, (low, high) in truths for miss in (x < low, x > high)])
    for tail in np.transpose(misses):
        assert_share(tail, 0.2)


def test_one_sided_limits_are_ends_of_two_sided_ones():
    fit, at = es.fit_regression(MOTORS, OVENS), {"celsius": 180}
    low, high = fit.reliability_interval(2000, 0.9, at=at)
    assert fit.reliability_interval(2000, at=at, side="lower")[:] == approx((low, 1))
    assert fit.reliability_interval(2000, at=at, side="upper")[:] == approx((0, high))
    low, high = fit.quantile_interval(0.1, 0.9, at=at)
    assert fit.quantile_interval(0.1, at=at, side="upper")[:] == approx((0, high))


def test_a_covariate_follows_its_row_through_counts():
    # The counts add up to the number of rows, so a length alone would not show a slip.
    times, z, count = np.array([9, 3, 7, 5, 4.0]), np.array([1, 2, 4, 0, 3]), [2, 0, 1, 1, 1]
    labels = np.array(["a", "gone", "b", "b", "a"])
    counted = es.Sample.from_status(times, failed=times > 0, count=count)
    fit = es.fit_regression(counted, {"z": z, "g": labels})
    spelt_out = es.fit_regression(
        times.repeat(count), {"z": z.repeat(count), "g": labels.repeat(count)}
    )
    assert fit.parameters == approx(spelt_out.parameters)
    read = es.read_sample(b"hours,qty\n9,2\n3,0\n7,1\n5,1\n4,1\n", "hours", count="qty")
    assert es.fit_regression(read, {"z": z, "g": labels}).parameters == approx(fit.parameters)
    with pytest.raises(ValueError, match=r"'z' has 3 values.*whatever its count"):
        es.fit_regression(
            es.Sample.from_status([1, 2], failed=[1, 1], count=[1, 2]), {"z": [1, 2, 2]}
        )


@pytest.mark.parametrize(
    "sample",
    [
        es.Sample([1, 5, 3], right=[4]),
        es.Sample.life_test([1, 5, 3], n=4),
        stats.CensoredData.right_censored([1, 4, 5, 3], [0, 1, 0, 0]),
    ],
)
def test_a_sample_that_has_lost_its_order_is_refused(sample):
    with pytest.raises(ValueError, match=r"'z'.*from_status"):
        es.fit_regression(sample, {"z": [1, 2, 3, 4]})
    assert es.fit_regression(sample, {}).loglik == approx(es.fit_weibull(sample).loglik)


def test_a_table_that_was_sorted_in_between_is_refused():
    table = pd.DataFrame({"days": PATIENTS.lower, "died": PATIENTS.upper < np.inf, **TRAITS})
    other = table.sort_values("age")
    sample = es.Sample.from_status(other["days"], failed=other["died"])
    with pytest.raises(ValueError, match="'age' has its rows in another order than the lives"):
        es.fit_regression(sample, table[["age"]])
    with pytest.raises(ValueError, match="'sex' has its rows in another order than 'age'"):
        es.fit_regression(PATIENTS, {"age": table["age"], "sex": other["sex"]})
    expected = es.fit_regression(PATIENTS, table[["age"]]).parameters
    assert es.fit_regression(sample, other[["age"]]).parameters == approx(expected)


def test_columns_that_lost_different_rows_are_refused():
    table = pd.DataFrame({"days": [3, np.nan, 5, 9, 4, 7], "age": [1, 2, 4, 3, np.nan, 5]})
    with pytest.raises(ValueError, match="'age' has other rows than the lives"):
        es.fit_regression(table["days"].dropna(), table[["age"]].dropna())
    whole = table.dropna()
    expected = es.fit_regression([3, 5, 9, 7], {"age": [1, 4, 3, 5]}).parameters
    for ages in (whole[["age"]], whole[["age"]].reset_index(drop=True)):
        assert es.fit_regression(whole["days"], ages).parameters == approx(expected)


SIX = es.Sample.from_status([3, 8, 5, 9, 4, 7], failed=[1, 1, 1, 1, 0, 0])
Z = np.array([1.0, 2, 4, 3, 2, 5])


@pytest.mark.parametrize(
    ("covariates", "message"),
    [
        ({"z": Z, "w": Z**2, "x": 3 - 2 * Z}, "'x' is collinear with 'z' among"),
        ({"g": list("ababab"), "x": [1, 0] * 3}, "'x' is collinear with 'g=b'"),
        ({"x": [0.1 + 0.2, 0.3] * 3}, "'x' is the same for every item"),
        ({"x": ["a"] * 6}, "'x' is the same for every item"),
        ({"x": list("bcbcaa")}, "Nothing failed where column 'x' is 'a'"),
        ({"x": list("ababac")}, "Nothing failed where column 'x' is 'c'"),
        ({"z": Z, "x": [False] * 5 + [True]}, "for ever with the effect of 'x',"),
        ({"x": [220, 220, 220, 220, 150, 170]}, "for ever with the effect of 'x',"),
        ({"z": Z, "x": np.add(Z, [0, 0, 0, 0, 1, 2])}, "effect of 'z' and 'x'"),
        ({"x": np.log(SIX.lower)}, "fitted perfectly from 'x'"),
        ({"x": [1, 2, np.nan, 4, 5, 6]}, "'x' has a missing.*position 2"),
        ({"x": [1, 2, np.inf, 4, 5, 6]}, "'x' has a missing.*position 2"),
        ({"x": ["a", "b", None, "a", "b", "a"]}, "'x' has a missing.*position 2"),
        ({"x": ["a", "b", np.nan, "a", "b", "a"]}, "'x' has a missing.*position 2"),
        ({"x": ["a", "b", " ", "a", "b", "a"]}, "'x' has a missing.*position 2"),
        ({"x": pd.array([True, False, None, True, True, True])}, "'x' has a missing.*position 2"),
        ({"x": pd.Categorical(["a", "b", None, "a", "b", "a"])}, "'x' has a missing.*position 2"),
        ({"x": np.ma.masked_equal(Z, 4)}, "'x' has a missing.*position 2"),
        ({"x": [1, 2, "?", 4, 5, 6]}, "'x' mixes text"),
        ({"x": Z[:5]}, "'x' has 5 values, but the sample has 6"),
        ({"x": np.ones((6, 2))}, "'x' must be a flat list"),
        ({"x": np.arange(6).astype("datetime64[D]")}, "'x' must be a flat list"),
        ({"shape": Z}, "another parameter called 'shape'"),
        ({"intercept": Z}, "another parameter called 'intercept'"),
        (pd.DataFrame(np.c_[Z, Z**2], columns=["x", "x"]), "two columns called 'x'"),
        (Z, "dict of named columns"),
    ],
)
def test_a_fault_names_its_column(covariates, message):
    with pytest.raises(ValueError, match=message):
        es.fit_regression(SIX, covariates)


@pytest.mark.parametrize("family", FAMILIES)
def test_other_likelihoods_with_no_peak(family):
    with pytest.raises(es.NoEstimateError, match="'celsius' is '150'"):
        es.fit_regression(MOTORS, {"celsius": pd.Categorical(OVENS["celsius"])}, family)
    hidden = es.Sample.from_bounds([0, 0, 3, 5, 8], [1, 1, 3, 5, 8])
    with pytest.raises(es.NoEstimateError, match="'site=b'"):
        es.fit_regression(hidden, {"site": list("bbaaa")}, family)
    # Each item is checked once, and every one with x above 0.5 has failed.
    x, checked = np.random.default_rng(1).random((2, 3000))
    split = es.Sample.from_bounds(np.where(x > 0.5, 0, checked), np.where(x > 0.5, checked, np.inf))
    with pytest.raises(es.NoEstimateError, match="'x'"):
        es.fit_regression(split, {"x": x}, family)
    with pytest.raises(es.NoEstimateError, match="nothing failed"):
        es.fit_regression(es.Sample(right=Z), {"z": Z}, family)
    with pytest.raises(es.NoEstimateError, match="exactly 0"):
        es.fit_regression(Z - 1, {"z": Z}, family)


def test_failures_at_a_middle_stress_alone_still_fit():
    fit = es.fit_regression(SIX, {"x": [2, 2, 2, 2, 1, 3]}, "exponential")
    assert fit.coefficients["x"] == approx(np.log(7 / 4) / 2)  # it makes the two hazards equal


@pytest.mark.parametrize("family", FAMILIES[1:])
def test_a_law_that_widens_for_ever_is_refused(family):
    rng = np.random.default_rng(2)
    entry, z = rng.uniform(1, 2, 200), rng.normal(size=200)
    lives = entry * np.exp(rng.weibull(0.5, 200))  # a hazard that falls faster than 1/age
    with pytest.raises(es.NoEstimateError, match="spread"):
        es.fit_regression(es.Sample.from_bounds(lives, lives, entry=entry), {"z": z}, family)


def test_bad_predictions_and_comparisons():
    fit = es.fit_regression(PATIENTS, {name: TRAITS[name] for name in ("sex", "age")})
    for at, message in [
        ({"sex": "Male", "age": 50}, "'sex' holds 'Male'.*'female', 'male'"),
        ({"sex": "male"}, "needs a value of 'age'"),
        ({"sex": "male", "age": "old"}, "'age' held numbers"),
        ({"sex": "male", "age": np.nan}, "'age' has a missing"),
        ({"sex": ["male"] * 2, "age": [1, 2, 3]}, "'age' has 3 values, not 2"),
        ({"sex": "male", "age": 1e9}, "so far from the data"),
    ]:
        with pytest.raises(ValueError, match=message):
            fit.quantile(0.5, at=at)
    with pytest.raises(es.NoEstimateError, match="distribution_at"):
        fit.distribution  # noqa: B018
    for other, message in [
        (es.fit_regression(PATIENTS, {"ulcer": TRAITS["ulcer"]}), "its column 'ulcer'"),
        (es.fit_regression(PATIENTS, {}, "lognormal"), "its lognormal law"),
        (es.fit_regression(PATIENTS, TRAITS), "fewer parameters"),
        (es.fit_regression(MOTORS, {}), "same lives"),
        (es.fit_weibull(PATIENTS), "another regression"),
    ]:
        with pytest.raises(ValueError, match=message):
            fit.likelihood_ratio_test(other)
    with pytest.raises(ValueError, match="baseline of 'sex'"):
        es.fit_regression(PATIENTS, TRAITS, baseline={"sex": "m"})


def test_a_large_sample_is_the_same_as_a_small_one_repeated():
    small = es.fit_regression(PATIENTS, TRAITS)
    large = es.fit_regression(
        es.Sample.from_bounds(PATIENTS.lower, PATIENTS.upper, count=100), TRAITS
    )
    assert large.parameters == approx(small.parameters)
    assert 100 * large.covariance == approx(small.covariance)
