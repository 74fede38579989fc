"""Works out which kind of table a sheet is: long, wide or a list of choices."""

from fairpar.files.advice import either
from fairpar.files.sniff.listings import headed_choices, listings
from fairpar.files.sniff.shapes import Listing, choice_rows, few_repeat
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.numerals import is_value, looks_numeric
from fairpar.messages.message import say
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, bid_level, rank_in_cell, says_rank
from fairpar.model.names import folded


def ranking_column(survey: Survey) -> Line | None:
    """The column in which Microsoft Forms gives a whole ranking, as ``Maps;Bees;Robots;``."""
    for line in survey.columns:
        if line.texts and most(";" in cell for cell in line.cells):
            sets = {frozenset(part.strip() for part in cell.split(";")) for cell in line.cells}
            reordered = len(sets) == 1 and len(set(line.cells)) > 1
            if reordered or says_rank(line.heading) or survey.options.layout == "choices":
                return line
    return None


def _has_grid_of_ranks(survey: Survey) -> bool:
    """Whether a form's grid has cells such as "First choice"."""
    firsts = (line.cells[0] for line in survey.columns if line.grid and line.cells)
    return sum(not cell.isdigit() and bool(rank_in_cell(cell)) for cell in firsts) > 2


def _headed_as_choices(survey: Survey) -> bool:
    if not survey.sheet.top or survey.options.ranks is False:
        return False
    lines = headed_choices(survey)
    if not lines:
        return ranking_column(survey) is not None
    if _has_grid_of_ranks(survey):
        return False  # the questions about each choice only follow it up
    rows = choice_rows(list(lines))
    if any(not line.holds_bids for line in lines):
        return True
    are_numbers = all(pick.isdigit() for row in rows for pick in row)  # of projects, or values?
    return are_numbers and few_repeat(rows)


def plain_numbers(survey: Survey) -> list[Line]:
    """The columns of values under headings that say nothing else."""
    return [x for x in survey.columns if not x.role and (not x.texts or x.holds_values) and x.cells]


def _headed_as_long(survey: Survey) -> bool:
    def headed(*roles: Role) -> Line | None:
        return next((line for line in survey.columns if line.role in roles), None)

    agents, items = headed(*AGENT_ROLES, Role.NAME), headed(*ITEM_ROLES)
    if not agents or not items:
        return False
    if len(survey.all) == 2:  # a list of pairs, unless each name has one row
        return len(set(agents.sample)) < len(agents.sample)
    values, others = headed(Role.VALUE, Role.RANK), len(plain_numbers(survey))
    repeats = [len(set(line.sample)) < len(line.sample) for line in (agents, items)]
    if values and others and not repeats[0] and not most(values.sample):
        return False  # a row for each agent, with a number that only some of them have
    if values and values.role is Role.VALUE and (items.holds_text or all(repeats) or not others):
        return True
    if not survey.options.scoring.words.keys().isdisjoint(map(folded, items.sample)):
        return False
    if values:
        return others < 2 or (all(repeats) and items.holds_text)
    return others == 1 and all(repeats) and not any(looks_numeric(x.heading) for x in survey.all)


def _has_three_long_columns(survey: Survey) -> bool:
    options, scoring = survey.options, survey.options.scoring
    if len(survey.all) != 3 or (not survey.all[0].heading and survey.sheet.top):
        return False
    heads, second = survey.sheet.row(0), survey.all[1]
    is_data = is_value(heads[2], scoring) or bid_level(heads[2]) is not None
    is_detail = second.role not in (None, *AGENT_ROLES, *ITEM_ROLES) or (
        second.role is Role.EMAIL and survey.all[0].role in (*AGENT_ROLES, Role.NAME)
    )
    if not is_data and (is_detail or len(survey.columns) < 3):
        return False  # the second column is no item, but an email or the like
    agents, items, values = (line.sample for line in survey.all)
    are_bids = (
        second.holds_bids and survey.all[2].holds_bids and max(map(len, items), default=0) > 1
    )
    if 2 * len(second.texts) > len(items) and set(second.texts).isdisjoint(values):
        return not are_bids
    has_scores = [any(folded(x) in scoring.words for x in cells) for cells in (items, values)]
    are_both_scored = all(has_scores) and all(map(looks_numeric, values))
    has_bids = options.expects and is_data and survey.all[2].texts and survey.all[2].holds_bids
    if all(map(looks_numeric, items)) and ((has_scores[1] and not are_both_scored) or has_bids):
        return True  # numbered items, and bids as words
    if is_data and survey.sheet.top:
        agents, items = [heads[0], *agents], [heads[1], *items]
    repeats = len(set(agents)) < len(agents) and all(item.isdigit() for item in items)
    if repeats and all(map(looks_numeric, agents)):  # as a matrix of numbers often does by chance
        distinct = len(set(zip(agents, items, strict=True))) == len(agents)
        repeats = distinct and len(set(items)) < len(items) and all(a.isdigit() for a in agents)
    is_plainly_valued = survey.all[2].role is Role.VALUE and len(set(items)) == len(items) > 0
    is_plainly_valued &= not survey.all[2].holds_text
    if (repeats or is_plainly_valued) and options.names is None:
        place = survey.sheet.place(0)
        cause = say("long-or-wide", place=place)
        raise either(cause, "layout", "long", "wide")
    return False


def sure_listing(survey: Survey) -> Listing | None:
    """The only list of choices or ticks that the shapes show, unless a matrix competes with it."""
    found = listings(survey)
    if len(found) != 1 or not found[0].is_sure:
        return None
    others = [line for line in survey.columns if line not in found[0].lines]
    numbers = [line for line in plain_numbers(survey) if line in others]
    has_grid = sum(bool(line.grid and line.cells) for line in others) > 1
    are_details = len(numbers) < 2 or (
        len(found[0].lines) > len(numbers) and not any(map(_is_small, numbers))
    )
    return found[0] if are_details and not has_grid else None


def _is_small(line: Line) -> bool:
    """Whether it could hold ratings or ranks."""
    numbers = set(line.whole_numbers)
    return len(numbers) > 1 and min(numbers) < 6 and max(numbers) < 11


def find_layout(survey: Survey) -> str:
    options = survey.options
    if layout := options.stated_layout or survey.plan.layout:
        return layout
    may_be_long = options.row_names is None
    has_value_heading = any(line.role is Role.VALUE for line in survey.columns)
    if has_value_heading and len(survey.all) <= 3 and _headed_as_long(survey):
        return "long"
    if _headed_as_choices(survey):
        return "choices"
    if may_be_long and _headed_as_long(survey):
        return "long"
    # In three columns, an item with commas in its name and then a value are no list.
    ends_in_value = len(survey.all) == 3 and survey.all[1].texts and not survey.all[2].holds_text
    if not ends_in_value and options.ranks is not False and sure_listing(survey):
        return "choices"
    return "long" if may_be_long and _has_three_long_columns(survey) else "wide"
