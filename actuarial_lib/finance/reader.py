"""A yield curve from the user's own file."""

import re
from os import PathLike
from typing import Any

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._tables.files import read_table
from actuarial_lib._tables.series import Layout, Series, plain_number, read_series
from actuarial_lib.finance.yield_curves import Compounding, YieldCurve

_PER_YEAR = {
    r"y|yrs?|years?|j|jahre?|ans?": 1.0,
    r"m|mo|mths?|months?|monate?|mois": 12.0,
    r"w|wks?|weeks?": 52.0,
    r"d|days?": 365.0,
}
_PRICES = r"discount fac|\bdf\b|price|^discount$"
_OTHER = r"forward|\bpar\b|swap"


def read_yield_curve(
    path: str | PathLike[str],
    column: str | None = None,
    *,
    per: float | None = None,
    compounding: Compounding = "annual",
    extrapolate: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
) -> YieldCurve:
    """Read maturities with zero-coupon yields or discount factors from a CSV, TSV or xlsx file.

    Parameters
    ----------
    path : path
    column : str, optional
        The heading of the curve to read, where the file has several.
    per : float, optional
        100 if the yields are in per cent, 1 if they are fractions. Where the file does not say,
        a yield of 1 or more shows per cent, and yields that all lie between -0.02 and 0.15 are
        fractions. Anything else is refused until you say.
    compounding, extrapolate
        As for :class:`YieldCurve`.
    sheet, decimal : str, optional
        As for :func:`~actuarial_lib.reserving.read_triangle`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "curve.csv")
    ...     _ = path.write_text("Term;Yield\\n6M;-0,5%\\n10Y;2,0%")
    ...     curve = read_yield_curve(path)
    >>> curve.maturities.tolist(), curve.rates.tolist()
    ([0.5, 10.0], [-0.005, 0.02])
    """
    per = None if per is None else check.one.positive("per", per)
    keys = r"maturit|\bterm\b|tenor|\byears?\b|months|laufzeit|^t$"
    layout = Layout(
        "maturity",
        _maturity,
        keys,
        (r"spot|zero", r"^(?!.*(forward|\bpar\b|swap)).*(yield|rate|zins|taux)", _PRICES),
    )

    def curve(series: Series) -> YieldCurve:
        return YieldCurve(*_yields(series, per, compounding), compounding, extrapolate)

    return read_table(path, sheet, lambda table: curve(read_series(table, layout, column, decimal)))


def _maturity(cell: Any) -> float | None:
    for unit, count in _PER_YEAR.items():
        if term := re.fullmatch(rf"(\d+(?:[.,]\d+)?)[ -]?(?:{unit})\.?", str(cell).lower()):
            return float(term[1].replace(",", ".")) / count
    return plain_number(cell)


def _yields(series: Series, per: float | None, compounding: str) -> tuple[Any, Any]:
    if re.search(_OTHER, series.heading) and not re.search("spot|zero", series.heading):
        raise ValueError(f"the column {series.heading!r} does not hold zero-coupon yields")
    words = [w for w in re.findall(r"[a-z]{3,}", series.key_heading)]
    count = next((n for unit, n in _PER_YEAR.items() for w in words if re.fullmatch(unit, w)), 1.0)
    bare = [plain_number(cell) is not None for cell in series.key_cells]
    terms, values = np.array(series.keys) / np.where(bare, count, 1), series.values
    for i in np.flatnonzero((terms < 0) | (terms > 200)):
        raise ValueError(f"{series.key_addresses[i]} is not a maturity from 0 to 200 years")
    for i in np.flatnonzero(np.isnan(values) & (terms > 0)):
        raise ValueError(
            f"{series.addresses[i]} holds no yield. Fill it in, or remove the maturity"
        )
    # A yield for no time at all discounts nothing.
    order = [i for i in np.argsort(terms) if terms[i] > 0]
    cells, terms, values = [series.addresses[i] for i in order], terms[order], values[order]
    if not cells:
        raise ValueError("found no maturity above zero")
    if re.search(_PRICES, series.heading):
        for i in np.flatnonzero(values <= 0):
            raise ValueError(f"{cells[i]} is not a positive price")
        force = -np.log(values / (per or (100 if values[0] > 5 else 1))) / terms
        return terms, np.expm1(np.minimum(force, 1)) if compounding == "annual" else force
    per = per or series.per or (100 if np.abs(values).max() >= 1 else None)
    if per is None and (odd := np.flatnonzero((values <= -0.02) | (values >= 0.15))).size:
        raise ValueError(
            f"{cells[odd[0]]} could be a fraction or in per cent. Pass per=1 or per=100"
        )
    for i in np.flatnonzero(np.abs(values) >= (per or 1)):
        raise ValueError(f"{cells[i]} is a yield of 100% or more. For basis points pass per=10000")
    return terms, values / (per or 1)
