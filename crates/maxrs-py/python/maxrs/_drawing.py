"""Results as a small picture, for notebooks."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._surface import Surface

_SIDE = 360
_MAX_DOTS = 1500
_MAX_OUTLINES = 100
# The picture is so many times as wide as the outlines.
_CONTEXT = 2.0


@dataclass(frozen=True)
class Backdrop:
    """The points that a result was found among."""

    axes: list[NDArray[Any]]
    """In the coordinates of the search."""
    surface: Surface
    rows: NDArray[np.int64] | None = None
    """Their places in the input, unless they are all of it."""

    def around(self, low: NDArray[Any], high: NDArray[Any]) -> "Backdrop":
        """Few enough to draw of those in a box of the input's coordinates, and now in those coordinates."""
        x, y = self.surface.to_input(*self.axes[:2])
        seen = np.flatnonzero((low[0] <= x) & (x <= high[0]) & (low[1] <= y) & (y <= high[1]))
        seen = seen[:: len(seen) // _MAX_DOTS + 1]
        radius = self.surface.radius if self.surface.transformer is None else None
        return Backdrop([x[seen], y[seen]], Surface(radius), seen if self.rows is None else self.rows[seen])


def view(places: Sequence[Any], backdrop: Backdrop | None) -> tuple[NDArray[Any], NDArray[Any]]:
    """The lowest and the highest corner of a box around some places that is drawn as a square."""
    corners = np.array([corner for place in places for corner in [place.center[:2], *place.outline]], np.float64)
    low, high = corners.min(0), corners.max(0)
    middle = (low + high) / 2
    is_degrees = backdrop is not None and backdrop.surface.radius is not None and backdrop.surface.transformer is None
    scale = np.array([max(math.cos(math.radians(middle[1])), 0.05) if is_degrees else 1.0, 1.0])
    half = (((high - low) * scale).max() or max(1.0, abs(middle).max() * 1e-9)) * _CONTEXT / 2
    return middle - half / scale, middle + half / scale


def svg(places: Sequence[Any], backdrop: Backdrop | None, caption: str) -> str | None:
    if not places:
        return None
    places = places[:_MAX_OUTLINES]
    low, high = view(places, backdrop)

    def pixels(points: Any) -> list[str]:
        shares = (np.array(points, np.float64).reshape(-1, 2) - low) / (high - low)
        return [f"{x * _SIDE:.1f} {(1 - y) * _SIDE:.1f}" for x, y in shares]

    def dots(points: Any, colour: str, width: int) -> str:
        path = "".join(f"M{pixel}h0" for pixel in pixels(points))
        return f'<path d="{path}" stroke="{colour}" stroke-width="{width}" stroke-linecap="round"/>'

    parts = ['<rect width="100%" height="100%" fill="#fff"/>']
    if backdrop is not None:
        seen = backdrop.around(low, high)
        is_covered = np.isin(np.asarray(seen.rows), np.concatenate([place.covered for place in places]))
        points = np.column_stack(seen.axes)
        parts += [dots(points[~is_covered], "#7a94b0", 3), dots(points[is_covered], "#e07b00", 3)]
    for place in places:
        parts.append(f'<polygon points="{" ".join(pixels(place.outline))}" fill="none" stroke="#b3261e"/>')
    parts.append(dots([place.center[:2] for place in places], "#b3261e", 5))
    parts.append(f'<text x="4" y="{_SIDE + 16}" font-family="sans-serif" font-size="13">{html.escape(caption)}</text>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{_SIDE}" height="{_SIDE + 22}">{"".join(parts)}</svg>'
