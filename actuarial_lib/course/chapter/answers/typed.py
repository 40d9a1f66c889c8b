"""The numbers that an answer can mean: with units, as a small sum, in either decimal convention."""

import math
import re
from typing import Any

import numpy as np

from actuarial_lib.course.chapter.answers import expressions

#: For each word: what it measures, if that matters, and its size. Times are in years.
UNITS: dict[str, tuple[str, float]] = {
    word: (kind, size)
    for kind, size, words in [
        ("share", 0.01, "%,per cent,percent,pct,point,points,percentage points,pp"),
        ("share", 0.001, "‰,per mille"),
        ("share", 0.0001, "bp,basis points"),
        ("", 1e3, "k,thousand,thousands"),
        ("", 1e6, "m,mn,mio,million,millions"),
        ("", 1e9, "bn,billion,billions"),
        ("", 1.0, "a year,per year,/year,p.a,claim,claims,level,levels,runs,times"),
        ("money", 1.0, "£,$,€,chf,dkk,eur,gbp,nok,usd,kr"),
        ("money", 1.0, "pound,pounds,dollar,dollars,euro,euros,franc,francs,kroner"),
        ("time", 1.0, "year,years,yr,yrs"),
        ("time", 1 / 12, "month,months"),
        ("time", 1 / 365, "day,days"),
        ("time", 1 / (365 * 24), "h,hour,hours"),
        ("time", 1 / (365 * 24 * 60), "min,mins,minute,minutes"),
    ]
    for word in words.split(",")
}
#: The marks between thousands, and the decimal mark.
CONVENTIONS = [(", '_", "."), (". '", ",")]


def readings(answer: object, unit: str) -> list[float]:
    """What the answer can mean, in ``unit``. There is none if it is not one finite number."""
    found = _of_text(answer, unit) if isinstance(answer, str) else [_of_object(answer)]
    kind, size = UNITS.get(unit, ("", 1.0))
    if not kind and size > 1 and not isinstance(answer, str):
        found.append(found[0] / size)
    return [number for number in found if math.isfinite(number)]


def _of_object(answer: Any) -> float:
    """A table or an array of one element is that number. A truth value is none."""
    try:
        element = np.asarray(answer).item()
        return math.nan if isinstance(element, bool | bytes) else float(element)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _of_text(typed: str, unit: str) -> list[float]:
    if len(typed) > expressions.LONGEST:
        return []
    text = expressions.respelled(typed).lower()
    text = re.sub(r"^(≈|=|~|about|approx\.?) *", "", text)
    text, words = _without_units(text, unit)
    text = re.sub(r"(?<=[0-9)]) *x *(?=[0-9(])", "*", text)
    numbers = [_value(text, *convention) for convention in CONVENTIONS]
    return [number * factor for factor in _factors(words, unit) for number in numbers]


def _without_units(text: str, unit: str) -> tuple[str, list[str]]:
    """Take a currency from the front, and units from the end."""
    words = []
    before = re.match(r"([-+]?) *([£$€]|[a-z]+)\.? *(.*)", text)
    if before and UNITS.get(before[2], ("",))[0] == "money":
        text = before[1] + before[3]
        words.append(before[2])
    while True:
        text = text.rstrip(". ")
        endings = [word for word in (*UNITS, unit.lower()) if word and _ends_in(text, word)]
        if not endings:
            return text, words
        words.append(max(endings, key=len))
        text = text.removesuffix(words[-1])


def _ends_in(text: str, word: str) -> bool:
    return text.endswith(word) and not re.search("[a-z]$", text.removesuffix(word))


def _factors(words: list[str], unit: str) -> list[float]:
    """What takes a number with these words to ``unit``. Nothing takes pounds to years."""
    asked_kind, asked_size = UNITS.get(unit, ("", 1.0))
    given = [UNITS[word] for word in words if word in UNITS]
    if asked_kind and any(kind not in ("", asked_kind) for kind, _ in given):
        return []
    if asked_kind != "time":
        given = [(kind, size) for kind, size in given if kind != "time"]
    size = math.prod(size for _, size in given)
    if asked_kind:
        return [size / asked_size if any(kind for kind, _ in given) else size]
    # Asked for millions, a reader may write 4.71, or 4.71 million, or 4,710,000.
    return [size / asked_size] if size != 1 else [1.0, 1 / asked_size]


def _value(text: str, separators: str, mark: str) -> float:
    """The value under one convention, or NaN if a number in the text does not follow it."""
    whole = rf"[1-9][0-9]{{0,2}}(?:[{separators}][0-9]{{3}})+|[0-9]*"

    def plain(number: re.Match[str]) -> str:
        if not re.fullmatch(rf"(?:{whole})(?:[{mark}][0-9]*)?", number[0]):
            return "?"
        return re.sub(f"[{separators}]", "", number[0]).replace(mark, ".")

    try:
        tree = expressions.parse(re.sub(r"[.,]?[0-9](?:[0-9.,'_]| (?=[0-9]))*", plain, text))
    except expressions.UnreadableError:
        return math.nan
    return expressions.evaluate(tree, {})
