"""The templates and banks that ship with exgen."""

from pathlib import Path
from typing import Literal

from exgen.errors import ExgenError, suggest

Shelf = Literal["templates", "banks"]


def builtins(shelf: Shelf) -> dict[str, Path]:
    package = Path(__file__).parent.parent
    installed = package / "builtin" / shelf
    folder = installed if installed.is_dir() else package.parent / shelf
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


def find(name: str | Path, *shelves: Shelf, beside: Path = Path()) -> Path:
    """A file of that name or, failing that, a built-in."""
    path = beside / name
    known = {stem: builtin for shelf in shelves for stem, builtin in builtins(shelf).items()}
    if path.is_file():
        return path
    if str(name) in known:
        return known[str(name)]
    if path.is_dir():
        raise ExgenError(f'"{name}" is a folder', "Name a .toml file, or a built-in from `exgen list`.")
    if path.suffix or len(Path(name).parts) > 1:
        raise ExgenError(f'there is no file "{path}"', "Check the spelling and the folder.")
    if (beside / f"{name}.toml").is_file():
        raise ExgenError(f'"{name}" is neither a file nor a built-in name', f'Did you mean "{name}.toml"?')
    raise ExgenError(f'"{name}" is neither a file nor a built-in name', suggest(str(name), known))
