"""What to do about a fault. It depends on the folder: `build` and `load` refuse a release."""

import re
import shlex
from pathlib import Path

from keydreams.dataset.manifest import Manifest

RELOAD = "run `keydreams load`"


def remedy_for_a_file(folder: Path, manifest: Manifest) -> str:
    data = f"--data {shlex.quote(str(folder))}"
    if manifest.is_release:
        return "download it again, or make the release again in another folder"
    if any(file.is_fetched for file in manifest.files):
        return f"`keydreams fetch {data}` with the address of its release gets it again"
    return f"`keydreams build {manifest.bounds.options} {data}` makes it again"


def with_remedy_for(folder: Path, manifest: Manifest, fault: str) -> str:
    """A fault of the database, whose advice to run `load` is fitted to this folder."""
    place = shlex.quote(str(folder))
    if manifest.is_release:
        fetch = f"`keydreams fetch {place} --data NEW` makes a copy with a new database"
        return re.sub(r"run `keydreams load.*", lambda _: fetch, fault)
    return re.sub(r"run `keydreams load[^`]*", lambda run: f"{run[0]} --data {place}", fault)
