"""`bsato schema`."""

import json

import click

from bsato.recipes.schema import schema


@click.command("schema")
def command() -> None:
    """Print the JSON Schema of recipes, for editors."""
    click.echo(json.dumps(schema(), indent=1))
