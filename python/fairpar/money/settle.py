"""An allocation with payments that add up to a given amount: an estate's cash, or a rent.

With equal shares this is the rule of Gal, Mash, Procaccia and Zick, "Which Is the Fairest (Rent
Division) of Them All?". With unequal shares it is Knaster's procedure of sealed bids.
"""

from fractions import Fraction
from typing import Any, NamedTuple

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.errors import Infeasible, InputError, SearchFailed, message_of
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.methods.auto import allocate_by
from fairpar.methods.table import MethodName
from fairpar.model.allocation import Allocation, AllocationLike, holdings_of, make_allocation
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import Conflicts, Shares
from fairpar.model.scale import Amount, show, to_fraction
from fairpar.money.bounded_payments import Bounds
from fairpar.money.budgets import Budgets, BudgetSearch, Settlement, to_budgets
from fairpar.money.coins import as_payments, in_fair_coins, with_coins
from fairpar.money.infeasibility import infeasible
from fairpar.money.least_payments import kept_allocation
from fairpar.money.rent import notes_on_rent
from fairpar.money.shares import SharePayments
from fairpar.progress import Progress, reports_progress


def exact_amount(name: str, given: Amount) -> Fraction:
    try:
        return to_fraction(given)
    except ValueError as error:
        raise InputError(say("amount-form", place=name, error=error)) from None


def _envy_cycle(division: Division) -> Infeasible:
    error = infeasible(division, [], division.least_payments())
    if Conflicts in division.problem.limits:
        error.args = (say("conflict-worth-nothing", error=error),)
    return error


def _envy_free(division: Division, cash: Fraction, coin: Fraction) -> list[Fraction]:
    """The least envy-free payments that lift all to one level; then the rest is spread evenly."""
    own = _core.verify(division.core).own.tolist()
    level = max(own)
    floors = [_core.Rule(_core.RuleKind.AT_LEAST, i, x=level - x) for i, x in enumerate(own)]
    found = division.least_payments(floors)
    if not found.amounts:
        raise _envy_cycle(division)
    unit = division.scale.unit
    each = (cash - sum(found.amounts) * unit) / len(own)
    exact = [units * unit + each for units in found.amounts]
    return in_fair_coins(division, found.amounts, exact, coin)


def _unbounded(division: Division, cash: Fraction, coin: Fraction) -> Settlement:
    if Shares not in division.problem.limits:
        return Settlement(division, _envy_free(division, cash, coin), "envy_free", True)
    shares = SharePayments(division, cash, [None] * division.agents.count)
    if shares.surplus < 0:
        raise Infeasible(say("shares-unaffordable", lacking=show(-shares.surplus)))
    paid = shares.in_coins(coin)
    return Settlement(division, paid, "shares", True, tuple(shares.notes_on(paid)))


class Terms(NamedTuple):
    """The options of `settle` on the money.

    Attributes:
        comes_nearest: Whether, if the budgets allow nothing fair, the next best is to be returned.
    """

    cash: Amount
    step: Amount
    budgets: Budgets = None
    avoids_negative_rent: bool = False
    comes_nearest: bool = False


def _within(
    search: BudgetSearch, usual: Settlement, bounds: Bounds, comes_nearest: bool
) -> Settlement:
    """The budgets are binding. No rent below 0 is a wish, which yields to freedom from envy."""
    budgets = Bounds(bounds.least)
    search.require_enough(budgets)
    try:
        found = usual if budgets.hold(usual.paid) else search.fair(budgets)
    except (Infeasible, SearchFailed) as error:
        if not comes_nearest:
            raise
        note(message_of(error))
        nearest = search.nearest(bounds)
        return nearest._replace(is_best=nearest.is_best and isinstance(error, Infeasible))
    return found if bounds.hold(found.paid) else search.without_negative_rent(bounds) or found


def _as_allocation(
    found: Settlement, usual: Settlement, coin: Fraction, stats: dict[str, Any]
) -> Allocation:
    chosen = usual.division.allocation
    if found.division is not usual.division:  # what its method guaranteed may be lost
        stats = {key: chosen.stats[key] for key in ("cash", "step")} | stats
        chosen = make_allocation(
            found.division.holdings, method="settle", guarantees=frozenset({"feasible"})
        )
    unpaid = make_allocation(
        holdings_of(chosen),
        method=chosen.method,
        guarantees=chosen.guarantees,
        stats=chosen.stats | stats,
    )
    division = Division(found.division.instance, unpaid)
    notes = [*found.notes, *notes_on_rent(division, sum(found.paid, Fraction(0)), found.paid)]
    return with_coins(division, found.paid, coin, notes, found.outcome == "envy_free")


