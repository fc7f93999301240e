"""Several tables with one list of rows and one list of columns."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypeAliasType

from fourfold.base.counts import as_list
from fourfold.base.messages import doubt
from fourfold.data.table import Table, TableLike, as_grid, cut_to_two, revised
from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.frame_grid import frame_grid, with_labels_in_index
from fourfold.guessing.frames import Frame, joined, line_labels, side_of
from fourfold.guessing.grid import Grid, Side, warnings_about_gaps
from fourfold.guessing.labels import is_gap_mark, is_missing, looks_numeric
from fourfold.guessing.libraries import as_frame
from fourfold.guessing.matching import Matching, matched, share_a_label
from fourfold.guessing.total_names import may_be_total
from fourfold.guessing.totals import Lines, margins

StrataLike = TypeAliasType("StrataLike", Iterable[TableLike] | Mapping[str, TableLike])


def as_strata(strata: StrataLike) -> dict[str, Table]:
    """Tables by name, matched by label. A category that a stratum lacks counts 0 there.

    They come from a list, a dictionary, a K×I×J array, or a crosstab whose outer level is the stratum.
    What concerns them all is in the cautions of the first.
    """
    named = _named(strata)
    if not named:
        raise ValueError("There are no strata: give at least one table.")
    if _are_ready(named):
        return named
    grids = {name: _grid(name, table) for name, table in named.items()}
    grids = _matched(grids, labelled_apart=as_frame(strata) is None)
    grids, notes = _only_strata(grids)
    first = next(iter(grids))
    grids[first] = grids[first].noting(*notes, *_warnings_about_axes(strata))
    return {name: revised(named[name], grid) for name, grid in grids.items()}


def two_by_two_strata(strata: StrataLike) -> dict[str, Table]:
    tables = as_strata(strata)
    pooled = np.sum([table.counts for table in tables.values()], axis=0)
    rows, columns = pooled.sum(axis=1), pooled.sum(axis=0)
    if max(np.count_nonzero(rows), np.count_nonzero(columns)) > 2:
        problem = "An odds ratio needs 2×2 tables, but these are {}×{}.".format(*pooled.shape)
        raise ValueError(" ".join([problem, *next(iter(tables.values())).cautions]))
    return {name: cut_to_two(table, rows, columns) for name, table in tables.items()}


def _named(strata: Any) -> dict[str, Any]:
    if isinstance(strata, Mapping):
        return {str(name): table for name, table in strata.items()}
    if (frame := as_frame(strata)) is not None:
        return _split(with_labels_in_index(frame))
    return {f"Stratum {k}": table for k, table in enumerate(as_list(strata, "a list of tables"), 1)}


def _split(frame: Frame) -> dict[str, Grid]:
    """The layers of a three-way crosstab. Its rows, or else its columns, have the stratum outermost."""
    if len(frame.index) < 2:
        if len(frame.headings) == 1:
            raise ValueError(
                "This DataFrame has no level of labels for the strata. Use pd.crosstab([stratum, row], "
                "column), or name its columns to read_strata."
            )
        frame = frame.without_constant_headings() if len(frame.headings) > 2 else frame
        return {name: grid.turned() for name, grid in _split(frame.transposed()).items()}
    stacked = frame_grid(frame)
    levels = {joined(line): line for line in line_labels(frame.index)}
    inner = side_of(frame.index[-1:])
    members: dict[str, list[int]] = {}
    for k, label in enumerate(stacked.rows.labels):
        members.setdefault(joined(levels[label][:-1]), []).append(k)
    layers = {}
    for name, rows in members.items():
        labels = tuple(levels[stacked.rows.labels[k]][-1] for k in rows)
        layers[name] = replace(stacked.keeping_rows(rows), rows=replace(inner, labels=labels))
    return layers


def _are_ready(named: dict[str, Any]) -> bool:
    """Whether these are tables that agree already, as at each move of a slider."""
    if not all(isinstance(table, Table) for table in named.values()) or any(map(_may_be_no_stratum, named)):
        return False
    return len({(table.row_labels, table.column_labels) for table in named.values()}) == 1


def _may_be_no_stratum(name: str) -> bool:
    return is_missing(name) or may_be_total(name)


def _grid(name: str, table: Any) -> Grid:
    try:
        return as_grid(table)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _matched(grids: dict[str, Grid], labelled_apart: bool) -> dict[str, Grid]:
    """Tables `labelled_apart`, unlike the layers of a crosstab, may have two names for one thing."""
    first = next(iter(grids.values()))
    grids = {name: _facing(name, grid, first) for name, grid in grids.items()}
    for _ in ("rows", "columns"):
        sides = tuple(dict.fromkeys(grid.rows for grid in grids.values()))
        matching = _matching(sides, labelled_apart)
        places = dict(zip(sides, matching.places, strict=True))
        grids = {
            name: grid.spreading_rows(places[grid.rows], matching.side).noting(*matching.notes).turned()
            for name, grid in grids.items()
        }
    return grids


def _matching(sides: tuple[Side, ...], labelled_apart: bool) -> Matching:
    """Match by label, unless that would make 2×2 tables larger for the sake of one name."""
    matching = matched(sides)
    categories = matching.side
    present = np.array([[k in places for k in range(len(categories.labels))] for places in matching.places])
    notes = warnings_about_names(categories, present)
    if notes and labelled_apart and _differ_in_one_name(sides, matching):
        odd = quoted_list(categories.keeping(np.flatnonzero(~present.all(axis=0))).labels)
        note = (
            f"The strata differ in one label, so {odd} were paired by position. "
            "To keep them apart, give every stratum each of them, with counts of 0."
        )
        return Matching(sides[0], ((0, 1),) * len(sides), False, True, (note,))
    return replace(matching, notes=(*matching.notes, *notes))


def warnings_about_names(categories: Side, present: NDArray[np.bool_]) -> list[str]:
    """A note if no stratum has all the categories, since two may be one. `present` has a row a stratum."""
    present = present[present.any(axis=1)]
    widest = present.sum(axis=1).max(initial=0)
    if widest < 2 or widest == present.any(axis=0).sum() or not categories.undeclared:
        return []
    odd = quoted_list(categories.keeping(np.flatnonzero(~present.all(axis=0))).labels)
    return [
        doubt(
            f"No stratum has all of {odd}, so each counts 0 where it is lacking. "
            "If two are one category, give them one label."
        )
    ]


def _differ_in_one_name(sides: tuple[Side, ...], matching: Matching) -> bool:
    """Whether each stratum has two lines, of which one has the same label and place throughout."""
    if any(len(side.labels) != 2 or any(map(looks_numeric, side.labels)) for side in sides):
        return False
    return any(len(set(places)) == 1 for places in zip(*matching.places, strict=True))


def _facing(name: str, grid: Grid, first: Grid) -> Grid:
    """The grid the same way round as the first. Without labels, it must have the same shape."""
    bare = not (grid.rows.labelled or grid.columns.labelled)
    if bare and grid.counts.shape != first.counts.shape:
        raise ValueError(
            f"{name} has shape {grid.counts.shape}, but the first stratum has shape {first.counts.shape}."
        )
    variables = grid.rows.variable, grid.columns.variable
    named_crosswise = len(set(variables)) == 2 and variables == (first.columns.variable, first.rows.variable)
    labelled_crosswise = share_a_label(grid.rows, first.columns) and not share_a_label(grid.rows, first.rows)
    if named_crosswise or (labelled_crosswise and share_a_label(grid.columns, first.rows)):
        return grid.turned().noting(f"In {quoted(name)}, rows and columns were swapped to match the others.")
    return grid


def _only_strata(grids: dict[str, Grid]) -> tuple[dict[str, Grid], list[str]]:
    """The grids without one that is the total of the others, or that holds subjects of no known stratum."""
    names = Side(tuple(grids))
    layers = np.array([grid.counts.ravel() for grid in grids.values()])
    if not names.labelled or len(grids) < 2:
        return grids, []
    (totals,), notes = margins([Lines(layers, names, "stratum")])
    kept = {name: grid for k, (name, grid) in enumerate(grids.items()) if k not in totals}
    for name in list(kept):
        if name and is_gap_mark(name) and len(kept) > 1:
            subjects = kept.pop(name).counts.sum()
            notes.append(f"Subjects left out because the stratum is missing ({quoted(name)}): {subjects:,}.")
    return kept, [*notes, *warnings_about_gaps(Side(tuple(kept)))]


def _warnings_about_axes(strata: object) -> list[str]:
    """R and `np.dstack` put the strata last, so the shape must show that they are first."""
    if not isinstance(strata, np.ndarray) or strata.ndim != 3 or strata.shape[0] > strata.shape[2]:
        return []
    return [
        "The array was read as {} strata of {}×{}, along its first axis. If the strata are along the last "
        "axis, as in R, pass np.moveaxis(array, -1, 0).".format(*strata.shape)
    ]
