"""Programs are written against these names and signatures, so a change to one must show.

After an addition, write the list again with ``python tests/public/test_interface.py``.
"""

import dataclasses
import importlib
import inspect
from pathlib import Path

LIST = Path(__file__).with_name("interface.txt")
MODULES = ["life", "finance", "losses", "risk", "reserving", "rating", "datasets"]
MODULES += ["course", "course.assignments"]


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def members(kind):
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    inherited = set(dir(tuple)) | set(dir(Exception))
    for name in sorted({*dir(kind), *fields} - (inherited - set(fields))):
        if name[0] != "_" or name == "__call__":
            member = getattr(kind, name, None)
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            yield name + (signature(member) if is_method else "")


def interface():
    for short in MODULES:
        module = importlib.import_module(f"actuarial_lib.{short}")
        for name in sorted(module.__all__):
            thing = getattr(module, name)
            is_error = inspect.isclass(thing) and issubclass(thing, Exception)
            yield f"{short}.{name}{signature(thing) if callable(thing) and not is_error else ''}"
            if inspect.isclass(thing):
                yield from (f"{short}.{name}.{member}" for member in members(thing))


def test_the_public_interface_is_the_listed_one():
    listed, actual = set(LIST.read_text(encoding="utf-8").splitlines()), set(interface())
    assert not listed - actual, "These have gone or changed, which breaks programs that use them."
    assert not actual - listed, "These are new. If they are meant to be public, list them."


if __name__ == "__main__":
    LIST.write_text("\n".join(interface()) + "\n", encoding="utf-8")
