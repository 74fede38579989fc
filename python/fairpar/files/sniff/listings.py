"""Finds the columns that list each agent's items, by their cells or by their headings."""

import itertools
import re
from collections import Counter

from fairpar.files.options import CONFLICT_WORDS
from fairpar.files.sniff.cell_lists import lists_in
from fairpar.files.sniff.direction import is_more_better
from fairpar.files.sniff.shapes import (
    LONGEST_SCALE,
    MANY_LISTS,
    MOST_NUMBERED_CHOICES,
    NO_PREFERENCES,
    Listing,
    are_ranked_together,
    choice_rows,
    few_repeat,
    is_key,
    looks_like_ids,
    repeating,
    whole_columns,
)
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.model.headings import (
    Role,
    choice_number,
    has_word,
    plain_words,
    rank_in_cell,
    role_of,
    scale_ends,
)
from fairpar.model.names import folded

# Rows that would repeat a number by chance. With this many, none doing so is a 2% event.
_TELLING_REPEATS = 4
_MOST_RUNS = 4  # that alternate: such as an answer, its possible points and two marks


def _follows(before: Line, line: Line) -> bool:
    """Whether the headings differ only in a number, which goes up by one."""
    singulars = (plain_words(x.heading).removesuffix("s") for x in (before, line))
    first, second = (re.split(r"([0-9]{1,3})", heading) for heading in singulars)
    if len(first) != len(second) or not any(map(str.isalpha, line.heading)):
        return False
    differing = [(k, a, b) for k, (a, b) in enumerate(zip(first, second, strict=True)) if a != b]
    return bool(differing) and all(k % 2 and int(b) == int(a) + 1 for k, a, b in differing)


def _is_numbered(lines: list[Line]) -> bool:
    starts_at_one = re.search(r"(?<![0-9])0?1(?![0-9])", lines[0].heading)
    return bool(starts_at_one) and all(map(_follows, lines, lines[1:]))


def draws_on(line: Line, run: list[Line]) -> bool:
    """Whether it has the same items as the run. A numbered heading needs less to show that."""
    pool = {pick for other in run for pick in other.picks}
    # Among many items, two columns of a small class have only about a third in common.
    share = 0 if _follows(run[-1], line) else 0.3
    return most((pick in pool for pick in line.picks if pick), share)


def _draws_on_rest(line: Line, run: list[Line]) -> bool:
    rest = [other for other in run if other is not line]
    return not any(line.picks) or (bool(rest) and draws_on(line, rest))


def _names_items(line: Line) -> bool:
    """Whether it holds text that could name items. A date can, if it has no time and recurs."""
    if not line.texts or not line.holds_text or not re.search(r"[^\W_]", "".join(line.texts)):
        return False
    is_day = line.role_by_contents is Role.TIME and not is_key(line)
    return not line.role_by_contents or (is_day and not re.search(r"[ T]\d+:\d+:", line.cells[0]))


def _goes_on(run: list[Line], line: Line) -> bool:
    if _follows(run[-1], line):  # the questions of a whole form may be numbered on
        is_other = len(run) > 1 and len(line.cells) >= MANY_LISTS and not draws_on(line, run)
        return (_names_items(line) and not is_other) or not any(line.picks)
    is_over = (len(run) > 1 and _is_numbered(run)) or line.is_unwanted != run[0].is_unwanted
    return _names_items(line) and not is_over and draws_on(line, run)


