"""The data files of SPSS and Stata. Values are read as their labels, and declared missing values as gaps."""

import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

from fourfold.guessing.labels import normalised
from fourfold.reading.formats.limits import check_width, library
from fourfold.reading.formats.worksheets import cell_text
from fourfold.reading.sheet import Declared, Row, Sheet

SPSS = re.compile(rb"\$FL[23]")
STATA = re.compile(rb"<stata_dta>|[h-s][\x01\x02]\x01")  # Since version 13, and before it.


def is_statistics_file(content: bytes) -> bool:
    return bool(SPSS.match(content) or STATA.match(content))


def statistics_sheet(content: bytes) -> Sheet:
    kind = "an SPSS file" if SPSS.match(content) else "a Stata file"
    pyreadstat = library("pyreadstat", kind)
    read = pyreadstat.read_sav if SPSS.match(content) else pyreadstat.read_dta
    try:
        columns, about = read(io.BytesIO(content), output_format="dict")
    except Exception as error:  # Its errors have no common base, and differ between its versions.
        raise ValueError(f"This is {kind}, but it cannot be read: {error}.") from None
    check_width(len(columns), "The file")
    labels = about.variable_value_labels

    def rows() -> Iterator[Row]:
        yield 0, list(columns)
        texts = [_texts(values, labels.get(name, {})) for name, values in columns.items()]
        yield from enumerate(map(list, zip(*texts, strict=True)), 1)

    # Only the codes that occur, since the list of labels usually has "refused" and the like as well.
    codes = {name: sorted(x for x in set(columns[name]) if _is_value(x)) for name in labels}
    declared = {
        normalised(name): Declared(tuple(_texts(codes[name], labels[name])), False) for name in labels
    }
    return Sheet(rows, has_header=True, header_may_be_data=False, declared=declared)


def _is_value(value: object) -> bool:
    return value is not None and value == value  # NaN is not equal to itself.


def _texts(values: Any, labels: Mapping[object, str]) -> Iterator[str]:
    return (cell_text(labels.get(value, value)) if _is_value(value) else "" for value in values)
