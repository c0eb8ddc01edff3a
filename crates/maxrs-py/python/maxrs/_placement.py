"""The answer to a query."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _drawing
from ._points import Objects

# These columns appear only if some place has them.
_OPTIONAL = ("group", "row", "radius", "size", "lower_bound")


class _Result:
    """What one place, a list of them and a cover can all turn into."""

    def _places(self) -> Sequence["Place"]:
        raise NotImplementedError

    def _caption(self) -> str:
        weights = [str(place.weight) for place in self._places()]
        return "weight " + ", ".join(weights[:4]) + (", …" if len(weights) > 4 else "")

    def to_records(self) -> list[dict[str, Any]]:
        """A dictionary for each place, from which any library makes a table."""
        places = self._places()
        present = [name for name in _OPTIONAL if any(getattr(place, name) is not None for place in places)]
        names = ["weight", "count", "angle", "upper_bound", "is_optimal", *present]
        return [
            {**dict(zip("xyz", place.center, strict=False)), **{name: getattr(place, name) for name in names}}
            for place in places
        ]

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each place; a GeoDataFrame if the points came in one."""
        if any(place.crs is not None or place._is_geo for place in self._places()):
            return self.to_geodataframe()
        import pandas

        return pandas.DataFrame(self.to_records())

    def to_geodataframe(self) -> Any:
        """The same with each outline as its geometry, in the coordinate system of the points."""
        import geopandas
        import shapely.geometry

        places = self._places()
        crs = next((place.crs or ("EPSG:4326" if place._is_on_earth else None) for place in places), None)
        outlines = [shapely.geometry.shape(place.__geo_interface__) for place in places]
        return geopandas.GeoDataFrame(self.to_records(), geometry=outlines, crs=crs)

    def _repr_svg_(self) -> str | None:
        places = self._places()
        return _drawing.svg(places, places[0]._backdrop if places else None, self._caption())


@dataclass(frozen=True, eq=False, repr=False)
class Place(_Result):
    """Where a shape or a new site goes, and what it captures there."""

    weight: float
    """The sum of the covered points' weights: an `int` if they are integers. Or their score, or None for no mean."""
    count: int
    """How many points are covered."""
    center: tuple[float, ...]
    """The middle of a region of equally good centres."""
    angle: float
    """Radians anticlockwise; for a rectangle from the x axis to the width side."""
    upper_bound: float
    """A weight that the optimum does not exceed."""
    is_optimal: bool
    """Whether the search proved that no placement is better."""
    outline: list[list[float]]
    """The shape's or the region's boundary, anticlockwise; empty in three dimensions."""
    group: Any = field(default=None, kw_only=True)
    """With `group_by`, the value of its group."""
    row: int | None = field(default=None, kw_only=True)
    """With `candidates` or `at`, the number of its place among those, from 0."""
    radius: float | None = field(default=None, kw_only=True)
    """With `smallest`, the circle's radius."""
    size: tuple[float, ...] | None = field(default=None, kw_only=True)
    """With `smallest`, the rectangle's width and height."""
    crs: Any = field(default=None, kw_only=True)
    """The coordinate system of the points, and so of the centre and the outline, if they had one."""
    lower_bound: float | None = field(default=None, kw_only=True)
    """From a search with `minimize`, a weight that the optimum is not below."""

    # These are no fields, so that `dataclasses.asdict` does not copy all the points.
    _backdrop = None
    _is_geo = False
    _is_on_earth = False

    def _places(self) -> Sequence["Place"]:
        return [self]

    def __repr__(self) -> str:
        given = [name for name in _OPTIONAL if name != "lower_bound" and getattr(self, name) is not None]
        more = "".join(f", {name}={getattr(self, name)!r}" for name in given + ["angle"] * bool(self.angle))
        bound = "upper_bound" if self.lower_bound is None else "lower_bound"
        proof = "is_optimal=True" if self.is_optimal else f"is_optimal=False, {bound}={getattr(self, bound)!r}"
        return f"{type(self).__name__}(weight={self.weight!r}, count={self.count}, center={self.center}{more}, {proof})"

    def __getstate__(self) -> dict[str, Any]:
        """A pickle keeps only the points that its picture shows."""
        state = dict(self.__dict__)
        if state.get("_backdrop") is not None:
            state["_backdrop"] = state["_backdrop"].around(*_drawing.view([self], state["_backdrop"]))
        return state

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The outline as a GeoJSON-like polygon, or the centre if there is no area."""
        if len(self.outline) < 3:
            return {"type": "Point", "coordinates": self.center}
        return {"type": "Polygon", "coordinates": [[tuple(point) for point in self.outline + self.outline[:1]]]}


@dataclass(frozen=True, eq=False, repr=False)
class Placement(Place):
    """A place together with its points."""

    covered: NDArray[np.int64] = field(kw_only=True)
    """The covered points, as ascending row numbers; from an index, as ids."""

    _labels = None

    @property
    def labels(self) -> Any:
        """The same by the labels of a pandas index, as `frame.loc` takes them."""
        return self.covered if self._labels is None else self._labels


Listed = TypeVar("Listed", bound=Place)


class Places(list[Listed], _Result):
    """A list of places, which can also become a table or a picture."""

    def _places(self) -> Sequence[Place]:
        return self


@dataclass(frozen=True, eq=False)
class Cover(_Result):
    """Places that were chosen together, with what is proven about them."""

    places: Places[Placement] = field(repr=False)
    """The one that adds the most comes first. Each covers only the points that none before it does."""
    total: float
    """The weight of all the points that they cover."""
    upper_bound: float
    """A total that no choice of as many places exceeds."""
    lower_bound: int
    """No fewer places reach the target, or else this total."""
    is_optimal: bool
    """Whether the bound that matters is met."""
    groups: dict[Any, "Cover"] = field(default_factory=dict, repr=False)
    """With `group_by`, the cover of each group. The other fields are then for all groups together."""

    def _places(self) -> Sequence[Place]:
        return self.places

    def _caption(self) -> str:
        return f"total {self.total} at {len(self.places)} places"


def placement(fields: dict[str, Any], objects: Objects | None = None, finds_size: bool = False) -> Placement:
    """From the native half's dictionary. With the objects that were searched, it is in the terms of the input."""
    fields = {**fields, "center": tuple(fields["center"]), "count": len(fields["covered"])}
    sizes = fields.pop("sizes")
    if finds_size:
        fields.update({"radius": sizes[0]} if len(sizes) == 1 else {"size": tuple(sizes)})
    if objects is None:
        return Placement(**fields)
    surface = objects.surface
    if objects.rows is not None:
        fields["covered"] = objects.rows[fields["covered"]]
    if surface.transformer is not None:
        fields["center"] = tuple(surface.to_input(*fields["center"]))
        corners = np.array(fields["outline"], np.float64).reshape(-1, 2)
        fields["outline"] = np.column_stack(surface.to_input(*corners.T)).tolist()
    place = Placement(**fields, crs=surface.crs)
    place.__dict__.update(
        _backdrop=_drawing.Backdrop(objects.columns.axes, surface, objects.rows),
        _labels=None if objects.index is None else objects.index[place.covered],
        _is_geo=objects.is_geo,
        _is_on_earth=surface.is_earth,
    )
    return place
