"""Each format, read by the rules that its importer is known to follow."""

import re
from decimal import Decimal

import pytest

import exgen
from tests.support.exports import (
    HOSTILE,
    exported,
    gift_text,
    hostile_set,
    html,
    key_of,
    make_set,
    probes,
    unpack,
    visible,
    walls_set,
    xml,
)
from tests.support.files import fixed_walls


def problems_of(folder):
    """The variant ids of each problem."""
    key = key_of(folder)
    return [sorted(name for name, parts in key.items() if f"{number}a" in parts) for number in "123"]


def listed_answers(question, to):
    """By the name of the blank."""
    if to == "canvas":
        blanks = question.node.iter("response_lid")
        return {b.get("ident").removeprefix("response_"): b.xpath("render_choice//mattext/text()") for b in blanks}
    return {either[0].get("respident"): either.xpath("varequal/text()") for either in question.node.iter("or")}


@pytest.mark.parametrize("to", ["canvas", "blackboard"])
def test_blanks_come_in_part_order_and_take_the_key_at_the_rounding_beside_them(mixed_set, to):
    key = key_of(mixed_set)
    assert any(row["value"] == 0 for parts in key.values() for row in parts.values())
    for question in exported(mixed_set, to, solutions=False)[1]:
        answers = listed_answers(question, to)
        stated = re.findall(r"\[(\w+)\].*?nearest ([\d.]+);", visible(question.text))
        assert [name for name, _ in stated] == list(answers) == [f"part{label}" for label in key[question.variant]]
        for (name, step), row in zip(stated, key[question.variant].values(), strict=True):
            assert f"{round(row['value'] / Decimal(step)) * Decimal(step):f}" in answers[name]
            assert all(
                row["low"] <= Decimal(a.replace(",", ".").replace("−", "-")) <= row["high"] for a in answers[name]
            )
        assert "at least" not in visible(question.text)


@pytest.mark.parametrize("to", ["canvas", "blackboard"])
def test_an_authors_brackets_make_no_blank(to, monkeypatch):
    _, (question,) = exported(hostile_set(monkeypatch), to)
    (source,) = question.node.xpath("presentation/material/mattext/text() | presentation//mat_formattedtext/text()")
    assert re.findall(r"\[part\w+\]" if to == "canvas" else r"\[.*?\]", source) == ["[part1a]", "[part1b]"]


@pytest.mark.parametrize("to", ["canvas", "blackboard"])
def test_a_number_box_has_the_bounds_of_key_csv(mixed_set, to):
    for question in exported(mixed_set, to, numerical=True, solutions=False)[1]:
        row = key_of(mixed_set)[question.variant][re.search(r", part (\w+)", visible(question.text))[1]]
        bounds = question.node.xpath(".//conditionvar/vargte/text() | .//conditionvar/varlte/text()")
        assert list(map(Decimal, bounds)) == [row["low"], row["high"]]


def test_canvas_has_a_flat_group_for_each_problem_that_picks_one_for_its_points(mixed_set):
    result, _ = exported(mixed_set, "canvas", solutions=False)
    (quiz,) = (xml(content) for content in unpack(result.path).values() if b"<questestinterop" in content)
    groups = quiz.findall("assessment/section/section")
    assert [[item.get("title").split()[0] for item in group.iterfind("item")] for group in groups] == problems_of(
        mixed_set
    )
    assert [group.findtext(".//selection_number") for group in groups] == ["1"] * 3
    assert [group.findtext(".//points_per_item") for group in groups] == ["4", "3", "3"]


def test_canvas_asks_no_number_that_its_four_decimals_would_spoil():
    # 0.00075 m would become 0.0008 m, which is 7 % off.
    _, (question,) = exported(walls_set('["N.1", { quantity = "ux.B", unit = "m" }]'), "canvas", numerical=True)
    assert ", part 1a" in visible(question.text)


def test_canvas_refuses_a_number_box_where_four_decimals_spoil_every_part():
    with pytest.raises(exgen.ExgenError, match="four decimals"):
        exported(walls_set('[{ quantity = "ux.B", unit = "m" }]'), "canvas", numerical=True)
    assert "0.000750" in listed_answers(exported("set", "canvas")[1][0], "canvas")["part1a"]


def test_canvas_refuses_a_text_that_it_would_drop():
    make_set(fixed_walls(("The load is", "a &amp; b " * 1700)))
    with pytest.raises(exgen.ExgenError, match="16 kB"):
        exported("set", "canvas")


