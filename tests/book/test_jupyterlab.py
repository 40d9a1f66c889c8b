import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

# Goes on until the test has seen its progress bar, however slowly the page is drawn.
SLOW = """import os, time
from actuarial_lib.course import progress
for _ in progress(range(1200), "waiting"):
    time.sleep(0 if os.path.exists("seen") else 0.1)"""


@pytest.fixture
def downloaded(tab, no_formulas, tmp_path):
    tab.goto("chapters/life/market-premiums.html")
    with tab.expect_download() as download:
        tab.locator("a.btn-notebook-button").click()
    path = tmp_path / "my course" / download.value.suggested_filename
    download.value.save_as(path)
    return path


@pytest.fixture
def lab(downloaded, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", "--allow-root"]
    options += ["--IdentityProvider.token=test", "--LabApp.news_url=None"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    # JupyterLab would draw only the cells that are in view.
    settings = tmp_path / "CONFIG/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}', "utf-8")
    server = subprocess.Popen(
        [Path(sys.executable).with_name("jupyter-lab"), *options],
        cwd=downloaded.parent,
        env=os.environ | {f"JUPYTER_{k}_DIR": str(tmp_path / k) for k in ("CONFIG", "RUNTIME")},
        stderr=subprocess.DEVNULL,
    )
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                break
        time.sleep(0.1)
    yield f"http://127.0.0.1:{port}/lab/tree/{downloaded.name}?token=test"
    server.terminate()
    server.wait(60)


def drag_the_slider(page):
    handle = page.locator(".widget-slider .noUi-handle").first
    picture = page.locator("img.widget-image")
    handle.scroll_into_view_if_needed()
    before, track = picture.get_attribute("src"), page.locator(".noUi-base").first.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] / 2, track["y"], steps=5)
    expect(page.locator(".widget-readout").first).to_have_text("3%")
    # The figure follows while the button is still down.
    expect(page.locator(".widget-vbox")).to_contain_text("policy: 0.0 per 100", timeout=60_000)
    page.mouse.up()
    assert picture.get_attribute("src") != before


def test_the_links_of_a_downloaded_notebook_lead_to_the_site(tab, address, downloaded):
    text = "".join(cell.source for cell in nbformat.read(downloaded, as_version=4).cells)
    links = re.findall(r"\]\(([^)]*\.(?:html|ipynb))\)", text)
    assert f"{address}chapters/life/annuity-options.html" in links
    assert all(link.startswith(address) and tab.request.get(link).ok for link in links)


def test_a_downloaded_notebook_runs_in_jupyterlab(browser, downloaded, lab):
    notebook = nbformat.read(downloaded, as_version=4)
    last = 'paper.check("market-ex-endowment", "60,8")'
    notebook.cells += [nbformat.v4.new_code_cell(code) for code in (SLOW, last)]
    nbformat.write(notebook, downloaded)

    page = browser.new_page(viewport={"width": 1200, "height": 900})
    page.set_default_timeout(120_000)
    page.goto(lab)
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    outputs = page.locator(".jp-OutputArea-output")
    expect(outputs.filter(has_text="waiting:")).to_be_visible(timeout=120_000)
    downloaded.with_name("seen").touch()
    expect(outputs.last).to_have_text("Correct.", timeout=120_000)

    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    drag_the_slider(page)
    assert page.locator(".jp-OutputArea-output img").count() == 4
    expect(
        outputs.filter(has_text="Proved by sympy").first.locator("mjx-container")
    ).to_be_visible()
    assert page.locator("mjx-merror").count() == 0
    prose = " ".join(page.locator(".jp-MarkdownOutput").all_inner_texts())
    assert "Aase and Persson (2003)" in prose and not {"$", "`", "\\"} & set(prose)
    page.close()
