"""A letter for each person: as pages in a folder, or as one table for a mail merge."""

import os
import re
import unicodedata
from pathlib import Path

from fairpar.errors import note, printable
from fairpar.files.outputs import Outputs
from fairpar.files.saved import as_csv
from fairpar.files.source import FilePath, is_gzip_path, suffix_of
from fairpar.jobs.account import JobAccount, Part
from fairpar.model.names import Name, listing

_MARK = b'<meta name="generator" content="fairpar letter">'
_MOST_NAME_BYTES = 100  # file systems allow 255, and a number and the suffix must fit
_FORMULA = re.compile(r"""['"\s]*[-+=@]""")
_INNER_FORMULA = re.compile(rf"([;\t\r\n])(?={_FORMULA.pattern})")  # where a cell may be split
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # Windows keeps these names for itself


def is_mail_merge(path: FilePath) -> bool:
    """Refuses a path that can be neither that nor a folder."""
    if Path(path).is_dir() or (suffix_of(path) == "csv" and not is_gzip_path(path)):
        return not Path(path).is_dir()
    if Path(path).exists() or suffix_of(path) in ("csv", "html", "htm", "xlsx", "pdf", "json"):
        raise ValueError(f"{path}: letters go into a folder, or into one .csv for a mail merge")
    return False


def _stem(name: Name) -> str:
    """Letters, their accents and digits alone, so that it can lead to no other folder."""
    text = unicodedata.normalize("NFKC", str(name))
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    stem = "-".join(kept.split()).encode()[:_MOST_NAME_BYTES].decode(errors="ignore") or "letter"
    return f"{stem}-" if _DEVICES.fullmatch(stem.casefold()) else stem


def file_names(names: list[Name]) -> list[str]:
    """They differ even where letter case does not count, and do not depend on the order."""

    def key(stem: str) -> str:
        return unicodedata.normalize("NFKD", stem.upper().casefold())

    taken, found = set[str](), [""] * len(names)
    for k in sorted(
        range(len(names)), key=lambda k: (str(names[k]) != _stem(names[k]), str(names[k]))
    ):
        stem, count = _stem(names[k]), 1
        while key(stem) in taken:
            count += 1
            stem = f"{_stem(names[k])}_{count}"
        taken.add(key(stem))
        found[k] = f"{stem}.html"
    return found


def _is_letter(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as stream:
        return _MARK in stream.read(1000)


def _add_pages(account: JobAccount, folder: Path, outputs: Outputs) -> None:
    from fairpar.display.reports.page import render  # its library is slow to import

    paths = [folder / name for name in file_names(account.summary.problem.agents.all)]
    for path in paths:
        if os.path.lexists(path) and not _is_letter(path):
            raise ValueError(f"{path} is no letter, and would be replaced; choose another folder")
    for i, path in enumerate(paths):
        about = {"title": account.title, "name": account.person(i), "email": account.email(i)}
        outputs.add(path, render("letter.html", parts=account.letter(i), **about))
    outputs.folder, outputs.obsolete = folder, list(filter(_is_letter, folder.glob("*.html")))
    if stale := sorted(path.name for path in set(outputs.obsolete) - set(paths)):
        note(f"{folder} loses earlier letters that are not to be sent: {listing(stale)}")


def _as_text(parts: list[Part]) -> str:
    """A bullet keeps a line that starts like a formula from being one."""
    blocks = []
    for part in parts:
        lines = [*filter(None, [part.heading]), *part.lines, *(f"• {x}" for x in part.points)]
        sums = [f"{label}: {amount}" for label, amount in part.sums]
        has_bullets = any(map(_FORMULA.match, sums))
        lines += [f"• {line}" if has_bullets else line for line in sums]
        blocks.append("\n".join(map(printable, lines)))
    return "\n\n".join(blocks)


def _guarded(text: str) -> str:
    """Against spreadsheets. A guard would show in the mail, so within the text it is invisible."""
    text = _INNER_FORMULA.sub("\\1\N{WORD JOINER}", text.encode(errors="backslashreplace").decode())
    return f"'{text}" if _FORMULA.match(text) else text


def _mail_merge(account: JobAccount) -> bytes:
    everyone, words = range(account.summary.problem.agents.count), account.words
    if lacking := [account.person(i) for i in everyone if not account.email(i)]:
        count = words.person.counted(len(lacking))
        note(f"the sheet gives no email for {count} ({listing(lacking, 4)}), so that cell is empty")
    rows = [["name", "email", "subject", "result", "letter"]]
    for i in everyone:
        cells = (
            account.addressee(i),
            account.email(i),
            account.title,
            account.things(account.bundle(i)),
        )
        rows.append([_guarded(text or "") for text in (*cells, _as_text(account.letter(i)))])
    return as_csv.to_bytes(rows)


def add_letters(account: JobAccount, path: FilePath, outputs: Outputs) -> None:
    """A folder then holds these letters, and no others."""
    if is_mail_merge(path):
        outputs.add(path, _mail_merge(account))
    else:
        _add_pages(account, Path(path), outputs)
