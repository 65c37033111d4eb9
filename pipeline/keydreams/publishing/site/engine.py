"""DuckDB for the browser, which npm downloads and which a site carries with it."""

import base64
import hashlib
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path
from typing import NamedTuple

from keydreams.errors import OperationError, RequestError

WASM = "duckdb-eh.wasm"
ENGINE_BYTES = 36_000_000


class Package(NamedTuple):
    """`integrity` is npm's checksum of the archive. `files` has our name for each that we take."""

    name: str
    integrity: str
    files: dict[str, str]


PACKAGES = [
    Package(
        "@duckdb/duckdb-wasm@1.32.0",
        "sha512-IewXTNYEjsZCPE9weUWgtjGxUlMRo7qhX0GF6tq/KjK8bnY+RAl4cyUdYUfcdzbyb4b9ZxPC+FOsCcxgaKFWMg==",
        {f"dist/{WASM}": WASM, "dist/duckdb-browser-blocking.cjs": "duckdb.js"},
    ),
    Package(  # The engine gives its answers through it.
        "apache-arrow@17.0.0",
        "sha512-X0p7auzdnGuhYMVKYINdQssS4EcKec9TCXyez/qtJt32DrIMGbzqiaMiQ0X6fQlQpw8Fl0Qygcv4dfRAr5Gu9Q==",
        {
            "Arrow.es2015.min.js": "arrow.js",
            "LICENSE.txt": "LICENSE-arrow.txt",
            "NOTICE.txt": "NOTICE-arrow.txt",
        },
    ),
]


def find_npm() -> str:
    if not (npm := shutil.which("npm")):
        raise RequestError(
            "site needs Node.js, whose npm downloads the engine for the browser: "
            "install it, so that npm is on the PATH"
        )
    return npm


def _archive(npm: str, package: Package, scratch: Path) -> Path:
    """From npm's cache, or else from the registry that the user's npm is set to. Nothing is run."""
    command = [npm, "pack", package.name, "--ignore-scripts", "--prefer-offline"]
    done = subprocess.run(
        command, cwd=scratch, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    archives = list(scratch.glob("*.tgz"))
    if done.returncode or not archives:
        cause = "; ".join(done.stderr.strip().splitlines()[:2]) or "it gave no file"
        raise OperationError(f"`npm pack {package.name}` failed: {cause}")
    with archives[0].open("rb") as file:
        digest = base64.b64encode(hashlib.file_digest(file, "sha512").digest()).decode()
    if f"sha512-{digest}" != package.integrity:
        raise OperationError(
            f"npm gave a {package.name} whose checksum is not the one that keydreams pins"
        )
    return archives[0]


def copy_engine(npm: str, folder: Path) -> None:
    for package in PACKAGES:
        with (
            tempfile.TemporaryDirectory(dir=folder) as scratch,
            tarfile.open(_archive(npm, package, Path(scratch))) as archive,
        ):
            for member in archive:
                name = package.files.get(member.name.removeprefix("package/"))
                if name and (file := archive.extractfile(member)):
                    (folder / name).write_bytes(file.read())
