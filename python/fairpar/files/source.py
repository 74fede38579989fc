"""Bytes in and out: paths, standard input, gzip, archives, encodings and atomic writes."""

import codecs
import gzip
import io
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO, Any, TypeAlias

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.held import HeldFile
from fairpar.messages.message import say
from fairpar.messages.notes import note, within

FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = FilePath | IO[Any] | HeldFile

OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # how an .xls file starts, or a workbook with a password

# A compressed file may grow to the larger of these.
MAX_EXPANSION = 100
ALWAYS_ALLOWED = 128 * 2**20

# Several high bytes in a row are another script, or a UTF-8 character in a damaged file.
_NOT_WESTERN = re.compile(rb"[\x81-\x9f\xa1-\xff]{4}|[\xc2-\xc5][\x81-\x9f\xa1-\xbf]")
# What spreadsheets save in, other than Windows-1252. A guess among all encodings is seldom right.
_LATIN_PAGES = ["cp1250", "cp1254", "cp1257", "cp850", "mac_roman"]
_OTHER_PAGES = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gb18030",
    "big5",
    "cp949",
]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    return str(getattr(source, "name", "the input"))


def suffix_of(source: Source) -> str:
    return Path(name_of(source).lower().removesuffix(".gz")).suffix.lstrip(".")


def is_gzip_path(path: FilePath) -> bool:
    return os.fspath(path).lower().endswith(".gz")


def naming(source: Source) -> AbstractContextManager[None]:
    """Puts the file's name in front of any complaint about its contents."""
    return within(name_of(source))


def _require_modest(packed: int, unpacked: int) -> None:
    if unpacked > max(ALWAYS_ALLOWED, MAX_EXPANSION * packed):
        raise InputError(
            say("expands-too-much", factor=MAX_EXPANSION, mebibytes=ALWAYS_ALLOWED >> 20)
        )


def _gunzip(packed: bytes) -> bytes:
    try:
        size = 0
        with gzip.open(io.BytesIO(packed)) as stream:  # measure first, keeping nothing
            while chunk := stream.read(2**22):
                size += len(chunk)
                _require_modest(len(packed), size)
        return gzip.decompress(packed)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(say("damaged-gzip", error=error)) from None


def read_bytes(source: Source) -> bytes:
    """The whole of a path, an open file or ``-`` (standard input), unpacked if it is gzip."""
    if source == "-":
        if sys.stdin is None:
            raise InputError(say("input-closed"))
        content = sys.stdin.buffer.read()
    elif isinstance(source, str | os.PathLike):
        content = Path(source).read_bytes()
    else:
        content = source.read()
    if isinstance(content, str):
        return codecs.BOM_UTF8 + content.encode()
    return _gunzip(content) if content.startswith(b"\x1f\x8b") else content


@contextmanager
def damage_to(what: str) -> Iterator[None]:
    """Third-party parsers fail in many ways on a damaged file. To the user they are all one."""
    try:
        yield
    except (MemoryError, Warning):
        raise
    except Exception as error:
        raise InputError(say("damaged-file", what=what, error=error)) from None


def open_archive(content: bytes) -> zipfile.ZipFile:
    """A zip archive of modest size. zipfile never reads beyond the sizes that are checked here."""
    with damage_to("a zip archive"):
        archive = zipfile.ZipFile(io.BytesIO(content))
    _require_modest(len(content), sum(member.file_size for member in archive.infolist()))
    return archive


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    if 4 * head.count(0) > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def start_of(content: bytes) -> str:
    """Its first text, roughly decoded, by which a format is known."""
    return (
        content[:8192]
        .decode(_marked_encoding(content) or "utf-8", "replace")
        .lstrip("\ufeff \t\r\n")
    )


def _own_encoding(content: bytes, given: str | None, is_main: bool) -> str | None:
    """A side file falls back on the main file's encoding, since that is all that can be given."""
    marked = _marked_encoding(content)
    if marked and given and is_main and not marked.startswith(codecs.lookup(given).name[:5]):
        note(say("encoding-mark-wins", marked=marked.removesuffix("-sig"), given=str(given)))
    if marked or is_main or not given:
        return marked or given
    try:
        content.decode()
    except UnicodeDecodeError:
        return given
    return None


def _signs_in(text: str) -> int:
    return sum(not (x.isalpha() or x.isspace()) for x in text)


def _likely_encodings(content: bytes) -> list[str]:
    """The best three for the words that are not ASCII. A name or two cannot tell them apart."""
    import charset_normalizer

    words = [x for x in re.findall(rb"[A-z\x80-\xff]+", content[: 2**20]) if not x.isascii()]
    letters = b"".join(words)
    is_latin = 5 * sum(byte < 128 for byte in letters) >= 2 * len(letters)  # accents are the fewer
    pages = _LATIN_PAGES if is_latin else _OTHER_PAGES
    found = [
        x.encoding for x in charset_normalizer.from_bytes(b" ".join(words), cp_isolation=pages)
    ]
    if is_latin:  # the wrong page often puts a sign in the middle of a word
        found = sorted(found + pages, key=lambda page: _signs_in(letters.decode(page, "replace")))
    return list(dict.fromkeys(found))[:3]


def _undecodable(content: bytes, at: int, encoding: str | None, is_main: bool) -> ValueError:
    line = content.count(b"\n", 0, at) + 1
    cause = f"line {line} is not {encoding or 'UTF-8'} text"
    if not is_main or encoding or not (likely := _likely_encodings(content)):
        advice = say("give-encoding-advice") if is_main else ""
        return InputError(say("undecodable", cause=cause, advice=advice))
    text = content[content.rfind(b"\n", 0, at) + 1 : at + 30].decode(likely[0], "ignore")
    advice = say("encoding-sample", encoding=likely[0], sample=text.splitlines()[0][-50:])
    return Unclear(
        say("encoding-unclear", cause=cause, advice=advice),
        *({"encoding": name} for name in likely),
    )


def decode(content: bytes, encoding: str | None = None) -> str:
    return decode_with_guess(content, encoding, is_main=False)[0]


def decode_with_guess(
    content: bytes, encoding: str | None, is_main: bool
) -> tuple[str, str | None]:
    """Text in the given or marked encoding; failing that UTF-8, or Windows-1252 with a note.

    That last comes with its name, as the guess that was made.
    """
    guess = None
    try:
        encoding = _own_encoding(content, encoding, is_main)
        try:
            text = content.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding or _NOT_WESTERN.search(content):
                raise
            text = content.decode(guess := "cp1252")
            note(say("encoding-guessed", is_main=is_main))
    except LookupError:
        raise InputError(say("unknown-encoding", encoding=encoding)) from None
    except UnicodeDecodeError as error:
        raise _undecodable(content, error.start, encoding, is_main) from None
    if "\0" in text:
        raise InputError(say("binary-data"))
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text or text.isspace():
        raise InputError(say("empty-file"))
    return text, guess
