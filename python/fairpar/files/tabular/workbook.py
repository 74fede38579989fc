"""One sheet of a workbook, as cells of text, so that one reader serves it and CSV."""

import re
from collections.abc import Collection

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.source import OLD_EXCEL, damage_to, open_archive
from fairpar.files.tabular import other_workbooks
from fairpar.files.tabular.sheet import Sheet, Typed, column_place
from fairpar.files.tabular.xlsx import Xlsx
from fairpar.messages.message import say
from fairpar.messages.notes import note


def workbook_format(content: bytes) -> str | None:
    """By its first bytes: "xlsx" for any zip archive that is no .ods, and "xls" for XML too."""
    if content.startswith(b"PK\x03\x04"):
        names = open_archive(content).namelist()
        return "ods" if "content.xml" in names else "xlsx"
    start = content[:4096].replace(b"\0", b"")
    is_xml = other_workbooks.XML_NAMESPACE.encode() in start and re.match(rb"\W*<", start)
    return "xls" if is_xml or content.startswith(OLD_EXCEL) else None


def is_own_report(content: bytes) -> bool:
    """Spreadsheet programs keep its creator, when they save it again."""
    if not content.startswith(b"PK\x03\x04"):
        return False
    archive, name = open_archive(content), "docProps/core.xml"
    with damage_to("an xlsx workbook"):
        return name in archive.namelist() and b">fairpar</dc:creator>" in archive.read(name)


class Workbook:
    """A formula gives its saved result, or else stays as its own text.

    Attributes:
        is_visible: For each of its sheets, by name.
    """

    def __init__(self, content: bytes) -> None:
        self._texts: dict[str, tuple[str, Typed]] = {}
        self._sheets: Xlsx | other_workbooks.Sheets
        kind = workbook_format(content) or "xlsx"
        if kind == "xlsx":
            self._sheets = Xlsx(content)
        elif kind == "ods" or content.startswith(OLD_EXCEL):
            self._sheets = other_workbooks.read_binary(content)
        else:
            self._sheets = other_workbooks.read_xml(content)
        self.is_visible = self._sheets.is_visible

    def only_sheet(self, is_main: bool = False, taken: Collection[str] = ()) -> str:
        """Those that are hidden, or ``taken`` by a side file, count only if there is no other."""
        used = list(filter(self._sheets.is_used, self.is_visible))
        used = list(filter(self.is_visible.get, used)) or used
        if (free := [name for name in used if name not in taken]) and free != used:
            used = free
            if len(free) == 1:
                note(say("sheet-chosen", name=free[0]))
        if len(used) > 1:
            advice = say("with-sheet-advice") if is_main else f"as in FILE:{used[0]}"
            cause = say("several-sheets", names=used, advice=advice)
            raise Unclear(cause, *({"sheet": name} for name in used if is_main))
        if not used:
            raise InputError(say("empty-workbook"))
        return used[0]

    def sheet(self, name: str, skip_rows: int | None = None, *, is_main: bool = False) -> Sheet:
        if name not in self.is_visible:
            raise InputError(say("unknown-sheet", name=name, known=list(self.is_visible)))
        if name not in self._texts:
            self._texts[name] = self._sheets.text_of(name)
        text, typed = self._texts[name]
        sheet = Sheet(text, ",", skip_rows, typed=typed)
        filled = {*map(sheet.place, range(sheet.n_rows)), *map(column_place, sheet.columns)}
        if hidden := [place for place in typed.hidden if place in filled]:
            has_advice = is_main and len(hidden) <= 30
            advice = say("ignore-hidden-advice", picks=",".join(hidden)) if has_advice else ""
            note(say("hidden-cells", places=hidden, advice=advice))
        return sheet
