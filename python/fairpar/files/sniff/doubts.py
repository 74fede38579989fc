"""Doubts a matrix that is not plausible, and proposes the other readings that fit the sheet."""

from itertools import chain, groupby, pairwise, zip_longest

from fairpar.files.advice import Doubt, Remedy
from fairpar.files.sniff.cell_lists import separator_of, tiers_among
from fairpar.files.sniff.headers import grid_of
from fairpar.files.sniff.listings import are_no_points, listings, possible_choices
from fairpar.files.sniff.names import may_name_rows
from fairpar.files.sniff.odd_columns import doubt_odd_columns, share_a_scale
from fairpar.files.sniff.odd_rows import doubt_row_beside_points
from fairpar.files.sniff.shapes import (
    MANY_LISTS,
    choice_rows,
    depends_on,
    few_repeat,
    is_key,
    lists_run_down,
    looks_like_ids,
    pair_columns,
    repeating,
    whole_columns,
)
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.headings import Role, choice_number, is_word

_USUAL_CHOICES = 6  # forms seldom ask for more


def _runs(line: Line) -> list[int]:
    """The lengths of its runs of equal cells, if no cell is in two of them; or else nothing."""
    runs = [len(list(run)) for _, run in groupby(line.cells)]
    return runs if len(runs) == len(set(line.cells)) and min(runs) > 1 else []


def _has_several_rows_each(survey: Survey, pair: tuple[Line, Line]) -> bool:
    """Whether names repeat, or with no names a first column has runs, as in a long table."""
    names = [survey.line(k).sample for k in survey.plan.names.columns]
    if names:
        rows = list(zip(*names, strict=True))
        return len(rows) > 3 and len(set(rows)) <= 0.6 * len(rows)
    if len(_runs(min(pair, key=lambda line: line.at))) > 2 or any(x.holds_text for x in pair):
        return True
    # A job's sheet is seldom a bare matrix, so there two leading columns of IDs are enough.
    are_first = not survey.sheet.top and set(pair) == set(survey.all[:2])
    has_fractions = any(line.cells and not line.whole_numbers for line in survey.all[2:])
    return bool(survey.options.expects and are_first and (has_fractions or any(map(_runs, pair))))


def _count_from_one(agents: Line, line: Line) -> bool:
    """Whether each agent's rows have 1, 2, 3 and so on. The sample may cut the last one short."""
    numbers: dict[str, list[int]] = {}
    for agent, number in zip(agents.cells, line.whole_numbers, strict=False):
        numbers.setdefault(agent, []).append(number)
    return most((sorted(x) == list(range(1, len(x) + 1)) for x in numbers.values()), 0.9)


def _could_be_chosen(lines: tuple[Line, ...], agents: Line, places: Line) -> bool:
    """Whether together they name more items than there are places, and none twice for one agent."""
    items = list(zip(*(line.sample for line in lines), strict=True))
    are_names = all((x.holds_text or x.whole_numbers) and not looks_like_ids(x) for x in lines)
    are_more = len(set(items)) > len(set(places.cells))
    return are_names and are_more and len(set(zip(agents.sample, items, strict=True))) == len(items)


def _long_readings(survey: Survey, agents: Line, other: Line) -> list[Remedy]:
    """``other`` tells one agent's rows apart. It has the items, or the places of the choices."""

    def stated(*groups: tuple[Line, ...]) -> str:
        return survey.finder.joined([line.at for line in group] for group in groups)

    lines = [x for x in survey.columns if not depends_on(x, agents) and not depends_on(x, other)]
    found = list[Remedy]()
    if other.role is Role.RANK or _count_from_one(agents, other):
        chosen = [(x,) for x in lines if _could_be_chosen((x,), agents, other)]
        in_two = [x for x in pairwise(lines) if _could_be_chosen(x, agents, other)]
        for items in chosen or in_two:
            found.append({"columns": stated((agents,), items, (other,)), "ranks": True})
    for line in lines if other.role is not Role.RANK else ():
        is_detail = looks_like_ids(line) or line.role in (Role.DETAIL, Role.TIME, Role.ID)
        if line.holds_bids and not is_detail:
            found.append({"columns": stated((agents,), (other,), (line,))})
    if not lines and agents.holds_text and other.holds_text:
        found.append({"columns": stated((agents,), (other,))})
    return found


