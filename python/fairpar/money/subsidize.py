"""An allocation together with the payments that make it envy-free."""

from collections.abc import Iterable
from typing import Literal

from fairpar.errors import InputError, require_choice
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.methods.auto import METHODS
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import Allocation, AllocationLike, holdings_of, make_allocation
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import Conflicts, Units
from fairpar.model.scale import Amount
from fairpar.money.constraints import Constraint
from fairpar.money.least_payments import kept_allocation, payments, require_equal_shares
from fairpar.progress import Progress, reports_progress

_METHODS = {"bounded": "iterated_matching", "max_welfare": "max_welfare"}


def _envy_freeable(inst: Instance, method: str) -> Allocation:
    problem = problem_of(inst)
    if others := problem.limits_beyond(
        [Conflicts, Units]
    ):  # under these, an optimum may have envy cycles
        reason = f"cannot honour {listing(others, joint='or')}"
        hint = METHOD_TABLE[_METHODS["bounded"]].hint(problem)
        raise InputError(say("subsidize-misfit", reason=reason, hint=hint))
    if misfit := METHOD_TABLE[_METHODS[method]].misfit(problem):
        raise InputError(say("subsidy-method-misfit", method=method, misfit=misfit))
    return METHODS[_METHODS[method]](inst)


@reports_progress
def subsidize(
    instance: InstanceLike,
    method: Literal["bounded", "max_welfare"] = "bounded",
    constraints: Iterable[Constraint] = (),
    cap: Amount | None = None,
    *,
    allocation: AllocationLike = None,
    progress: Progress | None = None,
) -> Allocation:
    """An allocation with the least payments that make it envy-free.

    Its ``transfers`` give the same outcome with no outside money.

    Args:
        method: ``"bounded"`` allocates by `iterated_matching`: it is EF1, and without constraints
            nobody is paid more than the largest value. ``"max_welfare"`` is the paper's choice,
            whose payments can be far larger.
        constraints, cap: As for `payments`. They bear on the payments, not on the allocation.
        allocation: An allocation to keep, in place of the one that ``method`` would find.

    Raises:
        Infeasible: If no such payments exist, or ``allocation`` breaches a limit.

    >>> alloc = fp.subsidize({"Ann": {"house": 500}, "Bo": {"house": 300}})
    >>> alloc.bundles, alloc.payments.tolist(), alloc.transfers.tolist()
    ({'Ann': ['house'], 'Bo': []}, [0, 300], [-150, 150])
    """
    require_choice("method", method, _METHODS)
    inst = as_instance(instance)
    require_equal_shares(inst, "subsidize")
    guarantees = frozenset({"ef", "envy_freeable"})
    if allocation is None:
        chosen = _envy_freeable(inst, method)
        guarantees |= chosen.guarantees
    else:  # its own guarantees may have been made for other values
        chosen = kept_allocation(inst, allocation)
    return make_allocation(
        holdings_of(chosen),
        method=chosen.method,
        guarantees=guarantees,
        payments=payments(inst, chosen, constraints, cap),
        prices=chosen.prices,
        stats=dict(chosen.stats),
    )
