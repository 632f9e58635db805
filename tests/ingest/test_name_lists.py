"""Lists of names as people have them."""

import pytest

import semanta
from semanta.ingest.userfiles.name_lists import read_lists
from tests.workspaces import write

BOTH = ["Ann Alder", "Zoë Zinn"]


@pytest.mark.parametrize(
    ("name", "content", "columns", "names"),
    [
        ("a.txt", "Ann Alder\r\n\r\n Zoë Zinn ", [], BOTH),
        ("a.txt", "Names\nAlder, Ann\nZinn, Zoë", [], ["Alder, Ann", "Zinn, Zoë"]),
        ("a.txt", "id\tName\n1\tAnn Alder\n2\tZoë Zinn".encode("utf-16"), [], BOTH),
        ("a.txt", "id,full name\n1,Ann Alder\n2,Zoë Zinn", [], BOTH),
        ("a.csv", "Ann Alder\nZoë Zinn", [], BOTH),
        ("a.csv", 'name\nAlder, Ann\n"Zinn, Zoë"', [], ["Alder, Ann", "Zinn, Zoë"]),
        ("a.csv", "\ufeffWatch list;\nno;Client name\n1;Ann Alder\n2;Zoë Zinn", [], BOTH),
        ("a.csv", "first_name,last_name,full_name\nA.,Alder,Ann Alder\nZoë,Zinn,", [], BOTH),
        ("a.csv", "Name;Vorname\nAlder;Ann\nZinn;Zoë", [], BOTH),
        ("a.csv", "b,a,name\nAlder,Ann,x\nZinn,Zoë,y", ["a", "B"], BOTH),
        ("a.csv", "7,Ann Alder\n8,Zoë Zinn", ["2"], BOTH),
        ("a.csv", "who\nAnn Alder\nZoë Zinn", ["who"], BOTH),
    ],
)
def test_the_names_are_found(tmp_path, name, content, columns, names):
    path = write(tmp_path, name, content)
    assert read_lists([path, ["given"]], columns) == ([names, ["given"]], [])


def test_rows_without_a_name_are_counted(tmp_path):
    path = write(tmp_path, "a.csv", "id,name\n1,Ann\n2,\n3,")
    assert read_lists([path], [])[1] == [
        f"{path}, line 3: No name in 2 rows, of which this is the first."
    ]


@pytest.mark.parametrize(
    ("name", "content", "columns", "words"),
    [
        ("a.csv", "name,dept\nAlder, Ann,HR", [], "line 2: This row has more cells"),
        ("a.csv", "7,Ann Alder\n8,Zoë Zinn", [], "Say with --column"),
        ("a.csv", "id,name\n1,Ann", ["nmae"], "Neither list is a table with the column “nmae”"),
        ("a.xlsx", b"PK", [], "Save the sheet as CSV"),
        ("a.txt", "\n\n", [], "no names"),
    ],
)
def test_a_list_that_could_be_misread_is_refused(tmp_path, name, content, columns, words):
    with pytest.raises(semanta.SemantaError, match=words):
        read_lists([write(tmp_path, name, content)], columns)
