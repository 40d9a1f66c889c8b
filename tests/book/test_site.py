import json
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from sphinx_external_toc.parsing import parse_toc_yaml

PAGES = [f"{name}.html" for name in parse_toc_yaml(Path(__file__).parents[2] / "_toc.yml")]
CHAPTER = "chapters/life/market-premiums.html"
PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    copy.querySelectorAll("pre, code, mjx-container, script, style").forEach(e => e.remove());
    return copy.textContent;
}"""


@pytest.mark.parametrize("page", PAGES)
def test_a_page_renders_its_formulas_and_fits_a_phone(tab, page):
    tab.set_viewport_size({"width": 375, "height": 700})
    tab.goto(page)
    tab.evaluate("async () => { await window.MathJax?.startup?.promise; }")
    assert tab.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert not re.findall(
        r".{0,30}(?:\\[a-zA-Z(\[]|\$|:::|\{[a-z:]+\}`).{0,30}", tab.evaluate(PROSE)
    )
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375
    pictures = "[...document.querySelectorAll('article img')].every(i => i.alt && i.naturalWidth)"
    assert tab.evaluate(pictures)


def test_no_link_is_broken(site):
    pages = {site / p: BeautifulSoup((site / p).read_text("utf-8"), "html.parser") for p in PAGES}
    ids = {path: {tag["id"] for tag in soup.select("[id]")} for path, soup in pages.items()}
    for path, soup in pages.items():
        for link in soup.select("a[href], link[href]"):
            url = urlsplit(link["href"])
            if not url.scheme:
                target = (path.parent / unquote(url.path)).resolve() if url.path else path
                assert target.exists(), (path, link["href"])
                assert not url.fragment or unquote(url.fragment) in ids[target], (
                    path,
                    link["href"],
                )


def test_search_finds_a_chapter(tab):
    tab.goto("search.html?q=Makeham")
    expect(tab.locator("#search-results")).to_contain_text("Life insurance at market prices")


def test_equations_are_numbered_and_citations_resolve(tab):
    tab.goto(CHAPTER)
    expect(tab.locator("#equation-market-endowment .eqno")).to_contain_text("(1.2)")
    tab.locator("article a[href*='bibliography.html']").first.click()
    expect(tab.locator(":target")).to_contain_text("New math for life actuaries")


def test_dark_mode_follows_the_system(tab):
    tab.emulate_media(color_scheme="dark")
    tab.goto(CHAPTER)

    def brightness(selector, part):
        colour = tab.locator(selector).first.evaluate(f"e => getComputedStyle(e).{part}")
        return sum(map(int, re.findall(r"\d+", colour)[:3])) / 3

    assert brightness("body", "backgroundColor") < 60
    assert min(brightness(".identity p", "color"), brightness(".ledger td", "color")) > 150


def test_the_answer_box_judges_and_the_solution_is_folded(tab):
    tab.goto(CHAPTER)
    box = tab.locator("#market-ex-endowment .answer-box")
    for typed, reply in [
        ("60,8", "Correct"),
        ("67.56", "bond alone"),
        ("<img src=x>", "one number"),
    ]:
        box.locator("input").fill(typed)
        box.locator("button").click()
        expect(box.locator("output")).to_contain_text(reply)
    assert tab.locator(".solution").count() == tab.locator(".solution.toggle-hidden").count() > 0


def test_the_report_points_at_real_pages(site):
    report = json.loads((site / "reproduction.json").read_text("utf-8"))
    assert report["format"] == 1
    for kind in ("numbers", "figures", "identities", "exercises"):
        assert report[kind]
        assert {record["page"] for record in report[kind]} <= set(PAGES)
    assert "0.797" in (site / "chapters/back/errata.html").read_text("utf-8")
