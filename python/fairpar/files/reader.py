"""`read`: from a file's contents, its rosters and its limits to an instance."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from fairpar.errors import InputError
from fairpar.files import ranks as ranking
from fairpar.files.attributes import Uses, tables_of
from fairpar.files.contents import Axis, Contents, Move, unlisted_pairs
from fairpar.files.formats.detect import read_contents
from fairpar.files.held import held_sheet
from fairpar.files.limits import read_limits
from fairpar.files.options import CONFLICT, Options
from fairpar.files.plus import with_further_files
from fairpar.files.reading_flags import (
    ClashesOrFiles,
    Columns,
    CountsOrFiles,
    File,
    GroupsOrFiles,
    PairsOrFiles,
    Roster,
    RulesOrFiles,
    Scores,
    SharesOrFile,
    TeamsOrFiles,
    WeightedFiles,
)
from fairpar.files.side.item_values import read_item_values
from fairpar.files.side.rosters import (
    RosterMove,
    names_with_separators,
    roster_in_counts,
    roster_move,
    with_silent_reviewers,
)
from fairpar.files.side.rules import GivenRule, given_rules
from fairpar.files.side.table import Finder
from fairpar.files.source import naming
from fairpar.messages.message import say
from fairpar.messages.notes import Note, keeping, note
from fairpar.model.instance import Instance, InstanceLike, instance_of, problem_of
from fairpar.model.limits import (
    Rules,
)
from fairpar.model.matrix import Matrix
from fairpar.model.names import Name, Names
from fairpar.model.particulars import Particulars
from fairpar.model.rules.attributes import AGENT, ITEM, Attributes
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import to_fraction
from fairpar.model.storage import refusal


def _is_negative(entry: object) -> bool:
    try:
        return to_fraction(entry) < 0
    except ValueError:
        return False  # Instance says what is wrong with it


def _settle_negatives(matrix: Matrix, agents: Names, items: Names, options: Options) -> None:
    data = matrix.data
    if data.dtype == object:
        negative = np.fromiter(map(_is_negative, data.flat), bool).reshape(data.shape)
    elif data.size and data.dtype.kind in "if" and not data.min() >= 0:
        negative = data < 0
    else:
        return
    if not negative.any():
        return
    if options.negatives == "refuse":
        entry = int(np.argmax(negative))
        cause = say("negative-value", value=str(data.flat[entry]))
        raise refusal(matrix, entry, agents, items, cause)
    matrix.data = np.where(negative, data.dtype.type(0), data)
    note(say("negatives-zeroed", count=int(negative.sum())))


def _without_ignored(found: Contents, options: Options) -> Contents:
    """Leaves out the agents and items that ``ignore`` names, where no row or column was theirs."""

    def move(axis: Axis) -> Move:
        names = axis.names.all
        kept = np.array([not options.ignored.has(str(name)) for name in names], dtype=bool)
        places = np.where(kept, np.cumsum(kept) - 1, -1)
        return Move([names[k] for k in np.flatnonzero(kept)], places)

    if options.ignored.missing():
        found = found.rearranged(move(found.agents), move(found.items))
    for axis in found.agents, found.items:
        axis.left_out |= options.ignored.all()
    return found


def _require_picks_found(options: Options) -> None:
    for keyword, picks in ("ignore", options.ignored), ("keep", options.kept):
        if missing := picks.missing():
            raise InputError(say("pick-unknown", option=keyword, name=missing[0]))


def _rosters(found: Contents, swap: bool, options: Options) -> list[tuple[str, Any]]:
    """For each side of the file, the keyword of its roster, and that roster or None."""
    rosters, sides = [], [("agents", "capacity"), ("items", "copies")][:: -1 if swap else 1]
    for axis, (keyword, counts) in zip((found.agents, found.items), sides, strict=True):
        given = getattr(options, keyword)
        if given is None and options.expects:
            given = roster_in_counts(options.parts(counts), axis, options.encoding)
        if keyword == "agents" and options.agents is None and options.earlier_reviews:
            papers = found.agents if swap else found.items
            given = with_silent_reviewers(given, axis, papers, options.earlier_reviews)
        rosters.append((keyword, given))
    return rosters


def _with_rosters(found: Contents, rosters: list[tuple[str, Any]], options: Options) -> Contents:
    agents, items = (
        RosterMove(Move.none(axis.names), {}, [])
        if given is None
        else roster_move(given, axis, keyword, options)
        for axis, (keyword, given) in zip((found.agents, found.items), rosters, strict=True)
    )
    found = found.rearranged(agents.move, items.move)
    for axis, more in (found.agents, agents), (found.items, items):
        axis.add_details(more.details)
        axis.attributes += more.attributes
    if options.unlisted == CONFLICT:
        rows, columns = np.meshgrid(
            agents.move.places, items.move.places, sparse=True, indexing="ij"
        )
        found.add_conflicts(unlisted_pairs(rows, columns, found.matrix.shape))
    return found


def _require_scores_used(options: Options) -> None:
    if options.scoring.places is not None and not options.scoring.used:
        raise InputError(say("scores-list-without-ranks"))
    if options.scoring and not (options.scoring.used or options.has_jobs_scores):
        raise InputError(say("scores-unused"))


def _rules(found: Contents, given: list[GivenRule], uses: Uses, options: Options) -> dict[str, Any]:
    """The keywords of `Instance` for the rules, and for the attributes of both sides."""
    of_agents, of_items = tables_of(found.agents, found.items, uses)
    if not (of_agents or of_items or given or found.rules):
        return {}
    if options.keeps_rules_back:
        options.record.rules = [*map(GivenRule, found.rules), *given]
        return {"agent_attributes": of_agents, "item_attributes": of_items}
    names = {AGENT: found.agents.names, ITEM: found.items.names}
    is_turned = found.items.headed_as == "agent" or found.agents.headed_as == "item"
    are_items_people = is_turned and not options.expects  # a job's agents are always the people
    attributes = Attributes(names, {AGENT: of_agents, ITEM: of_items}, are_items_people)
    rules = [*found.rules, *(rule.among(attributes) for rule in given)]
    return {"rules": rules, "agent_attributes": of_agents, "item_attributes": of_items}


def _item_values(source: Any, found: Contents, inst: Instance, options: Options) -> Any:
    """Those that are given, or else any that an instance has brought."""
    if options.item_values is not None:
        sides = Finder(found.agents), Finder(found.items)
        return read_item_values(options.item_values, *sides, inst.groups, options)
    options.refuse("values with no item_values", "item_ranks")
    if isinstance(source, Instance) and (own := source.item_values) is not None:
        return Matrix(own.copy(), (len(own), own.shape[1]), None, source.agents, source.items)
    return None


def _read(path: Any, options: Options) -> Instance:
    rules = given_rules(options.rule, options.rules, options.encoding)
    uses = Uses.of(rule.roughly() for rule in rules)
    options.attribute_names |= uses.of_lines()
    options.known_items = names_with_separators(options)
    with naming(path):
        found = _without_ignored(read_contents(path, options), options)
    swap = options.transpose is not None and bool(options.transpose) != found.swapped
    rosters = _rosters(found, swap, options)
    if any(given is not None for _, given in rosters):
        found = _with_rosters(found, rosters, options)
        found = _without_ignored(found, options)  # a roster may name what had no names
    with naming(path):
        _require_picks_found(options)
        if found.ranked:
            found = ranking.scored(found, options)
            how = (
                "by the scores given"
                if options.scoring
                else "each worth the number of items below it"
            )
            options.record.facts.append(("values", f"ranks, {how}"))
        if options.expects and not (options.scoring.places or options.scoring.gives_words_a_value):
            found = ranking.above_unlisted(found)
        if swap:
            found = found.transposed()
            options.record.facts.append(("sides", "agents and items then changed places"))
    if options.plus is not None:
        found = with_further_files(found, options)
    options.record.sides = found.agents, found.items
    options.record.budget_line = found.guessed.get("budgets", [None])[-1]
    with naming(path):
        _require_scores_used(options)
        if options.negatives != "keep":
            _settle_negatives(found.matrix, found.agents.names, found.items.names, options)
    limits = read_limits(found, path, options)
    with naming(path):
        inst = Instance(found.matrix, negatives="keep", **limits)
    if ruled := _rules(found, rules, uses, options):
        inst = Instance(inst, **ruled, **{x: limits[x] for x in limits.keys() & {"copies"}})
    if (theirs := _item_values(path, found, inst, options)) is not None:
        inst = Instance(inst, item_values=theirs)
    problem = problem_of(inst)
    record, hard = options.record, problem.limit(Rules)
    record.limits = frozenset(limits) | (
        {"copies"} if hard and hard.implied_copies() is not None else set()
    )
    own = problem.particulars
    rolls = (
        replace(found.agents.roll(), attributes=own.agents.attributes),
        replace(found.items.roll(), attributes=own.items.attributes),
    )
    particulars = Particulars(
        *rolls,
        record.currency,
        found.answers,
        tuple(record.hotcrp_rows),
        item_values=own.item_values,
    )
    return instance_of(problem.with_particulars(particulars))


def read_with(source: Any, options: Options) -> Instance:
    """As `read`. Afterwards ``options.record.facts`` says how the file was read."""
    notes: list[Note] = []
    with keeping(notes):
        problem = problem_of(_read(held_sheet(source), options))
    return instance_of(problem.with_particulars(replace(problem.particulars, notes=tuple(notes))))


def read(
    path: File | InstanceLike,
    scores: Scores = None,
    transpose: bool | None = None,
    *,
    copies: CountsOrFiles = None,
    units: CountsOrFiles = None,
    capacity: CountsOrFiles = None,
    conflicts: PairsOrFiles = None,
    min_load: CountsOrFiles = None,
    min_copies: CountsOrFiles = None,
    forced: PairsOrFiles = None,
    clashes: ClashesOrFiles = None,
    groups: GroupsOrFiles = None,
    min_if_open: CountsOrFiles = None,
    together: TeamsOrFiles = None,
    apart: TeamsOrFiles = None,
    rule: Rule | str | Sequence[Rule | str] | None = None,
    rules: RulesOrFiles = None,
    shares: SharesOrFile = None,
    item_values: Any = None,
    item_ranks: bool | None = None,
    plus: WeightedFiles = None,
    agents: Roster = None,
    items: Roster = None,
    ranks: bool | None = None,
    ignore: str | Iterable[Name] = (),
    keep: str | Iterable[Name] = (),
    unlisted: Literal["zero", "conflict"] | None = None,
    negatives: Literal["refuse", "keep", "zero"] = "refuse",
    format: str | None = None,
    layout: Literal["wide", "long", "choices"] | None = None,
    columns: str | Sequence[str | int] | None = None,
    names: Columns = None,
    choices: Columns = None,
    values: Columns = None,
    header: bool | None = None,
    header_rows: int | None = None,
    row_names: bool | None = None,
    skip_rows: int | None = None,
    sideways: bool | None = None,
    totals: Literal["drop", "keep"] | None = None,
    duplicates: Literal["refuse", "first", "last", "sum", "max", "rename"] = "refuse",
    decimal: Literal[".", ","] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """An instance from CSV, TSV, a workbook, JSON, PrefLib, .npy or .npz; gzipped or not.

    An option left as None is worked out from the file. Where the file is ambiguous, the error
    gives the options that read it. Anything else worth knowing is in `Instance.notes`, and
    comes as an `InputWarning` too. An option that could have no effect on the file is refused.

    Columns are given by heading or by letter, with ranges: ``"Surname,B"`` or ``"D:H"``. A side
    file's path may end in ``:SHEET``, ``:COLUMN`` or both, and ``":NAME"`` alone is a row or a
    column of the main file.

    Args:
        path: A path, an open file, its bytes, or ``"-"`` for standard input; a data frame, or a
            list of rows or of records, which is read as its sheet would be; or whatever `Instance`
            takes. A side file may be an open file, bytes or a frame too.
        scores: The value of each PrefLib category or each rank (``[2, 1, 0]``), or of each word
            (``{"yes": 2, "coi": "conflict"}``); or the same as text (``"yes=2,maybe=1"``).
        transpose: Whether the columns are the agents, and the rows the items. In any other layout,
            whether to swap the two. The limits and the rosters apply after that.
        copies, units, capacity, min_load, min_copies: As for `Instance`, or a path, or a list of a
            default and a path of exceptions. They replace the file's.
        conflicts, forced, clashes, groups: As for `Instance`, or one path or several. They add to
            the file's.
        min_if_open, together, apart: As for `Instance`, or paths.
        rule, rules: As ``rules`` for `Instance`, or just one. The second takes files too, with a
            rule on each line. The attributes are the other columns of the table and the rosters.
        shares: As for `Instance`, or a path. They replace the file's.
        item_values: As for `Instance`, or a file: in any layout, or with one column of marks.
        item_ranks: Whether the numbers in that file are ranks, of which 1 is the best.
        plus: Further files, each with a weight. Their values are added by name, and so are their
            conflicts, and any agents or items that are new.
        agents, items: A roster, as names or a path: all of them, also those with no values.
        ranks: Whether the numbers are ranks, of which 1 is the best.
        ignore: Rows and columns to leave out, by name, or as ``"line 7"`` or ``"column 3"``.
        keep: Rows and columns to read as values, whatever they look like.
        unlisted: What a pair means that the file leaves out or empty; by default, 0.
        negatives: Whether to refuse negative values, keep them as chores, or count them as 0.
        format: The suffix that the file should have had.
        layout: ``"wide"`` is a matrix; ``"long"`` has an agent, an item and a value on each row;
            ``"choices"`` has an agent's first choice, second choice and so on.
        columns: The agent's, the item's and the value's, in a long table. ``"A+B"`` joins two.
            Without a value's, each pair is worth 1. An empty name is the one above it, where each
            name is written only once.
        names: The columns that say who each row is. Several are joined.
        choices: The columns of the first choice, the second and so on; or one that holds lists.
            ``B+C,D+E`` joins two columns into each choice.
        values: The columns of values, one for each item; or one that lists the ticked items.
            With this or ``choices``, columns that are not named are left out.
        header, row_names: Whether the first row, and the first column, hold names.
        header_rows: The number of rows in the header, which are joined.
        skip_rows: The number of lines above the table.
        sideways: Whether to turn the table first, as where each column lists one agent's choices.
            Letters and line numbers are then those of the turned table.
        totals: Whether rows and columns with names like "Total" are left out.
        duplicates: How to merge repeated names or pairs; ``"rename"`` keeps repeated names apart.
        decimal, delimiter, encoding: The decimal mark, cell separator and text encoding.
        sheet: The sheet of a workbook.

    >>> import io
    >>> inst = fp.read(io.StringIO("who;piano;desk\\nAnn;7,5 €;2 €\\nBo;0 €;4 €"))
    >>> inst.agents, inst.to_numpy().tolist()
    (['Ann', 'Bo'], [[7.5, 2.0], [0.0, 4.0]])
    """
    arguments = dict(locals())
    del arguments["path"]
    return read_with(path, Options(**arguments))
