"""Money on the command line: amounts as people write them, and sheets in percent."""

from decimal import Decimal
from fractions import Fraction

from fairpar._core import Form
from fairpar.errors import note
from fairpar.files.options import Options
from fairpar.files.tabular.numerals import POINT_CURRENCIES, parse_numeral
from fairpar.model.instance import Instance
from fairpar.model.scale import show_money
from fairpar.money.rent import scaled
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
    return scaled(inst, rent / percentages.whole)
