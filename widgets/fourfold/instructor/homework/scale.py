"""The scale of a sheet's column of marks."""

import re
from decimal import Decimal

from fourfold.formatting.text import quoted
from fourfold.instructor.homework.platforms import Platform

NUMBER = r"\d+(?:[.,]\d+)?"


def as_number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def stated_maximum(platform: Platform, rows: list[list[str]], place: int) -> str:
    header, *body = rows
    heading = header[place]
    if platform is Platform.CANVAS:
        given = {row[place].strip() for row in body if "Points Possible" in row[0]} - {""}
    elif platform is Platform.MOODLE:  # Under any name, the maximum or the scale follows the grade.
        if "Grade" in header and heading != "Grade":
            raise ValueError(f"Moodle takes marks only from the column “Grade”, not {quoted(heading)}.")
        beside = header.index("Maximum Grade") if "Maximum Grade" in header else place + 1
        given = {cell.strip() for row in body for cell in row[beside : beside + 1]} - {""}
    elif re.search(
        r" (Letter|Percentage|Complete/Incomplete|Text)\] ?\|| (Scheme Symbol|Text Grade)", heading
    ):
        given = {heading}
    else:
        ungrouped = re.sub(r"(?<=\d),(?=\d{3}\b)", "", heading)
        given = set(re.findall(rf"(?:MaxPoints:|\[[^\]]*: (?:up to )?)({NUMBER})", ungrouped))
    if len(given) > 1 or not all(re.fullmatch(NUMBER, text) for text in given):
        raise ValueError(f"The column {quoted(heading)} does not take points, up to one maximum.")
    return "".join(text for text in given if as_number(text))  # Practice work may be worth 0 points.
