"""Many small instances in one call, with the instances spread over the threads.

The values of k instances with n agents and m items are one k × n × m array. Each result is the one
that a call for that instance alone gives. A Dask array, chunked along k, gives lazy results.
"""

import math
import sys
import warnings
from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np

from fairpar import _core
from fairpar.errors import SearchFailed, note, require_choice
from fairpar.methods.market import default_steps, market
from fairpar.model.instance import Instance
from fairpar.model.numbers import as_numbers, mask_of
from fairpar.model.scale import Array
from fairpar.model.storage import in_kernel_type

__all__ = ["Verdicts", "allocate", "verify"]

_METHODS = {method.name.lower(): method for method in _core.BatchMethod}


@dataclass(frozen=True, eq=False)
class Verdicts:
    """For each property that takes one pass, an array that says whether each instance has it."""

    ef: Any
    ef1: Any
    efx: Any
    efx_positive: Any
    prop: Any
    prop1: Any
    complete: Any
    feasible: Any


def _is_lazy(array: Any) -> bool:
    return "dask.array" in sys.modules and isinstance(array, sys.modules["dask.array"].Array)


def _require_known_size(array: Any, what: str) -> None:
    if any(map(math.isnan, array.shape)):
        raise ValueError(
            f"the {what} are a Dask array whose chunk sizes are unknown, as after a filter;"
            " call compute_chunk_sizes() on it first"
        )


def _require_shape(values: Any) -> None:
    _require_known_size(values, "values")
    if values.ndim != 3:
        raise ValueError(
            f"values must have 3 dimensions (instances, agents, items), not {values.ndim}"
        )
    if values.shape[1] == 0:
        raise ValueError("an instance needs at least one agent")


def _stored(values: Any) -> Array:
    if mask_of(values) is not None:
        raise ValueError("values must have no masked entries")
    array = np.asarray(values) if hasattr(values, "dtype") else as_numbers(values)
    _require_shape(array)
    k, n, m = array.shape
    return in_kernel_type(array.reshape(k * n, m)).reshape(k, n, m)


def _report(trouble: _core.BatchTrouble, values: Array, first: int) -> None:
    """Tries the instance at fault alone, so that the words are the same. ``first`` numbers it."""
    k = next((k for k in (trouble.refused, trouble.failed, trouble.rounded) if k is not None), None)
    if k is None:
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            inst = Instance(values[k])
            if trouble.failed is not None:
                market(inst)
        except (ValueError, SearchFailed) as error:
            raise type(error)(f"instance {first + k}: {error}") from None
    for warning in caught:
        note(f"instance {first + k}, and perhaps later ones: {warning.message}")


def _first_of_block(block_info: Any) -> int:
    return 0 if block_info is None else int(block_info[0]["array-location"][0][0])


def _allocate_block(values: Any, method: str, complete: bool, block_info: Any = None) -> Array:
    stored = _stored(values)
    k, n, m = stored.shape
    found = _core.allocate_batch(stored, _METHODS[method], complete, default_steps(n, m))
    _report(found.trouble, stored, _first_of_block(block_info))
    return found.owners.reshape(k, m)


def allocate(
    values: Any,
    method: Literal["round_robin", "max_welfare", "market"] = "round_robin",
    *,
    complete: bool = True,
) -> Any:
    """A k × m array with the index of each item's owner, or -1.

    >>> fp.batch.allocate([[[5, 3, 1], [4, 1, 2]], [[1, 1, 9], [0, 2, 9]]]).tolist()
    [[0, 0, 1], [0, 1, 0]]
    """
    require_choice("method", method, _METHODS)
    if not _is_lazy(values):
        return _allocate_block(values, method, complete)
    _require_shape(values)
    return values.rechunk({1: -1, 2: -1}).map_blocks(
        _allocate_block, method, complete, drop_axis=1, meta=np.zeros((0, 0), np.int32)
    )


def _require_owner_shape(values: Any, owners: Any) -> None:
    _require_known_size(owners, "owners")
    k, _, m = values.shape
    if owners.shape != (k, m) or (owners.size and owners.dtype.kind not in "iu"):
        raise ValueError(
            f"owners must be a {k} × {m} array of agents' indices, not {owners.dtype} of shape"
            f" {owners.shape}"
        )


def _verify_block(values: Any, owners: Any, block_info: Any = None) -> Array:
    """A row for each instance, and a column for each field of Verdicts."""
    stored, first = _stored(values), _first_of_block(block_info)
    owners = np.asarray(owners if block_info is None else owners[:, 0])
    _require_owner_shape(stored, owners)
    n, lowest = stored.shape[1], owners.min(initial=0)
    if lowest < -1 or owners.max(initial=0) >= n:
        k, j = np.argwhere((owners < -1) | (owners >= n))[0]
        raise ValueError(
            f"instance {first + k}: the owner of item {j} is {owners[k, j]};"
            f" it must be from 0 to {n - 1}, or -1 for nobody"
        )
    found = _core.verify_batch(stored, np.ascontiguousarray(owners, dtype=np.int32))
    _report(found.trouble, stored, first)
    always = np.ones(len(stored), dtype=bool)  # with no limits, any owners are feasible
    direct = {"complete": always if lowest >= 0 else (owners >= 0).all(axis=1), "feasible": always}
    names = (field.name for field in fields(Verdicts))
    return np.array([direct[x] if x in direct else getattr(found, x) for x in names], dtype=bool).T


def verify(values: Any, owners: Any) -> Verdicts:
    """Check k allocations, given as a k × m array of owners.

    >>> values = [[[5, 3, 1], [4, 1, 2]], [[1, 1, 9], [0, 2, 9]]]
    >>> fp.batch.verify(values, [[0, 0, 1], [0, 0, 0]]).ef1.tolist()
    [True, False]
    """
    width = len(fields(Verdicts))
    if not _is_lazy(values) and not _is_lazy(owners):
        table = _verify_block(values, owners)
    else:
        lazy = sys.modules["dask.array"]
        values, owners = lazy.asarray(values), lazy.asarray(owners)
        _require_shape(values)
        _require_owner_shape(values, owners)
        values = values.rechunk({1: -1, 2: -1})
        table = lazy.map_blocks(
            _verify_block,
            values,
            owners.rechunk((values.chunks[0], -1))[:, None],
            drop_axis=1,
            chunks=(values.chunks[0], (width,)),
            meta=np.zeros((0, 0), bool),
        )
    return Verdicts(*(table[:, column] for column in range(width)))
