"""The `bsato` command: find the subcommand, and turn each failure into a message and an exit status."""

from __future__ import annotations

import atexit
import os
import signal
import sys
from contextlib import suppress
from importlib import import_module

import click

from bsato import tasks
from bsato.cli.terminal import warn
from bsato.errors import EngineError, InputError, TimeLimitError, exit_status
from bsato.version import __version__

# Each is `command` in the module of its name.
TOOLS = ("describe", "run", "report", "crosscheck", "verify", "doctor", "schema", "completion")


class Commands(click.Group):
    """Imports only the subcommand that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*tasks.names(), *TOOLS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in TOOLS:
            command: click.Command = import_module(f"bsato.cli.{cmd_name}").command
            return command
        if cmd_name in tasks.names():
            from bsato.cli.task import task_command

            return task_command(tasks.load(cmd_name))
        if ctx.resilient_parsing:
            return None
        from bsato.tasks.core.reading import nearest

        raise click.UsageError(
            f"there is no command {cmd_name!r}; {nearest(cmd_name, self.list_commands(ctx))}", ctx
        )


@click.group(cls=Commands, context_settings={"max_content_width": 100})
@click.version_option(__version__, prog_name="bsato")
def bsato() -> None:
    """Bernstein-Sato polynomials and the D-modules around them.

    Exit status: 0 done, 1 mismatch, 2 bad input, 3 time or memory limit, 4 engine failure, 130 interrupt.
    """


def _fail(message: object, status: int) -> int:
    warn(message)
    return status


def _status() -> int:
    try:
        return int(bsato.main(prog_name="bsato", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", 130)
    except (InputError, TimeLimitError, MemoryError, EngineError) as error:
        return _fail(str(error) or "out of memory", exit_status(error))
    except OSError as error:
        return _fail(f"{error.filename or 'cannot write'}: {error.strerror}", 2)


def run() -> None:
    sys.set_int_max_str_digits(0)  # the parser has limits of its own
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    status = _status()
    atexit._run_exitfuncs()  # ends the engines
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):  # already reported
            stream.flush()
    os._exit(status)  # tearing the interpreter down would take a tenth of a small run's time
