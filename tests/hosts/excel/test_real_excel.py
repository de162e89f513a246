"""Drives Excel itself, in a new instance with a freshly built add-in. It has never been run: see docs/excel.md."""

import shutil
import sys

import pytest
import xlwings as xw

from epq_xl.cli.main import main
from epq_xl.hosts.excel import install
from tests.cases import P1, SYMBOLS, changed
from tests.checks import table_2_differences, tau
from tests.refresh import workbook


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    if sys.platform != "win32":
        pytest.skip("this needs Excel for Windows")
    try:
        started = xw.App(visible=False)
    except Exception as error:
        pytest.skip(f"Excel does not start: {error}")
    with started:
        folder = tmp_path_factory.mktemp("add-in")
        assert main(["install", "excel", "--to", str(folder)]) == 0
        started.api.Workbooks.Open(str(folder / install.ADD_IN))
        yield started


def test_values_errors_and_spills(app):
    sheet = app.books.add().sheets[0]
    sheet["A1"].value = [list(SYMBOLS), list(P1), changed(P1, p=100)]
    sheet["O1"].formula2 = "=EPQ_SOLVE(A1:M3)"
    sheet["A5"].value = ["=EPQ_TAU(,A2:M2)", '=IFERROR(EPQ_TAU(,A3:M3),"caught")', "=ERROR.TYPE(O3)", "=O2"]
    assert sheet["A5:D5"].value == [tau("P1"), "caught", 6, tau("P1")]


def test_table_2(app, tmp_path):
    book = app.books.open(shutil.copy(workbook("paper_tables.xlsx"), tmp_path))
    for cell in book.sheets["Table 2"]["B8:J16"]:
        cell.formula = cell.formula  # As Repair formulas does, but with no message to click away.
    app.api.CalculateFull()
    assert table_2_differences(lambda sheet, *place: book.sheets[sheet].range(place).value) == []
