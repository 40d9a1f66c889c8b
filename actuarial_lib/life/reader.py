"""A life table from the user's own file."""

from __future__ import annotations

import re

import numpy as np

from actuarial_lib import _checks as check
from actuarial_lib._tables.files import TableSource, read_table
from actuarial_lib._tables.reading import was_read
from actuarial_lib._tables.selection import Where, pick_rows
from actuarial_lib._tables.series import KeyedTable, Layout, Series, plain_number
from actuarial_lib._tables.sheets import Sheet
from actuarial_lib._tables.units import in_words
from actuarial_lib._types import Array
from actuarial_lib.life._destatis import destatis_table
from actuarial_lib.life._select import select_series
from actuarial_lib.life._soa_tables import from_xtbml, soa_table
from actuarial_lib.life.mortality import LifeTable

#: A larger number in the column of ages is more likely a calendar year or a count.
OLDEST_AGE = 150
_DEATHS = r"(?<![a-z])q[_ (]?[xy]?(?![a-z])|mortality|death (prob|rate)|dying|sterbew|décès"
_LIVING = r"(?<![a-z])l[_ (]?\[?[xy](?![a-z])|survivors|surviving|living|alive|lebende|survivants"
_SURVIVAL = r"(?<![a-z])p[_ (]?\[?[xy](?![a-z])|survival"
_OTHER = r"(?<![a-z])(m|mu|μ|d|e|t)[_ (]?[xy](?![a-z])|force|hazard|central|expecta|deaths"
_AGES = r"\bages?\b|alter|âge|edad|^\[?x\]?$"
_OPEN = re.compile(r"\s*(\+|(and|&|or) (over|older|above))$", re.IGNORECASE)


def read_life_table(
    path: TableSource,
    column: str | None = None,
    *,
    per: float | None = None,
    close: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    where: Where | None = None,
    selected_at: int | None = None,
) -> LifeTable:
    r"""Read a life table from a CSV, TSV, xlsx or XTbML file, or from a DataFrame.

    Beside the ages the file may have death probabilities :math:`q_x`, survival probabilities
    :math:`p_x = 1 - q_x`, or survivors :math:`l_x`, from which :math:`q_x = 1 - l_{x+1} / l_x`.
    The files of the ONS, Destatis, the US Social Security Administration, the Human Mortality
    Database and the Society of Actuaries are read as they are published.

    Parameters
    ----------
    path : str, Path or DataFrame
        The file, with one row or one column for each single age.
    column : str, optional
        The heading of the table to read, where the file has several, such as ``"Females"``. Of a
        select table, ``"ultimate"`` gives the ultimate rates.
    per : float, no unit, optional
        100 if the probabilities are in per cent, 1000 if per mille. Needed only where neither the
        cells nor their heading say so.
    close : bool, optional
        Let nobody outlive the last year of age that the table covers. Without it, a table that ends
        with people alive is an extract, and cannot value a contract for life.
    sheet : str, optional
        The name of the worksheet. Needed only if several hold a table.
    decimal : {".", ","}, optional
        The decimal mark. Needed only if no cell shows whether 1.234 is more or less than a
        thousand.
    where : dict, optional
        The rows to read, by their values under some headings, such as ``{"Year": 2020}``.
    selected_at : int, years, optional
        For a select table, the age at which the life was accepted. The result has that life's
        select rates, and then the ultimate ones.

    Returns
    -------
    LifeTable
        The death probabilities, from the youngest age that has a value. Its ``reading`` says what
        was taken from the file.

    References
    ----------
    Dickson, Hardy and Waters (2020). Chapter: ``market-premiums``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from actuarial_lib.life import read_life_table
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "table.csv")
    ...     _ = path.write_text("Age;lx\n98;1000\n99;600\n100;0")
    ...     read_life_table(path).death_probabilities.tolist()
    [0.4, 1.0]
    """
    per = None if per is None else check.one.positive("per", per)
    age = None if selected_at is None else check.one.whole("selected_at", selected_at)
    layout = Layout("age", _age, _AGES, (_DEATHS, _LIVING, _SURVIVAL), rf"{_OTHER}|\ba[_ (]?x|year")

    def interpret(table: Sheet) -> LifeTable:
        series = soa_table(table, column, age)
        if series is not None and where:
            raise ValueError(
                "where= has no rows to choose from in a table of the Society of Actuaries. "
                "Choose with column= or selected_at="
            )
        series = series or destatis_table(table, column, where)
        if series is None:
            keyed = KeyedTable(pick_rows(table, where), layout)
            series = select_series(keyed, column, age, decimal)
        elif age is not None and "selected" not in series.heading:
            raise ValueError("selected_at= needs a select table")
        return _table(series, per, close)

    return read_table(path, sheet, interpret, key_heading=_AGES, from_xml=from_xtbml)


