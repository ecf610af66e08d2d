"""Arguments and terminal output."""

from analyzer.cli.entry import main

__all__ = ["main"]
