"""Bad input is refused with the file, the place and the fix."""

import pytest

import exgen
from tests.support.files import RANDOM_A, fixed_walls, walls

AREA = 'A = "4 cm^2"'


@pytest.mark.parametrize(
    ("old", "new", "place", "says"),
    [
        (AREA, AREA + '\nmisft = "1 mm"', "[bars.1] misft", 'Did you mean "misfit"'),
        ("[loads]", "[load]", "load", 'Did you mean "loads"'),
        ('["B", "C"]', '["B", "X"]', "[bars.2]", 'no node "X"'),
        ('["B", "C"]', '["B"]', "[bars.2] nodes", "two nodes"),
        (AREA, 'A = "4 cm"', "[bars.1] A", "must be an area, but it is a length"),
        (AREA, "A = 4", "[bars.1] A", "mm^2"),
        (AREA, 'A = "-4 cm^2"', "[bars.1] A", "must be positive"),
        (AREA, 'A = "(a - 2 m) * 1 mm"', "[bars.1] A", "for example with"),
        (AREA, "", "bars] 1", '"A" is missing'),
        (AREA, "A = 4 cm^2", "line 23", "in quotes"),
        (AREA, AREA + '\ndT = "20 K"', "[bars.1]", '"alpha"'),
        (AREA, AREA + '\nonly = "pull"', "[bars.1] only", "'tension'"),
        (AREA, AREA + '\nmaterial = "steel"', "[bars.1]", 'no material "steel"'),
        ('B = ["P", 0]', 'B = [0, "P"]', "[nodes] B", "+y direction"),
        ('B = ["P", 0]', 'B = ["P", "2 m"]', "[loads] B, y", "must be a force"),
        ('B = ["P", 0]', 'B = ["Q", 0]', "[loads] B, x", '"Q" is not a known parameter'),
        ('B = ["P", 0]', 'B = "P"', "[loads] B", "two components"),
        ('B = ["P", 0]', 'B = { size = "P" }', "[loads] B", "angle"),
        ('B = ["P", 0]', 'B = ["P / 0", 0]', "[loads] B", "cannot be calculated"),
        ('B = ["P", 0]', 'B = ["P * 9^9^9", 0]', "[loads] B", "cannot be calculated"),
        ('B = ["a", 0]', "B = [0, 0]", "[bars.1] nodes", "same place"),
        ('B = ["a", 0]', 'B = ["a", 0]\nZ = [0, "1 m"]', "[nodes] Z", "Connect it"),
        ('C = "pin"', 'C = "glued"', "[supports] C", "'pin'"),
        ('C = "pin"', 'C = "roller"', "[supports] C", "slope"),
        ("[loads]", '[settlements]\nB = ["1 mm", 0]\n[loads]', "[settlements] B", "no support"),
        ('"N.2"]', '"N.3"]', 'ask "N.3"', "not a known result"),
        ('"N.2"]', '{ quantity = "N.2", unit = "mm" }]', 'ask "N.2"', "kN"),
        ('b = "2 m"', 'b = "c"\nc = "2*b"', "[parameters]", "defined by each other"),
        (RANDOM_A, '{ from = "3 m", to = "1 m", step = "1 m" }', "[parameters] a", "empty"),
        (RANDOM_A, '{ from = "1 m", to = "3 m" }', "[parameters] a", '"step" is missing'),
        (RANDOM_A, '{ choices = ["1 m", "2 kN"] }', "[parameters] a", "must be a length"),
        ("ask =", 'require = ["a > 9 m"]\nask =', "require", "no draw meets"),
        ("ask =", 'require = ["a"]\nask =', "require", "must be a condition"),
        ("{{ P }}", "{{ Q }}", "statement", '"Q" is not a parameter'),
        ("{{ P }}", "{{ P", "statement", "cannot be read"),
        ("{{ P }}", "$\\\\SI{1}{m}$", "statement", "cannot typeset"),
        ("{{ P }}", "$\\theta$", "statement", "three single quotes"),
        ("{{ P }}", "$\\sigma$", "line 3", "three single quotes"),
    ],
)
def test_mistake(old, new, place, says, tmp_path):
    path = walls((old, new))
    with pytest.raises(exgen.ExgenError) as caught:
        exgen.generate(path, variants=2, out="set", sheets=False)
    assert caught.value.file == "walls.toml"
    assert place in caught.value.place
    assert says in str(caught.value)
    assert caught.value.fix
    assert [file.name for file in tmp_path.iterdir()] == ["walls.toml"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_by_a_windows_editor(encoding):
    path = fixed_walls(("4 cm^2", "4 cm²"))
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert exgen.solve(path).results["N.1"] == pytest.approx(20e3)


def test_no_break_spaces_from_a_web_page_are_spaces():
    path = fixed_walls((AREA, AREA.replace(" ", "\N{NO-BREAK SPACE}")))
    assert exgen.solve(path).results["N.1"] == pytest.approx(20e3)


def test_letters_in_an_unknown_code_page_are_not_guessed():
    path = fixed_walls(("Between walls", "Стержень"))
    path.write_bytes(path.read_text(encoding="utf-8").encode("cp1251"))
    with pytest.raises(exgen.ExgenError, match="not in UTF-8"):
        exgen.solve(path)
