import copy
import json
import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from actuarial_lib import datasets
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


def fresh(name):
    return copy.deepcopy(next(chapter for chapter in CHAPTERS if chapter.name == name))


def texts(chapter):
    outputs = [output for cell in chapter.notebook.cells for output in cell.get("outputs", ())]
    return "".join(output.get("text") or output.data["text/plain"] for output in outputs)


def test_a_chapter_that_simulates_gives_the_same_numbers_again(site):
    (built,), again = (
        execute([fresh("chain-ladder")], current_cache(site.parent), print),
        fresh("chain-ladder"),
    )
    run_notebook(again)
    assert "standard error" in texts(built) and texts(again) == texts(built)


def test_the_capstone_runs_on_other_files_after_a_change_to_one_cell(tmp_path):
    (tmp_path / "losses.csv").write_text(
        "Nr;Schaden\n" + "".join(f"{n};{int(2e6 * (60 / n) ** 0.6)},50\n" for n in range(1, 61))
    )
    datasets.raa().incremental.to_excel(tmp_path / "paid.xlsx")
    (tmp_path / "curve.csv").write_text("maturity,spot (%)\n1,-0.5\n5,0.2\n")
    chapter = fresh("insurers-year")
    settings = next(cell for cell in chapter.notebook.cells if "LOSSES_FILE, " in cell.source)
    settings.source += f"""
LOSSES_FILE, LOSSES_UNIT = {str(tmp_path / "losses.csv")!r}, 1e-6
TRIANGLE_FILE, TRIANGLE_UNIT, CUMULATIVE = {str(tmp_path / "paid.xlsx")!r}, 0.001, False
CURVE_FILE = {str(tmp_path / "curve.csv")!r}
THRESHOLD, YEARS_OF_LOSSES, LARGEST_RISK, SMALL_CLAIMS = 2, 5, 60, (30, 0.15)
TREATY = Layer(limit=50, retention=10)"""
    run_notebook(chapter)
    assert "60 large claims" in texts(chapter) and "undiscounted 52.1" in texts(chapter)
    assert not re.search(r"\b(nan|inf)\b", texts(chapter), re.IGNORECASE)


def test_the_readme_has_the_counts_of_the_build(site):
    report = json.loads((site / "reproduction.json").read_text("utf-8"))
    readme = " ".join((Path(__file__).parents[2] / "README.md").read_text("utf-8").split())
    proved = sum(record["method"] == "symbolic" for record in report["identities"])
    for claim in (
        f"{len(report['numbers']):,} printed numbers",
        f"{len(report['figures'])} figures",
        f"{proved} identities",
        f"{len(report['exercises'])} exercises",
    ):
        assert claim in readme
    for status, count in Counter(record["status"] for record in report["numbers"]).items():
        assert f"| {status} | {count:,} |" in readme
