"""Writes a command's result."""

import io
import sys

import click


def show(text: str, format: str) -> None:
    """Plain text follows the terminal's encoding. Any other format is a file for a program, and so UTF-8."""
    if format != "text" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    click.echo(text)
