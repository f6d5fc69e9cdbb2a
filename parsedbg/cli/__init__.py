"""The command line."""

from parsedbg.cli.app import main

__all__ = ["main"]
