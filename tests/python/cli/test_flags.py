"""Declared options as the flags of a command."""

import argparse

from fairpar.cli.flags import add_flag
from fairpar.files.flags import declared_in
from fairpar.jobs.kinds.estate import EstateFlags


def test_a_percent_sign_in_a_help_is_no_format():
    """From Python 3.14, argparse refuses a flag whose help it cannot format."""
    parser = argparse.ArgumentParser()
    for declared in declared_in(EstateFlags):
        add_flag(parser.add_argument, declared)
    assert "Ann=50%,Bo=50%" in parser.format_help()
