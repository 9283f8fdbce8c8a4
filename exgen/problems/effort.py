"""How much solving a template takes, so that a large one is tried on fewer draws and a huge one is refused."""

from collections.abc import Sequence

from exgen.errors import ExgenError
from exgen.problems.schema import BarEntry, SpringEntry, TemplateFile

# Of size³ × (1 + contacts), where the size is twice the nodes plus the members. Solving takes about a nanosecond each.
_MOST_FIXED, _MOST_RANDOM = 10**9, 3 * 10**7
MOST_DRAWS = 20_000


def draws_allowed(file: TemplateFile, is_fixed: bool) -> int:
    """How many draws are tried before a search for a fair one is given up."""
    members: list[Sequence[BarEntry | SpringEntry]] = [*file.bars.values(), *file.springs.values()]
    contacts = len(file.stops) + sum(any(entry.only for entry in entries) for entries in members)
    size = 2 * len(file.nodes) + len(members)
    if size**3 * (1 + contacts) > (_MOST_FIXED if is_fixed else _MOST_RANDOM):
        raise ExgenError(
            f"the structure is too large: {len(file.nodes)} nodes and {len(members)} members, with {contacts} stops "
            "and one-way members",
            "Use fewer" + ("." if is_fixed else ", or no random parameters."),
        )
    # Screening solves each draw again for every stiffness and load.
    effort = size**2 * (1 + contacts) * max(1, len(members))
    return max(32, min(MOST_DRAWS, 2 * 10**8 // effort))
