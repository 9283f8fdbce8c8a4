"""The QTI packages, against the schemas that 1EdTech publishes."""

from functools import cache

import pytest
from lxml import etree

import exgen
from tests.support.exports import hostile_set, library_set, shared_folder, unpack, walls_set, xml

SCHEMAS = {
    "qti21": ("qtiv2p1/imsqti_v2p1.xsd", "imscp_v1p1.xsd"),
    "qti3": ("qtiv3p0/imsqti_asiv3p0_sbacv1p0_v1p0.xsd", "qtiv3p0/imsqtiv3p0_imscpv1p2_v1p0.xsd"),
}
STAND_INS = {"mathml3.xsd": "w3/mathml2/mathml2.xsd", "ssmlv1p1-core.xsd": "w3/ssml10/ssmlv1p0.xsd"}


class StandIns(etree.Resolver):
    def resolve(self, url, _, context):
        name = STAND_INS.get(url.rpartition("/")[2])
        return name and self.resolve_filename(str(shared_folder("schemas") / name), context)


@cache
def schema(name):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(StandIns())
    return etree.XMLSchema(etree.parse(shared_folder("schemas") / name, parser))


def validate(to, files):
    for name, content in files.items():
        if name.endswith(".xml"):
            schema(SCHEMAS[to][name == "imsmanifest.xml"]).assertValid(etree.fromstring(content))
    assert {file.get("href") for file in xml(files["imsmanifest.xml"]).iter("file")} == files.keys() - {
        "imsmanifest.xml"
    }


@pytest.mark.parametrize("to", SCHEMAS)
def test_every_template_gives_a_valid_package(to):
    validate(to, unpack(exgen.export(library_set(), to=to, out="out.zip").path))


@pytest.mark.parametrize("to", SCHEMAS)
def test_hostile_text_and_all_of_markdown_give_a_valid_package(to, monkeypatch):
    validate(to, unpack(exgen.export(hostile_set(monkeypatch), to=to, out="out.zip").path))


@pytest.mark.parametrize("to", SCHEMAS)
@pytest.mark.parametrize(("old", "new"), [(b"gte>", b"ge>"), (b" select=", b" pick="), (b"<organizations/>", b"")])
def test_the_schemas_notice_a_broken_item_test_or_manifest(to, old, new):
    files = unpack(exgen.export(walls_set(), to=to, out="out.zip", solutions=False).path)
    with pytest.raises(etree.DocumentInvalid):
        validate(to, {name: content.replace(old, new) for name, content in files.items()})


@pytest.mark.parametrize("numerical", [False, True])
def test_canvas_departs_from_the_qti_1_2_dtd_only_by_its_own_points_per_item(numerical, monkeypatch):
    files = unpack(exgen.export(hostile_set(monkeypatch), to="canvas", out="out.zip", numerical=numerical).path)
    (quiz,) = (xml(content) for content in files.values() if b"<questestinterop" in content)
    etree.cleanup_namespaces(quiz)
    dtd = etree.DTD(shared_folder("schemas") / "qtiv1p2" / "ims_qtiasiv1p2p1.dtd")
    assert not dtd.validate(quiz)
    assert [error.message for error in dtd.error_log] == ["No declaration for element points_per_item"]
