"""The folder that `site` writes, and its preview. test_console.py has the page."""

import shutil
import subprocess
import threading
from http.client import HTTPConnection
from queue import Queue
from urllib.parse import urlsplit

import pytest

from keydreams.publishing.site import engine, preview
from tests.publishing.consoles import hosting
from tests.support import KEYDREAMS, refusal, run, stamps


def bytes_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_without_node_the_command_says_what_it_needs(release, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "needs Node.js" in refusal("site", release, "--out", tmp_path / "site")
    assert not list(tmp_path.iterdir())


def test_only_a_whole_release_makes_a_site(dataset, release, tmp_path):
    out = "--out", tmp_path / "site"
    assert "has no SHA256SUMS" in refusal("site", dataset, *out)
    assert "has no manifest.json" in refusal("site", tmp_path / "absent", *out)
    copy = shutil.copytree(release, tmp_path / "copy")
    (copy / "keydreams.duckdb").unlink()
    assert "lacks keydreams.duckdb" in run("site", copy, *out, status=1).stderr


def test_no_file_of_the_users_is_replaced(release, tmp_path):
    (tmp_path / "index.html").write_text("My own page")
    before = stamps(tmp_path)
    assert "holds index.html" in refusal("site", release, "--out", tmp_path)
    assert "is a file" in refusal("site", release, "--out", tmp_path / "index.html")
    assert "never changes" in refusal("site", release, "--out", release / "site")
    assert stamps(tmp_path) == before


def test_the_current_folder_is_not_replaced(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "you are in it" in refusal("site", release, "--out", ".")


def test_the_preview_sends_a_script_as_one_whatever_the_system_calls_it(tmp_path, monkeypatch):
    monkeypatch.setattr("mimetypes.guess_type", lambda _: ("text/plain", None))
    (tmp_path / "worker.js").touch()
    addresses = Queue()
    threading.Thread(target=preview.serve, args=[tmp_path, addresses.put], daemon=True).start()
    connection = HTTPConnection(urlsplit(addresses.get(timeout=30)).netloc)
    connection.request("GET", "/worker.js")
    with connection.getresponse() as reply:
        assert reply.getheader("Content-Type") == "text/javascript"


@pytest.mark.slow
def test_a_site_holds_the_release_unchanged_and_the_engine_with_its_licence(site, release):
    [copy] = site.glob("release-*")
    assert bytes_in(copy) == bytes_in(release)
    assert (site / "console/duckdb-eh.wasm").read_bytes().startswith(b"\0asm")
    assert "Permission is hereby granted" in (site / "console/LICENSE-duckdb.txt").read_text()
    assert "Apache License" in (site / "console/LICENSE-arrow.txt").read_text()


@pytest.mark.slow
def test_fetch_takes_a_site_by_its_folder_or_by_either_page(site, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    [copy] = site.glob("release-*")
    with hosting(site) as host:
        sources = site, f"{host.url}#sql=SELECT%201", f"{host.url}{copy.name}/index.html"
        for number, source in enumerate(sources):
            data = "--data", tmp_path / str(number)
            run("fetch", source, *data, "--tables", "weights")
            assert run("query", "SELECT key_polynomial([0,1])", *data).stdout == "x1 + x2\n"


@pytest.mark.slow
def test_a_failure_leaves_the_earlier_site_as_it_was(site, release, tmp_path, monkeypatch):
    out = shutil.copytree(site, tmp_path / "www/site")
    damaged = shutil.copytree(release, tmp_path / "damaged")
    (damaged / "keydreams.duckdb").write_bytes(b"cut short")
    before = stamps(out.parent)
    assert "keydreams.duckdb is damaged" in run("site", damaged, "--out", out, status=1).stderr
    monkeypatch.setattr(engine, "PACKAGES", [engine.PACKAGES[1]._replace(integrity="sha512-")])
    assert "checksum is not" in run("site", release, "--out", out, status=1).stderr
    monkeypatch.setenv("npm_config_cache", str(tmp_path / "empty cache"))
    monkeypatch.setenv("npm_config_offline", "true")
    assert "`npm pack apache-arrow" in run("site", release, "--out", out, status=1).stderr
    assert stamps(out.parent) == before
    (out / "CNAME").touch()
    assert "holds CNAME" in refusal("site", release, "--out", out)


@pytest.mark.slow
def test_a_site_replaces_an_earlier_one_and_its_preview_serves_ranges(site, release, tmp_path):
    out = shutil.copytree(site, tmp_path / "site")
    (out / "console/console.js").write_text("of an earlier version")
    [copy] = out.glob("release-*")
    command = [*KEYDREAMS, "site", copy, "--out", out, "--preview"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = urlsplit(process.stdout.readline().split()[-1])
            assert address.hostname == "127.0.0.1"

            def get(path, **headers):
                connection = HTTPConnection(address.netloc)
                connection.request("GET", path, headers=headers)
                with connection.getresponse() as reply:
                    return reply.status, reply.getheader("Content-Range"), reply.read()

            data, path = (
                (release / "keydreams.duckdb").read_bytes(),
                f"/{copy.name}/keydreams.duckdb",
            )
            size = len(data)
            assert get(path, Range="bytes=8-11") == (206, f"bytes 8-11/{size}", b"DUCK")
            assert get(path, Range="bytes=1-") == (206, f"bytes 1-{size - 1}/{size}", data[1:])
            assert get(path, Range=f"bytes={size}-")[0] == 416
            assert get(path) == (200, None, data)
            assert get("/")[2] == (site / "index.html").read_bytes()
        finally:
            process.kill()
    assert bytes_in(out / "console") == bytes_in(site / "console")
    assert [path.name for path in tmp_path.iterdir()] == ["site"]
