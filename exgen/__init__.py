"""Personal statically indeterminate problems for every student.

The names here are the public interface. The subpackages are internal.
"""

from exgen.api.authoring import check, new, preview, schema
from exgen.api.catalogue import Catalogue, catalogue
from exgen.api.demonstration import Demo, demo
from exgen.api.exporting import Exported, export
from exgen.api.generating import Generated, generate
from exgen.api.grading import Graded, grade
from exgen.api.solving import Solved, show, solve
from exgen.authoring.checking import Report
from exgen.errors import ExgenError

__all__ = [
    "Catalogue",
    "Demo",
    "ExgenError",
    "Exported",
    "Generated",
    "Graded",
    "Report",
    "Solved",
    "check",
    "demo",
    "export",
    "generate",
    "grade",
    "new",
    "preview",
    "schema",
    "show",
    "solve",
]

# Named after its command, and kept out of __all__ so that a star import leaves the built-in list alone.
list = catalogue
del catalogue
