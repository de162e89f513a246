"""Input files, as other programs write them."""

import csv
import io
import struct
import zipfile
from pathlib import Path

import openpyxl

from tests.cases import SYMBOLS, TABLE_1
from tests.checks import tau

THREE = [["item", *SYMBOLS], *([name, *TABLE_1[name]] for name in ("P1", "P5", "P9"))]
THREE_TAUS = [tau("P1"), tau("P5"), tau("P9")]


def text_file(name, rows=THREE, encoding="utf-8", start="", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    Path(name).write_bytes((start + text.getvalue()).encode(encoding))
    return name


def xlsx_file(name, rows=THREE, **more_sheets):
    book = openpyxl.Workbook()
    for sheet, lines in ((book.active, rows), *((book.create_sheet(title), r) for title, r in more_sheets.items())):
        for line in lines:
            sheet.append(line)
    book.save(name)
    return name


def zip_file(name, parts):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, data in parts.items():
            archive.writestr(part, data)
    return name


def parts_of(name):
    with zipfile.ZipFile(name) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


def xlsb_file(name, rows):
    """Nothing here saves .xlsb, so this follows [MS-XLSB]. Cells are text, numbers, "#N/A" or ("%", number)."""

    def record(kind, *data):
        body = b"".join(data)
        return b"".join(bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(body))) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def links(**targets):
        base = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        items = (f'<Relationship Id="{k}" Type="{base}/{k}" Target="{v}"/>' for k, v in targets.items())
        return f"<Relationships>{''.join(items)}</Relationships>"

    def cell(j, value):
        place = struct.pack("<II", j, isinstance(value, tuple))
        if value == "#N/A":
            return record(3, place, b"\x2a")
        if isinstance(value, str):
            return record(6, place, text(value))
        if isinstance(value, int):
            return record(2, place, struct.pack("<i", value << 2 | 2))
        return record(5, place, struct.pack("<d", value[1] if isinstance(value, tuple) else value))

    cells = (record(0, struct.pack("<I13x", i)) + b"".join(map(cell, range(99), row)) for i, row in enumerate(rows))
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    styles = (record(47, struct.pack("<HH12x", 0, code)) for code in (0, 9))
    sheet = record(156, struct.pack("<II", 0, 1), text("worksheet"), text("Sheet1"))
    parts = {
        "_rels/.rels": links(officeDocument="xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links(worksheet="worksheets/sheet1.bin", styles="styles.bin"),
        "xl/workbook.bin": b"".join([record(131), record(143), sheet, record(144), record(157), record(132)]),
        "xl/styles.bin": b"".join([record(617, struct.pack("<I", 2)), *styles, record(618)]),
        "xl/worksheets/sheet1.bin": b"".join([record(129), size, record(145), *cells, record(146), record(130)]),
    }
    return zip_file(name, parts)
