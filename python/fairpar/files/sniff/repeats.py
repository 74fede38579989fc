"""Settles why a name stands on several rows: a second answer, a namesake, or a row for each day."""

import re

from fairpar.files.sniff.shapes import is_key, telling_repeats_apart
from fairpar.files.sniff.survey import Line, Survey
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.plan import Naming
from fairpar.messages.message import say
from fairpar.model.headings import Role, is_word
from fairpar.model.names import folded

_MANY_ROWS = 6  # with fewer, any column may tell the rows apart by chance
_MOMENT = re.compile(r"(\d+)[-/.](\d+)[-/.](\d+)[ T,]+(\d+):(\d+)(?::(\d+))?\S*( [AP]M)?.*", re.I)

_Repeats = dict[str, list[int]]  # each name that has several rows, with those rows


def _doubt_row_for_each(survey: Survey) -> None:
    """Where most names repeat, the rows are no second answers, and a further column may say so."""
    plan = survey.plan
    names = list(map(survey.line, plan.names.columns))
    others = (line for line in survey.columns if line.at not in plan.values)
    if len(names[0].sample) >= _MANY_ROWS and (line := telling_repeats_apart(names, others)):
        survey.doubt(
            say("names-told-apart", place=line.title),
            {"names": survey.finder.names([*plan.names.columns, line.at])},
        )


def _repeats(survey: Survey) -> _Repeats:
    side = read_names(survey.sheet, survey.plan.names.columns)
    keys = list(map(folded, side.texts)) if survey.plan.merges_case else side.texts
    rows: dict[str, list[int]] = {}
    for row, code in enumerate(side.codes.tolist()):
        rows.setdefault(keys[code], []).append(row)
    return {side.texts[side.codes[x[0]]]: x for key, x in rows.items() if key and len(x) > 1}


def _answers(survey: Survey, column: int, rows: list[int]) -> list[str]:
    codes, texts = survey.sheet.words(column)
    return [folded(texts[codes[row]]) for row in rows]


def _timelines(texts: list[str]) -> list[list[tuple[int, ...]]]:
    """The moments in these cells, once for each order of day and month that fits them all."""
    found = list(map(_MOMENT.fullmatch, texts))
    moments = []
    for match in filter(None, found):
        a, b, c, hour, minute, second = map(int, match.groups("0")[:6])
        if match[7]:
            hour = hour % 12 + 12 * (match[7].upper() == " PM")
        moments.append((a, b, c, hour, minute, second))
    if not all(found):
        return []
    orders = [(0, 1, 2)] if all(x[0] > 31 for x in moments) else [(2, 0, 1), (2, 1, 0)]
    lines = ([(*(x[k] for k in order), *x[3:]) for x in moments] for order in orders)
    return [line for line in lines if all(month <= 12 for _, month, *_ in line)]


def _rule_for_latest(survey: Survey, repeats: _Repeats) -> str | None:
    """The value of ``duplicates`` that keeps each one's latest answer, if the times show that."""
    stamps = (x for x in survey.columns if x.role is Role.TIME or x.role_by_contents is Role.TIME)
    timelines = next(filter(None, (_timelines(survey.sheet.column(x.at)) for x in stamps)), [])
    for rule, end in ("last", -1), ("first", 0):
        others = ((x[end], row) for x in repeats.values() for row in x if row != x[end])
        if timelines and all(line[a] > line[b] for a, b in others for line in timelines):
            return rule
    return None


def _is_about_the_answer(line: Line) -> bool:
    """As its time, its number and its remarks are, which differ when one person answers again."""
    return line.role in (Role.TIME, Role.NOTE, Role.ID) or line.role_by_contents is Role.TIME


def _settle_second_answers(survey: Survey, repeats: _Repeats) -> None:
    """A name alone may be a namesake's. An email or an ID, or the very same wishes, are not."""
    plan = survey.plan

    def agree(column: int, rows: list[int]) -> bool:
        return len(set(_answers(survey, column, rows))) == 1

    keys = [columns[0] for detail, columns in plan.names.details if detail != "title"]
    about = [x for x in survey.columns if x.at not in plan.values and not _is_about_the_answer(x)]
    if not all(agree(line.at, rows) for line in about for rows in repeats.values()):
        return
    changed = {
        x: rows for x, rows in repeats.items() if not all(agree(k, rows) for k in plan.values)
    }
    are_known = all(
        any("@" in x or any(map(str.isdigit, x)) for k in keys for x in _answers(survey, k, rows))
        for rows in changed.values()
    )
    if survey.is_form and are_known and (rule := _rule_for_latest(survey, changed or repeats)):
        survey.decide(duplicates=rule)
        survey.tell(say("answered-again", names=[repr(name) for name in repeats]))


def _tell_namesakes_apart(survey: Survey, repeats: _Repeats) -> bool:
    """By their class, which then becomes part of each name. Returns whether it does."""
    names = survey.plan.names
    if survey.options.names is not None or any(detail != "title" for detail, _ in names.details):
        return False
    for line in survey.columns:
        if line.at in survey.plan.values or is_key(line) or not is_word(line.heading, "class"):
            continue
        classes = {
            name: set(_answers(survey, line.at, rows)) - {""} for name, rows in repeats.items()
        }
        if namesakes := [repr(name) for name in classes if len(classes[name]) > 1]:
            aliases = *names.aliases, names.columns
            survey.decide(
                names=Naming((*names.columns, line.at), aliases, names.side, names.details)
            )
            survey.tell(
                say(
                    "namesakes-told-apart",
                    place=line.title,
                    names=namesakes,
                    columns=survey.finder.names(names.columns),
                )
            )
            return True
    return False


def settle_repeats(survey: Survey) -> None:
    """For a table with a row for each agent. Only a job decides anything unasked."""
    options, plan = survey.options, survey.plan
    if not plan.names.columns or plan.swapped or options.duplicates == "rename":
        return
    if options.duplicates == "refuse" and plan.layout != "wide":
        _doubt_row_for_each(survey)
    if survey.doubts or not options.expects or not (repeats := _repeats(survey)):
        return
    if _tell_namesakes_apart(survey, repeats):
        repeats = _repeats(survey)
    if repeats and options.duplicates == "refuse":
        _settle_second_answers(survey, repeats)
