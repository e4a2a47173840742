"""Stored results, read back for a report."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from bsato import tasks
from bsato.errors import InputError
from bsato.recipes import records
from bsato.recipes.files import LineError, located
from bsato.recipes.records import Record
from bsato.recipes.results import read_results
from bsato.tasks.core import reading
from bsato.tasks.core.task import Task


@dataclass
class Entry:
    """`question` and `answer` hold values by label. `numbers` are roots or a spectrum, to be drawn."""

    record: Record
    question: Mapping[str, Any]
    answer: Mapping[str, Any] = field(default_factory=dict)
    numbers: Mapping[Fraction, int] = field(default_factory=dict)

    def text(self, key: str) -> str:
        value = self.record.get(key)
        return "" if value is None else str(value)

    @property
    def seconds(self) -> float:
        value = self.record.get("seconds")
        return float(value) if isinstance(value, int | float) and 0 <= value < 1e12 else 0.0

    @property
    def provenance(self) -> Mapping[str, Any]:
        found = self.record.get("provenance")
        return found if isinstance(found, dict) else {}


def _inputs(task: Task[Any]) -> dict[str, Any]:
    given = task.question()
    return {name: value for name, value in task.understood().items() if name in given}


def _entry(record: Record) -> Entry:
    if not records.has_answer(record):
        entry = Entry(record, {})
        if isinstance(given := entry.provenance.get("input"), dict):
            entry.question = _inputs(
                tasks.load(reading.choice(record["task"], "task", tasks.names())).read(given)
            )
        return entry
    task, result = records.reopen(record)
    numbers = getattr(result, "roots", None) or getattr(result, "spectrum", None) or {}
    return Entry(record, _inputs(task), result.statements(), numbers)


def read_entries(paths: Sequence[str], warn: Callable[[str], None]) -> Iterator[Entry]:
    for path in paths:
        for line, record in read_results(path, warn):
            try:
                yield _entry(record)
            except InputError as error:
                raise located(path, LineError(line, error)) from None
