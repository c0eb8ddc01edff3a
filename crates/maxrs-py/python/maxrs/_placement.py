"""The answer to a query."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, repr=False)
class Place:
    """Where a shape or a new site goes, and what it captures there."""

    weight: float
    """The sum of the covered points' weights: an `int` if they are integers."""
    count: int
    """How many points are covered."""
    center: tuple[float, ...]
    """The middle of a region of equally good centres."""
    angle: float
    """For a rectangle, radians anticlockwise from the x axis to the width side."""
    upper_bound: float
    """A weight that the optimum does not exceed."""
    is_optimal: bool
    """Whether the search proved that no placement is better."""
    outline: list[list[float]]
    """The shape's or the region's boundary, anticlockwise; empty in three dimensions."""

    def __repr__(self) -> str:
        angle = f", angle={self.angle!r}" if self.angle else ""
        proof = "is_optimal=True" if self.is_optimal else f"is_optimal=False, upper_bound={self.upper_bound!r}"
        return (
            f"{type(self).__name__}(weight={self.weight!r}, count={self.count}, center={self.center}{angle}, {proof})"
        )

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


def placement(fields: dict[str, Any]) -> Placement:
    return Placement(**{**fields, "center": tuple(fields["center"]), "count": len(fields["covered"])})
