import pytest

from fuzzy_agents.errors import InputError
from fuzzy_mpc.storage.csv_file import read_csv


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_rows_keep_the_lines_that_an_editor_shows(tmp_path, encoding, end):
    lines = ["Main St, north, 2024", "time;note", '1; "two', 'lines"', " ; ", "", "2;", "\x1a"]
    (path := tmp_path / "log.csv").write_bytes(end.join(lines).encode(encoding))
    rows = read_csv(path, "mend it").rows_from_header(lambda line: "time" in line)
    assert list(rows) == [(2, ["time", "note"]), (3, ["1", "two\nlines"]), (7, ["2", ""])]


def test_what_is_not_csv_is_named_with_its_line_and_the_mend(tmp_path):
    (path := tmp_path / "log.csv").write_text('a,b\n1,"' + "2,3\n" * 50_000)
    with pytest.raises(InputError, match=r"log\.csv, line 2: cannot be read .*: mend it"):
        list(read_csv(path, "mend it").rows(","))