def test_blackboards_test_draws_one_question_from_each_pool(mixed_set):
    files = unpack(exported(mixed_set, "blackboard", solutions=False)[0].path)
    resources = {node.get("type"): node.get("identifier") for node in xml(files["imsmanifest.xml"]).iter("resource")}
    blocks = xml(files[resources["assessment/x-bb-qti-test"] + ".dat"]).findall("assessment/section/section")
    pools = [xml(files[block.findtext(".//sourcebank_ref") + ".dat"]) for block in blocks]
    assert [[item.get("title").split()[0] for item in pool.iter("item")] for pool in pools] == problems_of(mixed_set)
    assert [block.findtext(".//qmd_weighting") for block in blocks] == ["4", "3", "3"]
    assert blocks[0].findtext(".//selection_metadata") == pools[0].findtext(".//item//bbmd_questiontype")
    assert max(len(either) for pool in pools for either in pool.iter("or")) <= 100


def test_blackboard_says_which_parts_lie_beyond_its_ten_blanks():
    names = [f"{kind}.{bar}" for kind in ("N", "stress", "elongation") for bar in "12"]
    asks = str([*names, "Rx.A", "Rx.C", "Ry.A", "Ry.C", "ux.B"])
    result, (question,) = exported(walls_set(asks), "blackboard")
    assert len(listed_answers(question, "blackboard")) == 10
    assert any("points of 1k go" in warning for warning in result.warnings)


def test_brightspace_blanks_take_the_band_and_are_weighted_by_points():
    folder = walls_set('[{ quantity = "N.1", points = 2 }, "N.2", "Ry.A"]')
    _, (question,) = exported(folder, "brightspace")
    blanks = question.node.xpath(".//response_label/@ident")
    for blank, row, weight in zip(blanks, key_of(folder)[question.variant].values(), (50, 25, 25), strict=True):
        key, pattern = question.node.xpath(".//respcondition[.//@respident=$blank]", blank=blank)
        assert Decimal(key.findtext(".//varequal")) == row["value"]
        assert float(key.findtext("setvar")) == float(pattern.findtext("setvar")) == weight
        assert pattern.findtext(".//answer_is_regexp") == "yes"
        assert all(bool(re.search(pattern.findtext(".//varequal"), text)) == right for text, right in probes(row))
    flow = [visible(html(n.findtext("mattext"))) if n.tag == "material" else "_" for n in question.node.find(".//flow")]
    assert flow[1:4] == ["_", "kN1b. Force in bar 2: N2 =", "_"]


@pytest.mark.parametrize("to", ["qti21", "qti3"])
def test_a_qti_test_selects_one_item_from_each_problems_section(mixed_set, to):
    files = unpack(exported(mixed_set, to, solutions=False)[0].path)
    test = xml(files[xml(files["imsmanifest.xml"]).xpath("//*[starts-with(@type, 'imsqti_test')]/@href")[0]])
    sections = test.xpath("//*[*/@select='1']")
    items = [[xml(files[name]).get("title").split()[0] for name in section.xpath("*/@href")] for section in sections]
    assert items == problems_of(mixed_set)


def test_an_edx_unit_has_a_bank_for_each_problem_that_draws_one(mixed_set):
    files = unpack(exported(mixed_set, "edx", solutions=False)[0].path)

    def opened(pointer):
        return xml(files[f"course/{pointer.tag}/{pointer.get('url_name')}.xml"])

    block = opened(xml(files["course/course.xml"]))
    while block.tag != "vertical":
        block = opened(block[0])
    banks = list(map(opened, block))
    assert [(bank.tag, bank.get("max_count")) for bank in banks] == [("itembank", "1")] * 3
    assert [[visible(opened(p)).split()[1] for p in bank] for bank in banks] == problems_of(mixed_set)
    assert [opened(bank[0]).get("weight") for bank in banks] == ["4", "3", "3"]


def test_edx_says_when_it_cannot_give_the_banks_credit():
    result, (question,) = exported(walls_set(bank='partial_credit = "25 %"'), "edx")
    assert "-20" not in ",".join(question.node.xpath("//@partial_answers")).split(",")
    assert any("a flipped sign earns none" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("credit", "written", "warned"), [("50 %", "50", False), ("100 %", None, False), ("35 %", "33.33333", True)]
)
def test_gift_has_the_band_and_a_percentage_that_moodle_knows(credit, written, warned):
    result, (question,) = exported(walls_set(bank=f'partial_credit = "{credit}"'), "gift")
    assert [answer[:3] for answer in question.node[:2]] == [(None, "-30", "0.3"), (written, "30", "0.3")]
    assert any("no credit of 35%" in warning for warning in result.warnings) == warned


def test_hostile_feedback_survives_gift(monkeypatch):
    _, (question,) = exported(hostile_set(monkeypatch), "gift")
    assert visible(html(gift_text(question.node[1][3]))) == HOSTILE.replace("<script", "< script")
