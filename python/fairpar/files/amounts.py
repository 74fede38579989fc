"""Money for a job: amounts as people write them, and sheets in percent."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files.options import Options
from fairpar.files.tabular.numerals import POINT_CURRENCIES, parse_numeral
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.scale import Amount, show_money
from fairpar.money.rent import one_room_each
from fairpar.money.settle import exact_amount


def amount(flag: str, text: Amount) -> Decimal | Fraction:
    """As text, it may have a currency and grouped digits, as in £2,800 or 2.800,50 €."""
    if not isinstance(text, str):
        return text if isinstance(text, Decimal) and text.is_finite() else exact_amount(flag, text)
    numeral = parse_numeral(text)
    if numeral is None or numeral.form == Form.EMPTY or "%" in text or text.strip().isalpha():
        exact_amount(flag, text)  # says what is wrong with it, if anything
        return Decimal(text)
    if numeral.form not in (Form.DOUBTFUL_COMMA, Form.DOUBTFUL_POINT):
        return numeral.value
    is_plain_decimal = numeral.form == Form.DOUBTFUL_POINT and not numeral.currency
    value = numeral.value if is_plain_decimal else numeral.value.scaleb(3)  # money has two decimals
    if numeral.form == Form.DOUBTFUL_POINT or numeral.currency not in POINT_CURRENCIES:
        note(say("amount-read-as", name=flag, text=text, value=f"{float(value):g}"))
    return value


def coin(step: Amount | None) -> Decimal | Fraction:
    return amount("--step", "0.01" if step is None else step)


def in_money(inst: Instance, options: Options, rent: Fraction) -> Instance:
    """Values that the file gave in percent are percentages of the rent."""
    if (percentages := options.record.percentages) is None or rent == 0:
        return inst
    if percentages.plain_cell:
        raise InputError(say("percentages-and-amounts", place=percentages.plain_cell))
    note(say("percentages-of-rent", rent=show_money(float(rent))))
    return instance_of(problem_of(inst).scaled(rent / percentages.whole))


def _in_currency(flag: str, text: Amount, inst: Instance) -> Instance:
    """A sheet that shows no currency takes that of the amount."""
    problem, numeral = problem_of(inst), parse_numeral(text) if isinstance(text, str) else None
    given, own = numeral.currency if numeral else "", problem.particulars.currency
    if given and own and given != own:
        note(say("currencies-differ", name=flag, given=given, own=own))
    if own or not given:
        return inst
    return instance_of(problem.with_particulars(replace(problem.particulars, currency=given)))


def with_cash(inst: Instance, options: Options, given: Amount) -> tuple[Instance, Fraction]:
    cash = Fraction(amount("--cash", given))
    if cash and options.record.percentages:
        raise InputError(say("percentages-against-cash"))
    return _in_currency("--cash", given, inst), cash


def with_rent(inst: Instance, options: Options, given: Amount) -> tuple[Instance, Fraction]:
    """The instance with one room for each, and the rent as negative cash."""
    if (rent := Fraction(amount("--rent", given))) < 0:
        raise InputError(say("negative-rent", rent=str(given)))
    for name in "capacity", "min_load":
        if getattr(options, name) is not None:
            raise InputError(say("loads-against-rent", name=name))
    return one_room_each(_in_currency("--rent", given, in_money(inst, options, rent))), -rent
