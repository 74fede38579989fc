"""Money on the command line: amounts as people write them, and sheets in percent."""

from argparse import Namespace
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from fairpar._core import Form
from fairpar.cli.inputs import given_flags, require_taken
from fairpar.errors import note
from fairpar.files.options import Options
from fairpar.files.tabular.numerals import POINT_CURRENCIES, parse_numeral
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.scale import show_money
from fairpar.money.rent import one_room_each
from fairpar.money.settle import exact_amount


def amount(flag: str, text: str) -> Decimal:
    """It may have a currency and grouped digits, as in £2,800 or 2.800,50 €."""
    numeral = parse_numeral(text)
    if numeral is None or numeral.form == Form.EMPTY or "%" in text or text.strip().isalpha():
        exact_amount(flag, text)  # says what is wrong with it, if anything
        return Decimal(text)
    if numeral.form not in (Form.DOUBTFUL_COMMA, Form.DOUBTFUL_POINT):
        return numeral.value
    is_plain_decimal = numeral.form == Form.DOUBTFUL_POINT and not numeral.currency
    value = numeral.value if is_plain_decimal else numeral.value.scaleb(3)  # money has two decimals
    if numeral.form == Form.DOUBTFUL_POINT or numeral.currency not in POINT_CURRENCIES:
        note(f"{flag} {text} was read as {float(value):g}")
    return value


def in_money(inst: Instance, options: Options, rent: Fraction) -> Instance:
    """Values that the file gave in percent are percentages of the rent."""
    if (percentages := options.record.percentages) is None or rent == 0:
        return inst
    if percentages.plain_cell:
        raise ValueError(
            f"some values are percentages of the rent, but {percentages.plain_cell} is not;"
            " write them all one way"
        )
    note(f"the percentages were read as parts of the rent, {show_money(float(rent))}")
    return instance_of(problem_of(inst).scaled(rent / percentages.whole))


def _in_currency(flag: str, text: str, inst: Instance) -> Instance:
    """A sheet that shows no currency takes that of the amount."""
    problem, numeral = problem_of(inst), parse_numeral(text)
    given, own = numeral.currency if numeral else "", problem.particulars.currency
    if given and own and given != own:
        note(f"{flag} is in {given}, and the sheet in {own}; they were taken as the same currency")
    if own or not given:
        return inst
    return instance_of(problem.with_particulars(replace(problem.particulars, currency=given)))


def with_money(args: Namespace, inst: Instance, options: Options) -> tuple[Instance, Fraction]:
    """The instance for ``--cash`` or ``--rent``, and the cash, which for a rent is negative."""
    if args.rent is None:
        cash = Fraction(amount("--cash", args.cash or "0"))
        if cash and options.record.percentages:
            raise ValueError(
                "the values are percentages, which cannot be weighed against --cash; give what each"
                " item is worth in money, or for a rent, use --rent"
            )
        return _in_currency("--cash", args.cash or "0", inst), cash
    if (rent := Fraction(amount("--rent", args.rent))) < 0:
        raise ValueError(f"--rent must not be negative, and is {args.rent}")
    require_taken(
        given_flags(args, ("capacity", "min_load")), (), "--rent, which gives each one room"
    )
    return one_room_each(_in_currency("--rent", args.rent, in_money(inst, options, rent))), -rent
