"""Plans a long table, which has an agent, an item and a value on each row."""

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.sniff.layout import plain_numbers
from fairpar.files.sniff.limits import take_limit
from fairpar.files.sniff.names import choose_names
from fairpar.files.sniff.shapes import MANY_LISTS, depends_on, is_key, telling_repeats_apart
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.sniff.totals import drop_long_totals
from fairpar.files.tabular.naming import is_written_once, read_names
from fairpar.files.tabular.numerals import is_value
from fairpar.files.tabular.plan import Naming
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.messages.wording import noun
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, bid_level, is_word, role_of
from fairpar.model.names import names_a_person

_Columns = list[list[int]]  # the agent's, the item's and the value's, if there is one


def _headed(survey: Survey) -> tuple[list[Line], list[Line]]:
    """The columns that could name the agent, and those that could name the item."""
    roles: tuple[Role, ...] = AGENT_ROLES
    if all(line.role is not Role.AGENT for line in survey.columns):
        roles = (*roles, Role.NAME)
    agents, items = ([x for x in survey.columns if x.role in y] for y in (roles, ITEM_ROLES))
    return agents, items


def _stated(survey: Survey) -> _Columns:
    groups = survey.finder.groups(survey.options.columns or (), joint="+")
    if len(groups) not in (2, 3):
        raise InputError(say("columns-count"))
    groups += [[]] * (3 - len(groups))
    if len({k for group in groups for k in group}) < sum(map(len, groups)):
        raise InputError(say("columns-repeated"))
    if groups[2][1:] not in ([], [survey.plan.stand_in]):
        raise InputError(say("columns-joined-value"))
    survey.decide(stand_in=groups[2][1] if groups[2][1:] else None)
    return [groups[0], groups[1], groups[2][:1]]


def _value_column(survey: Survey) -> Line | None:
    headed = ([x for x in survey.columns if x.role is role] for role in (Role.VALUE, Role.RANK))
    found = next(filter(None, headed), None) or plain_numbers(survey)
    if len(found) > 1:
        names = [line.name for line in found]
        raise Unclear(
            say("value-column-unclear", names=names, picks=",".join(names[1:])),
            *({"ignore": [other for other in names if other != name]} for name in names),
        )
    return found[0] if found else None


def _by_place(survey: Survey) -> _Columns:
    lines = [line for line in survey.columns if line.role is not Role.CONFLICT]
    if len(lines := survey.all if len(survey.all) == 3 else lines) != 3:
        raise InputError(say("long-needs-three", count=len(survey.sheet.columns)))
    first, second, value = lines
    item_first = first.role in ITEM_ROLES or (
        second.role in AGENT_ROLES and first.role not in AGENT_ROLES
    )
    if item_first and not is_value(value.heading, survey.options.scoring):
        first, second = second, first
    return [[first.at], [second.at], [value.at]]


def _settle_header(survey: Survey, columns: _Columns) -> None:
    used = [survey.line(group[0]) for group in columns if group]
    has_value = any(is_value(line.heading, survey.options.scoring) for line in used[2:])
    is_plain = not has_value and sum(line.role is not None for line in used) >= 2
    if (
        survey.finder.used_heading
        or is_plain
        or (used[0].at > used[1].at and not survey.options.columns)
    ):
        survey.set_header(True)
    else:
        recurs = any(line.heading in line.sample for line in used)
        is_data = has_value or recurs or (bool(used[2:]) and bid_level(used[2].heading) is not None)
        survey.set_header(not is_data, is_guess=True)


def _tell_columns(survey: Survey) -> None:
    plan, options = survey.plan, survey.options
    agent, item = noun("agent"), noun("item")
    meanings = {"conflicts": "marking conflicts", "shares": f"the {agent.many}' shares"}
    meanings["budgets"] = say("budgets-in-words")
    roles = [(plan.names.columns, f"the {agent}"), (plan.items.columns, f"the {item}")]
    roles += [(plan.values, "the value")] if plan.values else []
    roles += [((x.column or 0,), meanings[x.keyword]) for x in plan.limits if x.is_guess]
    parts = [
        f"{' with '.join(survey.line(k).title for k in columns)} as {meaning}"
        for columns, meaning in roles
    ]
    options.record.facts.append(("layout", f"long, with {listing(parts)}"))
    used = [k for columns, _ in roles for k in columns]
    if not plan.values and not options.columns:
        survey.tell(say("rows-are-wishes"))
    if used != survey.sheet.columns and (
        any(x.is_guess for x in plan.limits) or not options.columns
    ):
        unused = [x.title for x in survey.columns if x.at not in (*used, plan.stand_in)]
        others = f", and left out {listing(unused)}" if unused else ""
        survey.tell(say("long-columns", parts=parts, others=others))
    elif options.transpose is None and all(x[:1] == "~" for x in survey.line(used[1]).sample):
        survey.tell(say("papers-are-agents"))


