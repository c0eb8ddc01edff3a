"""From whatever holds the points to one form: columns, geometry, labels and what the coordinates mean."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _columns, _geometry, _native, _tables
from ._columns import Columns
from ._options import PointOptions, Points, Weights, check_keywords
from ._surface import Surface, wants_globe
from ._tables import Position, Table

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The keywords that may name a column beside those of the position.
_COLUMN_KEYWORDS = ("reach", "mean", "distinct", "group_by")


@dataclass(frozen=True)
class Objects:
    """Points, discs or footprints."""

    columns: Columns
    """In the coordinates of the search. A footprint has one of its corners."""
    surface: Surface
    table: Table | None = None
    index: Any = None
    names: tuple[str | None, str | None] = (None, None)
    is_geo: bool = False
    reach: NDArray[np.float64] | None = None
    footprints: tuple[NDArray[Any], str] | None = None
    rows: NDArray[np.int64] | None = None
    """Their places in the input, unless they are all of it."""

    def column(self, values: Any, name: str) -> Any:
        """A column by its name, or else the given values in the order of the points."""
        if isinstance(values, str):
            if self.table is None:
                raise ValueError(f"{name} is {values!r}, and the points are no table with such a column")
            return self.table.column_at(self.table.place(values))
        values = _tables.aligned(values, self.index, name)
        if hasattr(values, "__len__") and len(values) != len(self.columns.axes[0]):
            raise ValueError(f"there are {len(self.columns.axes[0])} points and {len(values)} {name}")
        return values

    def take(self, rows: NDArray[np.int64]) -> Objects:
        return dataclasses.replace(
            self,
            columns=self.columns.take(rows),
            reach=None if self.reach is None else self.reach[rows],
            footprints=self.footprints and (self.footprints[0][rows], self.footprints[1]),
            rows=rows,
        )

    def shapes(self, shapes: _geometry.Shapes) -> _geometry.Shapes:
        """Geometry in the coordinates of the search."""
        return shapes._replace(corners=np.column_stack(self.surface.to_search(*shapes.corners.T)))

    def native(self, threads: int | None, prepares: bool = False) -> _native.Points:
        footprints = None
        if self.footprints is not None:
            shapes, rule = self.shapes(_geometry.flattened(self.footprints[0])), self.footprints[1]
            unwraps = rule == "centroid" and self.surface.radius is not None
            footprints = (_geometry.unwrapped(shapes) if unwraps else shapes, rule)
        return _native.Points(self.columns, self.reach, footprints, prepares, threads)

    def naming_rows(self) -> contextlib.AbstractContextManager[None]:
        return _naming_rows(self.index, self.rows)

    def places(self, values: Any, name: str) -> Columns:
        """Sites or given places, which are in the coordinates of these points unless they say otherwise."""
        table = _tables.table_of(values)
        options = PointOptions(globe=self.surface.radius is not None)
        if table is not None and all(it is not None and table.find(it) is not None for it in self.names):
            options["x"], options["y"] = self.names
        takes_height = len(self.columns.axes) > 2
        with _naming_rows(None if table is None else table.index, None):
            axes, _, geometries = _position(self.surface.matched(values), table, options, takes_height, False, name)
            if geometries is not None:
                raise ValueError(f"the {name} must be points, and some are lines or polygons")
            columns = _columns.of_axes(axes, None, name)
        return columns._replace(axes=self.surface.to_search(*columns.axes[:2]) + columns.axes[2:])


@contextlib.contextmanager
def _naming_rows(index: Any, rows: NDArray[np.int64] | None) -> Iterator[None]:
    """Gives an error about one point the number and the label of its row."""
    try:
        yield
    except ValueError as error:
        found = re.match(r"(point|object) (\d+)", str(error))
        if found is None or index is None and rows is None:
            raise
        row = int(found[2]) if rows is None else int(rows[int(found[2])])
        label = "" if index is None else f" (its row has the label {index[row : row + 1].tolist()[0]!r})"
        raise ValueError(f"{found[1]} {row}{str(error)[found.end() :]}{label}") from None


def _in_table(table: Table, options: PointOptions, takes_height: bool, is_named: bool, name: str) -> Position:
    x, y, z = options.get("x"), options.get("y"), options.get("z")
    globe = wants_globe(options.get("globe"), options.get("earth"))
    position = None
    if table.is_loose or not is_named and x is None and y is None:
        position = _tables.ordered_position(table, globe, takes_height and z is None)
    if position is not None and len(position.axes) == len(table.names) and z is None and not globe:
        return position
    position = position or _tables.named_position(table, x, y, globe)
    if position is None:
        raise ValueError(f"no columns of the {name} are named like a position; choose x= and y= among {table.names}")
    axes = position.axes[:2]
    if z is not None and z != "none":
        axes.append(table.place(z))
    elif z is None and takes_height and not (globe or globe is None and position.is_degrees):
        axes += position.axes[2:]
        if len(axes) > 2:
            _tables.warn(f"column {table.names[axes[2]]!r} is taken as a height; pass z='none' to ignore it")
    return position._replace(axes=axes)


def _position(
    points: Any, table: Table | None, options: PointOptions, takes_height: bool, is_named: bool, name: str
) -> tuple[list[Any], Position | None, NDArray[Any] | None]:
    """The axes; their columns, if they are in a table; and the geometries, unless all are points."""
    is_chosen = options.get("x") is not None or options.get("y") is not None
    geometries = None if is_chosen else _geometry.geometries_of(points)
    if geometries is not None:
        axes = _geometry.points_of(geometries)
        if axes is not None:
            return axes, None, None
        import shapely

        return list(shapely.bounds(geometries)[:, :2].T), None, geometries
    if table is not None:
        position = _in_table(table, options, takes_height, is_named, name)
        return [table.column_at(at) for at in position.axes], position, None
    if is_chosen or options.get("z") not in (None, "none"):
        raise ValueError(f"x, y and z name columns, and the {name} are no table")
    return _columns.axes_of(points, name)[: 2 if options.get("z") else 3], None, None


def _names_column(values: Any, table: Table | None) -> bool:
    """Whether values are the name of a column, or the last of three columns itself."""
    if isinstance(values, list | tuple):
        return len(values) > 0 and isinstance(values[0], str)
    own = getattr(values, "name", None)
    is_third = table is not None and len(table.names) == 3 and own == table.names[2] and own != "z"
    return isinstance(values, str) or is_third


def read(points: Any, weights: Any, options: Any, takes_height: bool = False, name: str = "points") -> Objects:
    """`options` has the keywords of `PointOptions`, and perhaps others."""
    table, index = _tables.table_of(points), _tables.index_of(points)
    index = index if table is None else table.index
    is_named = any(_names_column(it, table) for it in (weights, *map(options.get, _COLUMN_KEYWORDS)))
    with _naming_rows(index, None):
        axes, position, geometries = _position(points, table, options, takes_height, is_named, name)
        columns = _columns.of_axes(axes, None, name)
        crs = getattr(points, "crs", None) if position is None and hasattr(points, "to_crs") else None
        is_degrees = position is not None and position.is_degrees
        surface = Surface.of(options.get("globe"), options.get("earth"), crs, is_degrees)
        objects = Objects(
            columns._replace(axes=surface.to_search(*columns.axes[:2]) + columns.axes[2:]),
            surface,
            table,
            index,
            (table.names[position.axes[0]], table.names[position.axes[1]]) if table and position else (None, None),
            position is None and hasattr(points, "to_crs"),
            footprints=None if geometries is None else (geometries, options.get("footprints") or "partly"),
        )
        is_scored = options.get("mean") is not None or options.get("distinct") is not None
        if weights is None and table is not None and not table.is_loose and not is_scored:
            weights = None if table.find("weight") is None else "weight"
        if weights is not None:
            is_sum = isinstance(weights, list | tuple) and table is not None and _names_column(weights, table)
            parts = [
                _columns.numbers(objects.column(it, "weights"), "weights") for it in (weights if is_sum else [weights])
            ]
            summed = parts[0] if len(parts) == 1 else _columns.total(parts)
            objects = dataclasses.replace(objects, columns=objects.columns._replace(weights=summed))
        reach = options.get("reach")
        if reach is not None:
            reach = [reach] * len(axes[0]) if isinstance(reach, int | float) else objects.column(reach, "reaches")
            objects = dataclasses.replace(objects, reach=_columns.numbers(reach, "reaches").astype(np.float64))
            if geometries is not None:
                raise ValueError("lines and polygons take no reach; add it to the radius")
    return objects


class PointSet:
    """Points that are read and checked once, for several searches. Every search takes one in their place.

    `prepare` also indexes them, which makes the search for a small rectangle or circle faster. A set keeps its own
    copy of the points.
    """

    def __init__(self, points: Points, *, weights: Weights | None = None, **options: Unpack[PointOptions]) -> None:
        check_keywords(options, PointOptions)
        objects = read(points, weights, options, takes_height=True)
        self._objects = dataclasses.replace(objects.take(np.arange(len(objects.columns.weights))), rows=None)
        self._build(prepares=False)

    def _build(self, prepares: bool) -> None:
        with self._objects.naming_rows():
            self._native = self._objects.native(None, prepares)

    def prepare(self) -> PointSet:
        """Indexes the points, which takes a few times as long as sorting them, and returns this set."""
        self._build(prepares=True)
        return self

    def __len__(self) -> int:
        return len(self._objects.columns.weights)

    def __repr__(self) -> str:
        return f"PointSet(len={len(self)})"
