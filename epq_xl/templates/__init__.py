"""Builds the workbooks in workbook/. To refresh them: python -m tests.refresh"""

from importlib import import_module
from typing import NamedTuple


class Template(NamedTuple):
    stem: str
    module: str
    suffixes: tuple[str, ...] = (".xlsx",)


TEMPLATES = {
    "paper": Template("paper_tables", "paper"),
}


def build(name: str, suffix: str = ".xlsx") -> bytes:
    data: bytes = import_module(f"{__name__}.{TEMPLATES[name].module}").build(suffix)
    return data
