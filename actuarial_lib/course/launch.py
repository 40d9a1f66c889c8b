"""Running a chapter without an install: on Binder, on Colab, or in JupyterLite."""

import os
import re
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path

import yaml

from actuarial_lib.course.errors import BookError

DISTRIBUTION = "actuarial-papers-reproduced"
REPOSITORY_VARIABLE, LITE_VARIABLE = "ACTUARIAL_REPOSITORY", "ACTUARIAL_LITE"


def repository(root: Path) -> str | None:
    """The configured GitHub repository as ``owner/name``, if there is one."""
    config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
    address = os.environ.get(REPOSITORY_VARIABLE) or config.get("repository", {}).get("url")
    if not address:
        return None
    found = re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(\.git)?/?", address, re.ASCII)
    if found is None:
        raise BookError(
            f"The repository must look like https://github.com/OWNER/NAME, not {address!r}."
        )
    return found[1]


def launch_links(repository: str | None, name: str) -> dict[str, str]:
    """Colab opens only files that are in a repository, so it uses the published branch."""
    if repository is None:
        return {}
    notebook = f"notebooks/{name}.ipynb"
    return {
        "Binder": f"https://mybinder.org/v2/gh/{repository}/main?labpath={notebook}",
        "Colab": f"https://colab.research.google.com/github/{repository}/blob/gh-pages/{notebook}",
    }


def setup_cell(repository: str | None) -> str:
    """Code that gets the library where it is missing, or says how to."""
    if repository:
        action = f"%pip install --quiet git+https://github.com/{repository}"
    else:
        action = (
            'raise ImportError("This needs actuarial_lib. Run %pip install with the path of "\n'
            f'{" " * 26}"the book\'s folder or wheel, or choose the kernel that has it.")'
        )
    return f"""# Makes sure that the book's library is there
import importlib.util, sys

if importlib.util.find_spec("actuarial_lib") is None:
    if sys.platform == "emscripten":  # JupyterLite
        %pip install {DISTRIBUTION}
    else:
        {action}"""


def build_lite(site: Path) -> None:
    """Add JupyterLite to a built site, with the class notebooks and the library."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--contents", site / "notebooks", "--output-dir", site / "lite"]
        options += ["--piplite-wheels", _library_wheel(Path(folder)), "--no-sourcemaps"]
        command = [sys.executable, "-m", "jupyterlite_core", "build", "--apps", "lab", *options]
        result = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    if result.returncode:
        raise BookError(f"JupyterLite could not be built:\n{result.stderr[-2000:]}")


def _library_wheel(folder: Path) -> Path:
    """Pack the library as it is installed, which needs neither a checkout nor a network."""
    installed, library = distribution(DISTRIBUTION), Path(__file__).parents[1]
    stem = f"{DISTRIBUTION.replace('-', '_')}-{installed.version}"
    path = folder / f"{stem}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for file in sorted(library.rglob("*")):
            if file.suffix in (".py", ".csv", ".toml"):
                wheel.write(file, file.relative_to(library.parent))
        for name in ("METADATA", "WHEEL"):
            wheel.writestr(f"{stem}.dist-info/{name}", installed.read_text(name) or "")
        record = f"{stem}.dist-info/RECORD"
        wheel.writestr(record, "".join(f"{name},,\n" for name in [*wheel.namelist(), record]))
    return path
