"""What a heading or a cell says, by the words in vocabulary.ini."""

import re
import unicodedata
from enum import Enum
from functools import cache, lru_cache
from pathlib import Path


class Role(Enum):
    """Each value is how a note speaks of such cells. A heading has the first role that fits."""

    FIRST_NAME = "first names"
    LAST_NAME = "last names"
    AGENT = "names"
    AGENT_ID = "IDs"
    EMAIL = "emails"
    ITEM = "item names"
    ITEM_ID = "item IDs"
    NAME = "other names"  # of agents or of items
    ID = "row numbers or IDs"  # likewise
    RANK = "ranks"
    VALUE = "amounts"
    CONFLICT = "conflicts"
    COPIES = "copies"
    CAPACITY = "capacities"
    MINIMUM = "minimums"
    SHARE = "shares"
    APPRAISAL = "appraisals"
    TIME = "times"
    UNIT = "units"
    NOTE = "notes"
    DETAIL = "details"


AGENT_ROLES = (Role.AGENT, Role.AGENT_ID, Role.FIRST_NAME, Role.LAST_NAME, Role.EMAIL)
ITEM_ROLES = (Role.ITEM, Role.ITEM_ID)
ID_ROLES = (Role.AGENT_ID, Role.ITEM_ID, Role.ID)
COUNT_ROLES = (Role.COPIES, Role.CAPACITY, Role.MINIMUM)

# English goes first, so that no other language changes what an English heading means.
_ENGLISH = ("English",)
_OTHERS = ("German", "French", "Spanish", "Portuguese", "Dutch")
_ALL = _ENGLISH + _OTHERS

_ORDINALS = ["first", "second", "third", "fourth", "fifth"]
_ORDINALS += ["sixth", "seventh", "eighth", "ninth", "tenth"]
_BIDS = ("none", "low", "neutral", "maybe", "willing", "yes", "eager", "utmost")
_LONGEST = 300  # the characters of a heading that are looked at


@cache
def _vocabulary() -> dict[str, dict[str, str]]:
    import configparser

    parser = configparser.ConfigParser(interpolation=None, delimiters="=")
    parser.read_string(Path(__file__).with_name("vocabulary.ini").read_text(encoding="utf-8"))
    return {language: dict(entries) for language, entries in parser.items()}


def _expanded(pattern: str, languages: tuple[str, ...]) -> str:
    """With the words of those languages in place of each <key>."""

    def words(key: re.Match[str]) -> str:
        sections = (_vocabulary()[name] for name in ("grammar", *languages))
        entries = [section[key[1]].replace("\n", "|") for section in sections if key[1] in section]
        return f"(?:{_expanded('|'.join(entries), languages) or '(?!)'})"

    return re.sub(r"(?<!\?P)<(\w+)>", words, pattern)


@cache
def _compiled(pattern: str, languages: tuple[str, ...] = _ALL) -> re.Pattern[str]:
    return re.compile(_expanded(pattern, languages))


def _bare(text: str) -> str:
    """In lower case, and without accents."""
    text = text[:_LONGEST].casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.replace("œ", "oe").replace("’", "'"))
        text = "".join(c for c in text if not unicodedata.combining(c))
    return text


def _bare_in_full(question: str) -> str:
    """With twice the usual length, since a question may explain its scale at its end."""
    return _bare(question[:_LONGEST]) + _bare(question[_LONGEST:])


def plain_words(heading: str) -> str:
    """Bare, and without punctuation, asides in brackets, or a lead-in like "Q3:" or "Your"."""
    text = _bare(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST]))
    text = re.sub(r"^q\d+ ?[:.]|(?<=\S)\s*\([^()]*\)", " ", text)
    text = re.sub(r"[_.:?¿*$€£]|(?<! )-", " ", text).replace("#", " #")
    return _compiled("^<lead_in> ").sub("", " ".join(text.split()))


def is_word(text: str, key: str) -> bool:
    """Whether a whole heading or cell is one of the words under that key."""
    pattern = _compiled(f"<{key}>")
    return bool(pattern.fullmatch(_bare(text)) or pattern.fullmatch(plain_words(text) or text))


def has_word(text: str, key: str) -> bool:
    """Whether one of the words under that key stands anywhere in the text."""
    return bool(_compiled(rf"\b<{key}>\b").search(_bare(text).replace("_", " ")))


def which_are(texts: list[str], key: str) -> list[int]:
    """As `is_word`, but quick on very many texts, of which it only folds the letter case."""
    found = {x[0] for x in _compiled(f"(?m)^<{key}>:?$").finditer("\n".join(texts).casefold())}
    return [k for k, text in enumerate(texts) if text.casefold() in found] if found else []


