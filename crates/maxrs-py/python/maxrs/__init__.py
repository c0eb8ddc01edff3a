"""Exact best placement of a shape or a new site among weighted points.

    >>> import maxrs
    >>> maxrs.exact_max_rs([(0, 0), (1, 0.5), (9, 9)], (2, 1), weights=[3, 4, 5])
    Placement(weight=7, count=2, center=(0.5, 0.25), is_optimal=True)

Points are an n×2 or n×3 array, a list of points, a table of pandas, Polars or Arrow, a GeoDataFrame, a GeoSeries,
or a `PointSet`. The searches share these keywords.

The points:

- `weights`: a column's name, a list of names to add, or one number for each point. Integers add up exactly.
- `x`, `y`, `z`: the columns of the position. They are found by their names by default; z="none" ignores a height.
- `globe`: True for longitude and latitude with lengths in metres, False for the plane, or a sphere's radius.
- `earth`: "sphere", "wgs84" for the ellipsoid, or a radius.
- `reach`: a column or numbers that make each point a disc of that radius.
- `footprints`: whether a polygon or a line counts "partly", "wholly" or by its "centroid".
- `group_by`: a column; there is one search for each of its values.

The centre:

- `within`: (x0, y0, x1, y1), a box that must contain it.
- `inside`, `outside`: polygons that it must stay in, or out of.
- `near`: (x, y, radius), a disc that must contain it.
- `candidates`: points of which it must be one.
- `at`: points at each of which to give a result, in place of a search.

Several places:

- `top`: gives a list of up to this many, each for the points that the earlier ones leave.
- `at_least`: the same, for as long as each reaches a weight or a share such as "5%".
- `apart`: lets no two windows of `top` or `at_least` overlap.
- `together`: gives a `Cover` of so many that capture the most together; `fewest` as few as reach a weight or a share.
- `existing`: centres where windows already stand. What those capture does not count.

The question:

- `smallest`: finds the smallest window that holds a weight or a share.
- `mean` with `min_count`, or `distinct`: a column whose mean or number of kinds replaces the sum, over points,
  discs or footprints. Rings and sites take neither.
- `boundary`: "closed" if a point on the edge counts, or "open".

The search:

- `algorithm`: "auto", or the name of one method, such as "plane_sweep".
- `time_limit`: seconds after which to return the best so far, with an upper bound, or with `minimize` a lower one.
- `gap`: the share by which the answer may fall short of the optimum.
- `on_progress`: called with the best weight, its bound and the seconds so far.
- `threads`: how many to use; by default one for each core.

Bad input raises `ValueError`. Searches release the interpreter lock, and Ctrl-C ends them.
`maxrs.spark` has searches over a Spark DataFrame.
"""

from ._index import LocationIndex, RectangleIndex
from ._native import NoAllowedCenterError
from ._placement import Cover, Place, Placement, Places
from ._points import PointSet
from ._search import (
    ConvexPolygon,
    Ellipse,
    approx_max_crs,
    exact_max_crs,
    exact_max_rs,
    max_brnn,
    max_shape,
    rotating_max_rs,
    score,
)
from ._surface import EARTH_RADIUS

__all__ = [
    "EARTH_RADIUS",
    "ConvexPolygon",
    "Cover",
    "Ellipse",
    "LocationIndex",
    "NoAllowedCenterError",
    "Place",
    "Placement",
    "Places",
    "PointSet",
    "RectangleIndex",
    "approx_max_crs",
    "exact_max_crs",
    "exact_max_rs",
    "max_brnn",
    "max_shape",
    "rotating_max_rs",
    "score",
]
