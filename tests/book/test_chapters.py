import json
import re
from pathlib import Path

import nbformat
import pytest

from actuarial_lib.course import cli
from actuarial_lib.course.book import Chapter, read_chapters
from actuarial_lib.course.execution import run_notebook

CHAPTERS = read_chapters(Path(__file__).parents[2])
each_chapter = pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)


@each_chapter
def test_anatomy(chapter, site):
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
    assert "## Summary" in text
    assert "## References" in text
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
