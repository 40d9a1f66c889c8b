"""A one-chapter book, built by the real command, fails for each way of being wrong."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from actuarial_lib.course.execution import fingerprint
from actuarial_lib.course.site.freshness import STAMP

ROOT = Path(__file__).parents[2]
PRINTED = 'citation = "Toy (2000)"\n[items."Table 9"]\nthird = "0.33"\n'
CHAPTER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {name: python3, display_name: Python 3, language: python}
---
# Toy

```{code-cell} ipython3
import sympy as sp
from actuarial_lib.course import Source
paper, x = Source("toy"), sp.Symbol("x")
paper.prove("<b>the square", (x + 1) ** 2, x**2 + 2 * x + 1)
paper.compare("Table 9", {"third": 1 / 3})
```
"""


def build(folder, chapter=CHAPTER, printed=PRINTED, **pages):
    others = [{"file": name} for name in pages]
    for name, text in {
        "_toc.yml": json.dumps(
            {"format": "jb-book", "root": "index"} | ({"chapters": others} if pages else {})
        ),
        "_config.yml": (ROOT / "_config.yml").read_text(),
        "index.md": chapter,
        "chapters/references.bib": "",
        ".printed/toy.toml": printed,
        **{f"{name}.md": text for name, text in pages.items()},
    }.items():
        file = folder / name
        file.parent.mkdir(exist_ok=True)
        if not file.exists() or file.read_text() != text:
            file.write_text(text)
    command = [Path(sys.executable).with_name("jupyter-book"), "build", folder]
    return subprocess.run(
        [*command, "-W", "-n", "--keep-going"],
        env=os.environ | {"ACTUARIAL_PRINTED": str(folder / ".printed")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def test_a_right_book_builds_is_cached_and_notices_a_changed_printed_value(tmp_path):
    first = build(tmp_path)
    assert first.returncode == 0, first.stdout
    assert "executed index" in first.stdout
    assert "<b>the square" not in (tmp_path / "_build/html/index.html").read_text()

    assert "executed index" not in build(tmp_path).stdout
    report = json.loads((tmp_path / "_build/html/reproduction.json").read_text())
    assert report["numbers"] == [
        {"source": "toy", "item": "Table 9", "label": "third", "printed": "0.33", "computed": 1 / 3,
         "status": "match", "note": "", "page": "index.html"}
    ]  # fmt: skip

    changed = build(tmp_path, printed=PRINTED.replace("0.33", "0.35"))
    assert changed.returncode != 0
    assert "toy, Table 9, third: printed 0.35" in changed.stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 / 3", "1 / 4", "toy, Table 9, third: printed 0.33, computed 0.25"),
        ("2 * x", "3 * x", "toy, <b>the square: the two sides differ by -x"),
        ("paper.compare", "print", "toy, Table 9: printed, but no chapter compared it"),
        ("import sympy", "import warnings; warnings.warn('odd'); import sympy", "gave a warning"),
        ("# Toy", "# Toy\n\n# Toy\n\n#### Deep", "Non-consecutive header"),
    ],
)
def test_each_fault_fails_the_build(tmp_path, old, new, message):
    result = build(tmp_path, CHAPTER.replace(old, new))
    assert result.returncode != 0
    assert message in result.stdout


def test_a_rebuild_skips_only_the_pages_that_an_edit_cannot_reach(tmp_path):
    pages = {"link": "# Link\n\nSee {ref}`spot`.", "counts": "# Counts\n\n% generated: report"}
    chapter, site = CHAPTER + "\n(spot)=\n## Here\n", tmp_path / "_build/html"
    assert build(tmp_path, chapter, **pages).returncode == 0
    written, counts = (site / "link.html").stat().st_mtime_ns, (site / "counts.html").read_text()

    chapter += '```{code-cell}\npaper.prove("twice", x + x, 2 * x)\n```\n'
    assert build(tmp_path, chapter, **pages).returncode == 0
    assert (site / "link.html").stat().st_mtime_ns == written
    assert (site / "counts.html").read_text() != counts

    assert build(tmp_path, chapter.replace("## Here", "## There"), **pages).returncode == 0
    assert "There" in (site / "link.html").read_text()

    for _ in range(2):
        result = build(tmp_path, chapter.replace("(spot)=", ""), **pages)
        assert result.returncode != 0 and "undefined label: 'spot'" in result.stdout


@pytest.mark.parametrize("victim", ["global.db", "base.ipynb", "environment.pickle"])
def test_half_a_file_from_an_interrupted_build_does_not_spoil_the_next(tmp_path, victim):
    assert build(tmp_path).returncode == 0
    file = next((tmp_path / "_build").rglob(victim))
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    (tmp_path / "_build/html/index.html").write_text("")
    next((tmp_path / "_build").rglob(STAMP)).unlink()  # as every build does first
    result = build(tmp_path)
    assert result.returncode == 0, result.stdout
    assert "Proved by sympy" in (tmp_path / "_build/html/index.html").read_text()


def test_a_change_to_the_library_changes_the_cache_key(tmp_path):
    (tmp_path / "topic.py").write_text("RATE = 1")
    before = fingerprint(tmp_path)
    assert fingerprint(tmp_path) == before
    (tmp_path / "topic.py").write_text("RATE = 2")
    assert fingerprint(tmp_path) != before
