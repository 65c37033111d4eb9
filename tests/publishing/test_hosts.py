"""Finding a release and getting its files, from mocks on loopback of what real hosts do."""

import json
import time
from email.utils import formatdate

import pytest

from keydreams import OperationError, RequestError
from keydreams.publishing.addresses import location_of
from keydreams.publishing.download import download, find_release
from keydreams.publishing.fetch import fetch
from tests.publishing.hosts import serving
from tests.support import refusal, run

ZENODO, GITHUB = "/records/123/files", "/owner/keys/releases/download/v1.1.0"
DOI = "/10.5281/zenodo.123"
ALADDIN = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="  # The example in RFC 7617.


def assert_gives_the_tilings(url, server, tmp_path):
    source, manifest = find_release(location_of(url), tmp_path / "manifest")
    [file] = manifest.files_of("tilings")
    download(source, file, tmp_path / "got", lambda _: None)
    assert (tmp_path / "got").read_bytes() == (server.folder / "tilings.parquet").read_bytes()


@pytest.mark.parametrize(
    ("prefix", "page"),
    [
        (ZENODO, "/records/123"),
        (ZENODO, "/record/123/#.YxA"),
        (ZENODO, "/records/123?preview_file=README.md"),
        (ZENODO, "/records/123/files/manifest.json?download=1"),
        (ZENODO, "/records/123/preview/manifest.json"),
        (ZENODO, "/api/records/123/files/manifest.json/content"),
        (ZENODO, DOI),
        (GITHUB, "/owner/keys/releases/tag/v1.1.0"),
        (GITHUB, "/owner/keys/releases/download/v1.1.0/manifest.json"),
        (GITHUB, "/owner/keys/releases/latest"),
        ("/records/123", "/records/123"),
        ("/my%20keys", "/my keys/index.html"),
    ],
)
def test_the_address_in_the_browsers_bar_finds_the_release(server, tmp_path, prefix, page):
    server.prefix, server.pages = prefix, ["/records/123"]
    server.redirects = {
        DOI: "/records/123",
        "/owner/keys/releases/latest/download": GITHUB,
    }
    assert_gives_the_tilings(server.url + page, server, tmp_path)


@pytest.mark.parametrize("troubles", [{DOI: [429]}, {"/records/123": [503, 503]}])
def test_a_doi_and_its_page_are_asked_again(server, tmp_path, pauses, troubles):
    server.prefix, server.pages = ZENODO, ["/records/123"]
    server.redirects, server.troubles = {DOI: "/records/123"}, troubles
    assert_gives_the_tilings(server.url + DOI, server, tmp_path)
    assert not any(troubles.values())


def test_a_page_that_stays_down_is_not_called_absent(server, tmp_path, pauses):
    server.redirects, server.troubles = {DOI: "/records/123"}, {"/records/123": [503] * 9}
    with pytest.raises(OperationError, match="HTTP 503, after 9 tries"):
        fetch(server.url + DOI, tmp_path / "data", workers=1)


@pytest.mark.parametrize("script", [["drop unannounced"], ["drop", "short range"]])
def test_a_manifest_that_is_cut_short_is_asked_for_again(server, tmp_path, pauses, script):
    server.scripts = {"/manifest.json": list(script)}
    assert_gives_the_tilings(server.url, server, tmp_path)
    assert [path for path, _ in server.requests].count("/manifest.json") == len(script) + 1


def test_each_redirect_goes_through_the_proxy_or_past_it(server, tmp_path, monkeypatch):
    """The proxy is asked for whole addresses, and has every file but the tilings."""
    with serving(server.folder) as proxy:
        behind = proxy.prefix = f"http://localhost:{server.server_port}"
        proxy.redirects = {f"{behind}/tilings.parquet": f"{server.url}/tilings.parquet"}
        monkeypatch.setenv("http_proxy", proxy.url.replace("//", "//Aladdin:open%20sesame@"))
        assert_gives_the_tilings(behind, server, tmp_path)
    assert (proxy.requests, server.requests) == ([("/manifest.json", 0)], [("/tilings.parquet", 0)])
    assert (proxy.proxy_logins, server.proxy_logins) == ({ALADDIN}, {None})


