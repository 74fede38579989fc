"""The shapes by which names, ranks and pairs show themselves in any language."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from fairpar.files.ranks import is_whole_order
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.model.headings import (
    AGENT_ROLES,
    Role,
)
from fairpar.model.names import names_a_person

MOST_NUMBERED_CHOICES = 40  # a longer run of numbers is a matrix
_MOST_BESIDE_RANKS = 3  # such as a class, a mark and an ID; to seek more would slow a plain matrix
_LONG_ORDER = 5  # even a few rows hardly count so far by chance
_MOST_LONG_COLUMNS = 12  # with more, some two would make distinct pairs by chance
_MOST_ADDED = 100  # columns; nobody spreads points by hand over more
_ROUND_TOTAL = 50  # ratings seldom add up to a multiple of this for everyone by chance
RECURRENCE = 1.5  # items recur in lists at least this often; the parts of names and prose do not
LONGEST_SCALE = 10  # of grades; a longer one ends at a multiple of this, such as 20 or 100
MANY_LISTS = 10  # with fewer, real lists may have no item in common by chance
NO_PREFERENCES = (*AGENT_ROLES, Role.NAME, Role.CONFLICT, Role.NOTE, Role.DETAIL, Role.TIME)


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


def choice_rows(lines: list[Line]) -> list[list[str]]:
    """Each row's choices. A 0 often fills a place that is left over."""
    rows = zip(*(line.picks for line in lines), strict=True)
    return [[pick for pick in row if pick not in ("", "0")] for row in rows]


def repeating(rows: list[list[str]]) -> int:
    """The number of rows that have something twice."""
    return sum(len(set(row)) < len(row) for row in rows)


def few_repeat(rows: list[list[str]]) -> bool:
    """Whether no more rows have something twice than slips in lists of choices would explain."""
    return 5 * repeating(rows) <= len(rows)


def whole_columns(survey: Survey) -> list[Line]:
    """Those that could hold the numbers of items."""
    plain = [x for x in survey.columns if not x.role and not x.texts]
    if len(plain) > MOST_NUMBERED_CHOICES:
        return []
    return [x for x in plain if all(pick.isdecimal() for pick in x.picks if pick)]


def are_ranked_together(lines: list[Line]) -> bool:
    """Whether the rows count 1, 2, 3 across them all, so that no run among them is a list."""
    places = [str(k + 1) for k in range(len(lines))]
    return most((set(row) == set(places[: len(row)]) for row in choice_rows(lines) if row), 0.8)


def _as_rank(cell: str) -> float:
    return float(cell) if cell.replace(".", "", 1).isdecimal() else 0


def beside_ranks(lines: list[Line], are_ranks_usual: bool) -> list[Line]:
    """Those at either end that must go for each row to count 1, 2, 3 across all the rest."""
    if not 3 < len(lines) <= MOST_NUMBERED_CHOICES:
        return []
    has_few_rows = len(lines[0].sample) < MANY_LISTS
    if has_few_rows and (not are_ranks_usual or len(lines[0].sample) < 3):
        return []
    shortest = _LONG_ORDER if has_few_rows else 3
    rows = list(zip(*(map(_as_rank, x.sample[: 2 * MANY_LISTS]) for x in lines), strict=True))
    reach = len(lines) if are_ranks_usual else _MOST_BESIDE_RANKS
    ends = sorted(itertools.product(range(reach + 1), repeat=2), key=sum)
    for start, end in ((before, len(lines) - after) for before, after in ends):
        if end - start >= shortest and most((is_whole_order(row[start:end]) for row in rows), 0.8):
            beside = [line for line in lines[:start] + lines[end:] if line.cells]
            return [] if are_ranked_together(lines) else beside
    return []


def row_totals(lines: list[Line]) -> list[float]:
    """Over these columns, if they are few enough to be added up cell by cell."""
    columns = (line.numbers for line in lines) if len(lines) <= _MOST_ADDED else ()
    return [round(sum(filter(None, row)), 2) for row in zip(*columns, strict=True)]


def common_total(totals: list[float]) -> float | None:
    """The one that all have, if it is so round that they were told to reach it."""
    is_common = len(totals) > 1 and len(set(totals)) == 1 and totals[0] % _ROUND_TOTAL == 0
    return totals[0] if is_common else None


def lists_run_down(survey: Survey) -> bool:
    """Whether items recur within the rows, but within no column, as if each were one's choices."""
    first = 0 if survey.sheet.top else 1  # the names may have been taken for a row of numbers
    columns = [[pick for pick in line.picks[first:] if pick] for line in survey.columns]
    if len(columns) < 3 or survey.options.sideways or any(len(x) < 2 for x in columns):
        return False
    tops = (line.picks[first:][: len(x)] for line, x in zip(survey.columns, columns, strict=True))
    if not most(map(all, tops), 0.8):
        return False  # lists seldom have gaps
    picks = [pick for column in columns for pick in column]
    recur = len(picks) >= RECURRENCE * len(set(picks))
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


def depends_on(line: Line, key: Line) -> bool:
    """Whether rows that agree in ``key`` agree in ``line`` too."""
    return len(set(zip(key.sample, line.sample, strict=True))) == len(set(key.sample))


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
    whole = [line for line in whole_columns(survey) if not looks_like_ids(line)]
    if len(whole) > 2 and are_ranked_together(whole):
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
