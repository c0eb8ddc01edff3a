"""Tables of pandas, Polars and Arrow behind one face. None of those libraries is imported."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _native


def warn(message: str) -> None:
    warnings.warn(f"maxrs: {message}", UserWarning, stacklevel=2)


def index_of(values: Any) -> Any:
    """The labels of a pandas object's rows, or None for anything else."""
    return values.index if hasattr(values, "iloc") else None


def aligned(values: Any, index: Any, name: str) -> Any:
    """A pandas column in the order of another's index."""
    own = index_of(values)
    if own is None or index is None or own.equals(index):
        return values
    if own.is_unique and index.is_unique and len(own) == len(index):
        rows = own.get_indexer(index)
        if (rows >= 0).all():
            return values.iloc[rows]
    raise ValueError(f"the index of the {name} does not match that of the points; .to_numpy() matches them by order")


@dataclass(frozen=True)
class Table:
    names: list[str]
    column_at: Callable[[int], Any]
    index: Any = None
    is_loose: bool = False
    """Whether it is a tuple of columns, which are all coordinates."""

    def find(self, name: str) -> int | None:
        """The column of this name, or else of one that differs only in its capitals."""
        if name in self.names:
            return self.names.index(name)
        folded = [own.strip().lower() for own in self.names]
        return folded.index(name.lower()) if name.lower() in folded else None

    def place(self, name: str) -> int:
        place = self.find(name)
        if place is None:
            raise ValueError(f"there is no column {name!r} among {self.names}")
        return place


def _is_column(values: Any) -> bool:
    is_series = hasattr(values, "iloc") or hasattr(values, "null_count")
    return is_series and not hasattr(values, "columns")


def table_of(points: Any) -> Table | None:
    if hasattr(points, "columns") and hasattr(points, "iloc"):
        return Table([str(name) for name in points.columns], lambda at: points.iloc[:, at], points.index)
    if hasattr(points, "get_column"):
        return Table(list(points.columns), points.to_series)
    if hasattr(points, "schema") and hasattr(points, "column"):
        return Table(list(points.schema.names), points.column)
    if isinstance(points, Mapping) and "type" not in points:
        columns, names, is_loose = list(points.values()), [str(name) for name in points], False
    elif isinstance(points, tuple | list) and len(points) in (2, 3) and all(map(_is_column, points)):
        columns, names, is_loose = list(points), [str(getattr(it, "name", "")) for it in points], True
    else:
        return None
    index = next((index_of(it) for it in columns if index_of(it) is not None), None)
    return Table(names, lambda at: aligned(columns[at], index, f"column {names[at]!r}"), index, is_loose)


class Position(NamedTuple):
    """The columns of x, y and perhaps z."""

    axes: list[int]
    is_degrees: bool = False


def named_position(table: Table, x: str | None, y: str | None, globe: bool | None) -> Position | None:
    """The position that these names give, or else those that the command line knows."""
    pairs = _native.position_names(table.names)
    given = [None if name is None else table.place(name) for name in (x, y)]
    pairs = [it for it in pairs if all(own in (None, at) for own, at in zip(given, it[0], strict=True))]
    if not pairs:
        return Position([given[0], given[1]]) if given[0] is not None and given[1] is not None else None
    fitting = [it for it in pairs if globe is not None and it[2] == globe] or pairs
    if len(fitting) > 1 and not fitting[0][3]:
        choices = " or ".join(f"x={table.names[it[0][0]]!r}, y={table.names[it[0][1]]!r}" for it in fitting)
        raise ValueError(f"there are several positions; choose {choices}")
    axes, height, is_degrees, _ = fitting[0]
    height = table.find("z") if height is None else height
    return Position([*axes, *([] if height is None else [height])], is_degrees)


def ordered_position(table: Table, globe: bool | None, takes_height: bool) -> Position | None:
    """The position in a table of nothing but coordinates, unless its names must decide."""
    count = len(table.names)
    if count not in (2, 3) or table.find("weight") is not None and not table.is_loose:
        return None
    named = named_position(table, None, None, globe) if count == 2 or not table.is_loose else None
    if named is not None and (globe or count == 3 and not takes_height):
        return named
    if named is not None and count == 3 and 2 in named.axes[:2] and len(named.axes) == 2:
        return named
    if named is not None and named.is_degrees and globe is None:
        warn(f"{table.names} are taken as plain numbers, in that order; pass globe=True for degrees, or globe=False")
    elif count == 3 and takes_height and not table.is_loose and (named is None or len(named.axes) == 2):
        warn(f"column {table.names[2]!r} is taken as a height; pass z='none' to ignore it")
    return Position(list(range(count)))
