"""Real processes, real signals and a real full disk."""

import os
import re
import shutil
import signal
import subprocess
from contextlib import contextmanager

import pytest

import keydreams
from tests.in_process import run_in_process
from tests.support import KEYDREAMS, bounds, build, contents, run, stamps, wait_until

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.slow

MOMENTS = {
    "at the lock": ".keydreams/lock",
    "among the small tables": "parquet/compositions/*",
    "among the tilings": "parquet/tilings/length5*",
    "in the load": "parquet/schubert/length5*",
}


@contextmanager
def building(folder, moment):
    """A build of the default dataset, held still at the given moment."""
    command = [*KEYDREAMS, "build", "--data", folder]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_until(lambda: any(folder.glob(MOMENTS[moment])))
            if moment == "in the load":
                scratch = folder / ".keydreams/scratch"
                wait_until(lambda: any(scratch.glob("*.wal")))
            process.send_signal(signal.SIGSTOP)
            os.waitpid(process.pid, os.WUNTRACED)  # Its threads stop a moment after the signal.
            yield process
        finally:
            process.kill()


def assert_resumes(folder, undisturbed):
    assert not (folder / "manifest.json").exists()
    assert subprocess.run([*KEYDREAMS, "verify", "--data", folder], capture_output=True).returncode
    finished = stamps(folder / "parquet")
    run("build", "--data", folder)
    assert finished.items() <= stamps(folder / "parquet").items()
    assert contents(folder) == contents(undisturbed)
    assert {path.name for path in (folder / ".keydreams").iterdir()} == {"lock", "sound"}
    assert run("query", "SELECT count(*) FROM tilings", "--data", folder).stdout == "7246766\n"


@pytest.mark.parametrize("moment", MOMENTS)
def test_a_killed_build_resumes(tmp_path, default_dataset, moment):
    with building(tmp_path, moment):
        pass
    with pytest.raises((keydreams.RequestError, keydreams.OperationError)):
        keydreams.open_dataset(tmp_path)
    assert_resumes(tmp_path, default_dataset)


@pytest.mark.parametrize("moment", ["among the tilings", "in the load"])
def test_ctrl_c_is_quiet_and_the_build_resumes(tmp_path, default_dataset, moment):
    with building(tmp_path, moment) as process:
        process.send_signal(signal.SIGINT)
        process.send_signal(signal.SIGCONT)
        assert "Traceback" not in process.communicate(timeout=60)[1]
        assert process.returncode == 130
    assert_resumes(tmp_path, default_dataset)


@pytest.mark.parametrize("largest_file", [3_000, 500_000, 8_000_000])
def test_a_build_whose_writes_fail_resumes(tmp_path, default_dataset, largest_file):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

    done = run("build", "--data", tmp_path, status=1, preexec_fn=limit)
    assert "File too large" in done.stderr.splitlines()[-1]
    assert_resumes(tmp_path, default_dataset)


@pytest.fixture
def small_disk(tmp_path):
    mount = ["mount", "-t", "tmpfs", "-o", "size=250m", "tmpfs", tmp_path]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("a small file system cannot be mounted here")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


@pytest.mark.parametrize("moment", ["among the small tables", "in the load"])
def test_a_build_whose_disk_fills_resumes(small_disk, default_dataset, moment):
    folder, ballast = small_disk / "data", small_disk / "ballast"
    with building(folder, moment) as process:
        ballast.write_bytes(bytes(shutil.disk_usage(small_disk).free))
        process.send_signal(signal.SIGCONT)
        assert "No space left" in process.communicate(timeout=60)[1].splitlines()[-1]
        assert process.returncode == 1
    ballast.unlink()
    assert_resumes(folder, default_dataset)


@pytest.mark.parametrize("kilobytes", [200, 1150, 1500, 1900, 3400, 4500, 7000])
@pytest.mark.parametrize("tables", ["core", "all"])
def test_on_a_small_disk_a_build_or_the_advised_one_fits(small_disk, kilobytes, tables):
    with (small_disk / "ballast").open("wb") as ballast:
        os.posix_fallocate(
            ballast.fileno(), 0, shutil.disk_usage(small_disk).free - 1000 * kilobytes
        )
    command = ["build", "--data", str(small_disk / "data"), *map(str, bounds(4, 3))]
    done = run_in_process([*command, "--tables", tables])
    if advised := re.search("; (--.*) would fit", done.stderr):
        run(*command, *advised[1].split())
    elif done.returncode:
        assert "no choice of tables would fit" in done.stderr
        assert kilobytes < 1500


def test_a_torn_line_in_the_journal_loses_nothing(tmp_path, dataset):
    run("enumerate", "--data", tmp_path, "--max-length", 4, "--max-part", 3)
    with (tmp_path / ".keydreams/journal.jsonl").open("a") as journal:
        journal.write('{"path": "parquet/weig')
    finished = stamps(tmp_path / "parquet")
    build(tmp_path, 4, 3)
    assert finished.items() <= stamps(tmp_path / "parquet").items()
    assert contents(tmp_path) == contents(dataset)


@pytest.mark.parametrize("link", [[], ["--link"]])
def test_one_build_at_a_time_and_the_old_database_answers_meanwhile(tiny, default_dataset, link):
    run("load", "--data", tiny, *link)
    with building(tiny, "among the tilings"):
        assert "already building" in run("build", "--data", tiny, status=1).stderr
        done = run("query", "SELECT count(*) FROM compositions", "--data", tiny)
        assert done.stdout == "39\n"
        assert "unfinished" in done.stderr
    assert "--shrink" in build(tiny, 3, 2, status=2).stderr
    run("build", "--data", tiny)
    assert contents(tiny) == contents(default_dataset)