def _long_readings_either_way(survey: Survey, first: Line, second: Line) -> list[Remedy]:
    """Where nothing says who the agents are, they are likelier to have their rows together."""
    if survey.sheet.top or first.role_by_contents is Role.EMAIL:
        return _long_readings(survey, first, second)
    if _runs(second) and not _runs(first):
        first, second = second, first
    both = zip_longest(_long_readings(survey, first, second), _long_readings(survey, second, first))
    return list(filter(None, chain.from_iterable(both)))


def _lone_choices(survey: Survey) -> list[Line]:
    """Text under a heading such as "Preference", where each agent names one item."""
    return [x for x in survey.columns if is_word(x.heading, "choice") and x.holds_text]


def other_readings(survey: Survey) -> list[Remedy]:
    """Options for each list of choices, and for a long table, that the shapes show."""
    finder, found = survey.finder, list[Remedy]()
    if lists_run_down(survey):
        found.append({"sideways": True, "layout": "choices"})
    for shape in listings(survey):
        columns = finder.names([line.at for line in shape.lines])
        keywords = {True: ["choices"], False: ["values"], None: ["choices", "values"]}
        found += [{keyword: columns} for keyword in keywords[shape.is_ordered]]
    if (pair := pair_columns(survey)) and _has_several_rows_each(survey, pair) and not found:
        found += _long_readings_either_way(survey, *pair)
    lone = _lone_choices(survey)
    if not found and lone[1:] and few_repeat(choice_rows(lone)):
        return [{"choices": finder.names([line.at for line in lone])}]
    return found or [{"choices": finder.name(line.at)} for line in lone]


def _refuse_tiers(survey: Survey, values: list[Line]) -> None:
    """One tier alone is no right reading, and their order is not known, so none is proposed."""
    tiers = tiers_among(survey.columns)
    if tiers and (survey.is_form or not most((not line.texts for line in values), 0.9)):
        raise Doubt(say("columns-are-tiers", titles=[line.title for line in tiers]))


def _may_be_unheaded_choices(survey: Survey, values: list[Line]) -> bool:
    """With no header and few rows, the numbers of items cannot be told from values."""
    if survey.sheet.top or len(values) < 2 or not all(line.whole_numbers for line in values):
        return False
    rows = choice_rows(values)
    return 10 * repeating(rows) <= len(rows)


def _ask_if_unheaded_choices(survey: Survey, values: list[Line]) -> None:
    options = survey.options
    if not survey.plan.names.columns or not _may_be_unheaded_choices(survey, values):
        return
    columns = survey.finder.names(survey.plan.values)
    is_stated = options.layout or options.ranks is not None
    if survey.expects_ranks and not is_stated:
        survey.doubt(
            say("numbers-may-be-choices"),
            {"choices": columns},
            {"values": columns},
        )
    elif 2 < len(values) <= _USUAL_CHOICES < len(values[0].sample):
        survey.tell(say("headless-read-as-values", columns=columns))


def _doubt_headed_choices(survey: Survey, lines: list[Line]) -> None:
    """Numbers under "Choice 1" that repeat too often to be taken for choices unasked."""
    rows = choice_rows(lines)
    picks = {pick for row in rows for pick in row}
    if len(lines) < 2 or not all(map(str.isdigit, picks)):
        return
    columns = survey.finder.names([line.at for line in lines])
    cause = say("choice-numbers-repeat", place=lines[0].title)
    if len(picks) > len(lines) and 2 * repeating(rows) < len(rows):
        survey.doubt(cause, {"choices": columns})
    else:
        survey.tell(say("column-read-as-item", cause=cause, columns=columns))


def _doubt_numbered_headings(survey: Survey, values: list[Line]) -> None:
    """Where choices are usual. A run beside other items is hardly a run of items itself."""
    for run in possible_choices(survey):
        columns = survey.finder.names([line.at for line in run])
        cause = say("run-may-be-choices", first=run[0].title, last=run[-1].title)
        if len(run) < len(values):
            survey.doubt(cause, {"choices": columns})
        else:
            survey.tell(say("run-read-as-items", cause=cause, columns=columns))


