"""The shapes by which preferences show themselves in any language."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.choices import split_list
from fairpar.files.tabular.numerals import without_point
from fairpar.model.headings import (
    AGENT_ROLES,
    Role,
    choice_number,
    has_word,
    plain_words,
    role_of,
    says_rank,
)
from fairpar.model.names import folded, names_a_person

_MOST_NUMBERED_CHOICES = 40  # a longer run of numbers is a matrix
_MOST_BESIDE_RANKS = 3  # columns such as a class, a mark and an ID
_MOST_LONG_COLUMNS = 12  # with more, some two would make distinct pairs by chance
# Rows that would repeat a number by chance. With this many, none doing so is a 2% event.
_TELLING_REPEATS = 4
_RECURRENCE = 1.5  # items recur in lists at least this often; the parts of names and prose do not
_MANY_LISTS = 10  # with fewer, real lists may have no item in common by chance
_NO_PREFERENCES = (*AGENT_ROLES, Role.NAME, Role.CONFLICT, Role.NOTE, Role.DETAIL, Role.TIME)


@dataclass
class Listing:
    """Columns that list each agent's items, or one column of lists.

    Attributes:
        is_sure: Whether the shape alone is enough to read it so.
        is_ordered: Whether the best comes first, as against ticked boxes; None if that is unclear.
    """

    lines: list[Line]
    is_sure: bool
    is_ordered: bool | None = True


def _follows(before: Line, line: Line) -> bool:
    """Whether the headings differ only in a number, which goes up by one."""
    first, second = (re.split(r"([0-9]{1,3})", plain_words(x.heading)) for x in (before, line))
    if len(first) != len(second) or not any(map(str.isalpha, line.heading)):
        return False
    differing = [(k, a, b) for k, (a, b) in enumerate(zip(first, second, strict=True)) if a != b]
    return bool(differing) and all(k % 2 and int(b) == int(a) + 1 for k, a, b in differing)


def _is_numbered(lines: list[Line]) -> bool:
    starts_at_one = re.search(r"(?<![0-9])0?1(?![0-9])", lines[0].heading)
    return bool(starts_at_one) and all(map(_follows, lines, lines[1:]))


def choice_rows(lines: list[Line]) -> list[list[str]]:
    """Each row's choices. A 0 often fills a place that is left over."""
    rows = zip(*(line.picks for line in lines), strict=True)
    return [[pick for pick in row if pick not in ("", "0")] for row in rows]


def repeating(rows: list[list[str]]) -> int:
    """The number of rows that have something twice."""
    return sum(len(set(row)) < len(row) for row in rows)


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
    if not line.texts or not line.holds_text:
        return False
    is_day = line.role_by_contents is Role.TIME and not is_key(line)
    return not line.role_by_contents or (is_day and not re.search(r"[ T]\d+:\d+:", line.cells[0]))


def _goes_on(run: list[Line], line: Line) -> bool:
    if _follows(run[-1], line):
        return _names_items(line) or not any(line.picks)
    ends_numbering = len(run) > 1 and _is_numbered(run)
    return _names_items(line) and not ends_numbering and draws_on(line, run)


