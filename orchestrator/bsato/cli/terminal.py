"""Small things that the subcommands print alike."""

from __future__ import annotations

from collections.abc import Sequence

import click


def warn(message: object) -> None:
    click.echo(f"bsato: {message}", err=True)


def printable(text: object) -> str:
    """Return a user's text with its control characters spelled out, so that it stays text."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Return rows with their columns aligned; the last one may run on."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip() for row in rows
    )
