"""A typed formula as TeX, with just the brackets that show how it was read."""

from actuarial_lib.course.chapter.answers.expressions import GREEK, Node, is_number

#: How tightly each kind of expression holds together.
SUM, SIGNED, PRODUCT, POWER, ATOM = range(5)
_FUNCTIONS = {"exp": r"\exp", "ln": r"\ln", "log": r"\ln", "log2": r"\log_2", "log10": r"\log_{10}"}


def tex(tree: Node) -> str:
    head, parts = tree.head, tree.parts
    if not parts:
        return rf"\mathrm{{{head}}}" if is_number(head) and "e" in head.lower() else _name(head)
    if head == "sqrt":
        return rf"\sqrt{{{tex(parts[0])}}}"
    if head == "abs":
        return rf"\left|{tex(parts[0])}\right|"
    if head == "!":
        return f"{_held(parts[0], ATOM)}!"
    if head in _FUNCTIONS:
        return rf"{_FUNCTIONS[head]}\left({tex(parts[0])}\right)"
    if len(parts) == 1:
        return head + _held(parts[0], PRODUCT)
    left, right = parts
    if head == "/":
        return rf"\frac{{{tex(left)}}}{{{tex(right)}}}"
    if head == "^":
        return f"{_held(left, ATOM)}^{{{tex(right)}}}"
    if head == "*":
        return rf"{_held(left, SIGNED)} \cdot {_held(right, PRODUCT)}"
    return f"{tex(left)} {head} {_held(right, PRODUCT)}"


def _name(name: str) -> str:
    letter, _, index = name.partition("_")
    letter = f"\\{letter}" if letter in GREEK.values() else letter
    return f"{letter}_{{{index}}}" if index else letter


def _held(tree: Node, least: int) -> str:
    """In brackets, unless it holds together at least as tightly as its place asks."""
    if tree.head in ("+", "-"):
        strength = SUM if len(tree.parts) == 2 else SIGNED
    else:
        strength = {"*": PRODUCT, "/": PRODUCT, "^": POWER}.get(tree.head, ATOM)
    return tex(tree) if strength >= least else rf"\left({tex(tree)}\right)"
