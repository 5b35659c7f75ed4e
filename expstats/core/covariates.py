"""Columns that describe a sample's items: checking them, and keeping each beside its life."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .columns import index_of
from .sample import Sample

BLANKS = ["", "nan", "na", "n/a", "<na>", "null"]


class Column(NamedTuple):
    """Numbers; or, for labels, each row's position in `labels`."""

    values: NDArray[Any]
    labels: tuple[str, ...] = ()


def named(covariates: Any) -> dict[str, Any]:
    """The columns of a dict or a DataFrame, each under its own name, with their rows in step."""
    if not (isinstance(covariates, Mapping) or hasattr(covariates, "columns")):
        raise ValueError(
            "Covariates must be a dict of named columns or a DataFrame, as in {'age': ages}, "
            f"not a {type(covariates).__name__}."
        )
    keys = list(getattr(covariates, "columns", covariates))
    names = [str(key) for key in keys]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"There are two columns called {name!r}.")
    columns = {str(key): covariates[key] for key in keys}
    indexed = [name for name in names if index_of(columns[name]) is not None]
    for name in indexed[1:]:
        require_same_rows(name, columns[name], index_of(columns[indexed[0]]), repr(indexed[0]))
    return columns


def as_column(name: str, given: Any) -> Column:
    """Read one column. True and False are 1 and 0. Text and pandas categories are labels."""
    plain = isinstance(given, list | tuple)  # NumPy would turn [1, "a"] into text, unasked
    values = np.atleast_1d(np.asarray(given, dtype=object if plain else None))
    if values.ndim != 1 or values.dtype.kind in "mMc" or not values.size:
        raise ValueError(
            f"Column {name!r} must be a flat list of numbers or of labels. Give dates and "
            "durations as numbers, in a unit of your choice."
        )
    if np.ma.is_masked(given):
        raise _missing(name, np.ma.getmaskarray(given), values)
    categories = getattr(getattr(given, "dtype", None), "categories", None)
    if values.dtype.kind == "O" and categories is None:
        values = _of_one_kind(name, values)
    elif values.dtype.kind == "O":  # a category can be anything, such as a band of ages
        values = np.array([label_of(value) for value in values])
    if values.dtype.kind in "biuf":
        values = values.astype(float, copy=False)
        if not np.isfinite(values).all():
            raise _missing(name, ~np.isfinite(values), values)
        if categories is None:
            return Column(values)
    order = None if categories is None else [label_of(value) for value in categories]
    distinct, codes = np.unique(values, return_inverse=True)
    labels = [label_of(value) for value in distinct]
    if (is_blank := np.isin([label.lower() for label in labels], BLANKS)).any():
        raise _missing(name, is_blank[codes], values)
    kept = tuple(dict.fromkeys(label for label in order or labels if label in labels))
    position = {label: i for i, label in enumerate(kept)}
    return Column(np.array([position[label] for label in labels])[codes], kept)


def label_of(value: Any) -> str:
    """A label as text, so that 150, 150.0 and " 150" are one label."""
    if isinstance(value, Real | np.bool_):
        return f"{float(value):.15g}"
    return (value.decode() if isinstance(value, bytes) else str(value)).strip()


def beside(sample: Sample, name: str, given: Any) -> Column:
    """A column with a value for each row that made the sample, spread out to one for each item."""
    if sample._regrouped:
        raise ValueError(
            f"Column {name!r} cannot be matched with the lives. This sample holds its failures "
            "and its censored values in separate groups, so the order of your rows is lost. "
            "Make it with Sample.from_status(times, failed=flags) or Sample.from_bounds."
        )
    values, labels = as_column(name, given)
    repeats = sample._repeats
    rows = sample.n if repeats is None else repeats.size
    if values.size != rows:
        advice = "" if repeats is None else " Give one for each row, whatever its count."
        raise ValueError(
            f"Column {name!r} has {values.size} values, but the sample has {rows} rows.{advice}"
        )
    require_same_rows(name, given, sample._index, "the lives")
    if repeats is None:
        return Column(values, labels)
    if not labels:
        return Column(values.repeat(repeats))
    used, codes = np.unique(values.repeat(repeats), return_inverse=True)  # a count may be 0
    return Column(codes, tuple(labels[i] for i in used))


def require_same_rows(name: str, given: Any, index: Any, other: str) -> None:
    """Refuse a pandas column whose index shows that it is out of step with `index`."""
    own = index_of(given)
    if own is None or index is None or own.equals(index):
        return
    mine, theirs = set(own), set(index)
    renumbered = any(list(rows) == list(range(len(rows))) for rows in (own, index))
    if mine == theirs:
        fault = "its rows in another order"
    elif mine & theirs and len(own) == len(index) and not renumbered:
        fault = "other rows"  # as when blanks were dropped from each column separately
    else:
        return
    raise ValueError(
        f"Column {name!r} has {fault} than {other}, to judge by the pandas index. Take both from "
        "one table, after any sorting or dropping of rows. If the order is right as it stands, "
        "give the column's .to_numpy()."
    )


def _of_one_kind(name: str, values: NDArray[Any]) -> NDArray[Any]:
    is_text = np.array([isinstance(value, str) for value in values])
    if is_text.all():
        return values.astype(str)
    is_number = np.array([hasattr(value, "__float__") and value == value for value in values])
    if not (is_text | is_number).all():
        raise _missing(name, ~(is_text | is_number), values)
    if is_text.any():
        i, j = np.argmax(is_text), np.argmax(is_number)
        raise ValueError(
            f"Column {name!r} mixes text ({values[i]!r} at position {i}) with numbers "
            f"({values[j]} at position {j}). Make it all numbers or all labels."
        )
    return values.astype(float)


def _missing(name: str, is_missing: NDArray[np.bool_], values: NDArray[Any]) -> ValueError:
    i = int(np.argmax(is_missing))
    return ValueError(
        f"Column {name!r} has a missing or unusable value, {str(values[i])!r}, at position {i} "
        f"({np.sum(is_missing)} in all). Correct it, or remove that row from both the lives and "
        "the covariates."
    )
