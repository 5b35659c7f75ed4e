"""Released module paths that still import, since notebooks, pickles and course folders hold them.

An old path gives the very same module object as its new one.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_loader
from types import ModuleType

_PATHS = {
    "intervals": "core.intervals",
    "results": "core.results",
    "sample": "core.sample",
    "tables": "core.tables",
    "validation": "core.validation",
    "nonparametric": "empirical.kaplan_meier",
    "distances": "checking.distances",
    "goodness": "checking.goodness",
    "observation": "checking.observation",
    "plots": "display.plots",
    "selfcheck": "display.selfcheck",
    "upload": "display.upload",
    "widgets": "display.widgets",
    "exponential.fit": "exponential.estimation.fit",
    "exponential.location_pivot": "exponential.estimation.location_pivot",
    "exponential.pooled": "exponential.estimation.pooled",
    "exponential.truncated": "exponential.estimation.truncated",
    "exponential.two_parameter": "exponential.estimation.two_parameter",
    "exponential.best_ranks": "exponential.ranks.best_ranks",
    "exponential.linear": "exponential.ranks.linear",
    "exponential.quantiles": "exponential.ranks.quantiles",
    "exponential.rank_fit": "exponential.ranks.rank_fit",
    "exponential.conditional_rates": "exponential.validity.conditional_rates",
    "exponential.evenness": "exponential.validity.evenness",
    "exponential.spacing_checks": "exponential.validity.spacing_checks",
    "exponential.trends": "exponential.validity.trends",
    "exponential.location_power": "exponential.hypotheses.location_power",
    "exponential.location_tests": "exponential.hypotheses.location_tests",
    "exponential.mean_life_checks": "exponential.hypotheses.mean_life_checks",
    "exponential.outliers": "exponential.hypotheses.outliers",
    "exponential.plans": "exponential.hypotheses.plans",
    "course.blocks": "course.markup.blocks",
    "course.numbers": "course.markup.numbers",
    "course.plain": "course.markup.plain",
    "course.questions": "course.markup.questions",
    "course.references": "course.markup.references",
    "course.source": "course.markup.source",
    "course.audited": "course.site.audited",
    "course.build": "course.site.build",
    "course.directives": "course.site.directives",
    "course.execution": "course.site.execution",
    "course.mathjax": "course.site.mathjax",
    "course.pdf": "course.site.pdf",
    "course.printed": "course.site.printed",
    "course.terms": "course.site.terms",
    "course.folder": "course.handouts.folder",
    "course.notebooks": "course.handouts.notebooks",
    "course.teaching.problems": "course.teaching.sets.problems",
    "course.teaching.key": "course.teaching.sets.key",
    "course.teaching.notebook": "course.teaching.sets.notebook",
    "course.teaching.assigning": "course.teaching.sets.assigning",
    "course.teaching.students": "course.teaching.intake.students",
    "course.teaching.class_list": "course.teaching.intake.class_list",
    "course.teaching.submissions": "course.teaching.intake.submissions",
    "course.teaching.restoring": "course.teaching.marking.restoring",
    "course.teaching.marks": "course.teaching.marking.marks",
    "course.teaching.grading": "course.teaching.marking.grading",
    "course.teaching.pages": "course.teaching.results.pages",
}
MOVED = {f"expstats.{old}": f"expstats.{new}" for old, new in _PATHS.items()}


class _Forwarder:
    """Python's import system asks this for any module that it has found nowhere else."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return spec_from_loader(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        """A stand-in until `exec_module`. Another thread may be handed it, so it must work."""
        stand_in = ModuleType(spec.name)
        vars(stand_in).update(vars(import_module(MOVED[spec.name])), __name__=spec.name)
        return stand_in

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


sys.meta_path.append(_Forwarder())
