"""One module for each LMS, over the neutral item. A new one is a module and a line in EXPORTERS."""

from exgen.exporters.quiz import Format

EXPORTERS: dict[str, Format] = {
    "moodle": Format("moodle", "moodle.xml", ("--max-size", "--no-solutions")),
    "canvas": Format("canvas", "canvas.zip", ("--numerical", "--no-solutions")),
    "qti21": Format("qti21", "qti21.zip", ("--no-solutions",)),
    "qti3": Format("qti3", "qti3.zip", ("--no-solutions",)),
    "edx": Format("edx", "edx.tar.gz", ("--no-solutions",)),
    "blackboard": Format("blackboard", "blackboard.zip", ("--numerical", "--no-solutions")),
    "brightspace": Format("brightspace", "brightspace.zip", ("--no-solutions",)),
    "gift": Format("gift", "gift.txt", ("--max-size", "--no-solutions")),
    "html": Format("pages", "", ("--practice", "--no-solutions")),
}
