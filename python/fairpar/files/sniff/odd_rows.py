"""Finds the rows among choices, ranks or points that are nobody's, such as a tally."""

from fairpar.files.ranks import is_whole_order
from fairpar.files.sniff.shapes import MANY_LISTS, common_total, row_totals
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.block import Block
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.sheet import edges
from fairpar.messages.message import say
from fairpar.model.headings import choice_number, has_word, is_word, which_are
from fairpar.model.names import folded


def _held_by(name: str, picks: list[str], lines: list[Line]) -> str | None:
    """What a row among choices holds, if it is nobody's."""
    if is_word(name, "example") and any(picks):
        return "an example"
    if len(picks) < 2 or not all(picks):
        return None
    if list(map(folded, picks)) == [folded(line.heading) for line in lines]:
        return "the header again"
    if list(map(choice_number, picks)) == list(range(1, len(picks) + 1)):
        is_alone = lines[0].picks.count(folded(picks[0])) < 2 and len(lines[0].cells) >= MANY_LISTS
        return "a further header" if is_alone else None
    if all(map(str.isdigit, picks)) and all(line.holds_text for line in lines):
        is_item = any(folded(name) in line.picks for line in lines)
        return "a tally" if is_item or is_word(name, "total") else None
    return None


def drop_rows_among_choices(survey: Survey) -> None:
    """Only a row whose name or first choice is suspect is looked at."""
    sheet, plan, lines = survey.sheet, survey.plan, list(map(survey.line, survey.plan.values))

    def is_suspect(pick: str) -> bool:
        is_count = pick.isdigit() and lines[0].holds_text
        return is_count or pick == lines[0].heading or has_word(pick, "choice")

    firsts = read_names(sheet, plan.values[:1])
    rows = firsts.rows_of(
        [k for k in edges(range(len(firsts.texts))) if is_suspect(firsts.texts[k])]
    )
    if plan.names.columns:
        names = read_names(sheet, plan.names.columns)
        rows += names.rows_of(which_are(names.texts, "example"))
    for row in sorted((sheet.top + k for k in set(rows)), reverse=True):
        name = " ".join(sheet.row(row, plan.names.columns)).strip()
        holds = _held_by(name, sheet.row(row, plan.values), lines)
        if holds and not survey.options.kept.has(sheet.place(row)):
            survey.leave_out_rows([row], holds)


def doubt_row_among_ranks(survey: Survey, block: Block) -> None:
    """A first or last row that is full, and has no 1 where nearly all the others do."""
    sheet, plan, values = survey.sheet, survey.plan, block.values
    if plan.layout != "wide" or plan.swapped or not plan.names.columns or len(values) < MANY_LISTS:
        return
    has_best = (values == 1).any(axis=1)
    if not most(has_best, 0.85):
        return
    names = read_names(sheet, plan.names.columns).names()
    for k in 0, len(values) - 1:
        place, name = sheet.body_place(k), names[k]
        is_ranking = values[k].min() <= 1 or is_whole_order(values[k].tolist())
        if not is_ranking and not survey.options.kept.has(place, name):
            limits = say("if-limits-advice", line=f":{place}")
            survey.doubt(
                say("row-without-first-choice", place=place, name=name, limits=limits),
                {"ignore": [place]} if k else {"copies": [f":{place}"]},
                {"ignore": [place]},
            )


def doubt_row_beside_points(survey: Survey, values: list[Line]) -> None:
    """A first or last row that is far from the total that each of the others has spread."""
    sheet, plan, totals = survey.sheet, survey.plan, row_totals(values)
    if plan.swapped or not plan.names.columns or sheet.top + len(totals) < sheet.n_rows:
        return
    names = read_names(sheet, plan.names.columns).names()
    for k, rest in (0, totals[1:]), (len(totals) - 1, totals[:-1]):
        usual, place = common_total(rest), sheet.body_place(k)
        is_far = usual and totals[k] and not usual / 2 < totals[k] < 2 * usual
        is_full = all(line.numbers[k] for line in values)
        if is_far and is_full and not survey.options.kept.has(place, names[k]):
            survey.doubt(
                say(
                    "row-with-odd-total",
                    place=place,
                    name=names[k],
                    total=f"{totals[k]:g}",
                    usual=f"{usual:g}",
                ),
                {"ignore": [place]},
            )
