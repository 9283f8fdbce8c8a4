"""A Blackboard package: a pool for each problem, and a test with a random block for each pool."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element
from exgen.exporters import blackboard_item, limits
from exgen.exporters.blackboard_item import FILE_STUB, add_html, add_metadata, object_id, question_type
from exgen.exporters.names import points_list, problem_names, set_name
from exgen.exporters.quiz import Options, Package, Piece
from exgen.exporters.writing import Zip, add, add_slot, by_problem, document, fragment, new_zip, spliced
from exgen.homework.stored import StoredSet

render = blackboard_item.render
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
_BB = "http://www.blackboard.com/content-packaging/"


class _Figures:
    """Blackboard numbers its files, and shows one only in the questions that are linked to it."""

    def __init__(self, archive: Zip, folder: str) -> None:
        self._archive = archive
        self._folder = folder
        self._numbers: dict[str, str] = {}
        self._links: list[tuple[str, str]] = []

    def linked(self, pieces: Iterable[Piece]) -> Iterator[bytes]:
        for index, piece in enumerate(pieces):
            content = piece.content
            for name, image in piece.files.items():
                number = self._numbers.get(name) or self._store(name, image)
                self._links.append((object_id(piece.number, index), number))
                content = content.replace(f"{FILE_STUB}{name}".encode(), f"{FILE_STUB}xid-{number}".encode())
            yield content

    def links(self) -> Iterator[bytes]:
        for count, (question, number) in enumerate(self._links, start=1):
            link = etree.Element("cms_resource_link")
            add(link, "courseId", "_1_1", {"data-type": "blackboard.data.course.Course"})
            add(link, "parentId", question, parent_data_type="asiobject")
            add(link, "resourceId", number)
            add(link, "storageType", "PUBLIC")
            add(link, "id", f"_{count}_1", {"data-type": "blackboard.platform.contentsystem.data.CSResourceLink"})
            yield fragment(link)

    def _store(self, name: str, image: bytes) -> str:
        number = self._numbers[name] = f"{1_000_001 + len(self._numbers)}_1"
        about = etree.Element("lom", xmlns="http://www.imsglobal.org/xsd/imsmd_rootv1p2p1")
        add(about, "relation/resource/identifier", f"{number}#/courses/{self._folder}/{Path(name).name}")
        self._archive.put(f"csfiles/home_dir/__xid-{number}.png", image)
        self._archive.put(f"csfiles/home_dir/__xid-{number}.png.xml", document(about))
        return number


def assemble(stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
    manifest = etree.Element("manifest", identifier="man00001", nsmap={"bb": _BB})
    add(manifest, "organizations")
    resources = add(manifest, "resources")
    with new_zip(target) as archive:

        def put(title: str, kind: str, chunks: Iterable[bytes]) -> None:
            name = _resource(len(resources) + 1)
            names = {f"{{{_BB}}}file": f"{name}.dat", f"{{{_BB}}}title": title, _XML_BASE: name}
            add(resources, "resource", "", names, identifier=name, type=kind)
            archive.stream(f"{name}.dat", chunks)

        figures = _Figures(archive, stored.tag)
        for number, (name, group) in enumerate(zip(problem_names(stored), by_problem(pieces), strict=True), start=1):
            title = f"{name} ({stored.tag})"
            pool, section = _assessment(title, number, "Pool", 0)
            add_slot(section)
            put(title, "assessment/x-bb-qti-pool", spliced(pool, [figures.linked(group)]))
        put(set_name(stored), "assessment/x-bb-qti-test", [document(_test(stored, options))])
        links = etree.Element("cms_resource_link_list")
        add_slot(links)
        put("CSResourceLinks", "course/x-bb-csresourcelinks", spliced(links, [figures.links()]))
        archive.put("imsmanifest.xml", document(manifest))
        archive.put(".bb-package-info", b"cx.package.info.version=6.0\n")
    return _package(stored, options)


def _package(stored: StoredSet, options: Options) -> Package:
    steps = (
        "In Ultra: under Question Banks, import from the file. In a test, add a question pool for each bank, "
        f"which shows 1 question and is worth:{points_list(stored)}",
        "In Original instead: under Course Tools > Tests, Surveys, and Pools > Tests, choose Import Test and upload "
        "the file. Its test draws one question from each pool.",
        *(["The worked solution is the question's feedback: show that after submission."] if options.solutions else []),
        limits.independent_draws("Blackboard"),
    )
    losses = (
        limits.untried("Blackboard", "it follows Blackboard's own exports and those of R/exams"),
        *(limits.comma_lost(stored, "Blackboard") if options.numerical else [limits.tolerance_lost("Blackboard")]),
        limits.mistakes_lost(stored, "Blackboard"),
        *limits.carrying_lost(stored, "Blackboard"),
        *limits.due_date_lost(stored),
    )
    return Package(steps, losses)


def _resource(number: int) -> str:
    return f"res{number:05}"


def _assessment(title: str, number: int, kind: str, points: float) -> tuple[Element, Element]:
    """A pool or a test, and its section."""
    root = etree.Element("questestinterop")
    assessment = add(root, "assessment", title=title)
    add_metadata(assessment, f"_{number}001_1", points, assessmenttype=kind)
    for part in (add(assessment, "rubric", view="All"), add(assessment, "presentation_material")):
        add_html(add(part, "flow_mat", "", {"class": "Block"}), "")
    section = add(assessment, "section")
    add_metadata(section, f"_{number}002_1", points, assessmenttype=kind)
    return root, section


def _test(stored: StoredSet, options: Options) -> Element:
    total = sum(problem.points for problem in stored.problems)
    root, section = _assessment(set_name(stored), len(stored.problems) + 1, "Test", total)
    for number, problem in enumerate(stored.problems, start=1):
        block = add(section, "section")
        add_metadata(block, f"_{number}003_1", problem.points, assessmenttype="Test", sectiontype="Random Block")
        selection = add(block, "selection_ordering/selection", seltype="All")
        add(selection, "selection_number", "1")
        kind = {"mdname": "bbmd_questiontype", "mdoperator": "EQ"}
        add(selection, "or_selection/selection_metadata", question_type(options), kind)
        add(selection, "sourcebank_ref", _resource(number))
    return root
