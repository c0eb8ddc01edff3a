"""Exact best placement of a shape or a new site among weighted points.

    >>> import maxrs
    >>> maxrs.exact_max_rs([(0, 0), (1, 0.5), (9, 9)], (2, 1), weights=[3, 4, 5])
    Placement(weight=7, count=2, center=(0.5, 0.25), is_optimal=True)

Points are an n×2 or n×3 array, a list of points, a DataFrame, or a tuple of a DataFrame's columns.
Every search takes these keywords:

- `weights`: one number for each point; by default each counts 1. Integers add up exactly.
- `top`: gives a list of up to this many places, each for the points that the earlier ones leave.
- `boundary`: "closed" if a point on the edge counts, or "open".
- `within`: (x0, y0, x1, y1), a box that must contain the centre.
- `globe`: True for longitude and latitude on the Earth with lengths in metres, or another radius.
- `algorithm`: "auto", or the name of one method, such as "plane_sweep".
- `time_limit`: seconds after which to return the best so far, with an upper bound.
- `gap`: the share by which the answer may fall short of the optimum.
- `on_progress`: called with the best weight, its bound and the seconds so far.

Bad input raises `ValueError`. Searches release the interpreter lock, and Ctrl-C ends them.
`maxrs.spark` has the same searches over a Spark DataFrame.
"""

from ._index import LocationIndex
from ._placement import Place, Placement
from ._query import EARTH_RADIUS
from ._search import approx_max_crs, exact_max_crs, exact_max_rs, max_brnn, rotating_max_rs

__all__ = [
    "EARTH_RADIUS",
    "LocationIndex",
    "Place",
    "Placement",
    "approx_max_crs",
    "exact_max_crs",
    "exact_max_rs",
    "max_brnn",
    "rotating_max_rs",
]