def test_an_endless_redirect_is_refused(server, tmp_path):
    server.redirects = {"/": "/"}
    with pytest.raises(OperationError, match="redirects over 10 times"):
        fetch(server.url, tmp_path / "data", workers=1)


def test_a_page_with_no_release_says_where_the_manifest_was_sought(server, tmp_path):
    line = refusal("fetch", f"{server.url}/records/9", "--data", tmp_path / "data")
    assert "there is no release" in line
    assert "/records/9/files/manifest.json gives HTTP 404" in line


@pytest.mark.parametrize(
    "header",
    [
        lambda: {"Retry-After": 15},
        lambda: {"Retry-After": formatdate(time.time() + 15.5, usegmt=True)},
        lambda: {"X-RateLimit-Reset": round(time.time() + 15)},
    ],
)
def test_a_busy_host_is_waited_for_as_it_asks(server, tmp_path, pauses, capsys, header):
    server.scripts = {"/manifest.json": [header()]}
    assert_gives_the_tilings(server.url, server, tmp_path)
    assert pauses == [pytest.approx(15, abs=2)]
    assert f"is busy (HTTP 429): waiting {pauses[0]:.0f} s" in capsys.readouterr().err


@pytest.mark.parametrize("status", [429, 502, 503])
def test_a_minute_of_failures_is_outlasted(server, tmp_path, pauses, capsys, status):
    server.scripts = {"/tilings.parquet": [status] * 8}
    assert_gives_the_tilings(server.url, server, tmp_path)
    assert sum(pauses) > 60
    assert f"HTTP {status}: trying again in {pauses[-1]:.0f} s" in capsys.readouterr().err


def test_a_wait_of_a_day_is_not_begun(server, tmp_path, pauses):
    server.scripts = {"/manifest.json": [{"Retry-After": 86_400}]}
    with pytest.raises(OperationError, match=r"wait of 24\.0 hours"):
        fetch(server.url, tmp_path / "data", workers=1)


@pytest.mark.parametrize("script", [[], ["drop", "drop"]])
def test_a_reply_in_gzip_is_unpacked(server, tmp_path, pauses, script):
    server.compresses, server.scripts = True, {"/tilings.parquet": script}
    assert_gives_the_tilings(server.url, server, tmp_path)


def test_a_manifest_that_unpacks_past_the_limit_is_refused(server, tmp_path):
    server.compresses = True
    (server.folder / "manifest.json").write_text(json.dumps(" " * 21_000_000))
    with pytest.raises(RequestError, match="past the limit"):
        fetch(server.url, tmp_path / "data", workers=1)


def test_a_password_goes_to_its_own_host_alone(server, tmp_path):
    with serving(server.folder) as other:
        server.login = ALADDIN
        server.redirects = {"/old": "", "/tilings.parquet": f"{other.url}/tilings.parquet"}
        url = server.url.replace("//", "//Aladdin:open%20sesame@")
        done = run("fetch", f"{url}/old", "--data", tmp_path / "data")
    assert "sesame" not in done.stdout + done.stderr
    assert (server.logins, other.logins) == ({ALADDIN}, {None})


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ("http://me:sesame@", "HTTP 401"),
        ("http://me:ses@me@", "HTTP 401"),
        ("http://me:sesame/x@", "%2F"),
        ("http://me:sesame#x@", "%23"),
        ("htp://me:sesame@", "http://"),
        ("me:sesame@", "http://"),
    ],
)
def test_no_refusal_prints_a_password(server, tmp_path, start, cause):
    server.login = ALADDIN
    with pytest.raises(RequestError, match=cause) as refused:
        fetch(server.url.replace("http://", start), tmp_path / "data", workers=1)
    assert "ses" not in str(refused.value)
