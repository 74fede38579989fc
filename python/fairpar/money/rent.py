"""What is particular to dividing a rent."""

from collections.abc import Iterator
from fractions import Fraction

from fairpar.checks.division import Division
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.instance import Instance
from fairpar.model.scale import show_money

# People who price each room miss the rent by a little. Points out of 10 or 100 miss it by more.
_FAR = Fraction(1, 4)


def one_room_each(inst: Instance) -> Instance:
    if (rooms := int((inst.copies * inst.units).sum())) < inst.n_agents:
        raise InputError(say("too-few-rooms", rooms=rooms, count=inst.n_agents))
    return Instance(inst, capacity=1, min_load=1)


def _far_from_rent(division: Division, rent: Fraction) -> list[str]:
    """The agents whose values for the rooms that are taken add up to something else."""
    far = []
    for i in range(division.agents.count):
        worth = division.evaluate_bundles(i).whole.clip(0)
        total = sum(worth.tolist()) * division.scale.unit
        if abs(total - rent) > _FAR * rent:
            far.append(f"{division.agents.spoken(i)} ({show_money(float(total))})")
    return far


def notes_on_rent(division: Division, cash: Fraction, paid: list[Fraction]) -> Iterator[str]:
    """None, unless money is owed and everyone has one item."""
    holdings = division.holdings
    if cash >= 0 or (holdings.sizes != 1).any():
        return
    if far := _far_from_rent(division, -cash):
        yield (
            f"the values were taken as money, but the rooms add up to far from the rent of"
            f" {show_money(float(-cash))} for {listing(far, 4)}; if they are points, write them as"
            " amounts or percentages of the rent"
        )
    for i, amount in enumerate(paid):
        if amount > 0:
            name, room = division.agents.spoken(i), division.items.spoken(holdings.bundle(i)[0])
            money = show_money(float(amount))
            yield f"{name} pays no rent, and would be paid {money} to take {room}"
