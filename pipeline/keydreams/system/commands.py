"""Commands that are printed for the user to run."""

import re
import shlex
import subprocess
import sys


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
