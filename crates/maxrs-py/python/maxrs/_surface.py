"""What coordinates mean: the plane or the globe, and the way there from the input's system."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

EARTH_RADIUS = 6_371_008.8
Earth = Literal["sphere", "wgs84"] | float

# The ellipsoids of the Earth differ from its mean radius by less than this share.
_EARTHLIKE = 0.01


def wants_globe(globe: bool | float | None, earth: Earth | None) -> bool | None:
    """What the keywords say, if anything."""
    is_flag = isinstance(globe, bool | np.bool_)
    if earth is not None and globe is not None and not (is_flag and globe):
        raise ValueError(f"earth is {earth!r} and globe is {globe!r}; give one of them")
    if isinstance(earth, str) and earth.lower() not in ("sphere", "wgs84"):
        raise ValueError(f'earth is {earth!r}; it must be "sphere", "wgs84" or a radius')
    if earth is None and globe is None:
        return None
    return bool(globe) if is_flag else True


def means_globe(crs: Any) -> bool:
    """Degrees do, and so does Web Mercator, whose lengths are true only at the equator."""
    if crs is None:
        return False
    flat = crs.to_2d()
    operation = (flat.source_crs if flat.is_bound else flat).coordinate_operation
    is_web = operation is not None and "Pseudo Mercator" in operation.method_name
    return bool(flat.is_geographic or is_web)


@dataclass(frozen=True)
class Surface:
    radius: float | None = None
    """That of the globe, or None for the plane."""
    is_wgs84: bool = False
    crs: Any = None
    transformer: Any = None
    """From the input's coordinates to degrees, unless they are those of the search."""

    @staticmethod
    def of(globe: bool | float | None, earth: Earth | None, crs: Any = None, is_degrees: bool = False) -> "Surface":
        wanted = wants_globe(globe, earth)
        if not (wanted or wanted is None and (is_degrees or means_globe(crs))):
            return Surface(crs=crs)
        radius, transformer = EARTH_RADIUS, None
        if crs is not None and crs.geodetic_crs is not None:
            import pyproj

            own = crs.ellipsoid.semi_major_metre
            radius = own if abs(own / radius - 1) > _EARTHLIKE else radius
            if not (crs.is_geographic and math.isclose(crs.axis_info[0].unit_conversion_factor, math.radians(1))):
                degrees = pyproj.crs.GeographicCRS(datum=crs.geodetic_crs.datum)
                transformer = pyproj.Transformer.from_crs(crs.to_2d(), degrees, always_xy=True)
        given = [it for it in (earth, globe) if it is not None and not isinstance(it, str | bool | np.bool_)]
        is_wgs84 = isinstance(earth, str) and earth.lower() == "wgs84"
        return Surface(float(given[0]) if given else radius, is_wgs84, crs, transformer)

    @property
    def is_earth(self) -> bool:
        return self.radius is not None and abs(self.radius / EARTH_RADIUS - 1) <= _EARTHLIKE

    def matched(self, values: Any) -> Any:
        """Geometries with a system of their own, in that of the points."""
        own = getattr(values, "crs", None) if hasattr(values, "to_crs") else None
        if own is None or own == self.crs or self.crs is None and self.radius is None:
            return values
        return values.to_crs(self.crs or "EPSG:4326")

    def to_search(self, x: Any, y: Any) -> list[Any]:
        return [x, y] if self.transformer is None else list(self.transformer.transform(x, y))

    def to_input(self, x: Any, y: Any) -> list[Any]:
        return [x, y] if self.transformer is None else list(self.transformer.transform(x, y, direction="INVERSE"))
