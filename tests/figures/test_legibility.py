"""What holds for every kind of figure."""

import json
import sys

import pytest
import typst
from lxml import etree

from exgen.figures.shapes import FONT_SIZE, SCRIPT_SCALE
from exgen.figures.svg import to_svg
from tests.figures.cases import FILES, example, library_variants, random_variants, variants
from tests.figures.checks import check_is_legible
from tests.support.files import ROOT, bar, metres, structure, walls


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_no_label_touches_anything_and_nothing_is_clipped(path):
    for variant in library_variants(path):
        for figure in variant.figures():
            check_is_legible(figure)
            assert figure.box.size.real < 480


def test_the_same_holds_for_structures_that_nobody_has_seen():
    assert len(random_variants(80)) > 40
    for variant in random_variants(80):
        for figure in variant.figures():
            check_is_legible(figure)


MEASURE = b"""
#set text(font: "Libertinus Serif", top-edge: "bounds", bottom-edge: "baseline")
#context [#metadata(json(bytes(sys.inputs.spans)).map(((words, italic, size)) => {
  let span = text(size * 1pt, style: if italic { "italic" } else { "normal" }, words)
  let (width, height) = measure(span)
  (width.pt(), height.pt(), measure(text(bottom-edge: "bounds", span)).height.pt() - height.pt())
})) <sizes>]
"""


def test_real_glyphs_stay_within_the_room_kept_for_a_label():
    path = structure(
        nodes=metres(Wälzlager=(0, 0), Опора=(2, 0), MMW=(3, 0)),
        supports={"Wälzlager": "pin", "MMW": "pin"},
        bars={"Gwyn-Q": bar("Wälzlager", "Опора"), "шпилька": bar("Опора", "MMW")},
        loads={"Опора": ["1.5e7 N + sqrt(2) * 3 kN", 0]},
    )
    shown = [example(path), *(library_variants(file)[0] for file in FILES)]
    labels = list(
        {label.spans: label for each in shown for figure in each.figures() for label in figure.labels}.values()
    )
    spans = [span for label in labels for span in label.spans]
    asked = [
        (s.text.replace(" ", "\xa0"), s.italic, FONT_SIZE * (1 if s.level == "base" else SCRIPT_SCALE)) for s in spans
    ]
    answer = typst.query(MEASURE, "<sizes>", field="value", one=True, sys_inputs={"spans": json.dumps(asked)})
    sizes = dict(zip(spans, json.loads(answer), strict=True))
    baseline = {"base": -3.25, "sub": -3.25 - 2.4, "super": -3.25 + 3.8}
    assert len(labels) > 150
    for label in labels:
        # Labels keep 1.2 pt clear of everything.
        assert sum(sizes[span][0] for span in label.spans) / 2 < label.half.real + 0.6, label
        assert max(baseline[span.level] + sizes[span][1] for span in label.spans) < label.half.imag + 0.6, label
        assert min(baseline[span.level] - sizes[span][2] for span in label.spans) > -label.half.imag - 0.9, label


def luminance(colour):
    digits = colour[1:] if len(colour) == 7 else "".join(2 * digit for digit in colour[1:])
    parts = [((part / 255 + 0.055) / 1.055) ** 2.4 for part in bytes.fromhex(digits)]
    return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2]


@pytest.mark.parametrize("name", ["two-hinged-beams", "heated-gap", "short-post"])
def test_figures_read_in_greyscale_and_on_a_dark_page(name):
    """Each lies on white of its own, and its text and arrows have the contrast that WCAG asks, whatever their hue."""
    for figure in library_variants(ROOT / "templates" / f"{name}.toml")[0].figures():
        root = etree.fromstring(to_svg(figure))
        assert root[0].get("fill") == "#fff"
        assert [root[0].get(key) for key in ("x", "y", "width", "height")] == root.get("viewBox").split()
        heads = [shape.fill for shape in figure.shapes if shape.layer == 5 and shape.fill == shape.colour]
        for colour in [*heads, *(label.colour for label in figure.labels)]:
            assert 1.05 / (luminance(colour) + 0.05) > 7


def test_the_svg_holds_every_point_and_every_word():
    for figure in library_variants(ROOT / "templates" / "two-hinged-beams.toml")[0].figures():
        root = etree.fromstring(to_svg(figure, "a < b & c"))
        numbers = [path.get("d").replace("M", " ").replace("z", "").split() for path in root.iter("{*}path")]
        written = sorted((int(x), int(y)) for row in numbers for x, y in zip(row[::2], row[1::2], strict=True))
        points = [point for shape in figure.shapes for point in getattr(shape, "points", ())]
        assert written == sorted((round(10 * point.real), round(10 * point.imag)) for point in points)
        words = ["".join(text.itertext()).replace("\xa0", " ") for text in root.iter("{*}text")]
        assert words == ["".join(span.text for span in label.spans).replace("\xa0", " ") for label in figure.labels]
        assert root.findtext("{*}desc") == "a < b & c"


def forget():
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("exgen.figures.") else ():
            getattr(value, "cache_clear", lambda: None)()


def check_order_plays_no_part(found):
    warm = [list(map(to_svg, variant.figures())) for variant in found]
    for variant, drawn in zip(found, warm, strict=True):
        forget()
        assert list(map(to_svg, variant.figures())) == drawn


@pytest.mark.parametrize("path", FILES[::2], ids=lambda path: path.stem)
def test_a_figure_does_not_depend_on_what_was_drawn_before(path):
    check_order_plays_no_part(library_variants(path))


@pytest.mark.parametrize("place", ["a", "max(a, b)", "abs(a - b) + 1 m", "c"])
def test_nor_where_variants_differ_only_in_signs_sizes_or_the_branch_of_a_formula(place):
    parameters = """s = { choices = [1, -1] }
A1 = { choices = ["4 cm^2", "9 cm^2"] }
E1 = { choices = ["200 GPa", "70 GPa"] }
c = "min(a, b)"
"""
    path = walls(
        ('step = "0.1 m" }\n', 'step = "2 m" }\n' + parameters),
        ('B = ["a", 0]\nC = ["a + b", 0]', f'B = ["{place}", 0]\nC = ["{place} + b", 0]'),
        ('E = "200 GPa"\nA = "4 cm^2"', 'E = "E1"\nA = "A1"'),
        ('["P", 0]', '["s*P", 0]'),
    )
    check_order_plays_no_part(variants(path, 30))


def test_variants_that_look_alike_share_one_drawing():
    first, second = variants(walls(('to = "3 m"', 'to = "1.1 m"'), ("a + b", "3*a")), 2)
    assert first.givens != second.givens
    assert first.problem() is second.problem()
