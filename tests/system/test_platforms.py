"""Every command, without what only POSIX has, and on a console that has no Greek."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
import typer

import keydreams
from keydreams.cli.app import app
from tests.in_process import run_in_process
from tests.support import KEYDREAMS, bounds, refusal, run

FOREIGN = {
    **os.environ,
    "PYTHONPATH": str(Path(__file__).parent / "foreign"),
    "PYTHONIOENCODING": "cp1252",
    "PYTHONWARNDEFAULTENCODING": "1",
    "PYTHONWARNINGS": "ignore::EncodingWarning",
    "KEYDREAMS_DATA": "données",
}
SIZE = "--max-length 3 --max-part 2"
RELEASE = f"out/keydreams-{keydreams.__version__}-length3-part2"
SESSION = f"""--help
key 1,0,2
branch 1,0,2 --help
ehrhart 1,3,0,2
dreams 2143 --keys
tilings 1,0,2
map 1,0,2 --help
expand x1*x2+x2^2
macdonald 1,0,2
macdonald 1,0,2 --tau WEW --q 0 -o a.svg
draw 1,0,2
draw 1,0,2 -o a.html
draw 1,0,2 -o a.html
plan {SIZE}
tabulate {SIZE}
enumerate {SIZE}
weigh {SIZE}
load --link
load
build {SIZE} --verify
verify
query "FROM tilings_of([1,0,2], 'WEW')"
query "FROM weights" -o a.csv
export compositions -o a.csv
export weights -o a.parquet
key --from a.csv
release --out out
site {RELEASE} --out site
site {RELEASE} --out site
fetch {RELEASE} --without tilings --shrink
build --max-length 4 --max-part 2"""
DRIVER = """import shlex, sys, warnings
warnings.filterwarnings("error", category=EncodingWarning, module="keydreams")
from keydreams.cli import main
for line in sys.argv[1].splitlines():
    sys.argv[1:] = shlex.split(line)
    try:
        main()
    except SystemExit as stop:
        assert not stop.code, line"""

not_windows = pytest.mark.skipif(os.name == "nt", reason="this is the real thing")


@pytest.mark.slow
@not_windows
@pytest.mark.skipif(not shutil.which("npm"), reason="there is no npm")
def test_every_command_works_without_posix(tmp_path):
    commands = {shlex.split(line)[0] for line in SESSION.splitlines()}
    assert commands | {"serve"} >= set(typer.main.get_command(app).commands)
    command = [sys.executable, "-c", DRIVER, SESSION]
    done = subprocess.run(
        command, cwd=tmp_path, env=FOREIGN, capture_output=True, encoding="cp1252"
    )
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr, done.stderr
    assert "kappa_(1,0,2) = x1^2*x2 + x1^2*x3 + x1*x2^2 + x1*x2*x3 + x1*x3^2" in done.stdout
    assert "données holds every alpha with at most 3 parts" in done.stdout


@not_windows
def test_the_pages_are_served_without_posix(dataset):
    command = [*KEYDREAMS, "serve", "--data", dataset, "--port", "0"]
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "cp1252"}
    with subprocess.Popen(command, env=FOREIGN, **output) as server:
        try:
            [address] = re.findall(r"http://127\.0\.0\.1:\d+", server.stdout.readline())
            with build_opener(ProxyHandler({})).open(address) as page:
                assert "at most 4 parts" in page.read().decode()
        finally:
            server.kill()


@not_windows
@pytest.mark.parametrize(("name", "cause"), [("a\\b", "'\\'"), ("caf\udce9", "not UTF-8")])
def test_a_folder_that_duckdb_cannot_use_is_refused_before_any_work(tiny, tmp_path, name, cause):
    assert cause in refusal("build", "--data", tmp_path / name, *bounds(2, 2))
    assert cause in refusal("fetch", tiny, "--data", tmp_path / name)
    assert cause in refusal("release", "--data", tiny, "--out", tmp_path / name)
    assert list(tmp_path.iterdir()) == [tiny]
    if sys.platform == "linux":  # macOS has no names that are not UTF-8.
        moved = run_in_process(["query", "SELECT 1", "--data", str(tiny.rename(tmp_path / name))])
        assert moved.stdout == "1\n" or cause in moved.stderr  # DuckDB 1.4 reads a backslash.


def test_the_version_is_printed():
    assert run("--version").stdout == f"keydreams {keydreams.__version__}\n"