def _smaller_matrix(survey: Survey, values: list[Line], names: list[Line]) -> list[Remedy]:
    """Without the columns that are in doubt, if two are left. The first of ``names`` has those."""
    values = [line for line in values if line.holds_bids and line not in names]
    gone = {line.at for line in survey.columns if line not in values}
    are_constant = most(len(set(x.cells)) == 1 and len(x.cells) > MANY_LISTS for x in values)
    if (
        sum(bool(line.cells) for line in values) < 2
        or are_constant
        or (survey.expects_ranks and not share_a_scale(values))
    ):
        return []
    columns = survey.finder.names([k for k in survey.plan.values if k not in gone])
    naming = {"names": survey.finder.name(names[0].at)} if names else {}
    found: list[Remedy] = [naming | {"values": columns}]
    if _may_be_unheaded_choices(survey, values):
        found.insert(0, naming | {"choices": columns})
    return found


def _doubt_lack_of_names(survey: Survey) -> None:
    options = survey.options
    is_stated = options.layout or options.row_names is not None or options.header is not None
    has_names = survey.plan.names.columns or survey.sheet.top
    if options.expects and options.expects.needs_names and not (is_stated or has_names):
        survey.doubt(say("no-names-at-all"))
        found, whole = other_readings(survey), whole_columns(survey)
        if not found and survey.expects_ranks and whole == survey.columns and are_no_points(whole):
            found = [{"choices": survey.finder.names([line.at for line in whole])}]
        survey.remedies += found
        has_text = any(line.holds_text for line in survey.columns)
        if not (has_text or looks_like_ids(survey.all[0])):  # else it is no plain matrix
            survey.remedies.append({"layout": "wide"})


def doubt_matrix(survey: Survey) -> None:
    """For a matrix whose columns of values were guessed."""
    options, chosen = survey.options, set(survey.plan.values)
    values = [line for line in survey.columns if line.at in chosen]
    is_unnamed = not survey.plan.names.columns and survey.sheet.top and options.row_names is None

    pair = None if options.layout or options.duplicates != "refuse" else pair_columns(survey)
    if pair := pair if pair and _has_several_rows_each(survey, pair) else None:
        titles = listing([line.title for line in pair])
        survey.doubt(say("names-repeat", titles=titles))
    shapes = []
    if not (options.layout or options.ranks or grid_of(values)):
        _refuse_tiers(survey, values)
        shapes = listings(survey)
    for shape in shapes:
        titles = listing([line.title for line in shape.lines], 4)
        if shape.lines[0] in values:
            survey.doubt(say("wishes-would-be-values", titles=titles))
        elif survey.is_form or is_unnamed or len(values) < 2 or len(shape.lines) > 1:
            survey.doubt(say("wishes-would-be-lost", titles=titles))
    if not shapes and not options.layout and options.ranks is None:
        _doubt_headed_choices(survey, [line for line in values if choice_number(line.heading)])
        if survey.expects_ranks and not survey.doubts:
            _doubt_numbered_headings(survey, values)
    odd = doubt_odd_columns(survey, values) if options.row_names is not False else []
    if 2 * sum(bool(line.role or line in odd) for line in values) >= len(values):
        for line in (line for line in _lone_choices(survey) if line not in values):
            survey.doubt(say("wish-would-be-lost", place=line.title))
    if values and survey.asides and not any(survey.line(line.at).cells for line in values):
        survey.doubt(say("values-all-empty"))
    listed = [line for shape in shapes for line in shape.lines]
    others = (line for line in survey.columns if line.at not in chosen and line not in listed)
    if names := list(filter(may_name_rows, others)) if is_unnamed else []:
        survey.doubt(say("agents-would-be-numbered", place=names[0].title))
    _doubt_lack_of_names(survey)
    if options.expects and not survey.doubts:
        doubt_row_beside_points(survey, values)

    if not survey.doubts:
        _ask_if_unheaded_choices(survey, values)
        return
    survey.remedies += other_readings(survey)
    if is_unnamed:
        names += filter(looks_like_ids, odd)
        names += [x for x in survey.all[:1] if shapes and x not in listed and is_key(x)]
    is_bare = not (survey.sheet.top or survey.plan.names.columns)
    hides_lists = is_bare and any(x.holds_text and separator_of(x) for x in survey.columns)
    if not (pair or hides_lists or _lone_choices(survey)):
        survey.remedies += _smaller_matrix(survey, [x for x in values if x not in odd], names)
