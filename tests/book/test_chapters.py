import json
import re
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from actuarial_lib.course import cli
from actuarial_lib.course.assignments import QUESTIONS
from actuarial_lib.course.book import Chapter, read_chapters
from actuarial_lib.course.execution import current_cache, execute, run_notebook
from actuarial_lib.course.records import answer_keys

CHAPTERS = read_chapters(Path(__file__).parents[2])
each_chapter = pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)


@pytest.mark.parametrize("chapter", CHAPTERS[1:], ids=lambda chapter: chapter.name)
def test_anatomy_of_every_chapter_after_the_primer(chapter, site):
    report = json.loads((site / "reproduction.json").read_text("utf-8"))
    exercises = [record for record in report["exercises"] if record["page"] == chapter.page]
    assert len(exercises) >= 6
    assert sum(record["checked"] for record in exercises) >= 4
    assert (
        chapter.prose.count("{hint}") == chapter.prose.count("{solution-start}") == len(exercises)
    )
    assert any(record["page"] == chapter.page for record in report["identities"])
    for part in (
        "able to do",
        "Read first",
        "by hand",
        "Beyond the",
        "## Summary",
        "Further reading",
    ):
        assert part.lower() in chapter.prose.lower()


@each_chapter
def test_a_class_notebook_has_the_text_without_markup_or_solutions(chapter, site):
    notebook = nbformat.read(site / "notebooks" / f"{chapter.name}.ipynb", as_version=4)
    text = "\n".join(cell.source for cell in notebook.cells)
    assert not re.search(r":::|\{(cite|eq)|\.md\)|paper\.answer", text)
    assert text.count("### Exercise ") == text.count("<summary>Hint") == len(chapter.exercises)
    assert not re.search(r"^: ", text, re.MULTILINE)
    assert ("## References" in text) == ("{cite:" in chapter.prose)
    for before, cell in pairwise(notebook.cells):
        assert "### Exercise " not in before.source or (cell.cell_type, cell.source) == ("code", "")
    for name in re.findall(r"\]\(([\w-]+\.ipynb)\)", text):
        assert (site / "notebooks" / name).exists()


def test_a_class_notebook_runs_and_checks_an_answer(site):
    notebook = nbformat.read(site / "notebooks/market-premiums.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell('paper.check("market-ex-endowment", 60.8)'))
    run_notebook(Chapter("class", notebook))
    assert notebook.cells[-1].outputs[0].data["text/plain"] == "Correct."


def test_writing_notebooks_again_keeps_a_students_work(site, tmp_path):
    assert cli.main(["notebooks", str(tmp_path)]) == 0
    (tmp_path / "market-premiums.ipynb").write_text("my work")
    assert cli.main(["notebooks", str(tmp_path)]) == 0
    assert (tmp_path / "market-premiums.ipynb").read_text() == "my work"


@each_chapter
def test_all_randomness_is_seeded(chapter):
    code = "\n".join(cell.source for cell in chapter.notebook.cells if cell.cell_type == "code")
    assert not re.search(r"default_rng\(\)|np\.random\.(?!default_rng)", code)
    assert code.count(".rvs(") == code.count("random_state=rng")


def test_each_assignable_exercise_gives_the_books_answer_for_the_books_numbers(site):
    executed = execute(CHAPTERS, current_cache(site.parent), print)
    keys = {chapter.name: answer_keys(chapter) for chapter in executed}
    for label, question in QUESTIONS.items():
        answer = question.solve(**{name: vary.book for name, vary in question.numbers.items()})
        assert answer == pytest.approx(keys[question.chapter][label].candidates[0][0]), label
    without_paper = {"primer", "insurers-year", "recreations"}
    assert {question.chapter for question in QUESTIONS.values()} == set(keys) - without_paper


def test_the_teaching_guide_plans_every_chapter_and_names_real_exercises():
    guide = (Path(__file__).parents[2] / "chapters/teaching.md").read_text("utf-8")
    assert set(re.findall(r"^### (.*)", guide, re.MULTILINE)) == {c.title for c in CHAPTERS[1:]}
    assert set(re.findall(r"\w+-ex-[\w-]+", guide)) <= set(QUESTIONS)
