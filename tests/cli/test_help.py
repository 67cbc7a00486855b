"""Every command can say what it takes."""

import pytest
from running import paritylab

FLAGS = {
    "reproduce": "--verbose",
    "why": "--quick",
    "solve": "--no-polish",
    "decode": "--rounds",
    "compare": "--report",
    "anneal": "--schedule",
}


@pytest.mark.parametrize(("command", "flag"), FLAGS.items())
def test_the_help_lists_the_command_and_its_flags(command, flag):
    assert f"\n  {command} " in paritylab("--help").stdout
    assert flag in paritylab(command, "--help").stdout.partition("Options:")[2]
