"""The Chromium that prints our pages."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Error, Playwright, sync_playwright

from actuarial_lib.course.errors import BookError

_COMMANDS = ("chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge")
_MAC_APPLICATIONS = tuple(
    f"/Applications/{name}.app/Contents/MacOS/{name}"
    for name in ("Chromium", "Google Chrome", "Microsoft Edge")
)
_WINDOWS_PROGRAMS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)


def chromium_path(playwright: Playwright) -> str | None:
    """The browser that ``CHROMIUM`` names; else Chromium, Chrome, Edge, or Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), *_COMMANDS, *_MAC_APPLICATIONS]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if folder := os.environ.get(variable):
            names += [str(Path(folder, program)) for program in _WINDOWS_PROGRAMS]
    names.append(playwright.chromium.executable_path)
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    try:
        with sync_playwright() as playwright:
            if (path := chromium_path(playwright)) is None:
                raise BookError(
                    "The PDF needs Chromium, Chrome or Edge: install one, or set CHROMIUM to its "
                    "path."
                )
            with playwright.chromium.launch(executable_path=path) as browser:
                yield browser
    except Error as error:
        raise BookError(f"Chromium could not print: {error.message}") from None
