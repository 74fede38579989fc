"""Many small instances in one call, with the instances spread over the threads.

The values of k instances with n agents and m items are one k × n × m array. Each result is the one
that a call for that instance alone gives. A Dask array, chunked along k, gives lazy results.
"""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from typing_extensions import Unpack

from fairpar import _core
from fairpar.checks.domination import MOST_WORK
from fairpar.checks.maximin import MOST_STEPS
from fairpar.errors import InputError, SearchFailed, message_of, require_choice
from fairpar.messages.message import say
from fairpar.messages.notes import Note, listening, note, unheard
from fairpar.methods.auto import allocate_by
from fairpar.methods.find import Findable, wanted_of
from fairpar.methods.market import default_steps, market
from fairpar.methods.options import BatchOptions
from fairpar.methods.search import MOST_SEARCHED
from fairpar.methods.table import METHOD_TABLE, MethodName
from fairpar.model.instance import Instance
from fairpar.model.numbers import as_numbers, mask_of
from fairpar.model.scale import Array
from fairpar.model.storage import in_kernel_type
from fairpar.optimum.budget import USUAL_WORK

__all__ = ["Findings", "Verdicts", "allocate", "find", "verify"]


@dataclass(frozen=True, eq=False)
class Verdicts:
    """For each property that takes one pass, an array that says whether each instance has it.

    The other attributes are worked out when they are first read, so the values must not change
    until then. Where the search for ``po`` or ``mms`` runs out, the entry is masked.
    """

    ef: Any
    ef1: Any
    efx: Any
    efx_positive: Any
    prop: Any
    prop1: Any
    complete: Any
    feasible: Any

    def _worked_out(self, name: str) -> Any:
        values, owners = vars(self)["_source"]
        if not _is_lazy(values):
            return _figure_block(values, owners[:, None], name)
        sample = _figure_block(np.zeros((0, 1, 0), values.dtype), np.zeros((0, 1, 0), int), name)
        axes = (2,) if name == "utilities" else (1, 2)
        return values.map_blocks(_figure_block, owners, name, drop_axis=axes, meta=sample)

    fpo = cached_property(lambda self: self._worked_out("fpo"))
    po = cached_property(lambda self: self._worked_out("po"))
    mms = cached_property(lambda self: self._worked_out("mms"))
    utilities = cached_property(
        lambda self: self._worked_out("utilities")
    )  # a row for each instance
    welfare = cached_property(lambda self: self._worked_out("welfare"))
    nash_welfare = cached_property(lambda self: self._worked_out("nash_welfare"))


def _is_lazy(array: Any) -> bool:
    return "dask.array" in sys.modules and isinstance(array, sys.modules["dask.array"].Array)


def _require_known_size(array: Any, what: str) -> None:
    if any(map(math.isnan, array.shape)):
        raise InputError(say("unknown-chunk-sizes", what=what))


def _require_shape(values: Any) -> None:
    _require_known_size(values, "values")
    if values.ndim != 3:
        raise InputError(say("batch-dimensions", ndim=values.ndim))
    if values.shape[1] == 0:
        raise InputError(say("no-agents"))


def _stored(values: Any) -> Array:
    if mask_of(values) is not None:
        raise InputError(say("batch-masked"))
    array = np.asarray(values) if hasattr(values, "dtype") else as_numbers(values)
    _require_shape(array)
    k, n, m = array.shape
    return in_kernel_type(array.reshape(k * n, m)).reshape(k, n, m)


@contextmanager
def _numbered(k: int) -> Iterator[None]:
    """An error names the instance, and keeps its type."""
    try:
        yield
    except (ValueError, SearchFailed) as error:
        raise type(error)(message_of(error).at(f"instance {k}")) from None


def _report(trouble: _core.BatchTrouble, values: Array, first: int) -> None:
    """Tries the instance at fault alone, so that the words are the same. ``first`` numbers it."""
    k = next((k for k in (trouble.refused, trouble.failed, trouble.rounded) if k is not None), None)
    if k is None:
        return
    heard: list[Note] = []
    with listening(heard.append), _numbered(first + k):
        inst = Instance(values[k])
        if trouble.failed is not None:
            market(inst)
    for remark in heard:
        note(say("batch-values-rounded", instance=str(first + k), remark=remark))


