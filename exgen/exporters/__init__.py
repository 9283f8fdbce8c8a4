"""One module for each LMS, over the neutral item. A new one is a module and a line in EXPORTERS."""

from exgen.exporters.quiz import Format

EXPORTERS: dict[str, Format] = {
    "moodle": Format("moodle", "moodle.xml", ("--max-size", "--no-solutions")),
    "html": Format("pages", "", ("--practice", "--no-solutions")),
}
