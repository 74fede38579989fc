"""An allocation with payments that add up to a given amount: an estate's cash, or a rent.

With equal shares this is the rule of Gal, Mash, Procaccia and Zick, "Which Is the Fairest (Rent
Division) of Them All?". With unequal shares it is Knaster's procedure of sealed bids.
"""

from fractions import Fraction

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.findings import Findings
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.errors import Infeasible, InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.methods.auto import allocate
from fairpar.model.allocation import Allocation, AllocationLike, holdings_of, make_allocation
from fairpar.model.instance import InstanceLike, as_instance, problem_of
from fairpar.model.limits import Conflicts, Shares
from fairpar.model.scale import Amount, show, to_fraction
from fairpar.money.coins import as_payments, in_coins, in_fair_coins, with_coins
from fairpar.money.infeasibility import infeasible
from fairpar.money.least_payments import kept_allocation
from fairpar.money.rent import notes_on_rent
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


def _owed_for_shares(division: Division, cash: Fraction) -> list[Fraction]:
    """What each agent lacks of its share of everything, by its own values and with the cash."""
    findings, problem = Findings(division, None), division.problem
    shares = map(findings.fair_share, range(problem.agents.count))
    return [
        (due - has) * division.scale.unit + problem.share_of(i) * cash
        for i, (has, due) in enumerate(shares)
    ]


def _by_shares(
    division: Division, owed: list[Fraction], cash: Fraction, coin: Fraction
) -> list[Fraction]:
    surplus = cash - sum(owed)
    if surplus < 0:
        raise Infeasible(say("shares-unaffordable", lacking=show(-surplus)))
    exact = [amount + division.problem.share_of(i) * surplus for i, amount in enumerate(owed)]
    return in_coins(exact, coin, [0] * len(exact), least=owed)


def _short_of_share(division: Division, owed: list[Fraction], paid: list[Fraction]) -> list[str]:
    short = [division.agents.spoken(i) for i, amount in enumerate(paid) if amount < owed[i]]
    if not short:
        return []
    return [f"rounding to coins leaves {listing(short)} under a coin short of their share"]


@reports_progress
def settle(
    instance: InstanceLike,
    cash: Amount = 0,
    *,
    method: str = "max_welfare",
    step: Amount = 0.01,
    allocation: AllocationLike = None,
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

    Raises:
        Infeasible: If no such payments exist, or ``allocation`` breaches a limit.

    >>> rooms = {"Ada": {"attic": 700, "front": 300}, "Ben": {"attic": 550, "front": 450}}
    >>> alloc = fp.settle(fp.Instance(rooms, capacity=1), cash=-1000)
    >>> alloc.bundles, alloc.debts
    ({'Ada': ['attic'], 'Ben': ['front']}, [('Ada', None, 625.0), ('Ben', None, 375.0)])
    """
    inst = as_instance(instance)
    total, coin = exact_amount("cash", cash), exact_amount("step", step)
    if coin <= 0 or 10**12 % coin.denominator:
        raise InputError(say("step-form", step=str(step)))
    if total % coin:
        raise InputError(say("not-whole-coins", total=show(abs(total)), step=str(step)))
    has_shares = Shares in problem_of(inst).limits
    if has_shares and not problem_of(inst).has_fair_shares():
        reason = PROPERTY_TABLE["prop"].why_undefined(problem_of(inst))
        raise InputError(say("shares-misfit", reason=reason))
    chosen = allocate(inst, method) if allocation is None else kept_allocation(inst, allocation)
    made_here = allocation is None  # another's guarantees may have been made for other values
    terms = {"cash": as_payments([total], coin).item(), "step": as_payments([coin], coin).item()}
    unpaid = make_allocation(
        holdings_of(chosen),
        method=chosen.method,
        # Rent is settled under capacities that the sheet does not hold, so a later check of the
        # greatest total would be made without them.
        guarantees=chosen.guarantees - {"max_welfare"} if made_here else frozenset(),
        stats=chosen.stats | terms if made_here else terms,
    )
    division = Division(inst, unpaid)
    if has_shares:
        owed = _owed_for_shares(division, total)
        paid = _by_shares(division, owed, total, coin)
        notes = _short_of_share(division, owed, paid)
    else:
        paid, notes = _envy_free(division, total, coin), []
    return with_coins(division, paid, coin, [*notes, *notes_on_rent(division, total, paid)])
