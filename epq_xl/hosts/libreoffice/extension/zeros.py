"""Tells a real 0 from an empty cell.

LibreOffice passes an empty single cell to an add-in as 0, and does not say which cell is calling.
So when an argument is 0, the document's formulas are searched for the calls that this could be,
going by the constants among its arguments. If they agree on what stands in that place, it is known.
"""

from __future__ import annotations

import re
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import unohelper
from com.sun.star.uno import Exception as OfficeError
from com.sun.star.util import XModifyListener

from .ranges import filled_part

BLANK, ZERO, UNKNOWN = "blank", "zero", "unknown"
_NEVER = "never"  # An argument that is left out, or is quoted text, cannot arrive as 0.

_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.]+\(|.""", re.DOTALL)
_REFERENCE = re.compile(r"(?:\$?('(?:[^']|'')*'|[^\s'.:;()]+)\.)?\$?([A-Z]{1,3})\$?(\d+)")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_OPERATORS = set("+-*/^%")


class _Calls(unohelper.Base, XModifyListener):  # type: ignore[misc]
    """Every call in one document. It is kept only within a burst of calculation, and until any edit."""

    def __init__(self, document: Any) -> None:
        started = time.monotonic()
        self._document = document
        # Reading formulas, unlike values, calculates nothing.
        self._sheets = {sheet.Name: filled_part(sheet).getFormulaArray() for sheet in document.Sheets}
        # By function and the places that hold constants, and then by those constants.
        self._found: dict[tuple[str, tuple[int, ...]], dict[tuple[str, ...], set[tuple[str, ...]]]] = {}
        for sheet, rows in self._sheets.items():
            for formula in (cell for row in rows for cell in row if cell[:1] in "={" and "EPQ_" in cell.upper()):
                for name, arguments in _calls_in(formula):
                    kinds, constants = zip(*(self._read(sheet, text) for text in arguments))  # noqa: B905
                    places = tuple(i for i, constant in enumerate(constants) if constant)
                    group = self._found.setdefault((name, places), {})
                    group.setdefault(tuple(constants[i] for i in places), set()).add(kinds)
        self.used = time.monotonic()
        self.patience = self.used - started
        document.addModifyListener(self)

    def modified(self, _: Any) -> None:
        self.patience = -1

    disposing = modified

    def serves(self, document: Any) -> bool:
        if document == self._document and time.monotonic() - self.used < self.patience:
            return True
        with suppress(OfficeError):  # The document may have been closed.
            self._document.removeModifyListener(self)
        return False

    def verdicts(self, name: str, given: Sequence[Any], zeros: list[int]) -> list[str]:
        keys = [_key(value) if type(value) is float else "" for value in given]
        candidates = [
            kinds
            for (function, places), group in self._found.items()
            if function == name and all(i < len(keys) for i in places)
            for kinds in group.get(tuple(keys[i] for i in places), ())
            if len(kinds) > zeros[-1] and all(kinds[i] != _NEVER for i in zeros)
        ]
        self.used = time.monotonic()
        return [kinds.pop() if len(kinds) == 1 else UNKNOWN for kinds in ({c[i] for c in candidates} for i in zeros)]

    def _read(self, sheet: str, text: str) -> tuple[str, str]:
        """What a 0 from this argument would mean, and its value if that is a constant number."""
        if not text or _QUOTED.fullmatch(text):
            return _NEVER, ""
        names = self._document.NamedRanges if text.isidentifier() and not _REFERENCE.fullmatch(text) else None
        if names is not None and names.hasByName(text) and names.getByName(text).Content.count("$") >= 3:
            text = names.getByName(text).Content
        if found := _REFERENCE.fullmatch(text):
            name = found[1] or sheet
            rows = self._sheets.get(name[1:-1].replace("''", "'") if name[0] == "'" else name)
            if rows is None:
                return UNKNOWN, ""
            i, j = int(found[3]) - 1, sum((ord(c) - 64) * 26**n for n, c in enumerate(found[2][::-1])) - 1
            text = rows[i][j] if i < len(rows) and j < len(rows[i]) else ""
            return (ZERO, _key(text)) if text else (BLANK, _key(0.0))
        # Arithmetic gives a real number, but INDEX, IF and the like may pass an empty cell on.
        calculated = _key(text) or any(depth == 0 and token in _OPERATORS for depth, token in _tokens(text))
        return ZERO if calculated else UNKNOWN, _key(text)


_latest: _Calls | None = None


def resolve(document: Any, name: str, given: Sequence[Any], zeros: list[int]) -> list[str]:
    """For each argument at `zeros`, whether it is BLANK, ZERO or UNKNOWN."""
    global _latest
    if _latest is None or not _latest.serves(document):
        _latest = None
        if not hasattr(document, "Sheets"):  # A macro's own call, which has no cells.
            return [ZERO] * len(zeros)
        _latest = _Calls(document)
    return _latest.verdicts(name, given, zeros)


def _key(value: Any) -> str:
    try:
        return f"{float(value) + 0.0:.10g}"
    except ValueError:
        return ""


def _tokens(formula: str) -> Iterator[tuple[int, str]]:
    depth = 0
    for token in _TOKEN.findall(formula):
        depth -= token in ")}"
        yield depth, token
        depth += token[-1] in "({"


def _calls_in(formula: str) -> Iterator[tuple[str, list[str]]]:
    tokens = list(_tokens(formula))
    for start, (depth, token) in enumerate(tokens):
        if token.endswith("(") and "EPQ_" in token.upper():
            arguments = [""]
            for inner, part in tokens[start + 1 :]:
                if inner <= depth:
                    break
                if inner == depth + 1 and part == ";":
                    arguments.append("")
                else:
                    arguments[-1] += part
            yield token[:-1].upper().rpartition(".")[2], [text.strip() for text in arguments]
