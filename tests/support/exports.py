"""Sets to export, and a reader for each format that knows nothing of the code that writes it."""

import base64
import os
import re
import tarfile
import zipfile
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from urllib.parse import unquote

import pytest
from lxml import etree

import exgen
from exgen.documents.question import build_question
from exgen.documents.solution import Step, WorkedSolution
from exgen.exporters import quiz
from exgen.homework.mistakes import WrongAnswer
from exgen.problems.key import Band
from exgen.prose.markdown import parse_markdown
from tests.support.files import ROOT, TEMPLATES, fixed_walls, rows, write

FORMATS = ["moodle", "canvas", "qti21", "qti3", "edx", "blackboard", "brightspace", "gift"]
HOSTILE = "x < y & z } ]]> [part1a] [a] {b} ~ = # :: --> $seed Zoë 力 <script>"
# Each kind of thing that Markdown can make.
RICH = (
    "Take $a<b$, $\\left[ \\frac{a}{b} \\right]$, *one*, **two**, `three` and [four](https://example.org/?a=1&b=2).\n\n"
    "$$\\sum_i N_i = \\sqrt{2} \\, \\text{kN}$$\n\n3. third\n4. fourth\n\n- loose\n\n- list\n\n> quoted\n\n"
    "| head |\n|---|\n\n```\ncode\n\n\\nu\n```\n\n{{ '{{ 6 * 7 }}' }}"
)


def shared_folder(name):
    folder = ROOT.parent / "shared" / "lms" / name
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("../shared is absent")
    return folder


def make_set(source, variants=1, out="set"):
    exgen.generate(source, variants=variants, out=out, sheets=False, seed=1)
    return Path(out)


def library_set():
    """One variant of every template."""
    bank = "".join(f'[[problems]]\ntemplate = "{name}"\n' for name in TEMPLATES)
    return make_set(write("bank.toml", bank))


def walls_set(asks='["N.1", "N.2"]', bank=""):
    """N.1 = 20 kN, N.2 = -30 kN and Ry.A = 0."""
    fixed_walls(('["N.1", "N.2"]', asks))
    return make_set(write("bank.toml", f'{bank}\n[[problems]]\ntemplate = "walls.toml"'))


def hostile_set(monkeypatch):
    """HOSTILE stands in both titles, the statement, the feedback on twice the key, and the solution."""

    def solution(template, variant, settings):
        figure = build_question(template, variant, 1, settings).figure
        return WorkedSolution(
            (Step("Secret", (parse_markdown(f"{HOSTILE}\n\n{RICH.split('{{')[0]}"), _another(figure))),)
        )

    def twice(part):
        return WrongAnswer("twice", Band(2 * part.value, part.band.half_width), Decimal("0.5"), HOSTILE)

    monkeypatch.setattr(quiz, "build_solution", solution)
    monkeypatch.setattr(quiz, "foresee", lambda _, variants, __: [[[twice(p)] for p in v.parts] for v in variants])
    fixed_walls(('"The load is {{ P }}."', f"'''{HOSTILE}\n\n{RICH}'''"), ("Between walls", HOSTILE))
    return make_set(write("bank.toml", f'title = "{HOSTILE}"\n[[problems]]\ntemplate = "walls.toml"'))


def _another(figure):
    return type(figure)(figure.svg.replace(b"</svg>", b'<circle r="9"/></svg>'), "Other", figure.width, figure.height)


def key_of(folder):
    """For each variant, the rows of key.csv by part, with the numbers as decimals."""
    found = {}
    for row in rows(Path(folder) / "key.csv"):
        numbers = {column: Decimal(row[column]) for column in ("low", "value", "high")}
        found.setdefault(row["variant"], {})[row["part"]] = row | numbers
    return found


def probes(row):
    """Answers and whether they are right: the key, both edges, and a hair inside and outside each."""
    hair = (row["high"] - row["low"]) / 10_000 or Decimal("0.001")
    inside = [row["low"] + hair, row["high"] - hair] if row["high"] > row["low"] else [row["value"]] * 2
    right = [(f"{number:f}", True) for number in (row["value"], row["low"], row["high"], *inside)]
    return [*right, (f"{row['low'] - hair:f}", False), (f"{row['high'] + hair:f}", False)]


def attempts(parts):
    """Answers to all the parts of a variant, each with the share of its points that it must earn."""

    def flipped(row):
        right = row["low"] <= -row["value"] <= row["high"]
        return f"{0 - row['value']:f}", 1 if right else 0 if row["quantity"] == "degree" else 0.5

    columns = [[*probes(row), flipped(row)] for row in parts]
    return [([text for text, _ in attempt], [share for _, share in attempt]) for attempt in zip(*columns, strict=True)]


def unpack(path):
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            assert len(set(archive.namelist())) == len(archive.namelist())
            return {name: archive.read(name) for name in archive.namelist()}
    with tarfile.open(path) as archive:
        return {member.name: archive.extractfile(member).read() for member in archive}


