"""Tell the kinds of workbook apart, and choose a sheet."""

import io
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.labels import normalised
from fourfold.reading.formats.delimited import DELIMITERS
from fourfold.reading.formats.limits import TooLarge, check_bytes, library
from fourfold.reading.formats.ods import ods_worksheets
from fourfold.reading.formats.text import text_sheet
from fourfold.reading.formats.worksheets import Worksheet
from fourfold.reading.formats.xls import xls_worksheets
from fourfold.reading.sheet import Sheet, filled

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DAMAGED = "This workbook is damaged or locked, or is another kind of file. Save the data as CSV or xlsx."


@dataclass(frozen=True)
class Book:
    """The sheets by name. Any source but a workbook has just one, which is called ""."""

    sheets: dict[str, Sheet]
    hidden: frozenset[str] = frozenset()

    def chosen(self, name: str | None, columns: Sequence[object] = ()) -> Sheet:
        """The sheet of this name. Without one, the only visible sheet that has a table with these columns."""
        if name is not None:
            return _with_lone_column_split(self._named(str(name)))
        if "" in self.sheets:
            return self.sheets[""]
        sheets = self.sheets
        if not any(map(_has_table, sheets.values())):
            sheets = {title: _with_lone_column_split(sheet) for title, sheet in sheets.items()}
        tables = [title for title, sheet in sheets.items() if _has_table(sheet)]
        visible = [title for title in tables if title not in self.hidden]
        fitting = [title for title in visible if _has_columns(sheets[title], columns)] or visible
        if not any(sheet.head() for sheet in sheets.values()):
            raise ValueError("The workbook is empty.")
        if not tables:
            raise ValueError("No sheet of the workbook has a table of at least two rows and two columns.")
        if len(fitting) != 1:
            where = "several sheets" if fitting else "hidden sheets only"
            raise ValueError(
                f"The workbook has tables on {where}: {quoted_list(fitting or tables, 10)}. "
                "Choose one with sheet=."
            )
        others = [title for title, sheet in sheets.items() if title != fitting[0] and sheet.head()]
        note = f"Sheet {quoted(fitting[0])} was read, and not {quoted_list(others)}. To choose, use sheet=."
        return sheets[fitting[0]].noting(note) if others else sheets[fitting[0]]

    def _named(self, name: str) -> Sheet:
        if "" in self.sheets:
            raise ValueError("Only a workbook has sheets to choose from, so leave out sheet=.")
        for title, sheet in self.sheets.items():
            if normalised(title) == normalised(name):
                return sheet
        raise ValueError(f"There is no sheet {quoted(name)}. The sheets are {quoted_list(self.sheets, 20)}.")


def _has_table(sheet: Sheet) -> bool:
    return sum(filled(cells) > 1 for _, cells in sheet.head()) > 1


def _with_lone_column_split(sheet: Sheet) -> Sheet:
    """A spreadsheet program that expects another delimiter puts each line of a CSV file in one cell."""
    if not sheet.head() or any(filled(cells) > 1 for _, cells in sheet.rows()):
        return sheet
    lines = {number: " ".join(cells[-1].splitlines()) for number, cells in sheet.rows()}
    text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
    if not any(delimiter in text for delimiter in DELIMITERS):
        return sheet
    return text_sheet(text, set()).noting(*sheet.notes, "The sheet has one column, which was split as text.")


def _has_columns(sheet: Sheet, columns: Sequence[object]) -> bool:
    """Each of `columns` is a name, a list of names, or None."""
    lists = [column if isinstance(column, list) else [column] for column in columns if column is not None]
    wanted = {normalised(str(name)) for names in lists for name in names}
    return any(wanted <= set(map(normalised, cells)) for _, cells in sheet.head())


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLD_EXCEL))


def workbook(content: bytes, with_hidden: bool) -> Book:
    read = _reader(content)
    try:
        worksheets = read(content)
    except TooLarge:
        raise
    except Exception as error:  # The libraries let through whatever their XML and zip readers raise.
        raise ValueError(DAMAGED) from error
    hidden = frozenset(worksheet.name for worksheet in worksheets if not worksheet.visible)
    return Book({worksheet.name: worksheet.sheet(with_hidden) for worksheet in worksheets}, hidden)


def _reader(content: bytes) -> Callable[[bytes], list[Worksheet]]:
    if content.startswith(OLD_EXCEL):
        return partial(xls_worksheets, xlrd=library("xlrd", "an old xls workbook"))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            sizes = {member.filename: member.file_size for member in archive.infolist()}
    except (zipfile.BadZipFile, NotImplementedError):
        raise ValueError(DAMAGED) from None
    check_bytes(sum(sizes.values()), "Unpacked, the workbook is")
    if "content.xml" in sizes:
        return partial(ods_worksheets, calamine=library("python_calamine", "an ods workbook"))
    from fourfold.reading.formats.xlsx import xlsx_worksheets  # openpyxl is slow to import.

    return xlsx_worksheets
