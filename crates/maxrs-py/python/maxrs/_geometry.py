"""From Shapely's geometries to the flat arrays that the native half takes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_POINT, _LINE, _EXTERIOR, _HOLE = range(4)
# Shapely's numbers for its types. Those above a polygon are collections.
_POINT_TYPE, _POLYGON_TYPE = 0, 3


class Shapes(NamedTuple):
    objects: int
    corners: NDArray[np.float64]
    paths: NDArray[np.int64]
    """For each point, line or ring: its object, its role and its number of corners."""

    def is_one_ring(self) -> bool:
        return bool(self.paths[:, 1].tolist() == [_EXTERIOR])

    def owners(self) -> NDArray[np.int64]:
        """Each corner's object."""
        return np.repeat(self.paths[:, 0], self.paths[:, 2])


def is_geometry(value: Any) -> bool:
    return hasattr(value, "__geo_interface__") or isinstance(value, Mapping) and "type" in value


def geometries_of(values: Any) -> NDArray[Any] | None:
    """The Shapely geometries in a GeoDataFrame, a GeoSeries, a list or one geometry; None for anything else."""
    if hasattr(values, "crs") and hasattr(values, "geometry"):
        return np.asarray(values.geometry.array, dtype=object)
    if is_geometry(values):
        values = [values]
    is_list = isinstance(values, list | tuple) or getattr(values, "dtype", None) == np.dtype(object)
    if not (is_list and len(values) and is_geometry(next(iter(values)))):
        return None
    import shapely.geometry

    def converted(value: Any) -> Any:
        if value is None or isinstance(value, shapely.Geometry):
            return value
        features = getattr(value, "__geo_interface__", value).get("features")
        return shapely.GeometryCollection([*map(converted, features)]) if features else shapely.geometry.shape(value)

    return np.array([converted(value) for value in values], dtype=object)


def points_of(geometries: NDArray[Any]) -> list[NDArray[np.float64]] | None:
    """The axes, if all are points. One that is missing or empty has NaN."""
    import shapely

    if (shapely.get_type_id(geometries) > _POINT_TYPE).any():
        return None
    corners, rows = shapely.get_coordinates(geometries, return_index=True)
    axes = np.full((2, len(geometries)), np.nan)
    axes[:, rows] = corners.T
    return list(axes)


def flattened(geometries: NDArray[Any]) -> Shapes:
    import shapely

    parts, owners = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) > _POLYGON_TYPE).any():
        parts, wholes = shapely.get_parts(parts, return_index=True)
        owners = owners[wholes]
    is_present = shapely.get_num_coordinates(parts) > 0
    parts, owners = parts[is_present], owners[is_present]
    types = shapely.get_type_id(parts)
    is_simple = types != _POLYGON_TYPE
    rings, polygons = shapely.get_rings(parts, return_index=True)
    paths = np.concatenate([parts[is_simple], rings])
    roles = [
        np.where(types[is_simple] == _POINT_TYPE, _POINT, _LINE),
        np.where(np.diff(polygons, prepend=-1) > 0, _EXTERIOR, _HOLE),
    ]
    table = [np.concatenate([owners[is_simple], owners[polygons]]), np.concatenate(roles)]
    table.append(shapely.get_num_coordinates(paths))
    return Shapes(len(geometries), shapely.get_coordinates(paths), np.column_stack(table).astype(np.int64))


def shapes_of(values: Any, name: str) -> Shapes:
    """Geometries, or the corners of one polygon."""
    geometries = geometries_of(values)
    if geometries is not None:
        return flattened(geometries)
    ring = np.asarray(values)
    if ring.ndim != 2 or ring.shape[1] != 2 or ring.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be geometries or the corners of a polygon, and is {type(values).__name__}")
    ring = np.concatenate([ring, ring[:1]]).astype(np.float64)
    return Shapes(1, ring, np.array([[0, _EXTERIOR, len(ring)]], np.int64))


def unwrapped(shapes: Shapes) -> Shapes:
    """The same on the globe, with longitudes that run on where an object crosses the antimeridian."""
    owners, corners = shapes.owners(), shapes.corners.copy()
    anchors = np.zeros(shapes.objects)
    anchors[owners] = corners[:, 0]
    corners[:, 0] += 360 * np.round((anchors[owners] - corners[:, 0]) / 360)
    return shapes._replace(corners=corners)
