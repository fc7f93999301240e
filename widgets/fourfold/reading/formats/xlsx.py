"""Excel workbooks."""

import io
import warnings
from typing import IO, Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from fourfold.reading.formats.limits import MAX_COLUMNS
from fourfold.reading.formats.worksheets import Formatting, Worksheet, cell_text
from fourfold.reading.values import UNSAVED

# Strict Open XML has names of its own for these, which openpyxl does not know. It then finds no sheets.
STRICT_NAMESPACES = {
    b"purl.oclc.org/ooxml/spreadsheetml/main": b"schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}


def xlsx_worksheets(content: bytes) -> list[Worksheet]:
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # They concern styles, not data.
        reader = ExcelReader(_in_usual_namespaces(content), read_only=True, data_only=True)
        reader.read()
        members = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
        return [_worksheet(sheet, reader.archive, members[sheet.title]) for sheet in reader.wb.worksheets]


def _in_usual_namespaces(content: bytes) -> io.BytesIO:
    with ZipFile(io.BytesIO(content)) as given:
        if "_rels/.rels" not in given.namelist() or b"purl.oclc.org/ooxml" not in given.read("_rels/.rels"):
            return io.BytesIO(content)
        with ZipFile(rewritten := io.BytesIO(), "w") as archive:
            for name in given.namelist():
                part = given.read(name)
                for strict, usual in STRICT_NAMESPACES.items():
                    part = part.replace(strict, usual)
                archive.writestr(name, part)
    return rewritten


def _worksheet(sheet: Any, archive: ZipFile, member: str) -> Worksheet:
    sheet.reset_dimensions()  # Some programs record a wrong size, which would cut the data short.
    cells = {}
    for number, line in enumerate(sheet.iter_rows(), 1):
        if any(texts := [cell_text(cell.value, cell.number_format or "") for cell in line]):
            cells[number] = texts
    # openpyxl gives the formatting only if it builds every cell of the sheet in memory, the empty ones too.
    with archive.open(member) as xml:
        return Worksheet(sheet.title, sheet.sheet_state == "visible", cells, _formatting(xml))


def _formatting(xml: IO[bytes]) -> Formatting:
    formatting, number = Formatting(), 0
    for _, element in iterparse(xml):
        tag, hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
        if tag == "col" and hidden:
            last = min(int(element.attrib["max"]), MAX_COLUMNS)
            formatting.hidden_columns.update(range(int(element.attrib["min"]) - 1, last))
        elif tag == "row":
            number = int(element.get("r", number + 1))
            if hidden:
                formatting.hidden_rows.add(number)
            formatting.shown_as |= {(number, column): UNSAVED for column in _unsaved_formulas(element)}
            element.clear()
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.attrib["ref"])
            formatting.merged.append((range(top, bottom + 1), left - 1))
    return formatting


def _unsaved_formulas(row: Element) -> list[int]:
    """A formula whose result is the empty text has no value either, but its type is "str"."""
    return [
        coordinate_to_tuple(cell.attrib["r"])[1] - 1 if "r" in cell.attrib else place
        for place, cell in enumerate(row)
        if len(cell) and cell[0].tag.endswith("}f") and not cell.findtext("{*}v") and cell.get("t") != "str"
    ]
