"""Works out which kind of table a sheet is: long, wide or a list of choices."""

import re

from fairpar.files.options import Options, option
from fairpar.files.tabular.numerals import is_value, looks_numeric
from fairpar.files.tabular.sheet import Sheet, edges
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, choice_number, role_of, says_rank
from fairpar.model.names import folded

# A table whose headings are all among these words is long, whatever its cells hold.
_AGENT = (
    "agent|bidder|reviewer|student|person|people|heir|voter|user|player|member|participant|name|who"
)
_ITEM = "item|good|paper|submission|course|object|project|asset|alternative|task|thing|what"
_VALUE = "value|valuation|bid|score|utility|weight|rating|preference|affinity|amount|worth|point"
PLAIN_HEADINGS = [
    re.compile(rf"({words})s?([ _-]?(id|name|no\.?|number))?") for words in (_AGENT, _ITEM, _VALUE)
]
_GRID_HEADING = re.compile(r"(?s)(.*?)\s*\[([^\[\]]+)\]")


def plainly_headed(sheet: Sheet) -> list[int | None]:
    """The one column, if there is one, with a plain word for the agent, the item and the value."""
    heads = {k: folded(sheet.headings[k]) for k in edges(sheet.n_columns)}
    found = ([k for k, head in heads.items() if word.fullmatch(head)] for word in PLAIN_HEADINGS)
    return [columns[0] if len(columns) == 1 else None for columns in found]


def column_roles(sheet: Sheet, options: Options) -> dict[int, Role | None]:
    """By their headings, for the columns that the caller has not spoken for."""
    heads = {k: sheet.headings[k] for k in edges(sheet.n_columns)}
    return {
        k: None if options.kept.has(head, sheet.column_place(k)) else role_of(head)
        for k, head in heads.items()
        if not options.ignored.has(head)
    }


def grid_parts(heading: str) -> tuple[str, str] | None:
    """The question and the row in a heading of Google Forms, such as ``Rank these [Maps]``."""
    match = _GRID_HEADING.fullmatch(heading) if heading.endswith("]") else None
    return (match[1], match[2].strip()) if match else None


def holds_values(sheet: Sheet, column: int, options: Options) -> bool:
    cells = [cell for cell in sheet.sample(column) if cell]
    return 2 * sum(is_value(cell, options.scoring) for cell in cells) > len(cells)


def choice_columns(sheet: Sheet, options: Options) -> dict[int, int]:
    """The columns with headings such as "Second choice", and the number of each."""
    found, headed = {}, role_of(sheet.headings[0]) is not None
    for k in column_roles(sheet, options):
        heading = sheet.headings[k]
        heading = (grid_parts(heading) or ("", heading))[1]
        if number := choice_number(heading, of_items=True):
            if choice_number(heading) or options.layout == "choices":
                found[k] = number
            elif headed and any(sheet.sample(k)) and not holds_values(sheet, k, options):
                cells = {folded(cell) for cell in sheet.sample(k)}
                if not options.scoring.words and cells.isdisjoint({"yes", "no", "maybe", "x"}):
                    found[k] = number  # "Project 1" over names of projects
    return found


def ranking_column(sheet: Sheet, options: Options) -> int | None:
    """The column in which Microsoft Forms gives a whole ranking, as ``Maps;Bees;Robots;``."""
    for k in column_roles(sheet, options):
        if ";" not in sheet.at(min(1, sheet.n_rows - 1), k) and sheet.n_columns > 50:
            continue
        cells = [cell for cell in sheet.sample(k) if cell]
        if not cells or 2 * sum(";" in cell for cell in cells) <= len(cells):
            continue
        sets = {frozenset(part.strip() for part in cell.split(";")) for cell in cells}
        reordered = len(sets) == 1 and len(set(cells)) > 1
        if reordered or says_rank(sheet.headings[k]) or options.layout == "choices":
            return k
    return None


def _lists_choices(sheet: Sheet, options: Options) -> bool:
    if options.header is False or options.ranks is False:
        return False
    columns = choice_columns(sheet, options)
    if not columns:
        return ranking_column(sheet, options) is not None
    rows = [[cell for cell in row if cell] for row in zip(*map(sheet.sample, columns), strict=True)]
    cells = [cell for row in rows for cell in row]
    if not all(is_value(cell, options.scoring) for cell in cells):
        return True
    distinct = sum(len(set(row)) == len(row) for row in rows)  # numbered projects, or values?
    return all(cell.isdigit() for cell in cells) and 5 * distinct >= 4 * len(rows)


def _headed_long(sheet: Sheet, options: Options) -> bool:
    roles = column_roles(sheet, options)
    present = set(roles.values())
    if present.isdisjoint((*AGENT_ROLES, Role.NAME)) or present.isdisjoint(ITEM_ROLES):
        return False
    others = sum(role is None and holds_values(sheet, k, options) for k, role in roles.items())
    agents = next(k for k, role in roles.items() if role in (*AGENT_ROLES, Role.NAME))
    items = next(k for k, role in roles.items() if role in ITEM_ROLES)
    if not options.scoring.words.keys().isdisjoint(map(folded, sheet.sample(items))):
        return False
    if not present.isdisjoint((Role.VALUE, Role.RANK)):
        return others < 2
    repeated = all(len(set(cells)) < len(cells) for cells in map(sheet.sample, (agents, items)))
    return others == 1 and repeated and not any(map(looks_numeric, sheet.headings))


def _is_long(sheet: Sheet, options: Options) -> bool:
    heads, scoring = sheet.headings, options.scoring
    if len(heads) != 3 or not heads[0] or options.row_names is not None:
        return False
    is_detail = role_of(heads[1]) not in (None, *AGENT_ROLES, *ITEM_ROLES)
    if not is_value(heads[2], scoring) and (is_detail or options.ignored.has(*heads)):
        return False  # the second column is no item, but an email or the like
    agents, items, values = map(sheet.sample, range(3))
    named = [item for item in items if not is_value(item, scoring)]
    if 2 * len(named) > len(items) and (set(named).isdisjoint(values)):
        return True
    if all(map(looks_numeric, items)) and any(folded(v) in scoring.words for v in values):
        return True  # numbered items, and bids as words
    if is_value(heads[2], scoring):
        agents, items = [heads[0], *agents], [heads[1], *items]
    repeats = len(set(agents)) < len(agents) and all(item.isdigit() for item in items)
    if repeats and all(map(looks_numeric, agents)):  # as a matrix of numbers often does by chance
        distinct = len(set(zip(agents, items, strict=True))) == len(agents)
        repeats = distinct and len(set(items)) < len(items) and all(a.isdigit() for a in agents)
    _, _, value_column = plainly_headed(sheet)
    if repeats or (value_column == 2 and len(set(items)) == len(items) > 0):
        raise ValueError(
            f"the table at {sheet.place(0)} could list one agent, item and value a row, or be a"
            f" matrix; say which, with {option('layout', 'long')} or {option('layout', 'wide')}"
        )
    return False


def find_layout(sheet: Sheet, options: Options) -> str:
    if options.layout or options.columns is not None:
        return options.layout or "long"
    plain = plainly_headed(sheet)
    if None not in plain and len(set(plain)) == 3:
        return "long"
    if _lists_choices(sheet, options):
        return "choices"
    headed = options.header is not False and options.row_names is None
    if (headed and _headed_long(sheet, options)) or _is_long(sheet, options):
        return "long"
    return "wide"