def _age(cell: object) -> float | None:
    if isinstance(cell, str):
        cell = _OPEN.sub("", cell)
        if year := re.fullmatch(r"(\d+) ?[-–] ?(\d+)", cell):
            return float(year[1])
    return plain_number(cell)


def _table(series: Series, per: float | None, close: bool) -> LifeTable:
    known = np.flatnonzero(~np.isnan(series.values))
    if known.size == 0:
        raise ValueError(f"there are no values under {series.heading!r}")
    used, key_addresses, addresses = (
        range(known[0], known[-1] + 1),
        series.key_addresses,
        series.addresses,
    )
    for i in used:
        age = series.keys[i]
        address = key_addresses[i]
        if age % 1 or not 0 <= age <= OLDEST_AGE:
            raise ValueError(f"{address} is not a whole age from 0 to {OLDEST_AGE}")
        if i > used[0] and age != series.keys[i - 1] + 1:
            raise ValueError(f"{address} follows age {series.keys[i - 1]:g}. Give every single age")
        if not series.values[i] >= 0:
            raise ValueError(f"{addresses[i]} is missing or negative")
    values = series.values[used]
    cells = [addresses[i] for i in used]
    is_open = bool(_OPEN.search(str(series.key_cells[used[-1]])))
    kind = _kind(series.heading, values, cells[0])
    if kind == _LIVING:
        rates = _from_survivors(np.append(values, 0) if is_open else values, cells)
        unit = "numbers of survivors"
    else:
        per = per or series.per or 1
        rates = _from_probabilities(values / per, cells, kind == _SURVIVAL)
        unit = f"{'survival' if kind == _SURVIVAL else 'death'} probabilities as {in_words(per)}"
    if close or is_open:
        rates[-1] = 1
    first = int(series.keys[used[0]])
    end = "where the table closes" if rates[-1] == 1 else "with people still alive"
    span = f"The ages run from {first} to {first + rates.size - 1}, {end}."
    return was_read(LifeTable(first, rates), series.reading("ages", "values", unit, span))


def _kind(heading: str, values: Array, cell: str) -> str:
    """Which of the three quantities a column holds, by its heading or else by its shape."""
    named = next((k for k in (_DEATHS, _LIVING, _SURVIVAL) if re.search(k, heading)), None)
    if re.search(_OTHER, heading) and not re.search(r"\b[qlp][_ (]?x|prob", heading):
        raise ValueError(f"the column {heading!r} holds neither death probabilities nor survivors")
    falling = values.size > 1 and np.all(np.diff(values) <= 0) and values[-1] < values[0]
    if named == _SURVIVAL and falling and values[0] in (1, 100):
        return _LIVING
    if named or not falling:
        return named or _DEATHS
    if values[0] < 1:
        raise ValueError(
            f"the values fall from {cell} on. Head them qx, px or lx, to say what they are"
        )
    return _LIVING


def _from_survivors(living: Array, cells: list[str]) -> Array:
    if (i := check.first(np.diff(living) > 0)) is not None:
        raise ValueError(f"{cells[i + 1]} has more survivors than the age before it")
    living = living[: np.count_nonzero(living) + 1]
    if living.size < 2:
        raise ValueError(
            f"{cells[0]} gives no death probability. Give survivors at two ages or more"
        )
    return -np.diff(living) / living[:-1]


def _from_probabilities(rates: Array, cells: list[str], of_survival: bool) -> Array:
    if (i := check.first(rates > 1)) is not None:
        raise ValueError(f"{cells[i]} is no probability. Pass per=100 for per cent, or per=1000")
    rates = 1 - rates if of_survival else rates
    certain_death = check.first(rates == 1)
    end = rates.size if certain_death is None else certain_death + 1
    # A table may be padded with zeros or ones, but with nothing in between.
    if (i := check.first(rates[end:] % 1 != 0)) is not None:
        raise ValueError(f"{cells[end + i]} comes after {cells[end - 1]}, where the last life dies")
    return rates[:end]
