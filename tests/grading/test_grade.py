from pathlib import Path

import pytest

import exgen
from tests.support.files import fixed_walls, keys, rows, write


def long_answers(answers):
    lines = (
        f"{student},{part},{float(row['value']):.3g}\n" for student, key in answers.items() for part, row in key.items()
    )
    return write("long.csv", "student,part,answer\n" + "".join(lines))


def test_the_key_rounded_to_three_digits_scores_full_marks(core_set):
    result = exgen.grade(core_set, long_answers(keys(core_set)), out="out")
    assert set(result.scores.values()) == {result.maximum} == {26}
    assert result.warnings == ()


def test_another_students_key_earns_full_marks_on_no_problem(core_set):
    key = keys(core_set)
    students = list(key)
    exgen.grade(
        core_set, long_answers(dict(zip(students, map(key.get, students[1:] + students[:1]), strict=True))), out="out"
    )
    for row in rows("out/grades.csv"):
        assert all(float(row[f"problem {n}"]) < full for n, full in enumerate([4, 3, 4, 4, 4, 3, 4], start=1))


@pytest.fixture
def graded():
    """The key is 20 kN and -30 kN for everyone."""
    roster = "student,name,email\n007,=SUM(A1),a@example.org\ns2,Second Example,\ns3,Third Example,"
    exgen.generate(fixed_walls(), roster=write("r.csv", roster), out="set", sheets=False)
    return lambda *texts: exgen.grade("set", [write(f"{n}.csv", text) for n, text in enumerate(texts)], out="out")


def test_the_files_and_the_summary(graded):
    result = graded("student,1a,1b\n007,20,30\ns2,=20+0,-30000\nstranger,1,2\n")
    assert Path("out/grades.csv").read_text().splitlines() == [
        "student,name,score,max,problem 1",
        "007,'=SUM(A1),1.5,2,1.5",
        "s2,Second Example,0,2,0",
        "s3,Third Example,0,2,0",
    ]
    assert Path("out/parts.csv").read_text().splitlines()[:6] == [
        "student,part,answer,verdict,score,max,diagnosis",
        "007,1a,20,correct,1,1,",
        "007,1b,30,partial,0.5,1,sign",
        "s2,1a,'=20+0,unreadable,0,1,",
        "s2,1b,-30000,wrong,0,1,scale",
        "s3,1a,,blank,0,1,",
    ]
    assert [(row["student"], row["part"]) for row in rows("out/review.csv")] == [("s2", "1a")]
    assert (result.missing, result.unknown) == (("s3",), ("stranger",))


@pytest.mark.parametrize(
    "texts",
    [
        ["Student;1A N1 [kN];1b (kN);Remark\n7;20,0;-30,1;late\n"],
        ["email,1b,1a\nA@EXAMPLE.ORG,-30,20\n"],
        ["Part,Student,Answer\n1a,007,20\n1B,007,-30\n"],
        ["student,part,answer\n007,1a,20\n007,1b,-30\nTotal,,-10\n"],
        ["student,1a\ns2,\n", "student,1a,1b\n007,20,-30\n"],
        ["student,1a\n007,20\n", "student,1a,1b\n007,,-30\n"],
    ],
)
def test_the_ways_that_answers_come(graded, texts):
    assert graded(*texts).scores == {"007": 2, "s2": 0, "s3": 0}


def test_the_last_of_several_answers_counts_and_is_reported(graded):
    result = graded("student,1a\ns2,5\ns2,20\n")
    assert result.scores["s2"] == 1
    assert "more than once" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("student,name,1a,1b\n007,,,\n", "holds no answers"),
        ("student,1a\nx,1\ny,2\n", "none of its students"),
        ("student,1a,2a\n007,1,2\n", 'no part "2a"'),
        ("student,part,answer\n007,1a,1\n007,9z,2\n", 'line 3: the set has no part "9z"'),
        ("student,variant,part,answer\n007,AAA-22222,1a,1\n", "another set"),
        ("student,1a,1a\n007,1,2\n", "several columns"),
        ("student,1a,1b\n007,20,5,-30,1\n", "line 2: the row has 5 cells"),
        ("student,1a [N]\n007,20000\n", "the sheet asks for kN"),
        ("who,what\n007,1\n", "no header row"),
    ],
)
def test_a_wrong_file_is_an_error_and_not_a_class_of_zeros(graded, text, says):
    with pytest.raises(exgen.ExgenError, match=r"^0\.csv") as caught:
        graded(text)
    assert says in str(caught.value)
    assert not Path("out").exists()


def test_grading_does_not_overwrite_the_answers(graded):
    answers = write("parts.csv", "student,part,answer\n007,1a,20")
    with pytest.raises(exgen.ExgenError, match="would change"):
        exgen.grade("set", answers, out=".")


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("student,1a\n007,20\ns2,21\n", True),
        ("student,1a,1b\n007,20,\ns2,21,\n", True),
        ("student,1a,1b\n007,20,\ns2,21,5\n", False),
        ("student,1a\n007,20\n", False),
    ],
)
def test_a_part_that_a_whole_class_left_blank_is_pointed_out(graded, text, warned):
    assert any(warning.startswith("nobody answered 1b,") for warning in graded(text).warnings) == warned
