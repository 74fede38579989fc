"""Settles how the cells of values are written: their words, decimal mark and direction."""

import numpy as np

from fairpar._core import Form
from fairpar.files.advice import either
from fairpar.files.ranks import looks_ranked
from fairpar.files.refusal import BLANKS
from fairpar.files.sniff.direction import settle_direction
from fairpar.files.sniff.doubts import other_readings
from fairpar.files.sniff.odd_rows import doubt_row_among_ranks
from fairpar.files.sniff.shapes import repeating
from fairpar.files.sniff.survey import Survey
from fairpar.files.sniff.words import settle_words
from fairpar.files.tabular.block import Block, whole_block
from fairpar.files.tabular.numerals import POINT_CURRENCIES
from fairpar.messages.message import say
from fairpar.model.matrix import Matrix

_HUNDREDS = 100  # beside plain numbers of this size, 1,500 is not one and a half


def decimal_mark(survey: Survey, quietly: bool = False) -> str | None:
    """None if no cell depends on it. Unless ``quietly``, a doubt is told or refused."""
    if survey.options.decimal:
        return survey.options.decimal
    block = whole_block(survey.sheet, survey.plan.values, survey.options.scoring)
    point, comma = block.first(Form.DOUBTFUL_POINT), block.first(Form.DOUBTFUL_COMMA)
    if (doubtful := point if comma is None else comma) is None:
        return None
    sure = [block.first(form) is not None for form in (Form.POINT, Form.COMMA)]
    if any(sure):
        return None if all(sure) else "." if sure[0] else ","
    if point is None and (block.has_typed_fractions or block.currencies.keys() & POINT_CURRENCIES):
        return "."  # money has no third decimal, and these currencies group by commas
    plain = block.values[(block.forms == Form.WHOLE.value) & (block.values != 0)]
    is_grouped = None in (point, comma) and len(plain) and np.median(abs(plain)) >= _HUNDREDS
    takes_points = comma is None and survey.sheet.delimiter != ";"
    if is_grouped and not (takes_points and not survey.sheet.typed):
        mark, other = (".", ",") if point is None else (",", ".")
        told = say("read-as-thousands", place=block.describe(doubtful), other=other)
    elif takes_points or quietly:
        mark, told = ".", say("read-with-point", place=block.describe(doubtful))
    else:
        raise either(say("decimal-unclear", place=block.describe(doubtful)), "decimal", ".", ",")
    if not quietly:
        survey.tell(told)
    return mark


def _doubt_two_ranks(survey: Survey, block: Block) -> None:
    """In a table for a stable matching, "2,1" is the agent's rank of the item, and the reverse."""
    if survey.plan.layout != "wide" or survey.options.decimal or len(block.values) < 3:
        return
    if not (block.forms == Form.COMMA.value).all():
        return
    seconds = ([x.partition(",")[2] for x in survey.line(k).cells] for k in survey.plan.values)
    firsts = Matrix(block.values // 1, (len(block.values), block.values.shape[1]))
    if looks_ranked(firsts) and not repeating(list(seconds)):
        survey.doubt(say("may-be-two-ranks", place=block.describe(0)))


def settle_values(survey: Survey) -> None:
    if not settle_words(survey):
        if survey.doubts and not survey.options.states_roles and (found := other_readings(survey)):
            # If the words are items, they need no scores.
            others = (x for x in survey.remedies if not BLANKS.search(x.get("scores", "")))
            survey.remedies = [*found, *others]
        return
    block = whole_block(survey.sheet, survey.plan.values, survey.options.scoring)
    _doubt_two_ranks(survey, block)
    survey.decide(decimal=decimal_mark(survey))
    settle_direction(survey, block)
    if survey.plan.ranks and survey.expects_ranks and not survey.plan.withdrawn:
        doubt_row_among_ranks(survey, block)
