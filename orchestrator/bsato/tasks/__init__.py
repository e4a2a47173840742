"""What can be asked. Each file here declares one task, as `TASK`; `core` holds what they share."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bsato.tasks.core.task import Task


@cache
def names() -> tuple[str, ...]:
    files = sorted(os.listdir(os.path.dirname(__file__)))
    return tuple(file[:-3].replace("_", "-") for file in files if file.endswith(".py") and file[0] != "_")


def load(name: str) -> type[Task[Any]]:
    task: type[Task[Any]] = import_module(f"{__name__}.{name.replace('-', '_')}").TASK
    return task
