"""Reads a range with what plain values leave out: its errors, number formats and place."""

from __future__ import annotations

from typing import Any

# Each error value: Excel's number, which the worker uses, then LibreOffice's and the formula for it.
ERRORS = {
    2000: (521, "=#NULL!"),
    2007: (532, "=#DIV/0!"),
    2015: (519, "=#VALUE!"),
    2023: (524, "=#REF!"),
    2029: (525, "=#NAME?"),
    2036: (503, "=#NUM!"),
    2042: (32767, "=#N/A"),
}
VALUE_ERROR, NOT_AVAILABLE = 2015, 2042

_AS_TEXT = {code: formula[1:] for code, formula in ERRORS.values()}
# Bits of com.sun.star.util.NumberFormat, and a format of that kind. The real codes vary by language.
_KINDS = ((128, "0%"), (1024, "BOOLEAN"), (2, "yyyy-mm-dd"), (4, "h:mm"))
FORMULAS = 16  # com.sun.star.sheet.CellFlags
CONTENTS = 1 | 2 | 4 | FORMULAS
_WHOLE_COLUMN, _WHOLE_ROW = 1_048_576, 1024


def areas(addresses: Any, top: int = 0, left: int = 0) -> list[tuple[int, int, int, int]]:
    return [
        (a.StartRow - top, a.StartColumn - left, a.EndRow - a.StartRow + 1, a.EndColumn - a.StartColumn + 1)
        for a in addresses
    ]


def filled_part(cells: Any, rows: bool = True, columns: bool = True) -> Any:
    """The range, cut after the last row and column that hold something."""
    ((top, left, height, width),) = areas([cells.getRangeAddress()])
    filled = areas(cells.queryContentCells(CONTENTS).getRangeAddresses(), top, left) or [(0, 0, 1, 1)]
    height = max(a[0] + a[2] for a in filled) if rows else height
    width = max(a[1] + a[3] for a in filled) if columns else width
    return cells.getCellRangeByPosition(0, 0, width - 1, height - 1)


def packed(document: Any, cells: Any) -> tuple[Any, ...]:
    ((top, left, height, width),) = areas([cells.getRangeAddress()])
    if height >= _WHOLE_COLUMN or width >= _WHOLE_ROW:
        cells = filled_part(cells, height >= _WHOLE_COLUMN, width >= _WHOLE_ROW)
    rows = list(cells.getDataArray())
    for i, row in enumerate(rows):
        if None in row:
            rows[i] = [_error(cells, i, j) if value is None else value for j, value in enumerate(row)]
    formats = []
    for alike in cells.getUniqueCellFormatRanges():
        kind = document.getNumberFormats().getByKey(alike.NumberFormat).Type
        code = next((code for bit, code in _KINDS if kind & bit), "")
        formats += [(*area, code) for area in areas(alike.getRangeAddresses(), top, left) if code]
    return rows, (top, left), formats


def _error(cells: Any, i: int, j: int) -> str:
    return _AS_TEXT.get(cells.getCellByPosition(j, i).getError(), "#VALUE!")