_ROLES = "|".join(f"(?P<{role.name}><{role.name.lower()}>)" for role in Role)


@lru_cache(maxsize=4096)
def role_of(heading: str, *, english_only: bool = False) -> Role | None:
    """A corner such as ``Item / Heir`` has the role of its first part."""
    text = plain_words(re.split(r"[/\\]", heading)[0])
    match = _compiled(_ROLES, _ENGLISH).fullmatch(text)
    if match is None and not english_only:
        match = _compiled(_ROLES, _OTHERS).fullmatch(text)
    return Role[match.lastgroup] if match and match.lastgroup else None


def says_rank(heading: str) -> bool:
    """Whether a heading, or the question in it, asks for ranks."""
    text = _bare_in_full(heading).replace("_", " ")
    return bool(_compiled(r"\b(<ranking>|<top_rank>)\b").search(text))


def scale_ends(text: str) -> list[tuple[int, bool]]:
    """Each number that such words as "5 = most" or "worst (1)" rate, and whether as the best."""
    # In "1 to 5 (best first)" and "Week 1: best offers", the number is not what is best.
    other_numbers = r"\d+ ?(-|–|<up_to>) ?\d+\b|\b(?!<before_number> )[a-z]+ \d+ ?[-–:(]"
    text = _compiled(other_numbers).sub(" ", _bare_in_full(text))
    verdict = r"(?:(?P<worst><bad>)|<good>)\b"
    number_first = rf"\b{_NUMBER}( ?[-–=:(] ?| (?=<linking> ))(<linking> ){{0,6}}{verdict}"
    number_last = rf"\b{verdict}( \w+){{0,2}} ?[=(] ?{_NUMBER}"
    first, last = (
        [(int(match["number"]), not match["worst"]) for match in _compiled(form).finditer(text)]
        for form in (number_first, number_last)
    )
    return first or (last if len({is_best for _, is_best in last}) == 2 else [])


def says_unwanted(heading: str) -> bool:
    """Whether it asks what is not wanted. A ranking, an aside or a later sentence does not."""
    question = plain_words(re.split(r"[.?;] ", heading)[0])
    return has_word(question, "unwanted") and not (says_rank(heading) or scale_ends(heading))


def explains_numbers(text: str) -> bool:
    """Whether it says what a number means, be it in words that are unknown."""
    return bool(re.search(r"\d", text) and (re.search(r"\d ?=|= ?\d", text) or scale_ends(text)))


@lru_cache(maxsize=4096)
def bid_level(text: str) -> int | None:
    """How eager a bid such as "maybe" is, from 0 for none; or None for a word that is unknown."""
    if not is_word(text, "bid"):
        return None
    return next((k for k, level in enumerate(_BIDS) if is_word(text, f"bid_{level}")), None)


_ORDINAL = "|".join(f"(?P<{word}><{word}>)" for word in _ORDINALS)
_ORDINAL = rf"(?:{_ORDINAL}|(?P<digits>\d{{1,3}})<ordinal_ending>)"
_NUMBER = r"(?P<number>\d{1,3})"
_LEADING = r"^(?P<leading>\d{1,2})"  # as in "1. Wahl"


def _place(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    group, text = next((group, text) for group, text in match.groupdict().items() if text)
    return _ORDINALS.index(group) + 1 if group in _ORDINALS else int(text) or None


def rank_in_cell(text: str) -> int | None:
    """The rank in a cell such as ``1st choice``, ``Second``, ``Choice 3`` or ``1 (best)``.

    An ordinal alone counts only in English: "3a" and "3e" are also the names of classes.
    """
    if explained := re.fullmatch(r"(\d{1,3}) ?[-=:(].*\b(choice|preferred|favou?rite)\)?", text):
        return int(explained[1]) or None
    words = plain_words(text)
    with_noun = rf"({_ORDINAL}|{_LEADING}) ?(<choice>|<option>)|(<choice> (#|n[o°] ?)?|#){_NUMBER}"
    alone = _compiled(f"{_ORDINAL}( place)?", _ENGLISH)
    return _place(alone.fullmatch(words) or _compiled(with_noun).fullmatch(words))


@lru_cache(maxsize=4096)
def choice_number(heading: str, *, of_items: bool = False) -> int | None:
    """Which choice a column such as ``Second choice`` holds; ``of_items`` admits ``Project 2``."""
    noun = "(<choice>|<option>|<thing>)" if of_items else "<choice>"
    ordinal_first = rf"(\b{_ORDINAL}( \w+ | )?|{_LEADING} ?)({noun}|<option>)\b"
    number_last = rf"\b{noun} ?(n[or°] ?|#)? ?{_NUMBER}$"
    return _place(_compiled(f"{ordinal_first}|{number_last}").search(plain_words(heading)))
