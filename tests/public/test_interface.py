"""Programs are written against these names and signatures, so a change to one must show.

The list only grows. After an addition, which may be an optional argument, extend it with
 ``python tests/public/test_interface.py``.
"""

import ast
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


def place(line):
    """By module, and then by name."""
    module = max((m for m in MODULES if line.startswith(f"{m}.")), key=len)
    return MODULES.index(module), line


def extends(now, then):
    """Whether every call of the signature ``then`` still means the same."""
    old, new = (ast.parse(f"def f({s.partition('(')[2]}: ...").body[0].args for s in (then, now))

    def keywords(arguments):
        pairs = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
        return {name.arg: default and ast.unparse(default) for name, default in pairs}

    added = dict(keywords(new).items() - keywords(old).items())
    kept = keywords(old).items() <= keywords(new).items() and all(added.values())
    for arguments in (old, new):
        arguments.kwonlyargs, arguments.kw_defaults = [], []
    new.vararg = old.vararg and new.vararg  # a new *more takes only what was refused before
    return kept and ast.dump(old) == ast.dump(new)


def test_only_an_optional_keyword_or_a_star_extends_a_signature():
    assert extends("f(a, *more)", "f(a)") and not extends("f(a)", "f(a, *more)")
    assert extends("f(a, b=1, *, c=None)", "f(a, b=1)")
    for changed in ("f(a, b=2)", "f(b=1)", "f(a, c=1)", "f(a, b=1, *, c)", "f(a, *, b=1)"):
        assert not extends(changed, "f(a, b=1)")


def test_the_public_interface_is_the_listed_one():
    listed, actual = set(LIST.read_text(encoding="utf-8").splitlines()), set(interface())
    signatures = {line.partition("(")[0]: line for line in actual if "(" in line}
    broken = [
        line
        for line in listed - actual
        if not ((now := signatures.get(line.partition("(")[0])) and extends(now, line))
    ]
    assert not broken, "These have gone or changed, which breaks programs that use them."
    assert not actual - listed, "These are new. If they are meant to be public, list them."


if __name__ == "__main__":
    lines = {*LIST.read_text(encoding="utf-8").splitlines(), *interface()}
    in_order = sorted(lines, key=place)
    LIST.write_text("\n".join(in_order) + "\n", encoding="utf-8")
