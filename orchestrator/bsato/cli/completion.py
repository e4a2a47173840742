"""`bsato completion`."""

import click
from click.shell_completion import get_completion_class


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Print the script that makes a shell complete bsato's commands and options.

    For bash, put `eval "$(bsato completion bash)"` in ~/.bashrc.
    """
    completer = get_completion_class(shell)
    assert completer
    click.echo(completer(context.find_root().command, {}, "bsato", "_BSATO_COMPLETE").source())
