import csv
import re
import zipfile
from pathlib import Path

import pytest
from lxml import etree

import exgen
from exgen.grading.reports import moodle
from exgen.tables.reading import read_table
from tests.support.classes import moodle_report, moodle_row, right, said, slot, small_set, table
from tests.support.files import rows, walls

ANN, BO = "ann@example.org", "bo@example.org"


def answers_of(student):
    return [(row["part"], row["answer"]) for row in rows("out/parts.csv") if row["student"] == student]


def test_any_variant_in_any_slot_also_for_a_student_on_no_roster(hw):
    report = moodle_report(
        moodle_row("ANN@example.org", "6.00", slot(hw.bo, 2), slot(hw.cy, 1)),
        moodle_row("new@example.org", "4.00", slot(hw.ann, 1, ["", ""]), slot(hw.ann, 2), name=("Comer", "New")),
    )
    result = hw.grade(report)
    assert result.scores == {"007": 6, "s2": 0, "s3": 0, "new@example.org": 4}
    assert (result.unrostered, result.unknown, result.differences) == (("new@example.org",), (), ())
    assert rows("out/grades.csv")[-1]["name"] == "New Comer"


def test_the_numbered_students_of_a_set_for_an_lms_give_way_to_the_real_ones():
    key = small_set(".", roster=3)["001"]
    result = exgen.grade("set", moodle_report(moodle_row(ANN, "6.00", slot(key, 1), slot(key, 2))), out="out")
    assert (result.scores, result.warnings) == ({ANN: 6}, ())


def test_a_namesake_is_pointed_out_but_not_matched(hw):
    row = moodle_row("other@example.org", "6.00", slot(hw.ann, 1), slot(hw.ann, 2), name=("Example", "Ann"))
    result = hw.grade(moodle_report(row))
    assert result.scores["007"] == 0
    assert "under another id, which got no marks: other@example.org" in said(result)


def test_where_moodle_misread_a_comma_or_ignored_a_unit(hw):
    commas = [f"{float(text):.2f}".replace(".", ",") for text in right(hw.ann, "1a", "1b")]
    newtons = [f"{text} N" for text in right(hw.bo, "2a", "2b")]
    result = hw.grade(
        moodle_report(
            moodle_row(ANN, "4.00", slot(hw.ann, 1, commas), slot(hw.ann, 2)),
            moodle_row(BO, "6.00", slot(hw.bo, 1), slot(hw.bo, 2, newtons)),
            moodle_row("cy@example.org", "6.00", slot(hw.cy, 1), slot(hw.cy, 2)),
        )
    )
    assert (result.scores, result.differences) == ({"007": 6, "s2": 2, "s3": 6}, ("007", "s2"))
    section = result.report.read_text(encoding="utf-8").partition('id="lms"')[2].partition("</section>")[0]
    assert all(text in section for text in (*commas, *newtons))


def test_a_quiz_whose_questions_were_left_at_one_mark_each_is_named_as_the_cause(hw):
    result = hw.grade(moodle_report(moodle_row(ANN, "3.00", slot(hw.ann, 1), slot(hw.ann, 2, ["", ""]))))
    assert (result.scores["007"], result.differences) == (2, ())
    assert "all problems weigh the same" in said(result)


@pytest.mark.parametrize(("policy", "score"), [("first", 2), ("last", 4), ("best", 4)])
def test_attempts_are_ordered_by_their_start_and_borrow_nothing_from_each_other(hw, policy, score):
    nothing = ["", ""]
    report = moodle_report(
        moodle_row(ANN, "4.00", slot(hw.ann, 1, nothing), slot(hw.ann, 2), started="9 December 2026  1:05 PM"),
        moodle_row(ANN, "2.00", slot(hw.ann, 1), slot(hw.ann, 2, nothing), started="9 December 2026  12:30 PM"),
        moodle_row(ANN, "-", [slot(hw.bo, 1)[0], "-"], [slot(hw.bo, 2)[0], "-"], status="In progress"),
        moodle_row("idle@example.org", "-", ["-", "-"], ["-", "-"], status="-", started="-"),
    )
    result = hw.grade(report, attempts=policy)
    assert result.scores == {"007": score, "s2": 0, "s3": 0}
    assert "never finished do not count: 007" in said(result)
    assert "not graded: idle@example.org" in said(result)


def test_two_quizzes_on_one_set_add_up_and_one_alone_is_out_of_its_own_points(hw):
    one, two = (moodle_report(moodle_row(ANN, "6.00", slot(hw.ann, n)), slots=1, name=f"{n}.csv") for n in (1, 2))
    assert (hw.grade(one, two).scores["007"], hw.grade(two, one).maximum) == (6, 6)
    alone = hw.grade(two)
    assert (alone.scores["007"], alone.maximum) == (4, 4)
    assert "did not ask problem 1" in said(alone)


