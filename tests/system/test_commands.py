import subprocess
import sys

import pytest

from keydreams.system.commands import command_text


@pytest.mark.parametrize(
    ("word", "text"),
    [
        (r"C:\Users\RUNNER~1\data", r"C:\Users\RUNNER~1\data"),
        (r"C:\my data", r'"C:\my data"'),
        ("R&D(2)", '"R&D(2)"'),
        ("it's", '"it\'s"'),
        ("my data\\", r'"my data\\"'),
        ("", '""'),
    ],
)
def test_on_windows_a_word_has_double_quotes_or_none(monkeypatch, word, text):
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_text("--data", word) == f"--data {text}"


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a POSIX shell")
def test_a_posix_shell_reads_each_word_back():
    words = ["~", "a b", "it's", "$HOME", "a\\b", "*", "é;", ""]
    command = command_text("printf", "%s\\n", *words)
    assert subprocess.check_output(command, shell=True, text=True).splitlines() == words
