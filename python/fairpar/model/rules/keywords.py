"""The keywords of a rule in another language. Its grammar stays the same."""

import re

from fairpar.messages.message import say
from fairpar.messages.wording import Wording, current_wording, speaking
from fairpar.model.rules.forms import STARTS


def _keywords(wording: Wording) -> dict[str, str]:
    """The language's own for each English one, from its entry ``rule-words``."""
    if not wording.language.files:
        return {}
    with speaking(wording):
        pairs = (part.partition("=") for part in say("rule-words").split(","))
    return {english.strip(): own.strip() for english, _, own in pairs if own.strip()}


def _replaced(text: str, words: dict[str, str]) -> str:
    """Whole words alone, and none in quotes."""
    if not words:
        return text
    words = {old.lower(): new for old, new in words.items()}
    phrases = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    pattern = rf"""(?i)"(?:[^"\\]|\\.)*"|(?<!\S)'[^']*'|(?<![^\s,])({phrases})(?![^\s,])"""
    return re.sub(pattern, lambda x: words.get((x[1] or "").lower(), x[0]), text)


def with_own_keywords(text: str) -> str:
    """For a document."""
    return _replaced(text, _keywords(current_wording()))


def with_english_keywords(text: str) -> str:
    """If it starts as a rule does in the language of the job's documents."""
    wording = current_wording().of_documents
    words = _keywords(wording) if wording else {}
    starts = tuple(words[x].lower() for x in STARTS if x in words)
    if not text.strip().lower().startswith(starts):
        return text
    return _replaced(text, {own: english for english, own in words.items()})