def _find_columns(survey: Survey) -> tuple[_Columns, bool]:
    """With whether the headings gave them, so that others may name the same and do it better."""
    agents, items = _headed(survey)
    if agents and items and not survey.options.columns and (value := _value_column(survey)):
        survey.set_header(True)
        return [[agents[0].at], [items[0].at], [value.at]], True
    if agents and items and len(survey.all) == 2 and not survey.options.columns:
        survey.set_header(True)
        return [[agents[0].at], [items[0].at], []], True
    columns = _stated(survey) if survey.options.columns else _by_place(survey)
    _settle_header(survey, columns)
    return columns, False


def _naming(survey: Survey, columns: list[int], is_open: bool) -> Naming:
    """Its aliases are the other columns whose headings speak of the same side."""
    sides = (lines for lines in _headed(survey) if any(line.at in columns for line in lines))
    return choose_names(survey, next(sides, []), () if is_open else columns)


def _doubt_repeated_pairs(survey: Survey, others: list[Line]) -> None:
    """Where most pairs repeat, the rows are no second answers, and a further column may say so."""
    plan = survey.plan
    if survey.options.duplicates != "refuse":
        return
    pair = list(map(survey.line, (*plan.names.columns, *plan.items.columns)))
    if line := telling_repeats_apart(pair, others):
        groups = plan.names.columns, (*plan.items.columns, line.at), plan.values
        cause = say("pairs-told-apart", place=line.title)
        survey.doubt(cause, {"columns": survey.finder.joined(filter(None, groups))})


def _doubt_second_item(survey: Survey, others: list[Line]) -> None:
    """Such as "Duty" beside "Shift". It stands before the values, and follows from no column."""
    plan = survey.plan
    groups = plan.names.columns, plan.items.columns, plan.values
    if survey.options.states_roles or survey.doubts or not all(groups):
        return
    agents, items, values = (survey.line(group[0]) for group in groups)
    for line in (x for x in others if x.role in (None, *ITEM_ROLES) and x.holds_text):
        pairs = set(zip(agents.sample, line.sample, strict=True))
        is_varied = len(set(items.cells)) <= len(set(line.cells)) and not is_key(line)
        is_once_each = len(pairs) > max(0.8 * len(line.sample), MANY_LISTS)
        could_be_chosen = is_varied and is_once_each and line.at < values.at
        if could_be_chosen and not any(depends_on(line, x) for x in (agents, items, values)):
            joined = groups[0], sorted((*groups[1], line.at)), groups[2]
            alone = groups[0], (line.at,), groups[2]
            survey.doubt(
                say("item-column-unclear", first=items.title, second=line.title),
                *({"columns": survey.finder.joined(x)} for x in (joined, groups, alone)),
            )
            return


def _doubt_names_written_once(survey: Survey) -> None:
    plan = survey.plan
    groups = plan.names.columns, plan.items.columns, plan.values
    for columns in groups[:2] if not plan.fills_down else ():
        side = read_names(survey.sheet, columns)
        if is_written_once(side) and len(unnamed := side.unnamed()) > 1:
            survey.doubt(
                say("nameless-row-unclear", place=survey.sheet.body_place(unnamed[0])),
                {"columns": survey.finder.joined(filter(None, groups))},
            )


def plan_long(survey: Survey) -> None:
    options = survey.options
    options.refuse("a long table", "row_names")
    if rows := [limit.name for limit in survey.plan.limits if limit.line]:
        raise InputError(say("long-limit-in-row", place=rows[0]))
    survey.decide(layout="long")
    (agents, items, values), is_headed = _find_columns(survey)
    seeks_people = options.expects and options.transpose is None and not options.states_roles
    if seeks_people and most(map(names_a_person, survey.line(items[0]).cells)):  # as on OpenReview
        agents, items = items, agents
    if options.names is not None:
        agents = survey.stated("names")
    # `transpose` counts from the order of three columns, unless the value has an English heading.
    headings = (survey.sheet.headings[k] for k in values)
    is_plain = any(role_of(heading, english_only=True) is Role.VALUE for heading in headings)
    is_item_first = items < agents and len(survey.all) == 3 and not options.columns
    survey.decide(
        names=_naming(survey, agents, is_headed and options.names is None),
        items=_naming(survey, items, is_headed),
        values=tuple(values),
        fills_down=options.states_roles,
        swapped=is_item_first and not is_plain,
    )
    used = {*survey.plan.names.columns, *survey.plan.items.columns, *values}
    others = [line for line in survey.columns if line.at not in used]
    if survey.plan.stand_in not in [line.at for line in others]:
        survey.decide(stand_in=None)
    for line in others:
        if line.role in (Role.CONFLICT, Role.SHARE) or is_word(line.heading, "budget"):
            take_limit(survey, line, along_items=False)
    _doubt_repeated_pairs(survey, others)
    _doubt_second_item(survey, others)
    drop_long_totals(survey)
    _doubt_names_written_once(survey)
    _tell_columns(survey)
