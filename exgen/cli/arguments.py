"""The arguments that several commands take."""

from pathlib import Path
from typing import Annotated

from typer import Argument

SetFolder = Annotated[Path, Argument(metavar="SET", help="The folder that `exgen generate` wrote.")]
