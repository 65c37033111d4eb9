"""What `--help` says of the commands and their flags."""

import re

import pytest

from tests.in_process import run_in_process as run


@pytest.mark.parametrize(
    ("command", "flag"), [("tilings", "--count"), ("key", "--unlimited"), ("build", "--link")]
)
def test_a_flag_is_shown_without_a_value(command, flag):
    assert re.search(rf"^  {flag}  +[A-Z][a-z]", run([command, "--help"]).stdout, re.MULTILINE)


def test_the_list_of_commands_has_whole_sentences():
    words = " ".join(run(["--help"]).stdout.split())
    assert "key Print the key polynomial of α, or with --weight one of its coefficients." in words
    assert "fetch Download" in words
    assert "..." not in words.partition("Commands:")[2]