def _first_of_block(block_info: Any) -> int:
    return 0 if block_info is None else int(block_info[0]["array-location"][0][0])


def _budgets(n: int, m: int) -> _core.BatchBudgets:
    return _core.BatchBudgets(default_steps(n, m), USUAL_WORK, MOST_WORK, MOST_STEPS)


def _one_by_one(values: Array, method: str, options: dict[str, Any], first: int) -> Array:
    """For a method that has steps in Python, or with other options than its usual ones."""
    owners = np.empty(values.shape[::2], np.int32)
    _report(_core.verify_batch(values, np.full_like(owners, -1)).trouble, values, first)
    with unheard():  # any rounding has been told of, once for all
        for k, matrix in enumerate(values):
            with _numbered(first + k):
                owners[k] = allocate_by(matrix, method, options).owner
    return owners


def _allocate_block(
    values: Any, method: str, complete: bool, options: dict[str, Any], block_info: Any = None
) -> Array:
    stored, first = _stored(values), _first_of_block(block_info)
    k, n, m = stored.shape
    if options or not _core.has_batch_kernel(method) or n * max(n, m) > MOST_SEARCHED:
        return _one_by_one(stored, method, options | {"complete": complete}, first)
    METHOD_TABLE[method].accept(np.zeros((n, 0)))  # some take only two agents, or three
    found = _core.allocate_batch(stored, method, complete, _budgets(n, m))
    _report(found.trouble, stored, first)
    return found.owners.reshape(k, m)


def allocate(
    values: Any,
    method: MethodName = "round_robin",
    *,
    complete: bool = True,
    **options: Unpack[BatchOptions],
) -> Any:
    """A k × m array with the index of each item's owner, or -1; by `auto` or one of `METHODS`.

    The ``options`` go to the method. With any, the instances are taken one at a time.

    >>> fp.batch.allocate([[[5, 3, 1], [4, 1, 2]], [[1, 1, 9], [0, 2, 9]]]).tolist()
    [[0, 0, 1], [0, 1, 0]]
    """
    require_choice("method", method, ["auto", *METHOD_TABLE])
    if not _is_lazy(values):
        return _allocate_block(values, method, complete, dict(options))
    _require_shape(values)
    return values.rechunk({1: -1, 2: -1}).map_blocks(
        _allocate_block,
        method,
        complete,
        dict(options),
        drop_axis=1,
        meta=np.zeros((0, 0), np.int32),
    )


@dataclass(frozen=True, eq=False)
class Findings:
    """Where neither ``found`` nor ``impossible`` is set, the search ran out.

    Attributes:
        owners: A row for each instance, which is -1 throughout unless one was ``found``.
        impossible: Whether it is proved that no allocation has the properties.
    """

    owners: Any
    found: Any
    impossible: Any


def _find_block(values: Any, properties: tuple[str, ...], block_info: Any = None) -> Array:
    """A row for each instance: its owners, and then its outcome."""
    stored = _stored(values)
    k, n, m = stored.shape
    if n * max(n, m) > MOST_SEARCHED:
        raise InputError(say("too-large-to-search", method="find", limit=MOST_SEARCHED))
    found = _core.find_in_batch(stored, wanted_of(properties), "mms" in properties, _budgets(n, m))
    _report(found.trouble, stored, _first_of_block(block_info))
    return np.column_stack([found.owners.reshape(k, m), found.outcome])


def find(values: Any, *properties: Findable) -> Findings:
    """As `fairpar.find` for each instance, but it raises neither of that one's errors.

    >>> fp.batch.find([[[2, 1], [1, 2]], [[2, 1], [2, 1]]], "ef").impossible.tolist()
    [False, True]
    """
    wanted_of(properties)
    if _is_lazy(values):
        _require_shape(values)
        values = values.rechunk({1: -1, 2: -1})
        chunks, meta = (values.chunks[0], (values.shape[2] + 1,)), np.zeros((0, 0), np.int32)
        table = values.map_blocks(_find_block, properties, drop_axis=1, chunks=chunks, meta=meta)
    else:
        table = _find_block(values, properties)
    return Findings(table[:, :-1], table[:, -1] > 0, table[:, -1] == 0)