@pytest.mark.parametrize(
    ("leading", "words", "part"),
    [
        (
            "Surname,First name,Email address,State,Started on,Completed,Time taken,Grade/6.00",
            "Question|Response",
            "part",
        ),
        ("Nachname,Vorname,E-Mail-Adresse,Status,Begonnen,Beendet,Dauer,Bewertung/6.00", "Frage|Antwort", "Teil"),
        ("姓,名,メールアドレス,状態,開始日時,受験完了,所要時間,評点/6.00", "問題|解答", "パート"),
    ],
)
def test_older_and_translated_headings(hw, leading, words, part):
    header = [*leading.split(","), *(f"{word} {number}" for number in (1, 2) for word in words.split("|"))]
    row = moodle_row(ANN, "6,00", slot(hw.cy, 1, word=part), slot(hw.cy, 2, word=part), started="?", status="?")
    result = hw.grade(table("r.csv", [header, row]))
    assert (result.scores["007"], result.differences) == (6, ())


@pytest.mark.parametrize(
    ("response", "texts"),
    [
        ('part 1: 1; 2; part 2: "about 30"; part 3:', ["1; 2", '"about 30"', ""]),
        ("partie 1 : -12,5; partie 2 : 4", ["-12,5", "4"]),
        ("1. rész: 1; 2. rész: 2", ["1", "2"]),
        ("; ".join(f"part {n}: {n}" for n in range(1, 13)), [str(n) for n in range(1, 13)]),
    ],
)
def test_a_cloze_response_is_split_at_its_part_numbers(response, texts):
    assert moodle.split(response) == texts


def test_a_response_that_moodle_cut_short_goes_on_the_review_list(hw):
    hw.grade(moodle_report(moodle_row(ANN, "5.00", slot(hw.ann, 1, [""]), slot(hw.ann, 2))))
    assert [(row["part"], "1 answer for 2 parts" in row["reason"]) for row in rows("out/review.csv")] == [
        ("1a", True),
        ("1b", True),
    ]


def test_a_gift_question_asks_one_part_for_the_whole_problem(hw):
    slots = (
        [f"Variant: {hw.bo[part]['variant']}, part {part}   Text", f"'{right(hw.bo, part)[0]}"] for part in ("1b", "2b")
    )
    result = hw.grade(moodle_report(moodle_row(ANN, "6.00", *slots)))
    assert [(row["part"], row["score"], row["max"]) for row in rows("out/parts.csv")[:2]] == [
        ("1b", "2", "2"),
        ("2b", "4", "4"),
    ]
    assert result.differences == ()


def test_a_question_of_the_teachers_own_is_left_out(hw):
    row = moodle_row(ANN, "1.00", slot(hw.ann, 1), ["What is Hooke's law?", "A line"], slot(hw.ann, 2))
    result = hw.grade(moodle_report(row, slots=3))
    assert (result.scores["007"], result.differences) == (6, ())
    assert "left out 1 question" in said(result)


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        (r"Variant: \w+", "Variant: BBB", "from another set"),
        (r"Variant: (\w+)-\w+", r"Variant: \1-22222", "line 2: the set has no variant"),
        (r"Variant: \S+", "", "no question's text holds a variant id"),
        ("Response", "Right answer", 'tick "response"'),
        (r"Question 1.*", "Q. 1 /2.00,Q. 2 /4.00,,\r", "Grades report"),
        ("6.00,", "-,", "no header row"),
        (",6.00,", ",-,", "not finished"),
    ],
)
def test_a_report_that_cannot_be_graded(hw, old, new, says):
    report = moodle_report(moodle_row(ANN, "6.00", slot(hw.ann, 1), slot(hw.ann, 2)))
    text = re.sub(old, new, report.read_text(encoding="utf-8"))
    report.write_text(text.replace("Response", "X") if says == "no header row" else text, encoding="utf-8")
    with pytest.raises(exgen.ExgenError, match=says):
        hw.grade(report)


def test_a_problem_drawn_twice_is_an_error(hw):
    with pytest.raises(exgen.ExgenError, match="line 2: this attempt drew problem 1 twice"):
        hw.grade(moodle_report(moodle_row(ANN, "6.00", slot(hw.ann, 1), slot(hw.bo, 1))))


@pytest.mark.parametrize("name", ["responses_default.csv", "responses_default_decimal_comma_locale.csv"])
@pytest.mark.parametrize("word", ["Response", "Antwort"])
def test_moodles_default_download_is_told_which_box_to_tick(hw, moodle_samples, name, word):
    Path("r.csv").write_bytes((moodle_samples / name).read_bytes().replace(b"Response", word.encode()))
    with pytest.raises(exgen.ExgenError, match='tick "question text"'):
        hw.grade("r.csv")


