"""The command line."""

from paritylab.cli.app import main

__all__ = ["main"]
