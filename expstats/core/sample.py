"""Lifetimes, each known exactly or only between two bounds."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from .columns import checked_bounds, checked_counts, checked_entry, checked_flags, index_of
from .validation import ROUND_OFF, Floats, as_numbers, as_times, positive, whole_number

Stopping = Literal["complete", "failures", "time", "unknown"]


class Counts(NamedTuple):
    """How many values of each kind a sample holds."""

    exact: int
    right: int = 0
    left: int = 0
    interval: int = 0

    def __str__(self) -> str:
        kinds = ("exact", "right-censored", "left-censored", "interval-censored")
        return ", ".join(f"{k} {kind}" for k, kind in zip(self, kinds, strict=True) if k)


class Sample:
    """Lifetimes or waiting times, in the order given, some of which may be censored.

    Parameters
    ----------
    exact : array_like
        Values that were seen.
    right : array_like
        Times that a life is known to exceed.
    left : array_like
        Limits that a value is known to lie below.
    interval : array_like
        Pairs ``(lower, upper)`` that a value is known to lie between.
    unit, credit : str
        The unit of measurement, and who made the measurements.

    Attributes
    ----------
    lower, upper : ndarray
        The bounds on every value. They are equal for an exact one.
    exact, right, left, interval : ndarray
        The four groups, as above.
    entry : ndarray or None
        The age at which each item came under watch. None if all were watched from new.
    counts : Counts
        The size of each group.
    stopping : str
        ``"complete"`` if nothing is censored, ``"failures"`` for a test stopped at a set number
        of failures, ``"time"`` for one stopped at `stop_time`, and otherwise ``"unknown"``.

    Examples
    --------
    >>> es.Sample([2, 3, 5], right=[10, 10], left=[1], interval=[(4, 6)])
    Sample(3 exact, 2 right-censored, 1 left-censored, 1 interval-censored)
    """

    entry: Floats | None = None
    # How the values relate to the rows that were given, so that covariates can be matched to them.
    _regrouped = False
    _repeats: NDArray[np.intp] | None = None
    _index: Any = None

    def __init__(
        self,
        exact: ArrayLike = (),
        *,
        right: ArrayLike = (),
        left: ArrayLike = (),
        interval: ArrayLike = (),
        unit: str = "",
        credit: str = "",
    ) -> None:
        seen, above, below = as_times(exact), as_times(right, "right"), as_times(left, "left")
        if np.count_nonzero(below) < below.size:
            raise ValueError(f"left[{np.argmin(below)}] is 0: no time can lie below zero.")
        pairs = as_numbers(interval, "interval")
        if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
            raise ValueError("interval must be a list of pairs, such as [(4, 6), (5, 9)].")
        # A pair that is called an interval stays one, however narrow.
        starts, ends = (
            checked_bounds(pairs[:, 0], pairs[:, 1], 0) if pairs.size else np.empty((2, 0))
        )
        self._store(
            np.concatenate([seen, above, np.zeros(below.size), starts]),
            np.concatenate([seen, np.full(above.size, np.inf), below, ends]),
            unit,
            credit,
        )
        self._regrouped = self.n not in (seen.size, above.size, below.size, starts.size)
        self._index = index_of(exact)

    def _store(self, lower: Floats, upper: Floats, unit: str, credit: str) -> None:
        if lower.size == 0:
            raise ValueError("The sample is empty: it needs at least one value.")
        is_exact, is_right = lower == upper, upper == np.inf
        self.lower, self.upper = lower, upper
        self.exact: Floats = lower[is_exact]
        self.right: Floats = lower[is_right]
        self.left: Floats = np.empty(0)
        self.interval: Floats = np.empty((0, 2))
        if self.exact.size + self.right.size != lower.size:
            is_bounded = ~(is_exact | is_right)
            is_interval = is_bounded & (lower > 0)
            self.left = upper[is_bounded & ~is_interval]
            self.interval = np.column_stack([lower[is_interval], upper[is_interval]])
        groups = (self.exact, self.right, self.left, self.interval)
        for array in (lower, upper, *groups):
            array.setflags(write=False)  # sorting one in place would corrupt the others
        self.counts = Counts(*map(len, groups))
        self.stopping: Stopping = "complete" if self.exact.size == lower.size else "unknown"
        self.stop_time: float | None = None
        self.unit, self.credit = unit, credit

    @classmethod
    def from_bounds(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: str = "",
        credit: str = "",
    ) -> Self:
        """Make a sample from the two bounds on each value.

        Equal bounds mean an exact value, an upper bound of ``np.inf`` right censoring, and a
        lower bound of 0 left censoring. `count` and `entry` are as in `from_status`.

        Examples
        --------
        >>> es.Sample.from_bounds([2, 10, 0], [2, np.inf, 1])
        Sample(1 exact, 1 right-censored, 1 left-censored)
        """
        sample = cls._from_rows(*checked_bounds(lower, upper), count, entry, unit, credit)
        sample._index = index_of(lower)
        return sample

    @classmethod
    def _from_rows(
        cls,
        lower: Floats,
        upper: Floats,
        count: ArrayLike | None,
        entry: ArrayLike | None,
        unit: str,
        credit: str,
    ) -> Self:
        columns = [lower, upper]
        if entry is not None:
            ages = checked_entry(entry, lower, upper)
            columns = [np.maximum(lower, ages), upper, ages]  # it is known to have lasted to entry
        sample = cls.__new__(cls)
        if count is not None:
            sample._repeats = repeats = checked_counts(count, lower.size)
            columns = [column.repeat(repeats) for column in columns]
        sample._store(columns[0], columns[1], unit, credit)
        if entry is not None and columns[2].any():
            sample.entry, sample.stopping = columns[2], "unknown"
            columns[2].flags.writeable = False
        return sample

    @classmethod
    def from_status(
        cls,
        times: ArrayLike,
        *,
        failed: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: str = "",
        credit: str = "",
    ) -> Self:
        """Make a sample from times and flags: true or 1 for a failure, false or 0 for a survivor.

        A `count` says how many equal items each row stands for. An `entry` is the age at which an
        item came under watch: had it failed younger, it would not be in the sample at all.

        Examples
        --------
        >>> es.Sample.from_status([2, 3, 5, 10], failed=[1, 0, 1, 0])
        Sample(2 exact, 2 right-censored)
        >>> es.Sample.from_status([70, 90], failed=[1, 0], count=[2, 5], entry=[60, 0])
        Sample(2 exact, 5 right-censored; 2 entered late)
        """
        lower = as_times(times, "times")
        upper = np.where(checked_flags(failed, lower.size), lower, np.inf)
        sample = cls._from_rows(lower, upper, count, entry, unit, credit)
        sample._index = index_of(times)
        return sample

    @classmethod
    def life_test(
        cls,
        failures: ArrayLike,
        n: int,
        *,
        stop_time: float | None = None,
        unit: str = "",
        credit: str = "",
    ) -> Self:
        """Make a sample from a test in which `n` items started together.

        Without `stop_time` the test ended at its last failure, whose number was fixed in
        advance (type II censoring). With it, the test ended at that time (type I).

        Examples
        --------
        >>> es.Sample.life_test([7, 12, 15], n=5, unit="hours")
        Sample(3 exact, 2 right-censored; stopped at failure 3; in hours)
        """
        times = as_times(failures, "failures")
        if whole_number(n, "n") < times.size:
            raise ValueError(f"There are {times.size} failures but only n = {n} items on test.")
        if stop_time is None and times.size == 0:
            raise ValueError("A test without failures ended at a set time: give stop_time.")
        end = times.max() if stop_time is None else positive(stop_time, "stop_time")
        if (is_late := times > end * (1 + ROUND_OFF)).any():
            i = int(np.argmax(is_late))
            raise ValueError(f"failures[{i}] is {times[i]:g}, after stop_time = {end:g}.")
        sample = cls(
            times.clip(max=end), right=np.full(n - times.size, end), unit=unit, credit=credit
        )
        if stop_time is not None:
            sample.stopping, sample.stop_time = "time", float(end)
        elif n > times.size:
            sample.stopping = "failures"
        return sample

    @property
    def n(self) -> int:
        """The number of values, censored or not."""
        return self.lower.size

    @property
    def total_time(self) -> float:
        """The time that the items are known to have lasted while watched, all together."""
        return float((self.lower if self.entry is None else self.lower - self.entry).sum())

    def to_scipy(self) -> stats.CensoredData:
        """The same data as a ``scipy.stats.CensoredData``."""
        refuse_entry(self, "SciPy's CensoredData")
        return stats.CensoredData(
            self.exact, left=self.left, right=self.right, interval=self.interval
        )

    def __len__(self) -> int:
        return self.n

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        refuse_entry(self, "A plain array")
        if self.counts.exact < self.n:
            raise ValueError(
                f"This needs exact values, but the sample is censored ({self.counts}). "
                "Its groups are .exact, .right, .left and .interval. To allow for the censoring, "
                "use fit_exponential or goodness_of_fit."
            )
        return np.array(self.exact, dtype=dtype)

    def __repr__(self) -> str:
        parts = [str(self.counts)]
        if self.stopping == "failures":
            parts.append(f"stopped at failure {self.counts.exact}")
        if self.stopping == "time":
            parts.append(f"stopped at time {self.stop_time:g}")
        if self.entry is not None:
            parts.append(f"{np.count_nonzero(self.entry)} entered late")
        if self.unit:
            parts.append(f"in {self.unit}")
        return f"Sample({'; '.join(parts)})"


SampleLike: TypeAlias = Sample | stats.CensoredData | ArrayLike


def as_sample(data: SampleLike, *, allow_entry: bool = False) -> Sample:
    """Return a sample as it is, convert SciPy's, and read anything else as exact values.

    Ages at entry are refused unless the caller says that it allows for them.
    """
    if isinstance(data, stats.CensoredData):  # it has no public way to read its values
        return Sample(data._uncensored, right=data._right, left=data._left, interval=data._interval)
    if not isinstance(data, Sample):
        return Sample(data)
    if not allow_entry:
        refuse_entry(data, "This procedure")
    return data


def refuse_entry(sample: Sample, procedure: str) -> None:
    """Refuse late entry, for a procedure that takes every item to be watched from new."""
    if sample.entry is not None:
        raise ValueError(
            f"{procedure} cannot allow for ages at entry, and {np.count_nonzero(sample.entry)} "
            "items entered late. These can: fit_exponential, fit_weibull, fit_lognormal, "
            "fit_generalized, kaplan_meier and goodness_of_fit."
        )


def require_right_censoring(sample: Sample, procedure: str) -> None:
    """Refuse left- and interval-censored values, for a procedure that needs failure times."""
    if sample.counts.left or sample.counts.interval:
        raise ValueError(
            f"{procedure} needs exact or right-censored values, but the sample has "
            f"{sample.counts}. These take any censoring: fit_exponential, fit_weibull, turnbull "
            "and goodness_of_fit."
        )


def require_one_unit(samples: Iterable[Sample]) -> None:
    """Refuse to combine samples that are said to be in different units."""
    units = sorted({sample.unit for sample in samples} - {""})
    if len(units) > 1:
        raise ValueError(f"The samples are in {' and '.join(units)}. Put them in the same unit.")
