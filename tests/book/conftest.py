import os
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from actuarial_lib.course.pdf import chromium_path

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def site():
    """The real book, built as a user builds it."""
    command = [Path(sys.executable).with_name("actuarial-course"), "build", ROOT]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-4000:] + result.stderr[-4000:]
    return ROOT / "_build" / "html"


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def address(site):
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=site))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if (found := chromium_path(playwright)) is None:
            reason = "The browser tests need Chromium: install it, or set CHROMIUM to its path."
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def tab(browser, address):
    """A page that fails its test on a console error, a failed request or a request elsewhere."""
    context, faults = browser.new_context(base_url=address), []

    def outside(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    context.route(lambda url: not url.startswith(address), outside)
    page = context.new_page()
    page.on("console", lambda note: note.type == "error" and faults.append(note.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
    yield page
    context.close()
    assert not faults
