"""QTI 3, which is 2.1 under other names: responseIf becomes qti-response-if, and baseType base-type."""

import re

from lxml import etree

from exgen.documents.html import Element
from exgen.exporters.qti import Version

# These hold HTML and MathML, which keep their names.
_CONTAINERS = ("itemBody", "modalFeedback", "feedbackInline")


def _translate(element: Element) -> None:
    tag = element.tag
    element.tag = f"qti-{_hyphenated(tag)}"
    attributes = element.items()
    element.attrib.clear()
    element.attrib.update({_hyphenated(str(name)): str(value) for name, value in attributes})
    for child in list(
        element.iterdescendants("textEntryInteraction", "feedbackInline") if tag in _CONTAINERS else element
    ):
        _translate(child)
    if tag == "modalFeedback":
        content = list(element)
        etree.SubElement(element, "qti-content-body").extend(content)


def _hyphenated(name: str) -> str:
    return re.sub("(?=[A-Z])", "-", name).lower()


_VERSION = Version(
    name="QTI 3",
    namespace="http://www.imsglobal.org/xsd/imsqtiasi_v3p0",
    manifest_namespace="http://www.imsglobal.org/xsd/qti/qtiv3p0/imscp_v1p1",
    schema=("QTI Package", "3.0.0"),
    suffix="xmlv3p0",
    checked="it is valid by the schemas, and a QTI 3 player has shown and scored its items",
    translate=_translate,
)
render, assemble = _VERSION.render, _VERSION.assemble