def settle_on(
    inst: Instance, terms: Terms, method: str = "max_welfare", allocation: AllocationLike = None
) -> Allocation:
    total, coin, problem = (
        exact_amount("cash", terms.cash),
        exact_amount("step", terms.step),
        problem_of(inst),
    )
    if coin <= 0 or 10**12 % coin.denominator:
        raise InputError(say("step-form", step=str(terms.step)))
    if total % coin:
        raise InputError(say("not-whole-coins", total=show(abs(total)), step=str(terms.step)))
    if Shares in problem.limits and not problem.has_fair_shares():
        reason = PROPERTY_TABLE["prop"].why_undefined(problem)
        raise InputError(say("shares-misfit", reason=reason))
    budgets = (
        [None] * problem.agents.count
        if terms.budgets is None
        else to_budgets(terms.budgets, problem.agents)
    )
    least = [None if x is None else x % coin - x for x in budgets]
    chosen = (
        allocate_by(inst, method, {}) if allocation is None else kept_allocation(inst, allocation)
    )
    made_here = allocation is None  # another's guarantees may have been made for other values
    amounts = {"cash": as_payments([total], coin).item(), "step": as_payments([coin], coin).item()}
    unpaid = make_allocation(
        holdings_of(chosen),
        method=chosen.method,
        # Rent is settled under capacities that the sheet does not hold, so a later check of the
        # greatest total would be made without them.
        guarantees=chosen.guarantees - {"max_welfare"} if made_here else frozenset(),
        stats=chosen.stats | amounts if made_here else amounts,
    )
    found = usual = _unbounded(Division(inst, unpaid), total, coin)
    bounds = Bounds(least, Fraction(0) if terms.avoids_negative_rent and total <= 0 else None)
    if not bounds.hold(usual.paid):
        search = BudgetSearch(usual.division, total, coin, made_here and method == "max_welfare")
        found = _within(search, usual, bounds, terms.comes_nearest)
    stats: dict[str, Any] = {} if found.is_best else {"optimal": False}
    if any(x is not None for x in least):
        stats["budgets"] = "not_binding" if found is usual else found.outcome
    if bounds.most is not None and max(usual.paid) > 0 >= max(found.paid):
        stats["avoided_negative_rent"] = True
    return _as_allocation(found, usual, coin, stats)


@reports_progress
def settle(
    instance: InstanceLike,
    cash: Amount = 0,
    *,
    method: MethodName = "max_welfare",
    step: Amount = 0.01,
    allocation: AllocationLike = None,
    budgets: Budgets = None,
    avoid_negative_rent: bool = False,
    progress: Progress | None = None,
) -> Allocation:
    """An allocation, with payments of either sign that add up to exactly ``cash``.

    They end all envy, and of those that do, they are the best for the worst off. They are then
    moved to the nearest whole coins that end all envy too. Where there are none, envy of one coin
    at most is left: ``"ef"`` is not claimed, and ``stats["rounding_envy"]`` has the amount.

    Under unequal shares, each agent gets at least its share of its own value for everything, cash
    included, and the surplus is split by shares. An item that is forced on an agent counts, for
    everyone, at that agent's value.

    Args:
        cash: The money that is divided with the items. Rent is negative cash.
        method: How to divide the items. With most others, no payments can end the envy.
        step: The smallest coin.
        allocation: An allocation to keep, in place of the one that ``method`` would find.
        budgets: The most that each agent can pay: a number, a sequence or a dict; None is no limit.
            If the usual result overruns one, this is the best for the worst off of the fair ones
            within them all. It searches all divisions, unless ``allocation`` or another ``method``
            is given. ``stats["budgets"]`` is ``"not_binding"``, ``"envy_free"`` or ``"shares"``.
        avoid_negative_rent: Whether nobody is to be paid, if that can be envy-free.

    Raises:
        Infeasible: If no such payments exist, or ``allocation`` breaches a limit. Its
            ``shortfalls`` say by how much whose budget falls short.
        SearchFailed: If none were found within the budgets, but the search was cut short.

    >>> rooms = {"Ada": {"attic": 700, "front": 300}, "Ben": {"attic": 550, "front": 450}}
    >>> alloc = fp.settle(fp.Instance(rooms, capacity=1), cash=-1000)
    >>> alloc.bundles, alloc.debts
    ({'Ada': ['attic'], 'Ben': ['front']}, [('Ada', None, 625.0), ('Ben', None, 375.0)])
    >>> fp.settle(fp.Instance(rooms, capacity=1), -1000, budgets={"Ada": 600}).payments.tolist()
    [-600.0, -400.0]
    """
    terms = Terms(cash, step, budgets, avoid_negative_rent)
    return settle_on(as_instance(instance), terms, method, allocation)
