"""One function for each data set. The sources state no licence; cite them when you use the data."""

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