def xml(content):
    """Without namespaces in the tags."""
    root = etree.fromstring(content)
    for element in root.iter(etree.Element):
        element.tag = etree.QName(element).localname
    return root


def html(text):
    return etree.HTML(f"<html><body>{text or ''}</body></html>")[0]


def visible(element):
    return "".join(element.itertext()).replace("\N{WORD JOINER}", "").replace("\xa0", " ").strip()


@dataclass
class Read:
    """`text` is what shows during the attempt and `solution` what shows after. `files` are by address."""

    node: object
    text: etree._Element
    solution: etree._Element
    files: dict = field(default_factory=dict)

    @property
    def variant(self):
        return re.match(r"Variant: ([A-Z0-9]+-[A-Z0-9]+)\b", visible(self.text))[1]

    def pictures(self, element):
        sources = [unquote(image.get("src")) for image in element.iter("img")]
        return [base64.b64decode(s.split(",")[1]) if s.startswith("data:") else self.files[s] for s in sources]


def exported(folder, to, **options):
    """The result of the export, and its questions."""
    result = exgen.export(folder, to=to, out=f"export.{to}", **options)
    return result, [question for path in result.files for question in READERS[to](path)]


def _moodle(path):
    for node in etree.parse(path).iterfind("question[@type='cloze']"):
        files = {f"@@PLUGINFILE@@/{file.get('name')}": base64.b64decode(file.text) for file in node.iter("file")}
        yield Read(node, html(node.findtext("questiontext/text")), html(node.findtext("generalfeedback/text")), files)


def gift_text(text):
    return re.sub(r"\\(.)", lambda match: "\n" if match[1] == "n" else match[1], text)


def _gift(path):
    """`node` is the answers, as (percentage, value, tolerance, feedback)."""
    free = r"(?:\\.|[^\\~=#{}:])*"
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        if not block.startswith("$CATEGORY: "):
            match = re.fullmatch(rf"//.*\n::{free}::\[html\]({free})\{{#\n((?:=.*\n)+)(?:####({free}))?\}}", block)
            answer = rf"=(?:%(\d\d?(?:\.\d+)?)%)?(-?[\d.]+):([\d.]+)(?:#({free}))?"
            answers = [re.fullmatch(answer, line).groups() for line in match[2].splitlines()]
            yield Read(answers, html(gift_text(match[1])), html(gift_text(match[3] or "")))


def _canvas(path):
    files = unpack(path)
    manifest = xml(files["imsmanifest.xml"])
    listed = [file.get("href") for file in manifest.iterfind(".//resource[@type='webcontent']/file")]
    pictures = {f"$IMS-CC-FILEBASE$/{name}": files[name] for name in listed}
    for node in xml(files[manifest.find(".//resource[@type='imsqti_xmlv1p2']/file").get("href")]).iter("item"):
        solution = node.findtext("itemfeedback[@ident='general_fb']//mattext")
        yield Read(node, html(node.findtext("presentation/material/mattext")), html(solution), pictures)


def _qti(path):
    files = unpack(path)
    for resource in xml(files["imsmanifest.xml"]).xpath("//resource[starts-with(@type, 'imsqti_item')]"):
        node = xml(files[resource.get("href")])
        (text,) = node.xpath("itemBody | qti-item-body")
        solutions = node.xpath("*[@identifier='SUBMITTED']") or [html("")]
        yield Read(node, text, solutions[0], {file.get("href"): files[file.get("href")] for file in resource})


def _edx(path):
    for name, content in unpack(path).items():
        if name.startswith("course/problem/"):
            node = xml(content)
            yield Read(node, node[0], (node.findall("solution") or [html("")])[0])


def _blackboard(path):
    files = unpack(path)
    roots = [xml(content) for name, content in files.items() if name.endswith(".dat")]
    for node in (node for root in roots for node in root.iter("item")):
        ident = node.findtext(".//bbmd_asi_object_id")
        linked = roots[-1].xpath("cms_resource_link[parentId=$ident]/resourceId/text()", ident=ident)
        stub = "@X@EmbeddedFile.requestUrlStub@X@bbcswebdav"
        pictures = {f"{stub}/xid-{number}": files[f"csfiles/home_dir/__xid-{number}.png"] for number in linked}
        right, wrong = (feedback.findtext(".//mat_formattedtext") for feedback in node.iter("itemfeedback"))
        assert right == wrong
        yield Read(node, html(node.findtext("presentation//mat_formattedtext")), html(wrong), pictures)


def _brightspace(path):
    files = unpack(path)
    for node in xml(files[xml(files["imsmanifest.xml"]).find(".//resource").get("href")]).iter("item"):
        text = "".join(node.xpath("presentation//mattext/text()"))
        yield Read(node, html(text), html(node.findtext("itemfeedback//mattext")), files)


READERS = {
    "moodle": _moodle,
    "canvas": _canvas,
    "qti21": _qti,
    "qti3": _qti,
    "edx": _edx,
    "blackboard": _blackboard,
    "brightspace": _brightspace,
    "gift": _gift,
}
