"""Settles how the cells of values are written: their decimal mark, ranks, and words."""

import numpy as np

from fairpar._core import Form
from fairpar.files.advice import either, option
from fairpar.files.options import CONFLICT, Scoring, split_picks
from fairpar.files.ranks import are_ranks, looks_ranked
from fairpar.files.refusal import BLANK_SCORE
from fairpar.files.sniff.shapes import repeating
from fairpar.files.sniff.survey import Survey
from fairpar.files.tabular.block import Block, whole_block
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.numerals import POINT_CURRENCIES
from fairpar.model.headings import Role, bid_level, has_word, is_word
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.names import folded, listing
from fairpar.model.scale import Array

_MOST_WORDS = 12  # more than this are no scale of bids
_MOST_SLIPS = 2  # a word that stands among numbers more often than this was meant
_LONGEST_SCALE = 10  # of grades, which may run either way
_HUNDREDS = 100  # beside plain numbers of this size, 1,500 is not one and a half


def scores_for(words: list[str], given: Scoring | None = None) -> str:
    """The ``given`` scores, and one for each of these words that fits their order."""
    scores = dict(given.words) if given else {}
    known = [(bid_level(word), score) for word, score in scores.items()]
    levels = {word: bid_level(word) for word in map(folded, words)}
    below = 0.0
    for level in sorted({level for level in levels.values() if level is not None}):
        below = max([below, *(score for x, score in known if x is not None and x < level)])
        above = [score for x, score in known if x is not None and x > level]
        same = [score for x, score in known if x == level]
        if same or level == 0:
            below = same[0] if same else min([0, *above])
        else:
            below = min(below + 1, (below + min(above)) / 2) if above else below + 1
        scores |= {word: below for word in levels if levels[word] == level}
    parts = [f"{word}={scores[word]:g}" for word in sorted(scores, key=lambda x: (-scores[x], x))]
    parts += [f"{word}={CONFLICT}" for word in sorted(given.conflicts if given else ())]
    return ",".join(parts + [f"{word}={BLANK_SCORE}" for word in levels if word not in scores])


def decimal_mark(survey: Survey, quietly: bool = False) -> str | None:
    """None if no cell depends on it. Unless ``quietly``, a doubt is told or refused."""
    if survey.options.decimal:
        return survey.options.decimal
    block = whole_block(survey.sheet, survey.plan.values, survey.options.scoring)
    point, comma = block.first(Form.DOUBTFUL_POINT), block.first(Form.DOUBTFUL_COMMA)
    if (doubtful := point if comma is None else comma) is None:
        return None
    sure = [block.first(form) is not None for form in (Form.POINT, Form.COMMA)]
    if any(sure):
        return None if all(sure) else "." if sure[0] else ","
    if point is None and (block.has_typed_fractions or block.currencies.keys() & POINT_CURRENCIES):
        return "."  # money has no third decimal, and these currencies group by commas
    plain = block.values[(block.forms == Form.WHOLE.value) & (block.values != 0)]
    is_grouped = None in (point, comma) and len(plain) and np.median(abs(plain)) >= _HUNDREDS
    takes_points = comma is None and survey.sheet.delimiter != ";"
    if is_grouped and not (takes_points and not survey.sheet.typed):
        mark, other = (".", ",") if point is None else (",", ".")
        told = f"was read as thousands; if it is a decimal, use {option('decimal', other)}"
    elif takes_points or quietly:
        mark, told = ".", "was read with a decimal point; if the point separates thousands, use "
        told += option("decimal", ",")
    else:
        cause = f"{block.describe(doubtful)} could be thousands or a decimal, by the decimal mark"
        raise either(cause, "decimal", ".", ",")
    if not quietly:
        survey.tell(f"{block.describe(doubtful)} {told}")
    return mark


