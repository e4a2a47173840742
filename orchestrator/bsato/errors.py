"""The errors that a caller can meet."""

from fractions import Fraction

from bsato_backends.errors import EngineError, EngineMemoryError

__all__ = [
    "EngineError",
    "EngineMemoryError",
    "InputError",
    "MemoryLimitError",
    "NotApplicableError",
    "TimeLimitError",
    "exit_status",
]


class InputError(ValueError):
    """The question cannot be read, or has no answer as it is put."""

    input: str | None = None  # the name of the input at fault, if it is one


class NotApplicableError(InputError):
    """The chosen method does not cover this input."""


class TimeLimitError(TimeoutError):
    """The time ran out. `divisor` holds the roots of a factor of the answer, if one is known."""

    divisor: dict[Fraction, int] | None = None


class MemoryLimitError(MemoryError):
    """The computation, with its engines, needed more memory than it was given."""


def exit_status(error: BaseException) -> int:
    """Return 2 for bad input, 3 for a time or memory limit, and 4 for any other failure."""
    if isinstance(error, TimeLimitError | MemoryError | EngineMemoryError):
        return 3
    return 2 if isinstance(error, InputError) else 4
