"""Three ways to find how far from its own fit a sample of a true law would lie."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.sample import Sample
from .distances import Law, Window, anderson_darling, kolmogorov_smirnov, pearson
from .gaps import Gap, knots
from .observation import Design
from .rounding import Rounding
from .withdrawals import OwnLimits

Fitter = Callable[[Sample], Law]

ASSUMED = {
    "entry": "Each simulated item enters at the age at which a real one did.",
    "right": "Survivors keep their time under watch. The time for which each failed item would "
    "have been watched is drawn from the reversed Kaplan-Meier curve, which assumes that "
    "withdrawal says nothing about the life to come.",
    "left": "Censored values keep their detection limits. The limit that applied to each other "
    "value is drawn from an estimate of the limits' law, which assumes that they do not depend "
    "on the values.",
    "inspected": "The sample does not say when each item would have been inspected, so whole "
    "records are resampled, and each resample's gap from its fit is measured from the data's own. "
    "That assumes that inspections say nothing about the life to come, and needs a large sample.",
    "failure": "The survivors share the last failure's time, so the test is taken to have stopped "
    "at that failure. If it stopped at a set time, say so with Sample.life_test.",
}


@dataclass(frozen=True)
class Distance:
    """One of the three statistics."""

    name: str
    cells: int

    def of_window(self, window: Window) -> float:
        if self.name == "chi2":
            return pearson(window, self.cells)
        return kolmogorov_smirnov(window) if self.name == "ks" else anderson_darling(window)

    def of_gap(self, gap: Gap) -> float:
        if self.name == "chi2":
            return gap.pearson(self.cells)
        return gap.largest() if self.name == "ks" else gap.weighted_square()


class Bootstrap(NamedTuple):
    """The data's distance, a way to draw another under the null hypothesis, and what it assumes."""

    observed: float
    draw: Callable[[np.random.Generator], float]
    notes: list[str]


def bootstrap(
    sample: Sample, fit: Fitter, distance: Distance, rounding: Rounding | None
) -> Bootstrap:
    """Repeat the design if the sample shows it, estimate it if we can, and else resample."""
    design = Design.shared_by(sample, rounding)
    if design:
        found = _repeat(sample, design, fit, distance)
    else:
        limited = _with_true_limits(sample, rounding) if rounding else sample
        recorded = rounding.as_intervals(limited) if rounding else sample
        if sample.counts.interval or not sample.counts.exact:
            found = _resample(recorded, fit, distance)
        else:
            found = _estimate(limited, recorded, fit, distance, rounding)
    if rounding:
        found.notes.append(rounding.note())
        if sample.counts.left or (sample.counts.right and sample.stopping == "unknown"):
            found.notes.append(rounding.order_note(shared=design is not None))
    return found


def _repeat(sample: Sample, design: Design, fit: Fitter, distance: Distance) -> Bootstrap:
    data, law = design.fitted(sample, fit)

    def draw(rng: np.random.Generator) -> float:
        new = design.record(law.ppf(rng.random(sample.n)))
        fitted = design.fitted(new, fit) if design.step else (new, fit(new))
        return distance.of_window(design.window(*fitted))

    notes = [ASSUMED["failure"]] if design.failures and sample.stopping == "unknown" else []
    return Bootstrap(distance.of_window(design.window(data, law)), draw, notes)


def _estimate(
    sample: Sample, recorded: Sample, fit: Fitter, distance: Distance, rounding: Rounding | None
) -> Bootstrap:
    design, law = OwnLimits(sample), fit(recorded)

    def draw(rng: np.random.Generator) -> float:
        new = design.draw(law, rng)
        if rounding:
            new = rounding.as_intervals(new)
        return distance.of_gap(Gap.between(new, fit(new)))

    has = {"entry": sample.entry is not None, "right": sample.right.size, "left": sample.left.size}
    notes = [ASSUMED[kind] for kind, present in has.items() if present]
    return Bootstrap(distance.of_gap(Gap.between(recorded, law)), draw, notes)


def _resample(sample: Sample, fit: Fitter, distance: Distance) -> Bootstrap:
    """Resamples scatter about the data as data would about a true law (Babu and Rao, 2004)."""
    times = knots(sample)
    gap = Gap.between(sample, fit(sample), times)
    # Sorted, so that the order of the rows cannot change the answer for a given seed.
    ages = () if sample.entry is None else (sample.entry,)
    order = np.lexsort((*ages, sample.upper, sample.lower))

    def draw(rng: np.random.Generator) -> float:
        rows = order[rng.integers(sample.n, size=sample.n)]
        entry = None if sample.entry is None else sample.entry[rows]
        new = Sample.from_bounds(sample.lower[rows], sample.upper[rows], entry=entry)
        return distance.of_gap(Gap.between(new, fit(new), times).less(gap))

    return Bootstrap(distance.of_gap(gap), draw, [ASSUMED["inspected"]])


def _with_true_limits(sample: Sample, rounding: Rounding) -> Sample:
    """Move the limits and the times of withdrawal to where rounding puts them in effect."""
    is_left = (sample.lower == 0) & (sample.upper > 0) & (sample.upper < np.inf)
    # Survivors beyond the last failure may well mark the end of the study, which is not rounded.
    is_withdrawn = (sample.upper == np.inf) & (sample.lower <= sample.exact.max(initial=0))
    lower, upper = sample.lower.copy(), sample.upper.copy()
    lower[is_withdrawn] = rounding.middle(lower[is_withdrawn])
    upper[is_left] = rounding.left_limit(upper[is_left], shared=False)
    # A failure is kept inside its cell, so that it cannot come before an entry in the same one.
    is_exact = lower == upper
    lower[is_exact] = upper[is_exact] = np.mean(rounding.cells(sample.exact), axis=0)
    entry = None if sample.entry is None else np.minimum(rounding.middle(sample.entry), lower)
    return Sample.from_bounds(lower, upper, entry=entry)