def _side_by_side(run: list[Line]) -> list[Listing]:
    """Several lists of one length from the same items, such as one for each period of a day."""
    if len(run) > MOST_NUMBERED_CHOICES or len(run[0].cells) < MANY_LISTS:
        return []
    for width in (k for k in range(len(run) // 2, 2, -1) if len(run) % k == 0):
        parts = [run[k : k + width] for k in range(0, len(run), width)]
        if not any(repeating(choice_rows(part)) for part in parts):
            return [Listing(part, is_sure=False) for part in parts]
    return []


def _numbered_within(run: list[Line]) -> list[Listing]:
    """A list may stand beside columns that repeat its items, such as those of an earlier result."""
    parts = filter(_is_numbered, _counting_on(run))
    return [Listing(part, is_sure=False) for part in parts if few_repeat(choice_rows(part))]


def _text_run(run: list[Line]) -> list[Listing]:
    rows, within = choice_rows(run), _numbered_within(run)
    items = {pick for row in rows for pick in row} - CONFLICT_WORDS
    if len(items) <= LONGEST_SCALE and most(map(scale_ends, items), 0.35):
        return []  # such as "5 - Love it"
    if not few_repeat(rows):
        found = _side_by_side(run) or within
        ends_in_result = not found and len(run) > 2 and few_repeat(choice_rows(run[:-1]))
        return [Listing(run[:-1], is_sure=False)] if ends_in_result else found
    if rising := next(filter(_is_numbered, (run, run[::-1])), None):
        if has_word(run[0].heading, "rating") or is_more_better([run[0].heading], len(run)):
            return [Listing(rising[::-1], is_sure=True)]  # as under "1 point" to "3 points"
        if rising is not run:
            return [Listing(rising, is_sure=False), Listing(run, is_sure=False)]
    if len(within) == 1 and not has_word(_stem(within[0].lines), "reserve"):
        return [Listing(within[0].lines, is_sure=True)]
    # With no more words than columns, the words could be a scale, and the headings items.
    if len(items) > len(run) or folded(run[0].heading) in items:
        return [Listing(run, is_sure=True)]
    is_over_items = run[0].grid and not re.search("[0-9]", run[0].grid[1])
    return [] if is_over_items else [Listing(run, is_sure=False, is_ordered=None)]


def _alternating(survey: Survey) -> list[Listing]:
    """Numbered choices, each with a further question beside it."""
    runs = filter(_is_numbered, _counting_on(list(filter(_names_items, survey.columns))))
    return [
        Listing(run, is_sure=False)
        for run in runs
        if run[1].at > run[0].at + 1 and draws_on(run[1], run[:1]) and few_repeat(choice_rows(run))
    ]


def _text_runs(survey: Survey) -> list[Listing]:
    runs: list[list[Line]] = [[]]
    for line in survey.columns:
        if runs[-1] and _goes_on(runs[-1], line):
            runs[-1].append(line)
        else:
            runs.append([line] if line.role not in NO_PREFERENCES and _names_items(line) else [])
    found = []
    for run in runs:
        is_all = len(run) == len(survey.columns) > 1 and not is_key(run[0])
        if len(run) > 1 and run[0] is survey.columns[0] and not (is_all or _follows(*run[:2])):
            run = run[1:]  # the names, where people choose each other
        if any(draws_on(line, run[:k]) for k, line in enumerate(run) if k):
            found += _text_run(run)
    return found or _alternating(survey)


def _own_heading(line: Line) -> str:
    """Less the question of a grid, unless a mere number would be left."""
    return line.grid[1] if line.grid and not line.grid[1].isdigit() else line.heading


def _stem(run: list[Line]) -> str:
    """The first heading, less its number."""
    return re.sub(r"[\W\d_]+", " ", _own_heading(run[0])).strip()


def _are_headed_as_items(run: list[Line]) -> bool:
    """As by "Project 1", or by no more than a letter."""
    stem = _stem(run)
    return len(stem) < 2 or role_of(stem) is Role.ITEM


def are_no_points(run: list[Line]) -> bool:
    """Whether no heading names an item, and they fill a range at which no scale would end."""
    numbers = {int(pick) for row in choice_rows(run) for pick in row}
    top = max(numbers, default=0)
    is_odd_range = top > LONGEST_SCALE and top % LONGEST_SCALE > 0 and len(numbers) > 0.9 * top
    is_unheaded = all(line.heading.isdecimal() or not line.heading for line in run)
    return is_odd_range and top > len(run) and (is_unheaded or _is_numbered(run))


def _number_run(run: list[Line], has_names: bool, are_choices_usual: bool) -> Listing | None:
    """Numbered items recur from row to row but not within one, and outnumber the columns."""
    rows = choice_rows(run)
    counts = Counter(pick for row in rows for pick in row)
    if not len(run) < len(counts) <= counts.total() / 2 or not few_repeat(rows):
        return None
    if not all(_draws_on_rest(line, run) for line in run):
        return None
    match = sum((count / counts.total()) ** 2 for count in counts.values())
    by_chance = sum(1 - (1 - match) ** (len(row) * (len(row) - 1) / 2) for row in rows)
    is_telling = by_chance >= _TELLING_REPEATS * (repeating(rows) + 1)
    stem = _stem(run)
    may_say_choice = _is_numbered(run) and len(stem) > 2 and role_of(stem) is not Role.ITEM
    is_dense = max(map(int, counts)) == len(counts)
    if is_telling or (may_say_choice and is_dense and not repeating(rows)):
        are_items = are_choices_usual and are_no_points(run)
        return Listing(run, is_sure=is_telling and has_names and (may_say_choice or are_items))
    return None


def _counting_on(lines: list[Line]) -> list[list[Line]]:
    """The runs of columns whose headings count up. They may alternate, as in a quiz's export."""
    runs: list[list[Line]] = []
    for line in lines:
        if run := next((x for x in runs[: -_MOST_RUNS - 1 : -1] if _follows(x[-1], line)), None):
            run.append(line)
        else:
            runs.append([line])
    return [run for run in runs if len(run) > 1]


def possible_choices(survey: Survey) -> list[list[Line]]:
    """Runs such as "Topic 1" to "Topic 3", whose numbers could name topics as well as rate them."""

    def could_name_items(run: list[Line]) -> bool:
        rows = [list(map(int, row)) for row in choice_rows(run) if row]
        numbers = {number for row in rows for number in row}
        are_points = len(set(map(sum, rows))) == 1  # of which everyone has as many to give
        if len(numbers) <= len(run) or are_points or 3 * repeating(choice_rows(run)) > len(rows):
            return False
        return 2 * len(numbers) > max(numbers) or not _are_headed_as_items(run)

    whole = [line for line in whole_columns(survey) if not looks_like_ids(line)]
    runs = [run for run in _counting_on(whole) if _is_numbered(run)]
    if are_ranked_together(whole):  # a whole order reads either way, unless the headings are items
        return [run for run in runs if run == whole and not _are_headed_as_items(run)]
    return list(filter(could_name_items, runs))


def _number_runs(survey: Survey) -> list[Listing]:
    whole = whole_columns(survey)
    corner = survey.all[0]
    has_names = survey.sheet.top or is_key(corner)
    unnumbered = [x for x in whole if not (x is corner and has_names) and not looks_like_ids(x)]
    if are_ranked_together(unnumbered):
        return []
    alike = list(itertools.dropwhile(lambda x: not _draws_on_rest(x, unnumbered), unnumbered))
    runs = _counting_on(whole) or [alike]
    is_usual = survey.expects_ranks and (is_key(corner) or corner.holds_text)
    found = (_number_run(run, corner not in run, is_usual) for run in runs if len(run) > 1)
    return list(filter(None, found))


def listings(survey: Survey) -> list[Listing]:
    runs = _text_runs(survey) + _number_runs(survey)
    taken = [line for run in runs for line in run.lines]
    lists = (lists_in(line, survey.is_form) for line in survey.columns if line not in taken)
    return [x for x in [*runs, *lists] if x and not x.lines[0].is_unwanted]


def _is_chosen(survey: Survey, text: str) -> bool:
    return any(folded(text) in line.picks for line in survey.columns)


def headed_choices(survey: Survey) -> dict[Line, int]:
    """The columns with headings such as "Second choice", and the number of each."""
    found, is_stated = {}, survey.options.stated_layout == "choices"
    for line in survey.columns:
        heading = line.grid[1] if line.grid else line.heading
        if line.grid and not choice_number(heading, of_items=True) and line.heading[-1] != "]":
            heading = line.heading
        if number := choice_number(heading, of_items=True):
            names_items = survey.all[0].role and line.texts and not line.holds_values
            has_bids = survey.options.scoring.words or (line.texts and not line.holds_text)
            is_over_items = is_stated or (names_items and not has_bids)  # as "Project 1" may be
            if choice_number(heading) or (is_over_items and not _is_chosen(survey, heading)):
                found[line] = number
    if not found:  # perhaps the number is followed by more, as in "Choice 1 of course"
        starts = (re.match(r".*?\d+", plain_words(line.heading)) for line in survey.columns)
        numbers = (choice_number(start[0]) if start else None for start in starts)
        found = {line: k for line, k in zip(survey.columns, numbers, strict=True) if k}
        if not found and survey.expects_ranks:  # elsewhere "1st" may be a floor
            found = {line: k for line in survey.columns if (k := rank_in_cell(line.heading))}
        return found if list(found.values())[:2] == [1, 2] else {}
    first = next(iter(found))
    zeroth = [line for line in survey.columns if found[first] == 1 and _follows(line, first)]
    return {zeroth[0]: 1} | {line: k + 1 for line, k in found.items()} if zeroth else found
