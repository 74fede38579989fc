"""Spells out why no payments can end the envy."""

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.paid_envy import cycle_witness
from fairpar.errors import Infeasible
from fairpar.messages.message import say
from fairpar.model.scale import show
from fairpar.money.constraints import Budget, Constraint, amounts_in, in_words

_SHOWN_STEPS = 12


def _steps(division: Division, constraints: list[Constraint], found: _core.Payments) -> list[str]:
    """The chain of demands, a clause for each."""
    agents = division.agents
    if found.breached is not None and isinstance(constraints[found.breached], Budget):
        return [f"the least payments add up to {division.show(found.total)}"]
    steps = []
    for step in found.reason:
        if step.rule is None:
            why = f"so as not to envy {agents.spoken(step.source)}"
        else:
            why = f"since {in_words(constraints[step.rule], agents)}"
        how_much = "more" if found.breached is None else f"at least {division.show(step.amount)}"
        steps.append(f"{agents.spoken(step.agent)} must be paid {how_much}, {why}")
    if len(steps) > _SHOWN_STEPS:
        half = _SHOWN_STEPS // 2
        steps[half:-half] = [f"and so on for {len(steps) - 2 * half:,} more steps"]
    return steps


def _unit_remark(division: Division, involved: list[Constraint]) -> str:
    """An amount that falls between two units is rounded, which may be the whole cause."""
    scale = division.scale
    amounts = [amount for constraint in involved for amount in amounts_in(constraint)]
    if all(scale.units(amount).denominator == 1 for amount in amounts):
        return ""
    return f", and payments are whole multiples of the values' unit, {show(scale.number(1))}"


def infeasible(
    division: Division, constraints: list[Constraint], found: _core.Payments
) -> Infeasible:
    involved = [constraints[step.rule] for step in found.reason if step.rule is not None]
    steps = _steps(division, constraints, found)
    cycle = [step.agent for step in found.reason]
    if found.breached is not None:
        breached = constraints[found.breached]
        involved.append(breached)
        chain = "; ".join(steps) or "payments cannot be negative"
        reason = f"{chain}; but {in_words(breached, division.agents)}"
    elif involved:
        reason = f"these demands go round in a circle: {'; '.join(steps)}"
    else:
        reason = cycle_witness(division, cycle).message
    error = Infeasible(
        say("envy-not-freeable", reason=reason, remark=_unit_remark(division, involved))
    )
    error.cycle = tuple(division.agents.take(cycle)) if found.breached is None else None
    error.constraints = tuple(involved)
    return error
