"""Chooses the columns that name the agents or the items, where a table has several."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fairpar.errors import InputError
from fairpar.files.sniff.listings import headed_choices
from fairpar.files.sniff.shapes import is_key, looks_like_ids, pair_columns
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.plan import Columns, Naming
from fairpar.messages.message import say
from fairpar.model.headings import AGENT_ROLES, ID_ROLES, ITEM_ROLES, Role, has_word, is_word
from fairpar.model.names import folded
from fairpar.model.particulars import Detail

NAME_ROLES = (*AGENT_ROLES, *ITEM_ROLES, Role.NAME, Role.ID)
_KEYS = (Role.EMAIL, Role.AGENT_ID, Role.ITEM_ID)  # these tell apart two that share a name
_MANY_TEAMS = 5  # with fewer rows, each may be of another group or school by chance
_LONGEST_NAME = 60  # longer text is a remark
_NO_NAME = ("", "anonymous")  # as Microsoft Forms writes it
# Names are easier to read than emails, and those than IDs. Any other role comes above these.
_PLAINNESS = {Role.ID: 0, Role.AGENT_ID: 1, Role.ITEM_ID: 1, Role.EMAIL: 2, None: 3}


@dataclass
class _Candidate:
    """One column, or the parts of a full name."""

    survey: Survey
    lines: list[Line]
    role: Role | None

    def __post_init__(self) -> None:
        self.columns = tuple(line.at for line in self.lines)
        self.heading = ",".join(line.heading for line in self.lines)

    def merit(self) -> tuple[int, int, int]:
        """The rows that it names, those that it tells apart, and how plain it is."""
        side = read_names(self.survey.sheet, self.columns)
        keys = [folded(text) for text in side.texts]
        filled = np.count_nonzero(np.array([key not in _NO_NAME for key in keys])[side.codes])
        return int(filled), len(set(keys)), _PLAINNESS.get(self.role, 4)


def name_candidates(survey: Survey, taken: Collection[int] = ()) -> list[Line]:
    """The columns that could name the rows, by their headings and their cells."""
    corner = survey.all[0]
    lines = [
        line
        for line in survey.columns
        if line.at not in taken
        and (line is corner or line.role not in NAME_ROLES or set(line.picks) - set(_NO_NAME))
    ]

    def is_text(line: Line) -> bool:
        return 2 * len(line.texts) > len(line.cells) if line is corner else line.holds_text

    def numbers_things(line: Line) -> bool:
        """A first heading such as "Room" may also be an item, with values under it."""
        numbers = line.whole_numbers
        rising = len(numbers) == len(line.sample) > 2 and all(a < b for a, b in pairwise(numbers))
        return rising or line.role is not Role.ITEM or not has_word(line.heading, "belonging")

    first = next((line for line in lines if line.role is not Role.TIME), None)
    headed = [
        line
        for line in lines
        if line.role in ID_ROLES
        or (line.role in NAME_ROLES and (is_text(line) or (line is first and numbers_things(line))))
    ]
    if any(line.role not in (*ID_ROLES, Role.EMAIL) for line in headed):
        return headed
    # With no heading that says "name", the first column of text has them.
    choices = headed_choices(survey)
    for line in [line for line in lines if line not in headed and line not in choices][:6]:
        if Role.TIME in (line.role, line.role_by_contents) or (line.grid and not line.holds_text):
            continue
        cells = line.cells
        distinct = 2 * len(set(cells)) > len(cells) and not any(";" in cell for cell in cells)
        is_team = line.role is Role.DETAIL and len(set(cells)) == len(line.sample) >= _MANY_TEAMS
        may_name = distinct and line.role in (None, Role.NOTE) and not headed[1:]
        may_name |= is_team and not headed
        if is_text(line) and (line is corner or may_name):
            has_key = any(other.role is not Role.ID for other in headed)
            if line is corner or not has_key:
                return sorted([*headed, line], key=lambda line: line.at)
        break
    return headed


def _with_full_names(survey: Survey, lines: list[Line]) -> list[_Candidate]:
    """In many languages, the word for a name means one part of it when the other has a column."""
    parts = {line.role: line for line in lines}
    first, last, name = (parts.get(x) for x in (Role.FIRST_NAME, Role.LAST_NAME, Role.NAME))
    if name and (part := first or last) and not (first and last):
        is_whole = all(x in y for x, y in zip(part.sample, name.sample, strict=True))
        if not is_whole and (first or not is_key(name) or folded(part.heading) != "surname"):
            first, last = first or name, last or name
    full = [first, last] if first and last else []
    singles = [_Candidate(survey, [line], line.role) for line in lines if line not in full]
    return [_Candidate(survey, full, Role.AGENT), *singles] if full else singles


def _note_shared_key(chosen: _Candidate, key: _Candidate) -> None:
    sheet = chosen.survey.sheet
    names, keys = (read_names(sheet, candidate.columns) for candidate in (chosen, key))
    _, firsts = np.unique(keys.codes, return_index=True)
    for row in np.flatnonzero(names.codes[firsts[keys.codes]] != names.codes).tolist():
        if folded(keys.texts[keys.codes[row]]) not in _NO_NAME:
            chosen.survey.tell(
                say(
                    "same-key-other-names",
                    place=sheet.body_place(firsts[keys.codes[row]]),
                    other_place=sheet.body_place(row),
                    heading=key.heading,
                    chosen=chosen.heading,
                )
            )
            return


def _best(candidates: list[_Candidate]) -> _Candidate:
    """The fullest that tells the most rows apart; among equals, the plainest."""
    if len(candidates) == 1:
        return candidates[0]
    sheet = candidates[0].survey.sheet
    merits = {candidate.columns: candidate.merit() for candidate in candidates}
    half = (sheet.n_rows - sheet.top) / 2
    # A row number tells all rows apart, even two answers by one person, so it is the last resort.
    named = [c for c in candidates if c.role is not Role.ID and merits[c.columns][0] > half]
    chosen = max(named or candidates, key=lambda c: merits[c.columns])
    for key in candidates:
        is_as_full = merits[key.columns][0] == merits[chosen.columns][0]
        if key.role in _KEYS and chosen.role not in _KEYS and is_as_full:
            _note_shared_key(chosen, key)
    return chosen


def _details(
    survey: Survey, chosen: _Candidate, candidates: list[_Candidate], side: str | None
) -> dict[Detail, Columns]:
    """The first column of each kind."""
    found: dict[Detail, Columns] = {}
    for candidate in candidates:
        if has_word(candidate.heading, "someone_else"):
            continue
        if Role.EMAIL in (candidate.role, candidate.lines[0].role_by_contents):
            found.setdefault("email", candidate.columns)
        elif candidate.role in _KEYS or (candidate.role is Role.ID and side == "item"):
            found.setdefault("id", candidate.columns)
        elif (
            candidate.role in NAME_ROLES
            and candidate.role is not Role.ID
            and candidate is not chosen
        ):
            found.setdefault("title", candidate.columns)
    for line in survey.columns:
        has_emails = not line.role and line.role_by_contents is Role.EMAIL and is_key(line)
        if side == "item" and is_word(line.heading, "title") and line not in chosen.lines:
            found.setdefault("title", (line.at,))
        elif has_emails and side != "item" and not has_word(line.heading, "someone_else"):
            found.setdefault("email", (line.at,))
    return found


def choose_names(survey: Survey, lines: list[Line], stated: Collection[int] = ()) -> Naming:
    """The ``stated`` columns, or else the best of these. The others are aliases."""
    candidates = _with_full_names(survey, lines)
    if stated:
        own = list(map(survey.line, stated))
        chosen = _Candidate(survey, own, next((line.role for line in own if line.role), None))
    else:
        chosen = _best(candidates)
    others = [c for c in candidates if c.columns != chosen.columns]
    full = [c for c in others if most(c.lines[0].sample)]  # a short list may stand beside the table
    said = next((c.role for c in [chosen, *full] if c.role in AGENT_ROLES + ITEM_ROLES), None)
    side = said and ("agent" if said in AGENT_ROLES else "item")
    aliases = tuple(c.columns for c in others if c.role is not Role.ID)
    details = _details(survey, chosen, [chosen, *others], side)
    return Naming(chosen.columns, aliases, side, tuple(details.items()))


def _telling_apart(survey: Survey, line: Line, taken: Collection[int]) -> list[int]:
    """Under unknown headings, the first column may hold a class, or only part of a name."""
    if line.role not in (None, Role.DETAIL, Role.TIME) or len(set(line.sample)) == len(line.sample):
        return []
    if survey.options.duplicates != "refuse" and is_key(line):
        return []
    if survey.plan.layout == "wide" and line in (pair_columns(survey) or ()):
        return []  # it may be a long table, which is a doubt for later
    free = [x for x in survey.columns if x.at not in taken and not x.role and x.cells == x.sample]
    texts = [x for x in free if x.holds_text and x.role_by_contents is not Role.TIME]
    for first, second in pairwise(texts):
        names = list(zip(first.sample, second.sample, strict=True))
        is_varied = all(len(set(x.sample)) >= max(2, len(names) / 3) for x in (first, second))
        if second.at == first.at + 1 and is_varied and len(set(names)) == len(names):
            return [first.at, second.at]
    keys = [x for x in texts if is_key(x)] + list(filter(looks_like_ids, free))
    return [keys[0].at] if keys and not is_key(line) else []


def may_name_rows(line: Line) -> bool:
    """Whether it has short text that differs from row to row."""
    if not (line.holds_text and is_key(line)) or line.role is Role.NOTE:
        return False
    is_short = len(line.cells) > 2 and max(map(len, line.cells)) < _LONGEST_NAME
    return is_short and line.role_by_contents is not Role.TIME


def _keys_of_form(survey: Survey, taken: Collection[int]) -> list[Line]:
    free = [line for line in survey.columns if line.at not in taken and not line.role]
    return [*filter(may_name_rows, free), *filter(looks_like_ids, free)]


def row_names(survey: Survey, taken: Collection[int], has_first: bool) -> Naming:
    """For a table with a row for each. Failing all else, ``has_first`` takes the first column."""
    options, corner = survey.options, survey.all[0]
    if options.row_names is False:
        return Naming()
    candidates = name_candidates(survey, taken) if survey.sheet.top else []
    stated = survey.stated("names") if options.names is not None else survey.plan.names.columns
    if options.row_names and not stated and corner.role not in (Role.FIRST_NAME, Role.LAST_NAME):
        stated = [corner.at]
    if twice := set(stated) & set(taken):
        raise InputError(say("names-and-preferences", place=survey.line(min(twice)).title))
    if not candidates and taken and survey.is_form:  # the times of the answers name nobody
        candidates = _keys_of_form(survey, taken)[:1]
    if not candidates and has_first and corner.at not in taken:
        candidates = [corner]
    if len(candidates) == 1 and not stated:
        stated = _telling_apart(survey, candidates[0], taken)
    return choose_names(survey, candidates, stated) if stated or candidates else Naming()
