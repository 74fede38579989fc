"""`sniff`: from the margins of a sheet inwards, to a whole plan."""

from dataclasses import replace

from fairpar.errors import InputError, message_of
from fairpar.files.advice import Doubt, Unclear
from fairpar.files.options import Options
from fairpar.files.sniff import margins
from fairpar.files.sniff.cell_lists import separator_of
from fairpar.files.sniff.choices import plan_choices
from fairpar.files.sniff.direction import questions
from fairpar.files.sniff.doubts import doubt_matrix, other_readings
from fairpar.files.sniff.exports import recognise
from fairpar.files.sniff.layout import find_layout
from fairpar.files.sniff.limits import take_attributes, take_stated_limits
from fairpar.files.sniff.long import plan_long
from fairpar.files.sniff.repeats import settle_repeats
from fairpar.files.sniff.survey import Survey
from fairpar.files.sniff.values import settle_values
from fairpar.files.sniff.wide import plan_wide
from fairpar.files.tabular.plan import Naming, Plan, Remarks
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.model.headings import Role, says_rank


def _under_stated(plan: Plan, options: Options) -> Plan:
    """What is left of an export's plan beside what the caller states."""
    if options.states_roles or options.layout not in (None, plan.layout):
        plan = replace(plan, layout=None, values=(), asides=(), names=Naming())
    if options.names is not None or options.row_names is not None:
        plan = replace(plan, names=Naming())
    kept = {n for n in plan.left_out if options.kept.has(f"line {n}", f"row {n}")}
    plan = replace(plan, left_out={n: x for n, x in plan.left_out.items() if n not in kept})
    if options.scoring:
        plan = replace(plan, scores=None)
    if options.skip_rows is not None:
        plan = replace(plan, skip_rows=None)
    if options.header_rows is not None or options.header is False:
        plan = replace(plan, header_rows=options.header_rows or 0)
    elif options.header and plan.header_rows is None:
        plan = replace(plan, header_rows=1)
    return plan


def _find_table(survey: Survey) -> None:
    """Leaves the table alone in the sheet."""
    sheet, options = survey.sheet, survey.options
    margins.drop_ignored_places(sheet, options)
    export = recognise(sheet, survey.has_dislikes)
    if not export and options.skip_rows is None and (options.header_rows or 0) < 2:
        margins.drop_titles(survey)
        export = recognise(sheet, survey.has_dislikes) if survey.titles else None
    survey.plan = plan = _under_stated(export or Plan(), options)
    survey.options = options.with_guesses(None, None, plan.marks)
    if plan.export:
        options.record.facts.append(("export", plan.export))
    if plan.scores:
        survey.tell(say("export-scores", export=plan.export, scores=plan.scores))
    gone = (row for row in range(sheet.n_rows) if sheet.line(row) in plan.left_out)
    above = (
        row for row in range(min(sheet.n_rows, 10)) if sheet.line(row) <= (plan.skip_rows or 0)
    )
    if plan.left_out or plan.skip_rows:
        survey.asides |= {sheet.line_place(line): holds for line, holds in plan.left_out.items()}
        sheet.drop_rows([*above, *gone], and_columns=False)
    survey.decide(skip_rows=sheet.line(0) - 1)
    sheet.set_header(1 if plan.header_rows is None else plan.header_rows)
    margins.drop_other_margins(survey)
    survey.look()
    take_stated_limits(survey)
    take_attributes(survey)
    if not options.states_roles and options.names is None:
        margins.drop_row_numbers(survey)
    if not survey.columns:
        raise InputError(say("nothing-left"))


def _plan_table(survey: Survey) -> None:
    options, layout = survey.options, find_layout(survey)
    if options.values is not None and len(stated := survey.stated("values")) == 1:
        line = survey.line(stated[0])
        layout = "choices" if line.holds_text and separator_of(line) else layout
    if layout == "choices":
        plan_choices(survey)
        names = ",".join(survey.sheet.headings[k] for k in survey.plan.names.columns).strip(",")
        named = f", named under {names!r}" if names else ""
        holds = "items with numbers" if survey.plan.has_numbers else survey.plan.layout
        options.record.facts.append(("layout", f"a row of {holds} for each agent{named}"))
        return
    if layout == "long":
        plan_long(survey)
        if not survey.plan.values:
            options.refuse("a list of pairs", "ranks", "decimal")
            return
        value = survey.line(survey.plan.values[0])
        survey.decide(ranks=value.role is Role.RANK or says_rank(value.heading) or None)
    else:
        is_guess = not options.states_roles and not survey.plan.values
        plan_wide(survey)
        if is_guess:
            doubt_matrix(survey)
        settle_repeats(survey)
    if not survey.doubts:  # else the cells may be no values at all, and any advice on them wrong
        settle_values(survey)


def _note_lost_conflicts(survey: Survey) -> None:
    """Conflicts are too grave to pass over, even where they are not read as such unasked."""
    plan = survey.plan
    used = {*plan.values, *(limit.column for limit in plan.limits)}
    for line in survey.columns:
        is_veto = plan.layout == "choices" and line.texts and line.is_unwanted
        if (line.role is Role.CONFLICT or is_veto) and line.at not in used:
            name = f":{survey.finder.name(line.at)}"
            survey.tell(say("conflict-line-left-out", place=line.title, name=name))


def _note_left_out(survey: Survey) -> None:
    survey.options.record.facts += [(x, f"left out: {holds}") for x, holds in survey.asides.items()]
    parts = [
        f"{name if name.startswith(('line ', 'row ', 'column ')) else repr(name)} ({holds})"
        for name, holds in survey.asides.items()
    ]
    advice = say("keep-column-advice")
    survey.tell(
        say("lines-left-out", parts=parts, advice=advice if survey.plan.layout == "wide" else "")
    )


def _settle(survey: Survey) -> None:
    _find_table(survey)
    try:
        _plan_table(survey)
    except ValueError as error:
        if not isinstance(error, Unclear) and not survey.options.stated_layout:
            raise Unclear(message_of(error), *other_readings(survey)) from None
        raise
    if survey.doubts:
        first, *others = dict.fromkeys(survey.doubts)
        raise Doubt(first.followed_by("".join(f". Also, {x}" for x in others)), *survey.remedies)
    _note_lost_conflicts(survey)
    if survey.asides:
        _note_left_out(survey)


def _remarks(survey: Survey) -> Remarks:
    options, record = survey.options, survey.options.record
    return Remarks(
        (*survey.skipped, *survey.notes),
        tuple(record.facts),
        (options.ignored.found, options.kept.found),
        tuple(questions(survey)) if survey.plan.values else (),
        record.currency,
        record.percentages,
    )


def sniff(sheet: Sheet, options: Options) -> Plan:
    """A pure function: it changes neither argument, and its notes are part of its result.

    Raises:
        Unclear: If no plan is plausible, or several are.
    """
    survey = Survey(sheet, options)
    try:
        _settle(survey)
    except ValueError as error:
        unclear = error if isinstance(error, Unclear) else Unclear(message_of(error))
        unclear.skipped = tuple(survey.skipped)
        raise unclear from None
    return replace(
        survey.plan,
        dropped_lines=tuple(sorted(survey.sheet.dropped)),
        columns=tuple(survey.sheet.columns),
        remarks=_remarks(survey),
    )