def _require_owner_shape(values: Any, owners: Any) -> None:
    _require_known_size(owners, "owners")
    k, _, m = values.shape
    if owners.shape != (k, m) or (owners.size and owners.dtype.kind not in "iu"):
        raise InputError(
            say(
                "batch-owners-shape",
                n_instances=str(k),
                n_items=str(m),
                dtype=owners.dtype,
                shape=owners.shape,
            )
        )


def _verify_block(values: Any, owners: Any, block_info: Any = None) -> Array:
    """A row for each instance, and a column for each field of Verdicts."""
    stored, first = _stored(values), _first_of_block(block_info)
    owners = np.asarray(owners if block_info is None else owners[:, 0])
    _require_owner_shape(stored, owners)
    n, lowest = stored.shape[1], owners.min(initial=0)
    if lowest < -1 or owners.max(initial=0) >= n:
        k, j = np.argwhere((owners < -1) | (owners >= n))[0]
        raise InputError(
            say(
                "batch-owner-range",
                instance=str(first + k),
                index=str(j),
                owner=str(owners[k, j]),
                last=str(n - 1),
            )
        )
    found = _core.verify_batch(stored, np.ascontiguousarray(owners, dtype=np.int32))
    _report(found.trouble, stored, first)
    always = np.ones(len(stored), dtype=bool)  # with no limits, any owners are feasible
    direct = {"complete": always if lowest >= 0 else (owners >= 0).all(axis=1), "feasible": always}
    names = (field.name for field in fields(Verdicts))
    return np.array([direct[x] if x in direct else getattr(found, x) for x in names], dtype=bool).T


def _figure_block(values: Any, owners: Any, name: str, block_info: Any = None) -> Array:
    """One of the further attributes of Verdicts. The owners are k × 1 × m."""
    stored, owners = _stored(values), np.ascontiguousarray(owners[:, 0], dtype=np.int32)
    k, n, m = stored.shape
    if block_info is not None:  # a lazy block may not have been checked yet
        _verify_block(stored, owners[:, None], block_info)
    if name in ("fpo", "po", "mms"):
        holds = _core.check_batch(stored, owners, name, _budgets(n, m))
        return np.ma.masked_array(holds > 0, holds < 0) if (holds < 0).any() else holds > 0
    found = _core.utilities_of_batch(stored, owners)
    amounts = found.units.reshape(k, n)
    if name == "welfare":
        may_overflow = int(amounts.max(initial=0)) * n >= 2**63
        amounts = amounts.sum(axis=1, dtype=object if may_overflow else None, keepdims=True)
    if stored.dtype.kind == "f":
        amounts = amounts.astype(float) / found.factors[::2, None] / found.factors[1::2, None]
    if name == "nash_welfare":
        with np.errstate(divide="ignore"):
            return np.asarray(np.exp(np.log(amounts).mean(axis=1)))
    return amounts[:, 0] if name == "welfare" else amounts


def verify(values: Any, owners: Any) -> Verdicts:
    """Check k allocations, given as a k × m array of owners.

    >>> values = [[[5, 3, 1], [4, 1, 2]], [[1, 1, 9], [0, 2, 9]]]
    >>> fp.batch.verify(values, [[0, 0, 1], [0, 0, 0]]).ef1.tolist()
    [True, False]
    """
    width = len(fields(Verdicts))
    if not _is_lazy(values) and not _is_lazy(owners):
        values, owners = _stored(values), np.array(owners)
        table = _verify_block(values, owners)
    else:
        lazy = sys.modules["dask.array"]
        values, owners = lazy.asarray(values), lazy.asarray(owners)
        _require_shape(values)
        _require_owner_shape(values, owners)
        values = values.rechunk({1: -1, 2: -1})
        owners = owners.rechunk((values.chunks[0], -1))[:, None]
        table = lazy.map_blocks(
            _verify_block,
            values,
            owners,
            drop_axis=1,
            chunks=(values.chunks[0], (width,)),
            meta=np.zeros((0, 0), bool),
        )
    verdicts = Verdicts(*(table[:, column] for column in range(width)))
    vars(verdicts)["_source"] = values, owners  # no field, as those are the verdicts alone
    return verdicts
