"""Settles which end of the numbers is the best: whether they are ranks, or points."""

from itertools import pairwise

import numpy as np

from fairpar._core import Form
from fairpar.files.advice import Remedy, Unclear, either
from fairpar.files.options import CONFLICT
from fairpar.files.ranks import are_ranks, looks_ranked
from fairpar.files.sniff.shapes import LONGEST_SCALE
from fairpar.files.sniff.survey import Survey, most
from fairpar.files.tabular.block import Block, parse_block
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.sheet import SAMPLE
from fairpar.messages.message import say
from fairpar.model.headings import Role, explains_numbers, has_word, is_word, says_rank, scale_ends
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.names import folded
from fairpar.model.scale import Array

_MANY_ROWS = 5  # with fewer, ratings may all count up from a single 1 by chance


def questions(survey: Survey) -> list[str]:
    """The texts that may speak of all the values: titles, the corner, and a shared question."""
    first, last = (survey.line(survey.plan.values[k]) for k in (0, -1))
    if not survey.sheet.top:
        return survey.titles
    if first.grid and last.grid:
        return [*survey.titles, first.grid[0]]
    ends = scale_ends(first.heading)
    is_shared = first.at == last.at or (ends and ends == scale_ends(last.heading))
    return [*survey.titles, survey.all[0].heading, *([first.heading] if is_shared else [])]


def is_more_better(texts: list[str], top: float) -> bool | None:
    """What such words as "5 = best" say of numbers up to ``top``. None if nothing, or both."""
    ends = (end for text in texts for end in scale_ends(text))
    said = {is_best == (number > 1) for number, is_best in ends if number == 1 or number >= top}
    return said.pop() if len(said) == 1 and top > 1 else None


def may_speak_of_burdens(survey: Survey, texts: list[str]) -> bool:
    """Of chores, "5 = most" may be the one that is minded most, unless the words are of liking."""
    return survey.expects_burdens and not any(has_word(text, "liking") for text in texts)


def _counts_up_with_ties(row: list[float], top: float) -> bool:
    """As 1, 2, 2, 3 and 1, 2, 2, 4 do. The ``top`` number, such as 99, may stand for the rest."""
    is_filler = (row.count(top) > 1 or top in (99, 999)) and len(set(row)) > 2
    order = sorted(x for x in row if x and not (is_filler and x == top))
    is_unbroken = all(b in (a, a + 1, place) for place, (a, b) in enumerate(pairwise(order), 2))
    return order[:2] == [1, 2] and is_unbroken and 2 * len(set(order)) > len(order)


def _counts_up(survey: Survey, values: Array) -> bool:
    """Whether each agent's numbers count 1, 2, 3."""
    plan = survey.plan
    if plan.layout == "wide":
        return looks_ranked(Matrix(values, (len(values), values.shape[1])))
    is_turned = survey.options.transpose not in (None, plan.swapped)
    agents = read_names(survey.sheet, (plan.items if is_turned else plan.names).columns)
    shape = len(agents.texts), values.size
    return looks_ranked(from_entries(agents.codes, np.arange(values.size), values.ravel(), shape))


def _looks_ranked(survey: Survey, values: Array) -> bool:
    """A matrix may have ties. In a long table, the heading "Points" says otherwise."""
    line = survey.line(survey.plan.values[0])
    if survey.plan.layout == "long":
        says_points = line.role is Role.VALUE and not has_word(line.heading, "choice")
        return not says_points and _counts_up(survey, values)
    rows = [row for row in values[:SAMPLE].tolist() if any(row)]
    top = max(map(max, rows), default=0)
    has_ties = len(rows) >= _MANY_ROWS and most((_counts_up_with_ties(x, top) for x in rows), 0.8)
    return has_ties or _counts_up(survey, values)


def _columns_may_rank(survey: Survey) -> bool:
    """Whether nothing says which side the agents are."""
    is_told = survey.options.transpose is not None or survey.plan.names.side or survey.is_form
    return survey.plan.layout == "wide" and not is_told


def _ask_if_counted_from_zero(survey: Survey, block: Block, values: Array) -> None:
    """Programs often call the first choice 0, which among ranks would be none."""
    is_number = (block.forms == Form.WHOLE.value) & (block.codes is None or block.codes < 0)
    is_number = is_number.T if values is not block.values else is_number
    if not (values[is_number] == 0).any() or not are_ranks(values).all():
        return
    if _counts_up(survey, np.where(is_number, values + 1, 0)):
        top = int(values.max())
        from_zero = {"scores": ",".join(f"{k}={top + 1 - k}" for k in range(top + 1))}
        remedies: list[Remedy] = [{"ranks": False}, {"ranks": True}]
        remedies.insert(0 if survey.plan.ranks else 1, from_zero)
        raise Unclear(say("ranks-from-zero"), *remedies)
    if not survey.plan.ranks and _looks_ranked(survey, values):
        cause = say("ranks-with-zero")
        raise either(cause, "ranks", True, False)


