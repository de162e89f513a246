"""Calculates a workbook's formulas from their cell references, for the few functions that paper_tables.xlsx uses."""

import re
from functools import cache

import numpy as np
from openpyxl.formula import Tokenizer
from openpyxl.utils import range_boundaries

from epq_xl import udfs

_FUNCTIONS = {
    "ABS": np.abs,
    "MIN": np.min,
    "SUM": lambda values: int(np.sum(values)),
    "SUMPRODUCT": np.sum,
    "IFERROR": lambda value, _: value,
    "MATCH": lambda value, values, _: values.ravel().tolist().index(value) + 1,
    "INDEX": lambda values, i, j=None: values.ravel()[i - 1] if j is None else values[:, j - 1 : j],
    "EPQ_TAU": udfs.EPQ_TAU,
    "EPQ_COST": udfs.EPQ_COST,
}


def calculator(book):
    """A function from a sheet's name, a row and a column to that cell's value."""

    def cells(sheet, reference):
        other, _, area = reference.rpartition("!")
        left, top, right, bottom = range_boundaries(area)
        rows = [
            [value(other.strip("'") or sheet, i, j) for j in range(left, right + 1)] for i in range(top, bottom + 1)
        ]
        return np.array(rows) if ":" in area else rows[0][0]

    @cache
    def value(sheet, row, column):
        content = book[sheet].cell(row, column).value
        content = getattr(content, "text", content)
        if not str(content).startswith("="):
            return content
        code = "".join(
            f"cells({sheet!r},{t.value!r})" if t.subtype == "RANGE" else t.value for t in Tokenizer(content).items
        )
        code = re.sub("(.*)&(.*)", r"str(\1)+\2", code.replace("--(", "1*("))
        return eval(code, {"cells": cells, **_FUNCTIONS})

    return value