def test_moodles_own_report_with_this_sets_ids_in_it(moodle_samples):
    problems = "".join(f'[[problems]]\ntemplate = "{name}"\n' for name in ("three-parts.toml", "walls.toml"))
    walls()
    walls(('"N.2"]', '"N.2", "ux.B"]'), name="three-parts.toml")
    Path("three.toml").write_text(problems, encoding="utf-8")
    exgen.generate("three.toml", variants=1, sheets=False, out="three")
    ids = {row["part"][0]: row["variant"] for row in rows("three/key.csv")}
    text = (moodle_samples / "responses_full.csv").read_text(encoding="utf-8")
    text = re.sub(r"stepped-v\d+", ids["2"], re.sub(r"threebar-v\d+", ids["1"].lower(), text))
    Path("r.csv").write_text(text, encoding="utf-8")
    result = exgen.grade("three", "r.csv", out="out", attempts="first")
    assert result.unrostered == ("ada@example.org", "bjorn@example.org", "cleo@example.org", "eun@example.org")
    assert [text for _, text in answers_of("ada@example.org")] == ["12.5", "30.25", "0", "5", "-15"]
    assert [text for _, text in answers_of("eun@example.org")] == ["1; 2", '"about 30"', "", "2.5", ""]
    assert "never finished do not count: gia@example.org" in said(result)


def test_moodles_workbook_reads_like_its_csv(moodle_samples):
    text, book = (
        read_table(moodle_samples / f"responses_full.{kind}", moodle.is_header, "") for kind in ("csv", "xlsx")
    )
    with (moodle_samples / "responses_full.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert len(book.rows) == len(list(csv.reader(stream))) - 1
    assert [row.questions for row in moodle.rows(book)] == [row.questions for row in moodle.rows(text)]


def analysis(questions, *lines, leading="name,id,sis_id,section,section_id,section_sis_id,submitted,attempt"):
    """As Canvas writes it: the text without its tags, so that one paragraph runs into the next."""
    pairs = [
        (f"{900 + n}: Variant: {text}Between walls, P = 5 kN", points) for n, (text, points) in enumerate(questions)
    ]
    header = [*leading.split(","), *(cell for pair in pairs for cell in pair), "n correct", "n incorrect", "score"]
    return table("analysis.csv", [header, *([*line, 0, 0, 0] for line in lines)])


def who(name, canvas_id, sis_id="", attempt=1):
    return [name, canvas_id, sis_id, "A", 1, "", f"2026-12-0{attempt} 04:38:00 UTC", attempt]


@pytest.mark.parametrize(("policy", "score"), [("last", 6), ("first", 2)])
def test_canvas_lists_the_newest_attempt_first_and_escapes_commas(hw, policy, score):
    questions = [(hw.bo["1a"]["variant"], "n/a"), (hw.cy["1a"]["variant"], "2.0"), (hw.cy["2a"]["variant"], "4E+00")]
    commas = ",".join(f"{float(text):.2f}".replace(".", "\\,") for text in right(hw.cy, "2a", "2b"))
    report = analysis(
        questions,
        [*who("Ann Example", 51, "007", 2), "", "", ",".join(right(hw.cy, "1a", "1b")), "2.0", commas, "0.0"],
        [*who("Ann Example", 51, "007", 1), ",".join(right(hw.bo, "1a", "1b")), "2.0", "", "", ",", "0.0"],
    )
    result = hw.grade(report, attempts=policy)
    assert (result.scores["007"], result.differences) == (score, ("007",) if policy == "last" else ())


@pytest.mark.parametrize(
    "leading", ["name,id,sis_id,section,a,b,submitted,attempt", "Nom,N°,sis_id,Groupe,a,b,Envoi,Essai"]
)
def test_canvas_numerical_items_and_its_running_numbers(hw, leading):
    questions = [(f"{hw.bo['1a']['variant']}, part 1b", "2.0"), (f"{hw.bo['2a']['variant']}, part 2a", "4.0")]
    cells = [*right(hw.bo, "1b"), "2.0", *right(hw.bo, "2a"), "4.0"]
    report = analysis(questions, [*who("Di Other", 7), *cells], [*who("Ed Else", "007"), *cells], leading=leading)
    assert hw.grade(report).scores == {"007": 0, "s2": 0, "s3": 0, "007 (LMS)": 6, "7": 6}


@pytest.mark.parametrize("numerical", [False, True])
def test_the_text_of_an_exported_canvas_item_leads_back_to_its_variant_and_part(hw, numerical):
    with zipfile.ZipFile(
        exgen.export(hw.folder, to="canvas", out="q.zip", numerical=numerical, solutions=False).path
    ) as zipped:
        documents = [etree.fromstring(zipped.read(name)) for name in zipped.namelist() if name.endswith(".xml")]
    texts = (item.findtext(".//{*}mattext") for document in documents for item in document.iter("{*}item"))
    stripped = [re.sub("<[^>]*>", "", text).removeprefix("Variant: ") for text in texts]
    questions, cells = [], []
    for problem in "12":
        text = next(text for text in stripped if text.startswith(hw.bo[f"{problem}a"]["variant"]))
        labels = re.findall(r", part (\d[ab])", text) if numerical else [f"{problem}a", f"{problem}b"]
        questions.append((text, "1.0"))
        cells += [",".join(right(hw.bo, *labels)), "1.0"]
    result = hw.grade(analysis(questions, [*who("Ann Example", 51, "007"), *cells]))
    assert (result.scores["007"], result.differences) == (6, ())
