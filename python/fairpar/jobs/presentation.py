"""How a job's documents speak: their language and nouns, and whom its letters come from."""

import datetime
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fairpar.documents.document import Letterhead
from fairpar.errors import InputError
from fairpar.files.held import held
from fairpar.files.source import decode, naming, read_bytes
from fairpar.jobs.facts import CONDITIONS
from fairpar.jobs.flags import JobFlags
from fairpar.jobs.job import JOB_TABLE, Job
from fairpar.messages.language import (
    BUILT_IN,
    ENGLISH,
    ENTRY,
    EVERY_JOB,
    Language,
    built_in,
    from_text,
    sections_in,
)
from fairpar.messages.message import say
from fairpar.messages.phrases import Noun
from fairpar.messages.style import babel_locale
from fairpar.messages.wording import Wording, speaking
from fairpar.model.rules.attributes import nearest


def _is_referred_to(code: str, language: Language) -> bool:
    return any(re.search(rf"[{{(,]\s*{re.escape(code)}\s*[}}),]", x) for x in language.files)


def _require_entry(code: str, source: str, jobs: list[Job[Any]], language: Language) -> None:
    """It may use the fields that the English entry has, and those that all may use."""
    from fairpar.messages.catalogue import Entry, catalogue, entries_in  # slow to import

    english = [catalogue(job.name, job.entries) for job in jobs]
    written = entries_in("\n".join(language.files))
    try:
        entry = Entry(source)
    except SyntaxError as error:
        raise InputError(say("entry-syntax", code=code, cause=error.msg.split(",")[0])) from None
    for name in sorted(entry.references - written.keys()):
        if not all(x.has(name) for x in english):
            raise InputError(say("entry-unknown", code=name, near=""))
    if code in entry.references:
        raise InputError(say("entry-refers-to-itself", code=code))
    if own := [x for x in english if x.has(code)]:
        known = {*Wording().shared_fields, *CONDITIONS}.union(*(x.variables(code) for x in own))
        if odd := sorted(entry.variables - known):
            fields = [f"${x}" for x in sorted(own[0].variables(code))]
            raise InputError(say("entry-field-unknown", code=code, name=odd[0], fields=fields))
    elif code != "language" and not _is_referred_to(code, language):
        near = nearest(code, {x for entries in english for x in entries.codes})
        raise InputError(say("entry-unknown", code=code, near=near))


def require_sound(language: Language) -> None:
    """Of its last file. A slip in it would otherwise leave the old words, with no sign of that."""
    from babel import UnknownLocaleError

    try:
        babel_locale(language.locale)
    except (UnknownLocaleError, ValueError):
        raise InputError(say("locale-unknown", name=language.locale)) from None
    for names, first, text in sections_in(language.files[-1]):
        if odd := [x for x in names if x != EVERY_JOB and x not in JOB_TABLE]:
            raise InputError(say("section-unknown", name=odd[0]).at(f"line {first}"))
        jobs = [job for job in JOB_TABLE.values() if {job.name, EVERY_JOB} & set(names)]
        rest = ENTRY.sub(lambda match: "\n" * match[0].count("\n"), text)
        for k, line in enumerate(rest.split("\n"), first):
            if line.strip() and not line.startswith("#"):
                raise InputError(say("not-an-entry", text=line).at(f"line {k}"))
        for match in ENTRY.finditer(text):
            line_number = first + text.count("\n", 0, match.start())
            with naming(f"line {line_number}"):
                _require_entry(match[1], match[0], jobs, language)


def language_of(given: Any) -> Language:
    if given is None or (isinstance(given, str) and given in BUILT_IN):
        return built_in(given or "en")
    if isinstance(given, str) and not os.path.exists(given):
        raise InputError(say("language-unknown", name=given, known=list(BUILT_IN)))
    with naming(source := held(given, "language")):
        language = from_text(decode(read_bytes(source)).replace("\r\n", "\n"))
        require_sound(language)
    return language


def nouns_in(given: str | Sequence[str] | None) -> list[Noun]:
    """From ``nurse/nurses,ward/wards``."""
    nouns = []
    parts = given.split(",") if isinstance(given, str) else list(given or ())
    for part in parts:
        forms = [form.strip() for form in str(part).split("/")]
        if len(forms) != 2 or not all(forms) or len(parts) > 3:
            raise InputError(say("nouns-form", given=given))
        nouns.append(Noun(forms[0], forms[1], "an" if forms[0][0].lower() in "aeio" else "a"))
    return nouns


def _with_nouns(wording: Wording, nouns: list[Noun]) -> Wording:
    agent, item, copy = [*nouns, *[wording.agent, wording.item, wording.copy][len(nouns) :]]
    return replace(wording, agent=agent, item=item, copy=copy, holder=agent)


def wording_for(job: Job[Any], language: Language, nouns: list[Noun]) -> Wording:
    """For notes and errors, which are in English. Its ``of_documents`` is for all else."""
    translated = replace(job.wording, language=language)
    if language is not ENGLISH:
        with speaking(translated):
            translated = _with_nouns(translated, nouns_in(str(say("nouns")) or None))
    own = _with_nouns(job.wording, nouns if language.is_english else [])
    return replace(own, of_documents=_with_nouns(translated, nouns))


def date_in(given: str | datetime.date | None) -> datetime.date | None:
    if given is None or isinstance(given, datetime.date):
        return given
    try:
        return datetime.date.today() if given == "today" else datetime.date.fromisoformat(given)
    except (TypeError, ValueError):
        raise InputError(say("date-form", given=given)) from None


def letterhead_of(flags: JobFlags) -> Letterhead:
    return Letterhead(date_in(flags.date), flags.sender, flags.contact)
