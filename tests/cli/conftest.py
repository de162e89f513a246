import csv
import io
from typing import NamedTuple

import pytest

from epq_xl.cli.main import main
from tests.checks import records


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def column(self, name):
        """Of the CSV on standard output."""
        rows = list(csv.reader(io.StringIO(self.out, newline="")))
        start = next(i for i, row in enumerate(rows) if "run_time" in row)
        return [row[name] for row in records([row for row in rows[start:] if any(row)])]

    @property
    def run_times(self):
        return [float(text) if text else None for text in self.column("run_time")]

    def refusal(self):
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs the command in the test's own folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: Outcome(main(list(map(str, arguments))), *capsys.readouterr())
