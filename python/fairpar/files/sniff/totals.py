"""Rows and columns of totals."""

from collections.abc import Callable

import numpy as np

from fairpar._core import Form
from fairpar.files.advice import Unclear
from fairpar.files.sniff.survey import Survey
from fairpar.files.tabular.block import whole_block
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.sheet import column_place
from fairpar.messages.message import say
from fairpar.model.headings import which_are
from fairpar.model.scale import Array

_MANY_SUMS = 5  # so many never add up by chance


def _unsure(cause: str) -> Unclear:
    advice = say("totals-advice")
    return Unclear(say("total-unclear", cause=cause, advice=advice), {"totals": "drop"})


def _note_last_if_sum(
    names: list[str], values: Array, place: Callable[[int], str], survey: Survey
) -> None:
    """A total under an unknown name may be chance. A job asks, where many cells add up."""
    if len(names) < 3 or not names[-1] or np.count_nonzero(values[-1]) < 2:
        return
    numbers = values.astype(np.float64, copy=False)
    if np.allclose(numbers[-1], numbers[:-1].sum(axis=0), rtol=1e-9, atol=0):
        last = place(len(names) - 1)
        cause = say("sum-of-the-others", place=last, name=names[-1])
        is_telling = np.count_nonzero(values[-1]) >= _MANY_SUMS
        if survey.options.expects and is_telling and not survey.options.kept.has(names[-1], last):
            raise Unclear(say("total-to-keep", cause=cause, last=last), {"ignore": [last]})
        survey.tell(say("total-kept", cause=cause, last=last))


def _totals(
    names: list[str], values: Array, forms: Array, place: Callable[[int], str], survey: Survey
) -> list[int]:
    """Among the rows of these values. A total has the name of one, or no name, and adds up."""
    options = survey.options
    unnamed = [] if all(names) else [k for k, name in enumerate(names) if not name]
    suspects = sorted(which_are(names, "total") + unnamed)
    if options.totals is None and len(names) - 1 not in suspects:
        _note_last_if_sum(names, values, place, survey)
    suspects = [k for k in suspects if not options.kept.has(names[k], place(k))]
    if not suspects:
        return []
    numbers, totals = values.astype(np.float64), []
    sums = np.delete(numbers, suspects, axis=0).sum(axis=0)
    for k in suspects:
        stated = (forms[k] != Form.EMPTY) & (forms[k] != Form.UNKNOWN)
        adds_up = np.allclose(numbers[k][stated], sums[stated], rtol=1e-3, atol=1e-9)
        if names[k] and not adds_up and options.totals is None:
            raise _unsure(f"{place(k)} is named {names[k]!r}, but is not the sum of the others")
        if names[k] or (adds_up and stated.any()):
            survey.skipped.append(say("totals-left-out", place=place(k)))
            totals.append(k)
    return totals


def drop_matrix_totals(survey: Survey, decimal: str) -> None:
    sheet, options, plan = survey.sheet, survey.options, survey.plan
    if options.totals == "keep":
        return
    block = whole_block(sheet, plan.values, options.scoring)
    values, forms, rows = block.values_by(decimal), block.forms, []
    if plan.names.columns:
        names = read_names(sheet, plan.names.columns).names()
        if rows := _totals(names, values, forms, sheet.body_place, survey):
            values, forms = np.delete(values, rows, axis=0), np.delete(forms, rows, axis=0)
    if sheet.top and options.values is None:
        headings = [sheet.headings[k] for k in plan.values]
        columns = _totals(
            headings, values.T, forms.T, lambda k: column_place(plan.values[k]), survey
        )
        survey.decide(values=tuple(np.delete(plan.values, columns).tolist()))
    survey.leave_out_rows([sheet.top + k for k in rows], "totals", tell=False)


def drop_long_totals(survey: Survey) -> None:
    """There a total has its name on one side, and none on the other."""
    sheet, plan = survey.sheet, survey.plan
    if survey.options.totals == "keep":
        return
    sides = [read_names(sheet, naming.columns) for naming in (plan.names, plan.items)]
    totals = sorted({k for x in sides for k in x.rows_of(which_are(x.texts, "total"))})
    if totals and survey.options.totals is None:
        unnamed = {k for side in sides for k in side.unnamed()}
        if doubtful := [k for k in totals if k not in unnamed]:
            raise _unsure(f"{sheet.body_place(doubtful[0])} may hold a total")
    if totals:
        survey.skipped.append(say("totals-left-out", place=sheet.body_place(totals[0])))
        survey.leave_out_rows([sheet.top + k for k in totals], "totals", tell=False)
