"""Sphinx writes into a draft, and the site takes the draft's files only when the build has passed.

So a build that fails or is interrupted leaves the last good site, and never half a page.
"""

from pathlib import Path

from actuarial_lib.course.writing import copy_whole, write_whole

DRAFT = ".draft"


def publish(draft: Path, site: Path) -> None:
    """Make the site like the draft. A user's file beside the first page, such as CNAME, stays."""
    files = {path.relative_to(draft) for path in draft.rglob("*") if path.is_file()}
    # The pages come last, so that none refers to a file that is not there yet.
    for file in sorted(files, key=lambda file: file.suffix == ".html"):
        copy_whole(draft / file, site / file)
    # A page that a lecturer has taken out of the course goes too, wherever it stood.
    listing = site.with_name(".published")
    before = listing.read_text(encoding="utf-8").splitlines() if listing.is_file() else []
    for file in set(map(Path, before)) - files:
        (site / file).unlink(missing_ok=True)
    write_whole(listing, "".join(f"{file.as_posix()}\n" for file in sorted(files)))
    for folder in {"lite", "chapters", *(file.parts[0] for file in files if len(file.parts) > 1)}:
        for path in sorted((site / folder).glob("**/*"), reverse=True):
            if path.is_dir() and not any(path.iterdir()):
                path.rmdir()
            elif path.is_file() and path.relative_to(site) not in files:
                path.unlink()
    for partial in site.glob(".*.partial"):
        partial.unlink()
