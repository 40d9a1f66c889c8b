"""One function for each data set. A source that states terms has them in its docstring."""

from importlib.resources import files
from typing import Any

import pandas as pd

from actuarial_lib.reserving import Triangle


def _read(name: str, **options: Any) -> pd.DataFrame:
    with files("actuarial_lib.datasets").joinpath(f"{name}.csv").open() as file:
        return pd.read_csv(file, **options)


def taylor_ashe() -> Triangle:
    """Cumulative payments of ten accident years.

    From Taylor and Ashe (1983), Journal of Econometrics 23, as used by Mack (1993), ASTIN
    Bulletin 23(2).

    Examples
    --------
    >>> float(taylor_ashe().latest.sum())
    34358090.0
    """
    return Triangle(_read("taylor_ashe", index_col=0))


def raa() -> Triangle:
    """Cumulative incurred losses of automatic facultative general liability, 1981 to 1990.

    In thousands of dollars. From the Reinsurance Association of America's Historical Loss
    Development Study (1991), as printed by Mack (1994), Casualty Actuarial Society Forum.

    Examples
    --------
    >>> float(raa().latest.sum())
    160987.0
    """
    return Triangle(_read("raa", index_col=0))


def swiss_motor() -> pd.DataFrame:
    """Swiss motor claims of nine accident years, one row for each year and development period.

    ``normalized_payment`` is the increment over ``volume``, the number of reported claims, to two
    decimals. The last cell of year 0 reads 0.00 but has one payment. From Wüthrich (2003), ASTIN
    Bulletin 33(2), Tables 6.2 and 6.3.

    Examples
    --------
    >>> swiss_motor().shape
    (63, 5)
    """
    return _read("swiss_motor")


def hachemeister() -> pd.DataFrame:
    """Bodily injury claims of private cars in five US states, July 1970 to June 1973.

    One row for each ``state`` and ``quarter``, with the ``average_claim`` in dollars and the
    number of ``claims``. From Hachemeister (1975), in Credibility: Theory and Applications.

    Examples
    --------
    >>> int(hachemeister()["claims"].sum())
    174047
    """
    return _read("hachemeister")


def wind_catastrophes() -> pd.Series:
    """The 40 US wind catastrophes of 1977 that cost 2 million dollars or more, in whole millions.

    From Hogg and Klugman (1984), Loss Distributions, as printed by Brazauskas and Serfling (2003).

    Examples
    --------
    >>> int(wind_catastrophes().sum())
    369
    """
    return _read("wind_catastrophes_1977").iloc[:, 0].rename("loss")


def liability_claims() -> pd.DataFrame:
    """Bodily injury claims on owners, landlords and tenants, policy year 1976, in bands.

    The ``count`` of claims between ``lower`` and ``upper``, in thousands of dollars from 25 up.
    From Patrik (1980), Proceedings of the Casualty Actuarial Society 67, as printed by Brazauskas
    and Serfling (2003).

    Examples
    --------
    >>> int(liability_claims()["count"].sum())
    90
    """
    return _read("olt_bodily_injury_1976", header=0, names=["lower", "upper", "count"])


def norwegian_fires() -> pd.Series:
    """The 142 Norwegian fire claims of 1975 of 500 thousand kroner or more, in thousands.

    From Beirlant, Teugels and Vynckier (1996), Practical Analysis of Extreme Values, as printed
    by Brazauskas and Serfling (2003).

    Examples
    --------
    >>> int(norwegian_fires().sum())
    286551
    """
    return _read("norwegian_fire_1975").iloc[:, 0].rename("loss")


def british_mortality() -> pd.DataFrame:
    """Death probabilities of men from age 20 in four British tables, one column each.

    ``a(55)`` (ultimate), ``PMA80`` and ``PMA92`` are the Continuous Mortality Investigation's
    tables of annuitants and pensioners, before projection; ``ELT12`` is English Life Table 12.
    From tables 812, 837, 2365 and 659 of the Society of Actuaries' collection. The ages of 812 are
    lowered by one, to agree with its select rates and its published expectation of life. A column
    is empty after the age at which it closes.

    Examples
    --------
    >>> float(british_mortality().loc[65, "PMA92"])
    0.012211
    """
    return _read("british_mortality", index_col=0)


def british_rates() -> pd.DataFrame:
    """British interest rates by quarter, 1984 to 2002, as fractions to four decimals.

    ``bank_rate`` is the official rate at the quarter's end, and ``long_yield`` the quarter's
    average ten-year par yield. From the Bank of England, through the Open Knowledge Foundation's
    data packages, which dedicate them to the public domain. The Bank restricts commercial use.

    Examples
    --------
    >>> float(british_rates().loc["2002Q4", "long_yield"])
    0.0461
    """
    return _quarterly("british_rates")


def danish_deposits() -> pd.DataFrame:
    """Danish deposit and bond rates, and the logarithm of money over income, 1974 to 1987.

    From Johansen and Juselius (1990), Oxford Bulletin of Economics and Statistics 52(2), as
    distributed with statsmodels, which states that they are in the public domain.

    Examples
    --------
    >>> danish_deposits().shape
    (55, 3)
    """
    return _quarterly("danish_deposits")


def us_stocks() -> pd.DataFrame:
    """The US stock market by year, 1931 to 2002, as fractions.

    ``excess_return`` (logarithmic, over Treasury bills) and the year-end ``dividend_yield`` are
    our yearly summary of the CRSP index in Stock and Watson (2007), Introduction to Econometrics.
    ``inflation`` and ``short_rate`` join two series: to 1959 the national product's deflator and
    the commercial paper rate of Stock and Watson (1993), Econometrica 61(4); from 1960 consumer
    prices and Treasury bills, from the Federal Reserve Bank of St. Louis. The Stock and Watson
    figures come through the R packages AER and Ecdat, which are under the GPL.

    Examples
    --------
    >>> us_stocks().shape
    (72, 4)
    """
    return _read("us_stocks", index_col=0)


def _quarterly(name: str) -> pd.DataFrame:
    table = _read(name, index_col=0)
    return table.set_axis(pd.PeriodIndex(table.index, freq="Q"))
