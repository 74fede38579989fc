"""Arguments that give something for each name, as a dict or as a labelled Series."""

import sys
from typing import Any

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.names import Name, Names


def as_series(given: Any) -> Any:
    """A pandas Series from itself or from a one-dimensional xarray; otherwise None."""
    if "xarray" in sys.modules and isinstance(given, sys.modules["xarray"].DataArray):
        given = given.to_pandas() if given.ndim == 1 else None
    if "pandas" in sys.modules and isinstance(given, sys.modules["pandas"].Series):
        return given
    return None


def is_numbered(series: Any) -> bool:
    """Whether its labels are the row numbers 0, 1, 2 and so on, in order."""
    return bool(series.index.equals(sys.modules["pandas"].RangeIndex(len(series))))


def require_distinct_labels(series: Any, what: str) -> None:
    if not series.index.is_unique:
        twice = series.index[series.index.duplicated()].tolist()[0]
        raise InputError(say("series-label-twice", place=what, label=twice))


def by_index(given: Any, names: Names, what: str) -> dict[int, Any] | None:
    """The entries of a dict or a Series by the index of each name; None for anything else."""
    series = as_series(given)
    if series is not None:
        require_distinct_labels(series, what)
        labels: list[Name] = series.index.tolist()
        in_order = is_numbered(series) and len(labels) == names.count
        numbers = [label for label in labels if type(label) is int and names.find(label) is None]
        if numbers and names.labels is not None and not in_order:
            raise InputError(
                say("series-row-numbers", place=what, numbers=numbers, kind=names.noun)
            )
        given = dict(zip(labels, series.tolist(), strict=True))
    if not hasattr(given, "items"):
        return None
    entries = {names.index(name): entry for name, entry in given.items()}
    if len(entries) < len(given):
        raise InputError(say("series-name-and-index", place=what, kind=names.noun))
    return entries
