"""A result's statements, for a person or for another system."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from bsato_backends.algebra import Algebra


def text(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{text(key)}: {text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(text, value)) + "]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "infinity" if value is math.inf else str(value)


def render(statements: Mapping[str, Any], algebra: Algebra, style: str) -> str:
    lines = []
    for label, value in statements.items():
        line = f"{label} = {text(value)}"
        if len(line) > 100 and isinstance(value, list) and len(value) > 1 and len(line) > 12 * len(value):
            line = f"{label} = [\n" + "".join(f"  {text(item)},\n" for item in value) + "]"
        lines.append(line)
    return "\n".join(lines)
