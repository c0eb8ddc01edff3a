"""The keywords that the searches share, and the one statement of what each kind of search returns."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, Literal, ParamSpec, Protocol, TypedDict, TypeVar, cast, overload

from ._surface import Earth

Points = Any
"""An array, a list of points, a table of pandas, Polars or Arrow, geometries, or a `PointSet`."""
Column = Any
"""The name of a column, or one value for each point."""
Weights = Any
"""The same, or a list of names whose columns are added."""
Geometry = Any
"""Shapely geometries, a GeoSeries, a GeoDataFrame, or the corners of one polygon."""
Box = Sequence[float] | Sequence[Sequence[float]]
Metric = Literal["l1", "l2", "linf"] | float
Rings = Sequence[tuple[float, float]] | Mapping[float, float]
Target = float | str
"""A weight, or a share such as "90%"."""


class SurfaceOptions(TypedDict, total=False):
    globe: bool | float | None
    earth: Earth | None


class ColumnOptions(TypedDict, total=False):
    x: str | None
    y: str | None
    z: str | None


class PointOptions(SurfaceOptions, ColumnOptions, total=False):
    """The keywords that say how to read the points."""

    reach: Column | None
    footprints: Literal["partly", "wholly", "centroid"] | None


class SharedOptions(SurfaceOptions, total=False):
    """The keywords that one process and Spark both take."""

    boundary: Literal["closed", "open"] | None
    within: Box | None
    inside: Geometry | None
    outside: Geometry | None
    near: Box | None
    algorithm: str
    time_limit: float | None
    gap: float
    on_progress: Callable[[float, float, float], object] | None
    group_by: Column | None


class Options(SharedOptions, PointOptions, total=False):
    """The keywords of every search in one process."""

    candidates: Points | None
    at: Points | None
    existing: Points | None
    apart: bool
    at_least: Target | None
    together: int | None
    fewest: Target | None
    smallest: Target | None
    mean: Column | None
    min_count: int | None
    distinct: Column | None
    threads: int | None


def check_keywords(options: Mapping[str, Any], known: Any) -> None:
    for name in options.keys() - known.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")


P = ParamSpec("P")
One = TypeVar("One", covariant=True)
Several = TypeVar("Several", covariant=True)
Joint = TypeVar("Joint", covariant=True)


class Search(Protocol, Generic[P, One, Several, Joint]):
    """A search, whose keywords decide whether it gives one place, a list, or places chosen together."""

    @overload
    def __call__(self, *args: Any, together: int, **options: Any) -> Joint: ...
    @overload
    def __call__(self, *args: Any, fewest: Target, **options: Any) -> Joint: ...
    @overload
    def __call__(self, *args: Any, top: int, **options: Any) -> Several: ...
    @overload
    def __call__(self, *args: Any, regions: int, **options: Any) -> Several: ...
    @overload
    def __call__(self, *args: Any, at_least: Target, **options: Any) -> Several: ...
    @overload
    def __call__(self, *args: Any, at: Points, **options: Any) -> Several: ...
    @overload
    def __call__(self, *args: Any, group_by: Column, **options: Any) -> Several: ...
    @overload
    def __call__(self, *args: P.args, **options: P.kwargs) -> One: ...


class Returning(Generic[One, Several, Joint]):
    """Gives a function the overloads of a search. It changes nothing at run time."""

    def __call__(self, function: Callable[P, object]) -> Search[P, One, Several, Joint]:
        return cast("Search[P, One, Several, Joint]", function)
