"""Writes `src/crs/registry.txt` from the database that comes with pyproj.

Usage: pip install pyproj; python generate.py > ../src/crs/registry.txt
"""

import itertools
import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator

from pyproj import CRS, database

# Codes for Web Mercator that are in use and were never registered.
UNOFFICIAL_MERCATOR = [900913]
# A projection for more longitudes and latitudes than this, with the equator among them, is a map of the world.
WORLD_DEGREES = (300, 120)


def meaning(crs: CRS) -> str | None:
    """What a system's first two coordinates are, or None if it has only a height."""
    if crs.is_compound:
        crs = crs.sub_crs_list[0]
    if len(crs.axis_info) < 2:
        return None
    factor = crs.axis_info[0].unit_conversion_factor
    if crs.is_geographic:
        return "degrees" if math.isclose(factor, math.pi / 180) else "angles"
    method = crs.coordinate_operation.method_name if crs.coordinate_operation else ""
    is_spherical = crs.ellipsoid is not None and crs.ellipsoid.semi_minor_metre == 6378137
    if "Pseudo Mercator" in method or (method.startswith("Mercator") and is_spherical):
        return "mercator"
    area = crs.area_of_use
    spans = (0, 0) if area is None else ((area.east - area.west) % 360 or 360, area.north - area.south)
    is_world = crs.is_projected and all(span > least for span, least in zip(spans, WORLD_DEGREES, strict=True))
    return f"{'world' if is_world else 'metres'} {factor!r}"


def runs(codes: list[int]) -> Iterator[str]:
    for _, pairs in itertools.groupby(enumerate(sorted(codes)), lambda pair: pair[1] - pair[0]):
        first, *rest = (code for _, code in pairs)
        yield f"{first}-{rest[-1]}" if rest else str(first)


def main() -> None:
    meanings: dict[int, str | None] = dict.fromkeys(UNOFFICIAL_MERCATOR, "mercator")
    # Where both have a code, that of EPSG comes last and stays.
    for authority in ["ESRI", "EPSG"]:
        for info in database.query_crs_info(authority, allow_deprecated=True):
            if info.code.isdigit():
                meanings[int(info.code)] = meaning(CRS.from_authority(authority, info.code))
    groups = defaultdict(list)
    for code, name in meanings.items():
        if name:
            groups[name].append(code)
    epsg, esri = (database.get_database_metadata(f"{name}.VERSION") for name in ["EPSG", "ESRI"])
    print(f"# Written by registry/generate.py. Derived from the EPSG Dataset {epsg}, which is owned by IOGP,")
    print(f"# and from Esri's codes for {esri}, both as PROJ distributes them.")
    for name, codes in sorted(groups.items()):
        for line in textwrap.wrap(" ".join(runs(codes)), 70, break_on_hyphens=False):
            print(f"{name}: {line}")


if __name__ == "__main__":
    main()
