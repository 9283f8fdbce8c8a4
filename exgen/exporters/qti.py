"""A QTI package: an item for each variant, and a test that draws one item from each problem's section."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from exgen.documents.html import Element
from exgen.exporters import limits
from exgen.exporters.body import piece_of
from exgen.exporters.names import item_id, problem_names, set_id
from exgen.exporters.qti_item import add_scores, assessment_item
from exgen.exporters.quiz import Item, Options, Package, Piece
from exgen.exporters.writing import add, document, new_zip
from exgen.homework.stored import StoredSet

_TEST = "test.xml"


@dataclass(frozen=True)
class Version:
    """`translate` turns a document in the names of 2.1 into this version's. `suffix` ends its resource types."""

    name: str
    namespace: str
    manifest_namespace: str
    schema: tuple[str, str]
    suffix: str
    checked: str
    translate: Callable[[Element], None] = lambda _: None

    def render(self, item: Item) -> Piece:
        root, body, solution = assessment_item(item)
        return piece_of(self._document(root), body, solution, [])

    def assemble(self, stored: StoredSet, pieces: Iterable[Piece], options: Options, target: Path) -> Package:
        items = {}
        with new_zip(target) as archive:
            for piece in pieces:
                archive.put(_item_file(piece.variant), archive.unpacked(piece))
                items[piece.variant] = list(piece.files)
            archive.put(_TEST, self._document(_test(stored)))
            archive.put("imsmanifest.xml", document(self._manifest(set_id(stored), items)))
        steps = (
            f"Import the file as a {self.name} test package. Its test draws one item from each problem's section.",
            "If the system takes the items alone, make a test that draws one variant of each problem.",
            "Allow one attempt" + (", because the worked solution shows on submission." if options.solutions else "."),
            "Canvas loses the tolerances of this format, and Blackboard and Brightspace may: use their own exports.",
        )
        losses = (
            limits.untried("LMS", self.checked),
            *limits.comma_lost(stored, "A QTI player"),
            *limits.carrying_lost(stored, "A QTI player"),
            *limits.due_date_lost(stored),
        )
        return Package(steps, losses)

    def _document(self, root: Element) -> bytes:
        self.translate(root)
        root.set("xmlns", self.namespace)
        return document(root)

    def _manifest(self, identifier: str, items: dict[str, list[str]]) -> Element:
        root = etree.Element("manifest", identifier=f"{identifier}_manifest", xmlns=self.manifest_namespace)
        metadata = add(root, "metadata")
        for tag, text in zip(("schema", "schemaversion"), self.schema, strict=True):
            add(metadata, tag, text)
        add(root, "organizations")
        resources = add(root, "resources")
        test = add(resources, "resource", identifier=identifier, type=f"imsqti_test_{self.suffix}", href=_TEST)
        add(test, "file", href=_TEST)
        for variant, figures in items.items():
            name, kind = _item_file(variant), f"imsqti_item_{self.suffix}"
            add(test, "dependency", identifierref=item_id(variant))
            resource = add(resources, "resource", identifier=item_id(variant), type=kind, href=name)
            for file in (name, *figures):
                add(resource, "file", href=file)
        return root


def _item_file(variant: str) -> str:
    return f"{variant}.xml"


def _test(stored: StoredSet) -> Element:
    """All items are submitted together, so no solution shows before the last answer is in."""
    root = etree.Element("assessmentTest", identifier=set_id(stored), title=stored.settings.title)
    add_scores(root, sum(problem.points for problem in stored.problems))
    part = add(root, "testPart", identifier="problems", navigationMode="nonlinear", submissionMode="simultaneous")
    add(part, "itemSessionControl", maxAttempts="1", showFeedback="true", allowReview="true")
    for number, (name, problem) in enumerate(zip(problem_names(stored), stored.problems, strict=True), start=1):
        section = add(part, "assessmentSection", identifier=f"problem_{number}", title=name, visible="false")
        add(section, "selection", select="1")
        for variant in sorted(problem.variants):
            add(section, "assessmentItemRef", identifier=item_id(variant), href=_item_file(variant))
    total = add(add(root, "outcomeProcessing/setOutcomeValue", identifier="SCORE"), "sum")
    add(total, "testVariables", variableIdentifier="SCORE")
    return root
