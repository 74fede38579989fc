"""An allocation with the properties that are asked for, or a proof that there is none."""

from collections.abc import Collection, Sequence
from typing import Literal, TypeAlias, get_args

from fairpar import _core
from fairpar.checks.maximin import known_shares
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.errors import Infeasible, InputError, SearchFailed, require_choice
from fairpar.messages.message import say
from fairpar.methods.piecewise import piece_by_piece
from fairpar.methods.search import require_searchable
from fairpar.methods.table import Method
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike
from fairpar.model.limits import Conflicts, Shares
from fairpar.optimum.budget import Budget
from fairpar.progress import Progress, reports_progress

Findable: TypeAlias = Literal["ef", "ef1", "efx", "efx_positive", "prop", "mms", "po"]

_FIND = Method(
    "find", "", frozenset(), honours=(Conflicts, Shares), takes_chores=True, instead=("fairest",)
)


def wanted_of(properties: Collection[str], floors: Sequence[int] = ()) -> _core.Sought:
    if not properties:
        raise InputError(say("find-needs-properties", choices=get_args(Findable)))
    for name in properties:
        require_choice("each property", name, get_args(Findable))
    return _core.Sought(
        **{x: x in properties for x in get_args(Findable) if x != "mms"}, floors=floors
    )


@reports_progress
@piece_by_piece
def find(
    instance: InstanceLike,
    *properties: Findable,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Allocation:
    """An allocation of all the items that has every one of these properties, checked exactly.

    It takes conflicts, shares, units and chores.

    Args:
        time_limit: In seconds. Without one, the budget is a fixed amount of work, some ten seconds.

    Raises:
        Infeasible: If it is proved that none has them all.
        SearchFailed: If the budget ran out first.

    >>> fp.find([[4, 3, 2], [4, 1, 6]], "ef", "po").bundles
    {0: [0, 1], 1: [2]}
    """
    wanted, budget = wanted_of(properties), Budget(time_limit, None, progress)
    problem, names, is_exact = _FIND.accept(instance), list(dict.fromkeys(properties)), True
    for name in names:
        if reason := PROPERTY_TABLE[name].why_undefined(problem):
            raise InputError(say("property-undefined", name=name, reason=reason))
    require_searchable(_FIND, problem)
    if "mms" in names:
        known = known_shares(problem).seek(budget.deadline.halfway())
        wanted, is_exact = wanted_of(names, known.most.tolist()), known.are_exact
    found = _core.find_allocation(problem.core, wanted, budget.for_kernels())
    if found.owner is not None:
        return _FIND.result(problem, found.owner, guarantees=frozenset(names))
    if found.is_settled and is_exact:
        raise Infeasible(say("none-has-them", names=names))
    raise SearchFailed(say("find-ran-out", names=names))
