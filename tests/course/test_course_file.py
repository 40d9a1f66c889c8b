import datetime
import json

import pytest

from actuarial_lib.course import cli
from actuarial_lib.course.book.course_file import read_course_file
from actuarial_lib.course.errors import BookError

OURS, DAY = ["primer", "chain-ladder", "credibility"], datetime.date(2027, 3, 1)
FILE = """format = 1
title = "Non-life"  # primer
chapters = [
    "credibility",
    "pages/week3.md",
    "chain-ladder",
]

[solutions]
default = "shown"
credibility = "withheld"
chain-ladder = 2027-03-01
"""


def read(folder, text=FILE, today=DAY):
    (folder / "pages").mkdir(exist_ok=True)
    (folder / "pages/week3.md").write_text("# Week 3\n", "utf-8")
    (folder / "course.toml").write_text(text, "utf-8-sig", newline="\r\n")
    return read_course_file(folder / "course.toml", OURS, today)


def test_the_order_is_kept_and_a_date_shows_the_solutions_from_that_day_on(tmp_path):
    course = read(tmp_path)
    assert course.chapters == ("credibility", "week3", "chain-ladder")
    assert course.withheld == {"credibility"}
    before = DAY - datetime.timedelta(1)
    assert read(tmp_path, today=before).withheld == {"credibility", "chain-ladder"}
    assert read(tmp_path, FILE.replace('"shown"', '"withheld"')).withheld == {
        "credibility",
        "week3",
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("title", "titel", r"line 2: .* Did you mean title\?"),
        ('"chain-ladder",', '"chainladder",', r"line 6: .* Did you mean chain-ladder\?"),
        ("week3.md", "week4.md", r"line 5: .* Did you mean pages/week3.md\?"),
        ("week3.md", "week3.ipynb", "line 5: .*jupytext"),
        ('"chain-ladder",', '"credibility",', "two chapters named credibility"),
        ("[solutions]", "[solution]", r"line 9: .* Did you mean solutions\?"),
        ("credibility =", "credability =", r"line 11: .* Did you mean credibility\?"),
        ("credibility =", "primer =", "line 11: the course has no chapter 'primer'"),
        ('"withheld"', '"witheld"', r"line 11: .* Did you mean withheld\?"),
        ('"withheld"', "withheld", "line 11: .*needs quotes"),
        ('"withheld"', "true", 'line 11: credibility must be "shown"'),
        ("2027-03-01", '"2027-03-01"', "line 12: write the date without quotes"),
        ("2027-03-01", "2027-02-30", "line 12"),
        ('default = "shown"', 'questions = "pages"', r"line 10: questions must stand above"),
        ("format = 1", "format = 2", "line 1: .*Upgrade"),
        ("format = 1", 'questions = "page"', r"line 1: .* Did you mean pages\?"),
        ('"Non-life"', "7", "line 2: title must be text"),
    ],
)
def test_a_mistake_names_its_line_and_the_nearest_word(tmp_path, old, new, message):
    with pytest.raises(BookError, match=message):
        read(tmp_path, FILE.replace(old, new))


def test_the_starter_is_never_overwritten_and_withholding_leaves_no_old_notebook(tmp_path, capsys):
    assert cli.main(["init", str(tmp_path)]) == 0
    file = tmp_path / "course.toml"
    text = file.read_text("utf-8").replace('default = "shown"', 'default = "withheld"')
    file.write_text(text, "utf-8")
    assert cli.main(["init", str(tmp_path)]) == 1 and file.read_text("utf-8") == text

    command = ["notebooks", str(tmp_path / "class"), "--course", str(file)]
    assert cli.main(command) == 0
    written = {path.name: path.read_text("utf-8") for path in (tmp_path / "class").rglob("*")}
    assert len(written) == 4 and not any("load_answers" in text for text in written.values())
    assert "### Exercise 1" in json.dumps(written["credibility.ipynb"])

    (tmp_path / "class/solutions").mkdir()
    (tmp_path / "class/solutions/primer.ipynb").write_text("{}", "utf-8")
    assert cli.main(command) == 1 and "now withheld" in capsys.readouterr().err
