"""The workbooks of Excel 2003 and before."""

import io
from typing import Any

from fourfold.reading.formats.worksheets import Formatting, Worksheet, cell_text


def xls_worksheets(content: bytes, xlrd: Any) -> list[Worksheet]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_text(cell.value, number_format.format_str or "" if number_format else "")

    return [
        Worksheet(
            sheet.name,
            not sheet.visibility,
            {number: [text(cell) for cell in row] for number, row in enumerate(sheet.get_rows(), 1)},
            Formatting(
                {k + 1 for k, row in sheet.rowinfo_map.items() if row.hidden},
                {k for k, column in sheet.colinfo_map.items() if column.hidden},
                [(range(top + 1, bottom + 1), left) for top, bottom, left, _ in sheet.merged_cells],
            ),
        )
        for sheet in book.sheets()
    ]
