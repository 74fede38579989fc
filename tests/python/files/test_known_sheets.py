"""A sheet is read right or refused, and the first suggestion is nearly always right."""

import copy
import io
import random
import warnings
from collections import Counter

import pytest

from fairpar.files.options import Options
from fairpar.files.reader import read_with
from fairpar.files.refusal import Refusal
from fairpar.files.sniff.planner import sniff
from fairpar.files.tabular.sheet import Sheet
from fairpar.jobs.job import JOB_TABLE
from known_sheets import email_of, known_sheet
from random_sheets import random_sheet

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")


def read_as_its_job(known, **stated):
    options = Options(expects=JOB_TABLE[known.job].expects, negatives="keep", **stated)
    return read_with(io.BytesIO(known.content), options)


def is_right(inst, known):
    def order(own):
        return {(a, b) for a in own for b in own if own[a] > own[b]} if known.is_ordinal else own

    things = {x for own in known.wishes.values() for x in own}
    by_email = {email_of(who): who for who in known.wishes}
    people = [by_email.get(name, name) for name in inst.agents]
    if set(people) != set(known.wishes) or not things <= set(inst.items):
        return False
    rows = {who: dict(zip(inst.items, row)) for who, row in zip(people, inst.to_numpy().tolist())}
    return all(
        order(rows[who]) == order(dict.fromkeys(inst.items, 0) | own)
        for who, own in known.wishes.items()
    )


def outcome(known):
    try:
        return "right" if is_right(read_as_its_job(known), known) else "wrong"
    except Refusal as refusal:
        if not refusal.ready_readings:
            return "no suggestion"
        first = read_as_its_job(known, **refusal.ready_readings[0].remedy)
        return "right suggestion" if is_right(first, known) else "wrong suggestion"
    except ValueError:
        return "no suggestion"


def test_a_sheet_is_read_right_or_refused():
    outcomes = {seed: outcome(known_sheet(random.Random(seed))) for seed in range(1000)}
    assert [seed for seed, x in outcomes.items() if x == "wrong"] == []
    counts = Counter(outcomes.values())
    refused = counts.total() - counts["right"]
    assert counts["right suggestion"] >= 0.9 * refused and 30 < refused < 300, counts


def test_sniffing_changes_nothing_and_says_nothing():
    def state(sheet, options):
        rows = [(sheet.line(k), sheet.row(k)) for k in range(sheet.n_rows)]
        picks = options.ignored.found, options.kept.found
        return copy.deepcopy(
            (rows, sheet.headings, sheet.dropped, options.record, options.scoring, picks)
        )

    def result(sheet, options):
        try:
            return sniff(sheet, options)
        except ValueError as error:
            return str(error)

    for seed in range(200):
        text, stated = random_sheet(random.Random(seed))
        sheet, options = Sheet(text), Options(ignore=["Bo", "line 3"][: seed % 3], **stated)
        before = state(sheet, options)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert result(sheet, options) == result(sheet, options) == result(Sheet(text), options)
        assert state(sheet, options) == before