def _expect_ranks(survey: Survey, values: Array) -> None:
    """For a job in which ranks are usual, where no heading says that these are."""
    n, m = values.shape
    texts = questions(survey)
    if _looks_ranked(survey, values):
        if any(has_word(text, "rating") for text in texts):
            cause = say("points-like-ranks")
            raise either(cause, "ranks", False, True)
        survey.tell(say("read-as-ranks"))
        survey.decide(ranks=True)
    elif values.min(initial=0) == -1 and _looks_ranked(survey, np.maximum(values, 0)):
        cause = say("ranks-with-minus-one")
        survey.doubt(cause, {"ranks": True, "scores": f"-1={CONFLICT}"}, {"ranks": False})
    elif any(is_word(text, "penalty") for text in texts):
        survey.doubt(say("headed-as-costs"))
    elif _columns_may_rank(survey) and looks_ranked(Matrix(values, (n, m)).transposed()):
        survey.doubt(
            say("ranks-down-columns"),
            {"transpose": True, "ranks": True},
            {"transpose": False, "ranks": False},
        )
    elif values.size and are_ranks(values).all() and 1 < values.max() <= max(m, LONGEST_SCALE):
        survey.tell(say("read-as-points"))


def _follow_question(survey: Survey, block: Block) -> None:
    """What the question says of its numbers outweighs the word "rank"."""
    texts = list(filter(explains_numbers, questions(survey)))
    if not texts or not block.values.size or not are_ranks(block.values).all():
        return
    top = int(block.values.max())
    is_more = None if may_speak_of_burdens(survey, texts) else is_more_better(texts, top)
    if is_more is None:
        if survey.plan.ranks:
            survey.tell(say("question-unclear"))
    elif survey.expects_burdens:  # there plain numbers are burdens, and scores are not
        if is_more and top <= LONGEST_SCALE:
            survey.tell(say("question-gives-best", top=top))
            survey.decide(scores=",".join(f"{k}={k}" for k in range(top, 0, -1)), ranks=False)
    elif is_more or survey.plan.ranks or top <= max(LONGEST_SCALE, *block.values.shape):
        if is_more == bool(survey.plan.ranks):
            told = f"as the question says, {top if is_more else 1} was read as the best"
            survey.tell(say("direction-from-question", told=told, is_more=is_more))
        survey.decide(ranks=not is_more)


def _settle_plain_numbers(survey: Survey, block: Block) -> None:
    """By the question, the export and the job, in that order."""
    _follow_question(survey, block)
    plan = survey.plan
    is_long = plan.layout == "long"
    values = block.values.T if plan.swapped and not is_long else block.values
    is_survey = plan.export in ("Qualtrics", "SurveyMonkey") and not is_long
    if plan.ranks is None and is_survey and _counts_up(survey, block.values):
        survey.decide(ranks=True)
    if plan.ranks is not False and (survey.expects_ranks or (is_long and plan.ranks)):
        _ask_if_counted_from_zero(survey, block, values)
    if survey.plan.ranks is None and survey.expects_ranks:
        _expect_ranks(survey, values)
    elif survey.plan.ranks is None and survey.expects_burdens:
        survey.decide(ranks=False)


def _with_withdrawn(survey: Survey, block: Block) -> Block:
    """With the ignored columns that complete each row's 1, 2, 3. The plan then names those."""
    sheet, plan, ignored = survey.sheet, survey.plan, survey.options.ignored
    if plan.layout != "wide" or plan.swapped or not ignored:
        return block
    others = map(survey.line, sorted(set(range(sheet.width)) - {*plan.values, *plan.names.columns}))
    gone = [
        line.at
        for line in others
        if line.cells
        and not line.texts
        and ignored.has(line.heading, line.place, *(line.grid or ()))
        and max(filter(None, line.numbers), default=0) <= sheet.width
    ]
    if not gone:
        return block
    whole = parse_block(sheet, block.rows, [*plan.values, *gone], survey.options.scoring)
    if not _looks_ranked(survey, whole.values):
        return block
    survey.decide(
        withdrawn={x.at: x.grid[1] if x.grid else x.heading for x in map(survey.line, gone)}
    )
    return whole


def settle_direction(survey: Survey, block: Block) -> None:
    options, scoring = survey.options, survey.options.scoring
    block = _with_withdrawn(survey, block)
    words = (x for x in map(folded, block.texts) if not scoring.is_conflict(x))
    if options.ranks is not None or block.has_rank_words:
        survey.decide(ranks=options.ranks is not False)
    elif any(map(scoring.words.get, words)):
        survey.decide(ranks=None if survey.plan.ranks else survey.plan.ranks)
    elif survey.plan.ranks is not False and not scoring.gives_words_a_value:
        _settle_plain_numbers(survey, block)
    if survey.plan.ranks is None and any(map(says_rank, survey.titles)) and not scoring:
        survey.tell(say("title-speaks-of-ranks"))
        survey.decide(ranks=False)