def _side_by_side(run: list[Line]) -> list[Listing]:
    """Several lists of one length from the same items, such as one for each period of a day."""
    if len(run) > _MOST_NUMBERED_CHOICES or len(run[0].cells) < _MANY_LISTS:
        return []
    for width in (k for k in range(len(run) // 2, 2, -1) if len(run) % k == 0):
        parts = [run[k : k + width] for k in range(0, len(run), width)]
        if not any(repeating(choice_rows(part)) for part in parts):
            return [Listing(part, is_sure=False) for part in parts]
    return []


def _text_runs(survey: Survey) -> list[Listing]:
    runs: list[list[Line]] = [[]]
    for line in survey.columns:
        if runs[-1] and _goes_on(runs[-1], line):
            runs[-1].append(line)
        else:
            runs.append([line] if line.role not in _NO_PREFERENCES and _names_items(line) else [])
    found = []
    for run in runs:
        is_all = len(run) == len(survey.columns) > 1 and not is_key(run[0])
        if len(run) > 1 and run[0] is survey.columns[0] and not (is_all or _follows(*run[:2])):
            run = run[1:]  # the names, where people choose each other
        rows = choice_rows(run)
        shared = any(draws_on(line, run[:k]) for k, line in enumerate(run) if k)
        if shared and 5 * repeating(rows) <= len(rows):
            # With no more words than columns, the words could be ranks, and the headings items.
            items = {pick for row in rows for pick in row}
            is_unheaded = folded(run[0].heading) in items
            found.append(Listing(run, _is_numbered(run) or len(items) > len(run) or is_unheaded))
        elif shared:
            found += _side_by_side(run)
    return found


def _stem(run: list[Line]) -> str:
    """The first heading, less its number."""
    return re.sub(r"[\W\d_]+", " ", run[0].heading).strip()


def _are_headed_as_items(run: list[Line]) -> bool:
    """As by "Project 1", or by no more than a letter."""
    stem = _stem(run)
    return len(stem) < 2 or role_of(stem) is Role.ITEM


def _number_run(run: list[Line], has_names: bool) -> Listing | None:
    """Numbered items recur from row to row but not within one, and outnumber the columns."""
    rows = choice_rows(run)
    counts = Counter(pick for row in rows for pick in row)
    if not len(run) < len(counts) <= counts.total() / 2 or 5 * repeating(rows) > len(rows):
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
        return Listing(run, is_sure=is_telling and may_say_choice and has_names)
    return None


def _whole_columns(survey: Survey) -> list[Line]:
    """Those that could hold the numbers of items."""
    if len(survey.columns) > _MOST_NUMBERED_CHOICES:
        return []
    plain = [x for x in survey.columns if not x.role and not x.texts]
    return [x for x in plain if all(pick.isdecimal() for pick in x.picks if pick)]


def _are_ranked_together(lines: list[Line]) -> bool:
    """Whether the rows count 1, 2, 3 across them all, so that no run among them is a list."""
    places = [str(k + 1) for k in range(len(lines))]
    return most((set(row) == set(places[: len(row)]) for row in choice_rows(lines) if row), 0.8)


def beside_ranks(lines: list[Line]) -> list[Line]:
    """The few at either end that must go for each row to count 1, 2, 3 across all the rest."""
    if not 3 < len(lines) <= _MOST_NUMBERED_CHOICES or len(lines[0].sample) < _MANY_LISTS:
        return []
    rows = list(zip(*(map(without_point, x.sample[: 2 * _MANY_LISTS]) for x in lines), strict=True))
    ends = sorted(itertools.product(range(_MOST_BESIDE_RANKS + 1), repeat=2), key=sum)
    for start, end in ((before, len(lines) - after) for before, after in ends):
        places = {str(k + 1) for k in range(end - start)}
        if len(places) > 2 and most((set(row[start:end]) == places for row in rows), 0.8):
            beside = [line for line in lines[:start] + lines[end:] if line.cells]
            return [] if _are_ranked_together(lines) else beside
    return []


def _counting_on(lines: list[Line]) -> list[list[Line]]:
    """The runs of columns whose headings count up."""
    runs: list[list[Line]] = []
    for line in lines:
        if runs and _follows(runs[-1][-1], line):
            runs[-1].append(line)
        else:
            runs.append([line])
    return [run for run in runs if len(run) > 1]


def possible_choices(survey: Survey) -> list[list[Line]]:
    """Runs such as "Topic 1" to "Topic 3", whose numbers could name topics as well as rate them."""

    def could_name_items(run: list[Line]) -> bool:
        rows = [list(map(int, row)) for row in choice_rows(run) if row]
        numbers = {number for row in rows for number in row}
        are_points = len(set(map(sum, rows))) == 1  # of which everyone has as many to give
        is_dense = len(numbers) > len(run) and 2 * len(numbers) > max(numbers)
        return is_dense and not are_points and 3 * repeating(choice_rows(run)) <= len(rows)

    whole = [line for line in _whole_columns(survey) if not looks_like_ids(line)]
    runs = [run for run in _counting_on(whole) if _is_numbered(run)]
    if _are_ranked_together(whole):  # a whole order reads either way, unless the headings are items
        return [run for run in runs if run == whole and not _are_headed_as_items(run)]
    return list(filter(could_name_items, runs))


def _number_runs(survey: Survey) -> list[Listing]:
    whole = _whole_columns(survey)
    corner = survey.all[0]
    has_names = survey.sheet.top or is_key(corner)
    unnumbered = [x for x in whole if not (x is corner and has_names) and not looks_like_ids(x)]
    if _are_ranked_together(unnumbered):
        return []
    alike = list(itertools.dropwhile(lambda x: not _draws_on_rest(x, unnumbered), unnumbered))
    runs = _counting_on(whole) or [alike]
    return [
        found for run in runs if len(run) > 1 and (found := _number_run(run, corner not in run))
    ]


def separator_of(line: Line) -> str | None:
    """What parts the items, if the column holds lists."""
    for separator in ";|>,":
        if most((len(split_list(cell, separator)) > 1 for cell in line.cells), 0.1):
            return separator
    are_numbers = all(re.fullmatch("[0-9 ]+", cell) for cell in line.cells)
    return " " if are_numbers and any(" " in cell for cell in line.cells) else None


def separator_of_ties(lines: list[Line]) -> str | None:
    """What parts the items, if columns of choices have several in a cell.

    A name may have a comma in it too, but its parts are not chosen alone, and keep their place.
    """
    cells = {folded(cell) for line in lines for cell in line.cells}
    for separator in ";|,":
        lists = [split_list(cell, separator) for cell in cells]
        alone = {listed[0] for listed in lists if len(listed) == 1}
        if most(alone.issuperset(listed) for listed in lists if len(listed) > 1):
            return separator
        placed = {(part, k) for listed in lists for k, part in enumerate(listed)}
        if most(count > 1 for count in Counter(part for part, _ in placed).values()):
            return separator
    return None


def _are_never_mixed(lists: list[list[str]]) -> bool:
    """Whether the parts keep to one list each, as the parts of a name with commas do."""
    distinct = {tuple(listed) for listed in lists if listed}
    parts = Counter(part for listed in distinct for part in listed)
    if len(distinct) > 1 and max(parts.values()) == 1:
        return True
    if len(distinct) >= _MANY_LISTS and most((count == 1 for count in parts.values()), 0.9):
        return True
    leads_to_one_list = len(distinct) == len({listed[0] for listed in distinct}) > 1
    return leads_to_one_list and len(parts) > _RECURRENCE * len(distinct)


def _lists(line: Line, is_form: bool) -> Listing | None:
    """A form lists ticked boxes in its own order, so no two items ever change places."""
    if line.role in _NO_PREFERENCES or not line.texts or not (separator := separator_of(line)):
        return None
    lists = [split_list(cell, separator) for cell in line.cells]
    items = {item for listed in lists for item in listed}
    if sum(map(len, lists)) < _RECURRENCE * len(items) and not line.cells[0].endswith(";"):
        return None
    if 5 * repeating(lists) > len(lists):
        return None
    in_order = {pair for listed in lists for pair in itertools.combinations(listed[:50], 2)}
    is_reordered = any((b, a) in in_order for a, b in in_order if a != b)
    if not is_reordered and _are_never_mixed(lists):
        return None  # one choice each, of items that have commas in their names
    is_ordered = None
    if says_rank(line.heading):
        is_ordered = True
    elif has_word(line.heading, "ticking") or (is_form and len(lists) > 2 and not is_reordered):
        is_ordered = False
    elif is_reordered and (not is_form or all(set(listed) == items for listed in lists)):
        is_ordered = True
    return Listing([line], is_sure=is_ordered is not None, is_ordered=is_ordered)


def listings(survey: Survey) -> list[Listing]:
    runs = _text_runs(survey) + _number_runs(survey)
    taken = [line for run in runs for line in run.lines]
    lists = (_lists(line, survey.is_form) for line in survey.columns if line not in taken)
    return runs + [found for found in lists if found]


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
        return found if list(found.values())[:2] == [1, 2] else {}
    return found


def lists_run_down(survey: Survey) -> bool:
    """Whether items recur within the rows, but within no column, as if each were one's choices."""
    first = 0 if survey.sheet.top else 1  # the names may have been taken for a row of numbers
    columns = [[pick for pick in line.picks[first:] if pick] for line in survey.columns]
    if len(columns) < 3 or survey.options.sideways or any(len(x) < 2 for x in columns):
        return False
    picks = [pick for column in columns for pick in column]
    recur = len(picks) >= _RECURRENCE * len(set(picks))
    return recur and not repeating(columns) and repeating(choice_rows(survey.columns)) > 0


def starts_with_data(survey: Survey) -> bool:
    """Whether the first row is like the rest, even if it opens with a word such as "time"."""
    corner = survey.all[0]
    above_emails = [x.heading for x in survey.all[:5] if x.role_by_contents is Role.EMAIL]
    has_address = any(map(names_a_person, above_emails))
    return has_address or (len(corner.cells) > 1 and set(corner.cells) == {corner.heading})


def is_key(line: Line) -> bool:
    """Whether it has a different cell in nearly every row, as names and IDs do."""
    return len(set(line.cells)) > 0.8 * len(line.sample)


def telling_repeats_apart(keys: list[Line], others: Iterable[Line]) -> Line | None:
    """If most rows agree with another in all ``keys``: the first other column that parts them."""
    rows = list(zip(*(line.sample for line in keys), strict=True))
    if 2 * len(set(rows)) > len(rows):
        return None
    for line in others:
        if not is_key(line) and len(set(zip(rows, line.sample, strict=True))) == len(rows):
            return line
    return None


def looks_like_ids(line: Line) -> bool:
    """IDs count up, or are long numbers that are not round. A few people may answer twice."""
    numbers = line.whole_numbers
    if len(numbers) < 3 or len(set(numbers)) <= 0.9 * len(line.sample):
        return False
    counts_up = all(b == a + 1 for a, b in itertools.pairwise(numbers))
    are_long = len(set(map(len, line.cells))) == 1 and len(line.cells[0]) > 3
    is_round = most(number % 5 == 0 for number in numbers)
    return (counts_up and (len(numbers) > 3 or numbers[0] > 99)) or (are_long and not is_round)


def pair_columns(survey: Survey) -> tuple[Line, Line] | None:
    """The agent's and the item's, if the table could be long: each repeats, but no pair does."""
    if len(survey.columns) > _MOST_LONG_COLUMNS:
        return None
    whole = [line for line in _whole_columns(survey) if not looks_like_ids(line)]
    if len(whole) > 2 and _are_ranked_together(whole):
        return None
    keys = [
        line
        for line in survey.columns
        if 1 < len(set(line.cells)) < len(line.cells) == len(line.sample)
        and (line.whole_numbers or (line.holds_text and line.role_by_contents is not Role.TIME))
    ]
    for pair in itertools.combinations(keys, 2):
        if len(set(zip(*(line.cells for line in pair), strict=True))) == len(pair[0].cells):
            first, second = pair
            is_agent = second.role in AGENT_ROLES or second.role_by_contents is Role.EMAIL
            return (second, first) if is_agent and first.role not in AGENT_ROLES else pair
    return None
