"""One module for each LMS, over the neutral question. A new one is a module and a line in EXPORTERS."""

from exgen.exporters import moodle
from exgen.exporters.quiz import Exporter

EXPORTERS: dict[str, Exporter] = {
    "moodle": Exporter("moodle.xml", moodle.write),
}
