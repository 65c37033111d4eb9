"""The SQL and the Python on each page run, and give what `?format=json` gives."""

import json
import re

import pytest
import sympy

import keydreams
from tests.support import ROOT, build
from tests.web.serving import serving

PAGES = [
    "/",
    "/search",
    "/search?length=3..&degree=2-5&multiplicity_free=no&sort=-terms",
    "/search?shape=1,0,2&tilings=2..&terms=..9",
    "/key/0",
    "/key/1,3,0,2",
    "/key/0,1,2,3?tau=EWWE&page=3&a=0&m=2",
    "/key/2,0,1?m=3",
    "/key/1,3,0,2/WEEW/5",
    "/key/0,0/EW/1",
    "/key/1,3,0,2/skew/3,1?tau=WE",
    "/key/0,1,2,3/skew/1?tau=EWE&page=2",
    "/key/1,3,0,2/skew/3,3?tau=EE",
    "/key/1,2/skew/1,2",
    "/key/0,1,2,3?tau=EWWE&weight=1,2,2,1",
    "/key/0,1,2,3/skew/1?tau=EWE&weight=2,0,1,2",
    "/key/1,3,0,2/skew/3,1/WE/2",
    "/search?beta=3,1&length=4",
]


def plain(value):
    return json.loads(json.dumps(value))


def terms(f, data):
    variables = sympy.symbols(f"x1:{data['length'] + 1}")
    return [(exponents, int(c)) for exponents, c in sympy.Poly(f, *variables).terms() if c]


def as_rows(name, value, data):
    """What a line of Python gave, in the columns of the SQL."""
    match name:
        case "terms" | "atom_terms":
            return list(value.items())
        case "atoms":
            return [[atom] for atom in value]
        case "branching":
            return [(beta, *term) for beta, f in value.items() for term in terms(f, data)]
        case "coefficient":
            return terms(value, data)
        case "tilings" if "beta" in data:
            return [(tiling.levels, tiling.weight) for tiling in value]
        case "tilings":
            return [(k, tiling.levels, tiling.weight) for k, tiling in value.items()]
        case "tiling" if "beta" in data:
            return [(value.levels, value.weight)]
        case "tiling":
            return [(data["tiling_id"], value.levels, value.weight)]
        case "bounds" | "lengths" | "compositions":
            return value
    return [[value]]


def check_code(site, folder, path, monkeypatch, left_out=()):
    page, data = site.get(path), site.data(path)
    statements = re.findall(r"^/\* (\w+) \*/\n(.*?);$", page.code("sql"), re.MULTILINE | re.DOTALL)
    monkeypatch.setenv("KEYDREAMS_DATA", str(folder))
    variables = {}
    exec(page.code("python"), variables)
    with keydreams.open_dataset() as database:
        database.execute(page.code("sql"))
        for name, sql in statements:
            rows = [list(row.values()) for row in data[name]]
            assert plain(database.execute(sql).fetchall()) == rows, name
            assert plain(as_rows(name, variables[name], data)) == rows, name
    without_sql = {"alpha", "beta", *left_out}
    assert {name for name, _ in statements} == variables.keys() & data.keys() - without_sql
    assert statements


@pytest.mark.parametrize("path", PAGES)
def test_the_code_on_a_page_gives_its_data(site, dataset, path, monkeypatch):
    check_code(site, dataset, path, monkeypatch)


def test_a_dataset_of_format_1_is_served_as_it_is(monkeypatch):
    folder = ROOT / "tests/data/format-1"
    with serving(folder) as site:
        for path in "/", "/search", "/key/1,0,2", "/key/1,0,2/WEE/3", "/key/1,0,2/skew/1?tau=EW":
            check_code(site, folder, path, monkeypatch)


def test_classes_alone_answer_for_the_tilings(tmp_path, monkeypatch):
    build(tmp_path, 2, 12, "--without", "tilings")
    with serving(tmp_path) as site:
        for path in "/key/12,", "/key/0,12?tau=EW&page=2", "/key/0,12/skew/11,?tau=E":
            check_code(site, tmp_path, path, monkeypatch)
            assert site.data(path)["left_out"] == {}
        assert 'href="/key/12,"' in site.get("/search?length=1").text


def test_a_core_serves_what_a_full_dataset_does(site, built, monkeypatch):
    folder = built(4, 3, "--tables", "core")
    with serving(folder) as core:
        for path in PAGES[4:]:
            data, wanted = core.data(path), site.data(path)
            if data["left_out"].pop("atoms", None):
                wanted["atom_terms"] = None
            assert data == wanted, path
        for path in (
            *("/key/0123?tau=EWWE&weight=1221", "/key/102/WEE/3"),
            *("/key/1302/skew/31?a=1", "/key/1302/31/WE/2"),
        ):
            check_code(core, folder, path, monkeypatch, left_out={"atom_terms"})
        assert "This is a core" in core.get("/").words
        assert core.data("/")["tables"] == ["compositions", "row_tilings", "swaps", "inverse_rows"]
