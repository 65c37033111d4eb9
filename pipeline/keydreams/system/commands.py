"""Commands that are printed for the user to run."""

import re
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path


def _for_windows(word: str) -> str:
    """cmd.exe and PowerShell both read double quotes, which list2cmdline adds only for a space."""
    if re.fullmatch(r"[\w.:/\\~+=,-]+", word):
        return word
    return '"' + subprocess.list2cmdline([f" {word}"]).removeprefix('" ')


def command_text(*words: object) -> str:
    """The words, each quoted if this platform's shell needs it.

    >>> command_text("keydreams", "plan", "--max-length", 4)
    'keydreams plan --max-length 4'
    """
    quote = _for_windows if sys.platform == "win32" else shlex.quote
    return " ".join(quote(str(word)) for word in words)


def how_to_install(extra: str, *packages: str) -> str:
    """How to add an extra's packages to this very environment. One that uv made has no pip."""
    home = Path(sys.prefix)
    if home.parent.name == "venvs" and (home / "pipx_metadata.json").is_file():
        words = ["pipx", "inject", home.name]
    elif find_spec("pip"):
        words = [sys.executable, "-m", "pip", "install"]
    else:
        words = ["uv", "pip", "install", "--python", sys.executable]
    return f"the extra keydreams[{extra}]: run `{command_text(*words, *packages)}`"
