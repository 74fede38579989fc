"""PrefLib's categorical (.cat) and ordinal (.soc, .soi, .toc, .toi) formats.

A line ``count: groups`` stands for ``count`` voters, who become agents. A group is ``{3,7}``,
``{}`` or a bare ``3``, and the best group comes first.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fairpar.errors import InputError, located
from fairpar.files.contents import Contents, unlisted_pairs
from fairpar.files.entries import distinct_names
from fairpar.files.options import CONFLICT, Options, Scoring, require_size
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.labels import Labels
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import from_entries
from fairpar.model.names import folded
from fairpar.model.rankings import rank_labels
from fairpar.model.scale import Array

FORMATS = ("cat", "soc", "soi", "toc", "toi")
MAX_SIDE = 10_000_000  # voters, or alternatives
MAX_CATEGORIES = 10_000

_HEADER = re.compile(r"#\s*([A-Z ]*[A-Z])(?: ([0-9]{1,9}))?\s*:(.*)")
_GROUP = re.compile(r"\s*(?:\{([^{}]*)\}|([0-9]{1,9}))\s*(?:,|$)")


class _Header:
    def __init__(self, lines: list[str]) -> None:
        self.fields: dict[str, str] = {}
        self.numbered: dict[str, dict[int, tuple[str, int]]] = {}
        for number, line in enumerate(lines, 1):
            if match := _HEADER.match(line):
                key, index, value = match[1], match[2], match[3].strip()
                if index is None:
                    self.fields[key] = value
                else:
                    self.numbered.setdefault(key, {})[int(index)] = value, number

    def count(self, what: str, limit: int) -> int:
        text = self.fields.get(f"NUMBER {what}", "")
        if not re.fullmatch("[0-9]+", text):
            raise InputError(say("preflib-no-number", what=what))
        if len(text) > 18 or int(text) > limit:
            raise InputError(
                say(
                    "preflib-claims-too-many", claimed=f"{text:.20}", what=what.lower(), limit=limit
                )
            )
        return int(text)

    def names(self, what: str, count: int) -> list[tuple[str, int]] | None:
        """Each name, with its line."""
        named = self.numbered.get(f"{what} NAME")
        if named is None:
            return None
        first = min(named)  # some published files count from 0
        if len(named) != count or first > 1 or max(named) != first + count - 1:
            raise InputError(say("preflib-no-names", what=what, count=count))
        return [named[k] for k in range(first, first + count)]


def _groups(text: str) -> Iterator[list[str]]:
    at = 0
    while at < len(text):
        match = _GROUP.match(text, at)
        if match is None:
            raise InputError(say("preflib-bad-group", text=text[at : at + 20]))
        inside = match[2] or match[1].strip()
        yield inside.split(",") if inside else []
        at = match.end()


def _first_alternative(header: _Header, ballots: list[str]) -> int:
    """1, or 0 where the names say so or, if there are none, where a ballot lists a 0."""
    if named := header.numbered.get("ALTERNATIVE NAME"):
        return min(1, *named)
    return 0 if any(re.search(r"[:,{]\s*0\s*([,}]|$)", line) for line in ballots) else 1


def _ballot(line: str, first: int, m: int) -> tuple[int, Array, Array]:
    """The number of voters, the items in the order listed, and the size of each group."""
    count, colon, text = (part.strip() for part in line.partition(":"))
    if not colon or not re.fullmatch("[0-9]+", count):
        raise InputError(say("preflib-bad-line"))
    if len(count) > 18 or int(count) > MAX_SIDE:
        raise InputError(say("preflib-too-many-voters", claimed=f"{count:.20}", limit=MAX_SIDE))
    groups = list(_groups(text))
    listed = [entry.strip() for group in groups for entry in group]
    for entry in listed:
        if not (re.fullmatch("[0-9]{1,9}", entry) and first <= int(entry) < first + m):
            raise InputError(
                say(
                    "preflib-bad-alternative",
                    entry=entry,
                    first=str(first),
                    last=str(first + m - 1),
                )
            )
    items = np.array(listed, dtype=np.int32) - first
    rising = np.sort(items)
    if len(repeated := rising[1:][np.diff(rising) == 0]):
        raise InputError(say("preflib-alternative-twice", alternative=str(repeated[0] + first)))
    return int(count), items, np.array([len(group) for group in groups], dtype=np.int64)


class _Categories(NamedTuple):
    names: list[str]
    scores: Array
    barred: Array  # does the category mark a conflict?


def _categories(header: _Header, scoring: Scoring) -> _Categories:
    count = header.count("CATEGORIES", MAX_CATEGORIES)
    named = header.names("CATEGORY", count) or [(str(k + 1), 0) for k in range(count)]
    words = [folded(name) for name, _ in named]
    barred = np.array([word == CONFLICT or word in scoring.conflicts for word in words], dtype=bool)
    scored = [word for word, conflict in zip(words, barred, strict=True) if not conflict]
    if unknown := sorted({*scoring.words, *scoring.conflicts} - {*words}):
        raise InputError(say("preflib-unknown-category", name=unknown[0], known=words))
    scores, places = np.zeros(count), scoring.places
    if scoring.words:
        scores[~barred] = [scoring.words.get(word, 0) for word in scored]
        if unscored := [repr(word) for word in scored if word not in scoring.words]:
            note(say("unscored-categories", names=unscored))
    elif places is None:
        scores[~barred] = np.arange(len(scored))[::-1]
    elif len(places) in (count, len(scored)):
        scores[~barred] = places if len(places) < count else np.array(places)[~barred]
    else:
        raise InputError(
            say("preflib-scores-count", count=len(places), categories=count, names=words)
        )
    return _Categories([name for name, _ in named], scores, barred)


def _rank_scores(sizes: Array, m: int, scoring: Scoring) -> Array:
    if scoring.words or scoring.conflicts:
        raise InputError(say("preflib-scores-form"))
    if scoring.places is None:
        return np.asarray(m - np.cumsum(sizes), dtype=np.float64)
    scores = np.zeros(len(sizes))
    given = scoring.places[: _ranked_groups(sizes, m)]
    scores[: len(given)] = given
    return scores


def _ranked_groups(sizes: Array, m: int) -> int:
    """Tied last is the same as unranked."""
    tied_last = sizes.sum() == m and len(sizes) > 1 and sizes[-1] > 1
    return len(sizes) - int(tied_last)


def _for_each_voter(counts: list[int], parts: list[Array]) -> Array:
    """The ballots' entries end to end, each ballot's repeated for its voters."""
    return np.concatenate([np.tile(part, count) for count, part in zip(counts, parts, strict=True)])


def _note_unlisted(count: int) -> None:
    note(say("uncategorised-pairs", count=count))


def read_preflib(text: str, kind: str | None, options: Options) -> Contents:
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text)]
    header = _Header(lines)
    kind = header.fields.get("DATA TYPE", kind)
    if kind not in FORMATS:
        raise InputError(say("preflib-unknown-type", given=kind, known=FORMATS))
    m, n = header.count("ALTERNATIVES", MAX_SIDE), header.count("VOTERS", MAX_SIDE)
    categories = _categories(header, options.scoring) if kind == "cat" else None
    if options.ranks is not None and options.ranks == (kind == "cat"):
        options.refuse(f"a .{kind} file", "ranks")
    options.scoring.used.add("")
    options.record.facts.append(("format", f"PrefLib .{kind}; each voter is an agent"))
    ballots = {k: line for k, line in enumerate(lines, 1) if line and not line.startswith("#")}
    first = _first_alternative(header, list(ballots.values()))

    counts, listed, groups, values = [], [], [], []
    entries = 0
    for number, line in ballots.items():
        try:
            count, items, sizes = _ballot(line, first, m)
            require_size("values", entries := entries + count * len(items))
            if categories and len(sizes) != len(categories.names):
                raise InputError(
                    say("preflib-groups-count", count=len(sizes), expected=len(categories.names))
                )
            if kind in ("soc", "toc") and len(items) != m:
                raise InputError(
                    say("preflib-incomplete-order", count=len(items), suffix=kind, expected=str(m))
                )
        except ValueError as error:
            raise located(error, f"line {number}") from None
        group = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        if categories:
            values.append(categories.scores[group])
        else:
            values.append(_rank_scores(sizes, m, options.scoring)[group])
            group[group >= _ranked_groups(sizes, m)] = -1
        counts.append(count)
        listed.append(items)
        groups.append(group)
    if sum(counts) != n or n == 0:
        raise InputError(say("preflib-voters-count", promised=n, found=sum(counts)))

    voters = np.repeat(np.arange(n, dtype=np.int32), np.repeat([len(x) for x in listed], counts))
    items, group, worth = (_for_each_voter(counts, parts) for parts in (listed, groups, values))
    matrix = from_entries(voters[worth != 0], items[worth != 0], worth[worth != 0], (n, m))
    if named := header.names("ALTERNATIVE", m):
        names = [name for name, _ in named]
        matrix.items = distinct_names(names, "item", lambda k: f"line {named[k][1]}", options)
    if categories:
        barred = categories.barred[group]
        matrix.labels = Labels(voters, items, group, categories.names)
        if options.unlisted is None and len(items) < n * m:
            _note_unlisted(n * m - len(items))
    else:
        barred = np.zeros(len(items), dtype=bool)
        matrix.labels = rank_labels(voters[group >= 0], items[group >= 0], group[group >= 0] + 1)
    if options.unlisted == CONFLICT:
        return Contents.of(matrix, unlisted_pairs(voters[~barred], items[~barred], (n, m)))
    return Contents.of(matrix, IndexPairs(voters[barred], items[barred]))
