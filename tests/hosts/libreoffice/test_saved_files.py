"""The command reads what LibreOffice saves."""

import pytest

from epq_xl.cli.main import main
from tests.cases import P1, SYMBOLS, changed
from tests.samples import text_file

KINDS = {".ods": "calc8", ".xls": "MS Excel 97", ".xlsx": "Calc MS Excel 2007 XML"}


@pytest.fixture
def table(book):
    header = ["Part", *changed(SYMBOLS, delta="delta (%)")]
    book["B3"] = [header, ["'007", *changed(P1, A="=50*2")], [], ["a  b", *changed(P1, delta=16, lambda1="=NA()")]]
    book.cells("L4").NumberFormat = book.model.NumberFormats.getStandardFormat(128, book.office.struct("lang.Locale"))
    return book


@pytest.mark.parametrize("suffix", KINDS)
def test_values_formats_and_errors(table, suffix, tmp_path, capsys):
    assert main(["solve", str(table.save(tmp_path / f"in{suffix}", KINDS[suffix]))]) == 1
    _, good, bad = capsys.readouterr().out.splitlines()
    assert good.split()[:2] == ["007", "1.798551"]
    assert (bad[:4], "M6 is #N/A" in bad) == ("a  b", True)


@pytest.mark.parametrize("suffix", KINDS)
def test_a_password_is_named(table, suffix, tmp_path, capsys):
    path = tmp_path / f"in{suffix}"
    table.model.storeToURL(path.as_uri(), table.office.properties(FilterName=KINDS[suffix], Password="x"))
    assert main(["solve", str(path)]) == 2
    assert "protected by a password" in capsys.readouterr().err


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_text_in_our_output_does_not_open_as_a_formula(office, suffix, tmp_path):
    source, output = text_file(tmp_path / "in.csv", [["Part", *SYMBOLS], ["=1+1", *P1]]), tmp_path / f"out{suffix}"
    assert main(["solve", str(source), "-o", str(output)]) == 0
    with office.open(output) as document:
        assert document["A2"].lstrip("'") == "=1+1"
