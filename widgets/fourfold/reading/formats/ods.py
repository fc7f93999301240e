"""The workbooks of LibreOffice. calamine reads their values, but not their formatting."""

import io
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from fourfold.reading.formats.limits import MAX_COLUMNS, check_bytes
from fourfold.reading.formats.worksheets import Formatting, Worksheet, cell_text
from fourfold.reading.values import UNSAVED

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
MAX_ROWS = 2**20


def ods_worksheets(content: bytes, calamine: Any) -> list[Worksheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        tables = fromstring(archive.read("content.xml")).iter(f"{TABLE}table")
    layouts = {table.get(f"{TABLE}name"): _formatting(table) for table in tables}
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    worksheets = []
    for about in book.sheets_metadata:
        rows = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
        cells = {number: [cell_text(value) for value in row] for number, row in enumerate(rows, 1)}
        visible = about.visible == calamine.SheetVisibleEnum.Visible
        worksheets.append(Worksheet(about.name, visible, cells, layouts[about.name]))
    return worksheets


def _formatting(table: Element) -> Formatting:
    formatting, width = Formatting(), 0
    for columns, column in _placed(table.iter(f"{TABLE}table-column"), "columns", 0):
        if _is_hidden(column):
            formatting.hidden_columns.update(columns[:MAX_COLUMNS])
    for rows, row in _placed(table.iter(f"{TABLE}table-row"), "rows", 1):
        if _is_hidden(row):
            formatting.hidden_rows.update(rows[:MAX_ROWS])
        for columns, cell in _placed(iter(row), "columns", 0):
            if f"{OFFICE}value-type" in cell.attrib or f"{TABLE}formula" in cell.attrib:
                width = max(width, columns.stop)
                check_bytes(width * rows.stop, "With its repeated cells written out, the workbook is")
            if (height := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                formatting.merged.append((range(rows.start, rows.start + height), columns.start))
            if text := _shown_as(cell):
                formatting.shown_as |= dict.fromkeys(product(rows, columns), text)
    return formatting


def _placed(elements: Iterator[Element], kind: str, start: int) -> Iterator[tuple[range, Element]]:
    """Each element with the rows or columns that it stands for. A run of equal ones is stored once."""
    for element in elements:
        stop = start + int(element.get(f"{TABLE}number-{kind}-repeated", 1))
        yield range(start, stop), element
        start = stop


def _is_hidden(line: Element) -> bool:
    return line.get(f"{TABLE}visibility") in ("collapse", "filter")


def _shown_as(cell: Element) -> str:
    kind, text = cell.get(f"{OFFICE}value-type"), cell.findtext("{*}p", "").strip()
    if f"{TABLE}formula" in cell.attrib and kind is None and not len(cell):
        return UNSAVED
    if kind == "percentage":
        return cell_text(float(cell.attrib[f"{OFFICE}value"]), "0%")
    return text if kind == "float" and text.endswith("%") else ""
