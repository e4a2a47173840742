"""Lists typed as one text, as on a command line: `x, y` or `[[x*Dx-1, -1], [Dy, 0]]`."""

from __future__ import annotations

from typing import Any

from bsato.errors import InputError

MAX_DEPTH = 3


def _split(text: str) -> list[str]:
    parts, depth, start = [], 0, 0
    for i, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character in ",;" and depth == 0 and text[i - 1 : i] != "\\":
            parts.append(text[start:i])
            start = i + 1
    return [*parts, text[start:]]


def is_bracketed(text: str, brackets: str = "[]") -> bool:
    """Tell whether one pair of brackets encloses all of `text`."""
    text, depth = text.strip(), 0
    for character in text[:-1]:
        depth += (character == brackets[0]) - (character == brackets[1])
        if depth == 0:
            return False
    return text.endswith(brackets[1]) and len(text) > 1


def split_list(text: str, depth: int = 0) -> list[Any]:
    """Split at commas and semicolons. An item in square brackets is a list itself.

    >>> split_list("[[x*Dx-1, -1]; [Dy, 0]]")
    [['x*Dx-1', '-1'], ['Dy', '0']]
    """
    if depth > MAX_DEPTH:
        raise InputError(f"lists are nested deeper than the limit of {MAX_DEPTH}")
    text = text.strip()
    inner = text[1:-1]
    if len(_split(text)) == 1 and (
        is_bracketed(text) or (is_bracketed(text, "()") and len(_split(inner)) > 1)
    ):
        text = inner
    items = [part.strip() for part in _split(text)]
    if not items[-1]:
        items.pop()
    return [split_list(item, depth + 1) if is_bracketed(item) else item for item in items]