def _doubt_two_ranks(survey: Survey, block: Block) -> None:
    """In a table for a stable matching, "2,1" is the agent's rank of the item, and the reverse."""
    if survey.plan.layout != "wide" or survey.options.decimal or len(block.values) < 3:
        return
    if not (block.forms == Form.COMMA.value).all():
        return
    seconds = ([x.partition(",")[2] for x in survey.line(k).cells] for k in survey.plan.values)
    firsts = Matrix(block.values // 1, (len(block.values), block.values.shape[1]))
    if looks_ranked(firsts) and not repeating(list(seconds)):
        survey.doubt(
            f"{block.describe(0)} may be two ranks, one from each side; keep only each agent's own,"
            f" or, if it is one number, use {option('decimal', ',')}"
        )


def _doubt_words(survey: Survey, block: Block, first: int) -> None:
    """For the cells that are no values, unless they are mere slips."""
    assert block.codes is not None
    sheet, scoring, cause = survey.sheet, survey.options.scoring, block.describe(first)
    unknown, filled = block.forms == Form.UNKNOWN.value, block.forms != Form.EMPTY.value
    words = list(dict.fromkeys(folded(block.texts[k]) for k in np.unique(block.codes[unknown])))
    if sheet.typed and sheet.at(*block.locate(first)) in sheet.typed.uncomputed:
        return
    cause += " is not a number"
    rows, columns = ((unknown == filled).all(axis=k) & unknown.any(axis=k) for k in (1, 0))
    has_numbers = np.count_nonzero(unknown) < np.count_nonzero(filled) / 2
    strange = [word for word in words if bid_level(word) is None]
    is_scale = len(words) <= _MOST_WORDS and all(len(split_picks(word)) == 1 for word in words)
    has_second_header = len(rows) > 1 and rows[0] and not unknown[1:].any() and len(columns) > 1
    if is_scale and not strange and not has_second_header:
        scores = scores_for(words, scoring)
        advice = f"if bids are words, score each, as in {option('scores', scores)}"
        survey.doubt(f"{cause}; {advice}", {"scores": scores})
    elif len(rows) > 1 and rows[0] and not rows[1:3].any() and len(columns) > 1:
        above, joined = sheet.line(sheet.top) - 1, sheet.top + 1
        advice = f"if the table starts there, use {option('skip_rows', above)}"
        advice += f"; if the header goes on, {option('header_rows', joined)}"
        ignored = {"ignore": [sheet.body_place(0)]}
        survey.doubt(f"{cause}; {advice}", {"header_rows": joined}, {"skip_rows": above}, ignored)
    elif rows.any() and 2 * rows.sum() < len(rows) and not unknown[~rows].any():
        places = [sheet.body_place(k) for k in np.flatnonzero(rows).tolist()]
        advice = f"if that row holds no values, use {option('ignore', ','.join(places[:30]))}"
        survey.doubt(f"{cause}; correct it, or, {advice}", {"ignore": places})
    elif columns.any() and has_numbers and not survey.options.states_roles:
        names = [survey.line(block.columns[k]).name for k in np.flatnonzero(columns).tolist()]
        advice = f"if that column holds no values, use {option('ignore', ','.join(names[:30]))}"
        survey.doubt(f"{cause}; correct it, or, {advice}", {"ignore": names})
    elif is_scale and (
        not has_numbers or scoring.words or unknown.sum() > _MOST_SLIPS * len(words)
    ):
        scores = scores_for(words, scoring)
        survey.doubt(
            f"{cause}, and fairpar does not know what {listing([repr(x) for x in strange], 4)} may"
            f" be worth; if bids are words, score each, as in {option('scores', scores)}",
            {"scores": scores},
        )
    elif not has_numbers and not survey.options.states_roles:
        survey.doubt(f"{cause}, and nor are most of the cells that would be values")


def _usual_scores(block: Block) -> str | None:
    """If the cells hold no numbers but 0, and all their words are known bids."""
    assert block.codes is not None
    codes = np.unique(block.codes[block.forms == Form.UNKNOWN.value])
    words = sorted({folded(block.texts[k]) for k in codes})
    are_known = all(bid_level(word) is not None and "," not in word for word in words)
    return scores_for(words) if are_known and not block.values.any() else None


def _looks_ranked(survey: Survey, values: Array) -> bool:
    """Whether each agent's numbers count 1, 2, 3. In a long table, "Points" says otherwise."""
    plan, line = survey.plan, survey.line(survey.plan.values[0])
    if plan.layout == "wide":
        return looks_ranked(Matrix(values, (len(values), values.shape[1])))
    if line.role is Role.VALUE and not has_word(line.heading, "choice"):
        return False
    is_turned = survey.options.transpose not in (None, plan.swapped)
    agents = read_names(survey.sheet, (plan.items if is_turned else plan.names).columns)
    shape = len(agents.texts), values.size
    return looks_ranked(from_entries(agents.codes, np.arange(values.size), values.ravel(), shape))


def _columns_may_rank(survey: Survey) -> bool:
    """Whether nothing says which side the agents are."""
    is_told = survey.options.transpose is not None or survey.plan.names.side or survey.is_form
    return survey.plan.layout == "wide" and not is_told


def _expect_ranks(survey: Survey, block: Block, expected: bool) -> None:
    values = block.values.T if survey.plan.swapped else block.values
    m = values.shape[1]
    if not expected:
        survey.decide(ranks=False)
    elif _looks_ranked(survey, values):
        if ((block.forms == Form.WHOLE.value) & (block.values == 0)).any():
            cause = "the numbers may be ranks with 0 for none, or points from 0 up"
            raise either(cause, "ranks", True, False)
        advice = f"if more is better, use {option('ranks', False)}"
        survey.tell(f"the numbers were read as ranks, so 1 is the best; {advice}")
        survey.decide(ranks=True)
    elif _columns_may_rank(survey) and looks_ranked(Matrix(values, values.shape).transposed()):
        survey.doubt(
            "each column counts 1, 2, 3, so the agents may be the columns, and the numbers ranks",
            {"transpose": True, "ranks": True},
            {"transpose": False, "ranks": False},
        )
    elif values.size and are_ranks(values).all() and 1 < values.max() <= max(m, _LONGEST_SCALE):
        advice = f"if 1 is the best, use {option('ranks', True)}"
        survey.tell(f"the numbers were read as points, so more is better; {advice}")


def settle_values(survey: Survey, titles_say_rank: bool) -> None:
    options, plan = survey.options, survey.plan
    block = whole_block(survey.sheet, plan.values, options.scoring)
    if (first := block.first(Form.UNKNOWN)) is not None:
        words = {folded(text) for text in block.texts}
        are_ticks = len(words) == 1 and is_word(min(words), "tick") and not block.values.any()
        usual = _usual_scores(block) if options.expects else None
        if not (are_ticks or usual) or options.scoring or options.ranks:
            return _doubt_words(survey, block, first)
        if are_ticks:
            survey.tell(f"each {min(words)!r} was read as a tick, worth 1")
        else:
            survey.tell(
                f"the words got their usual scores; to change them, use {option('scores', usual)}"
            )
        return survey.decide(scores=f"{min(words)}=1" if are_ticks else usual, ranks=False)
    _doubt_two_ranks(survey, block)
    survey.decide(decimal=decimal_mark(survey))
    if options.ranks is not None:
        return survey.decide(ranks=options.ranks)
    scoring = options.scoring
    has_scores = any(
        x in scoring.words and not scoring.is_conflict(x) for x in map(folded, block.texts)
    )
    is_ranking_question = plan.export in ("Qualtrics", "SurveyMonkey") and plan.layout == "wide"
    n, m = block.values.shape
    if is_ranking_question and looks_ranked(Matrix(block.values, (n, m))):
        survey.decide(ranks=True)
    expected = options.expects.ranks if options.expects else None
    if expected is not None and survey.plan.ranks is None and not scoring.words:
        _expect_ranks(survey, block, expected)
    if block.has_rank_words:
        survey.decide(ranks=True)
    elif has_scores and survey.plan.ranks:
        survey.decide(ranks=None)
    elif survey.plan.ranks is None and titles_say_rank and not scoring:
        survey.tell(
            "the title speaks of ranks, but the numbers were read as values, so more is better;"
            f" if 1 is the best, use {option('ranks', True)}"
        )
        survey.decide(ranks=False)
    return None
