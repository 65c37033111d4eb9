"""Doing as a message says."""

import re
import shlex
import sys

from tests.support import run


def words_of(command):
    """As this platform's shell reads them."""
    if sys.platform == "win32":
        return [word.strip('"') for word in shlex.split(command, posix=False)]
    return shlex.split(command)


def follow(message, **replacements):
    """Run the command that a message advises."""
    words = words_of(re.search("`keydreams ([^`]*)`", message)[1])
    return run(*(replacements.get(word, word) for word in words))
