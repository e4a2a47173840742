"""Files of results: JSON Lines, written so that a crash loses nothing finished."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from contextlib import suppress

from bsato.errors import InputError
from bsato.recipes.files import LineError, located, read_text
from bsato.recipes.records import Record

MAX_BYTES = 2**30


def read_results(path: str, warn: Callable[[str], None] | None = None) -> Iterator[tuple[int, Record]]:
    """Yield each record with its line. With `warn`, a last line that was cut off is passed over."""
    try:
        lines = read_text(path, MAX_BYTES).split("\n")
        for number, line in enumerate(lines, 1):
            if not line.strip() or line.lstrip().startswith("#"):
                continue
            try:
                record = json.loads(line)
            except (ValueError, RecursionError) as error:
                if warn and number == len(lines) and line.startswith('{"name"'):
                    warn(f"{path}:{number}: the last line is cut off, and is left out")
                    continue
                raise LineError(
                    number, f"expected a line of `bsato run --json`, but this is not JSON: {error}"
                ) from None
            if not isinstance(record, dict) or not all(
                isinstance(record.get(key), str) for key in ("task", "status")
            ):
                raise LineError(number, "this is not a result of bsato: it needs `task` and `status`")
            yield number, {"name": f"line-{number}"} | record
    except InputError as error:
        raise located(path, error) from None


def _essence(record: Record) -> str:
    return json.dumps({key: value for key, value in record.items() if key != "cached"})


class Output:
    """Appends each record as it arrives. On closing, a job's earlier lines give way to its latest."""

    def __init__(self, path: str, warn: Callable[[str], None]) -> None:
        self._path = path
        self._regular = os.path.isfile(path) or not os.path.exists(path)
        try:
            old = [record for _, record in read_results(path, warn)] if os.path.isfile(path) else []
        except InputError as error:
            raise InputError(f"--output would replace a file that does not hold results: {error}") from None
        self._latest = {record["name"]: _essence(record) for record in old}
        self._stale = len(self._latest) < len(old)
        self._descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        size = os.fstat(self._descriptor).st_size
        if (
            self._regular
            and size
            and (os.pread(self._descriptor, 1, size - 1) != b"\n" or os.pread(self._descriptor, 1, 0) != b"{")
        ):
            self._rewrite()

    def write(self, record: Record) -> None:
        name, line = record["name"], _essence(record)
        if (earlier := self._latest.get(name)) == line:
            return
        if earlier and record["status"] in ("timeout", "error") and _answers(json.loads(earlier), record):
            return
        data, size = (line + "\n").encode(), os.fstat(self._descriptor).st_size
        try:
            while data:
                data = data[os.write(self._descriptor, data) :]
        except OSError as error:
            with suppress(OSError):  # leave no half line behind
                os.ftruncate(self._descriptor, size)
            raise OSError(error.errno, error.strerror, self._path) from None
        self._stale |= earlier is not None
        self._latest[name] = line

    def _rewrite(self) -> None:
        path = os.path.realpath(self._path)
        temporary = f"{path}.{os.getpid()}.tmp"
        try:
            with open(temporary, "w") as file:
                file.writelines(line + "\n" for line in self._latest.values())
                file.flush()
                os.fsync(file.fileno())
            os.replace(temporary, path)
        finally:
            with suppress(FileNotFoundError):
                os.remove(temporary)
        os.close(self._descriptor)
        self._descriptor = os.open(path, os.O_WRONLY | os.O_APPEND)

    def close(self) -> None:
        if self._stale and self._regular:
            self._rewrite()
        os.close(self._descriptor)


def _answers(earlier: Record, failure: Record) -> bool:
    """Tell whether an earlier record answers the very question that has now failed."""
    inputs = [record.get("provenance", {}).get("input") for record in (earlier, failure)]
    return earlier["status"] == "ok" and earlier["task"] == failure["task"] and inputs[1] in (None, inputs[0])
