"""Further files of values, which are added to the main one's by name."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files import ranks as ranking
from fairpar.files.contents import Axis, Contents, Move
from fairpar.files.formats.detect import read_contents
from fairpar.files.held import held_sheet
from fairpar.files.options import Expectation, Options
from fairpar.files.side.table import Finder
from fairpar.files.source import name_of, naming
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import listing
from fairpar.messages.wording import keyword
from fairpar.model.instance import Instance, problem_of
from fairpar.model.keys import pair_keys
from fairpar.model.limits import Conflicts, Forced, Limit
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.particulars import Answers
from fairpar.model.scale import Array, to_fraction


def _places(axis: Axis, other: Axis) -> Array:
    """Of the other's names on this axis, by any name that either file gave them; or -1."""
    finder = Finder(axis)
    places = [finder.find(name) for name in other.names.all]
    for alias, k in other.aliases.items():
        if places[k] is None:
            places[k] = finder.find(alias)
    return np.array([-1 if place is None else place for place in places], np.int64)


def _facing(found: Contents, other: Contents) -> Contents:
    """With its sides the way round on which more names match."""
    for ours, theirs in (found.agents, other.agents), (found.items, other.items):
        if (ours.names.labels is None) != (theirs.names.labels is None):
            raise InputError(say("plus-one-without-names"))
    if found.agents.names.labels is None and found.items.names.labels is None:
        if (shape := found.matrix.shape) not in (other.matrix.shape, other.matrix.shape[::-1]):
            raise InputError(say("plus-shape", shape=shape))
        return other if other.matrix.shape == shape else other.transposed()

    def matches(agents: Axis, items: Axis) -> int:
        return int(
            (_places(found.agents, agents) >= 0).sum() * (_places(found.items, items) >= 0).sum()
        )

    straight, swapped = matches(other.agents, other.items), matches(other.items, other.agents)
    if not straight and not swapped:
        first = listing(other.agents.names.all, 3), listing(other.items.names.all, 3)
        raise InputError(say("plus-no-match", sides=" by ".join(first)))
    return other if straight >= swapped else other.transposed()


def _joined(axis: Axis, other: Axis, is_closed: bool, source: str) -> tuple[Move, Move]:
    """Both files' moves to one list of names. A roster closes a side to new ones."""
    places = _places(axis, other)
    if len(np.unique(places[places >= 0])) < (places >= 0).sum():
        twice = np.argmax(np.bincount(places[places >= 0]))
        raise InputError(say("plus-two-names", name=axis.names.quoted(twice)))
    finder = Finder(axis)
    new = [k for k in np.flatnonzero(places < 0).tolist() if not finder.is_left_out(other.names[k])]
    if new:
        names = other.names.take(new)
        code = "plus-names-left-out" if is_closed else "plus-names-added"
        note(say(code, place=source, count=len(new), kind=axis.names.noun, names=names))
    new = [] if is_closed else new
    places[new] = axis.names.count + np.arange(len(new))
    every = axis.names.all + other.names.take(new)
    return Move(every, np.arange(axis.names.count)), Move(every, places)


def _exact_entries(matrix: Matrix) -> tuple[Array, Array, Array, Fraction]:
    """The rows, the columns and the units of the values that are not 0, and the unit."""
    problem = problem_of(Instance(matrix, negatives="keep"))
    rows, columns, _ = matrix.entries()
    return rows, columns, problem.values_of(rows, columns), problem.values.scale.unit


def _sum(matrix: Matrix, other: Matrix, weight: Fraction) -> Matrix:
    """In whole numbers, where floats can hold them, so that 0.1 and 0.2 make 0.3."""
    (*ours, unit), (*theirs, other_unit) = _exact_entries(matrix), _exact_entries(other)
    factors = unit, other_unit * weight
    denominator = math.lcm(*(factor.denominator for factor in factors))
    denominator = denominator if denominator < 2**53 else 1
    rows, columns = np.append(ours[0], theirs[0]), np.append(ours[1], theirs[1])
    terms = [
        x[2] * float(factor * denominator)
        for x, factor in zip((ours, theirs), factors, strict=True)
    ]
    _, first, entry = np.unique(pair_keys(rows, columns), return_index=True, return_inverse=True)
    sums = np.bincount(entry, np.concatenate(terms), len(first)) / denominator
    total = from_entries(rows[first], columns[first], sums, matrix.shape)
    return replace(matrix, data=total.data, stored=total.stored)


def _read(path: Any, options: Options) -> Contents:
    """It shares the main file's scores for words, and nothing that is said of its layout."""
    own = Options(negatives="keep", encoding=options.encoding)
    own.expects = options.expects and Expectation(
        needs_names=False, has_dislikes=options.expects.has_dislikes
    )
    own.scoring = options.scoring
    other = read_contents(path, own)
    return ranking.scored(other, own) if other.ranked else other


def with_further_files(found: Contents, options: Options) -> Contents:
    """``found`` has its sides as the instance will."""
    rows, columns, units, unit = _exact_entries(found.matrix)  # new names come after these
    answers = Answers(
        rows, columns, units * float(unit.numerator) / float(unit.denominator), found.matrix.labels
    )
    for given, weight in options.further_files():
        path = held_sheet(given, keyword("plus"))
        with naming(path):
            other, source = _facing(found, _read(path, options)), name_of(path)
            agents = _joined(found.agents, other.agents, options.agents is not None, source)
            items = _joined(found.items, other.items, options.items is not None, source)
            kept: list[Limit] = [
                limit for limit in other.limits if isinstance(limit, Conflicts | Forced)
            ]
            if len(kept) < len(other.limits) or other.guessed or other.rules:
                note(say("plus-limits-ignored", place=source))
            other = replace(other, limits=kept).rearranged(agents[1], items[1])
            found = found.rearranged(agents[0], items[0])
            matrix = _sum(found.matrix, other.matrix, to_fraction(weight))
        if matrix.labels and matrix.labels.are_ranks:  # the values no longer stand for ranks alone
            matrix.labels = None
        found = replace(found, matrix=matrix, limits=found.limits + other.limits)
        options.record.facts.append(("plus", f"{source}, times {weight}"))
    return replace(found, answers=answers)
