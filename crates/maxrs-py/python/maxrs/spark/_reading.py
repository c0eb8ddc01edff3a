"""From the caller's DataFrame to checked columns of longs and doubles."""

from decimal import Decimal
from typing import Any, NamedTuple

from pyspark.sql import Column, DataFrame, functions, types

# Every decimal of so many digits fits a long.
_LONG_DIGITS = 18
# A wider decimal is tried with these numbers of places, since its type often has many more than its values.
_USUAL_PLACES = (0, 2, 4, 6, 9, 12, 15, 18)


class Names(NamedTuple):
    x: str
    y: str
    weight: str | None
    reach: str | None = None
    group: str | None = None


class Checked(NamedTuple):
    points: DataFrame
    """It has the columns x, y and weight, and perhaps reach and group."""
    rows: int
    places: int | None
    """For decimal weights, the power of ten that has made them integers."""

    def as_given(self, weight: Any) -> Any:
        if self.places is None:
            return weight
        return Decimal(f"{weight}E-{self.places}") if isinstance(weight, int) else weight / 10**self.places


def _column(frame: DataFrame, name: str) -> Column:
    return frame["`" + name.replace("`", "``") + "`"]


def _decimal_places(frame: DataFrame, name: str, kind: types.DecimalType) -> int:
    if kind.precision <= _LONG_DIGITS:
        return kind.scale
    column, tried = _column(frame, name), [places for places in _USUAL_PLACES if places < kind.scale]
    inexact = [functions.count_if(column != functions.round(column, places)) for places in tried]
    greatest, *counts = frame.agg(functions.max(functions.abs(column)), *inexact).collect()[0]
    places = next((places for places, count in zip(tried, counts, strict=True) if not count), kind.scale)
    if places > _LONG_DIGITS or (greatest or 0) * 10**places >= 2**63:
        raise ValueError(f"column {name!r} has more digits than 64 bits hold; round it, or cast it to double")
    return places


def checked(frame: DataFrame, names: Names) -> Checked:
    numeric = {role: name for role, name in names._asdict().items() if name is not None and role != "group"}
    for name in numeric.values():
        if name not in frame.columns or not isinstance(frame.schema[name].dataType, types.NumericType):
            raise ValueError(f"there is no numeric column {name!r} among {frame.dtypes}")
    if names.group is not None and names.group not in frame.columns:
        raise ValueError(f"there is no column {names.group!r} among {frame.columns}")
    columns, places = {"weight": functions.lit(1).cast("long")}, None
    for role, name in numeric.items():
        kind = frame.schema[name].dataType
        is_whole = isinstance(kind, types.IntegralType) and role != "reach"
        columns[role] = _column(frame, name).cast("long" if is_whole else "double")
        if role == "weight" and isinstance(kind, types.DecimalType):
            places = _decimal_places(frame, name, kind)
            columns[role] = (_column(frame, name) * functions.lit(Decimal(10**places))).cast("long")
    if names.group is not None:
        columns["group"] = _column(frame, names.group)
    points = frame.select(*(column.alias(role) for role, column in columns.items()))
    missing = [functions.count_if(points[role].isNull() | functions.isnan(points[role])) for role in numeric]
    rows, *gaps = points.agg(functions.count("*"), *missing).collect()[0]
    for name, count in zip(numeric.values(), gaps, strict=True):
        if count:
            raise ValueError(f"column {name!r} is null or NaN in {count} of {rows} rows; drop or fill them first")
    if not rows:
        raise ValueError("there are no points")
    return Checked(points, rows, places)
