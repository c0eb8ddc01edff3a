"""Tables and geometries as analysts hold them."""

import pickle
from pathlib import Path
from xml.etree import ElementTree

import geopandas as gpd
import maxrs
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely

RNG = np.random.default_rng(1)
LON, LAT = RNG.normal(6.56, 0.01, 3000), RNG.normal(53.22, 0.006, 3000)
SUMS = RNG.integers(1, 1000, 3000)
POLICIES = pd.DataFrame({"name": "a", "lat": LAT, "lon": LON, "insured": SUMS}, index=np.arange(3000) * 2 + 10)
WORST = maxrs.exact_max_crs(np.column_stack([LON, LAT]), 200, weights=SUMS, globe=True)
GEO = gpd.GeoDataFrame(POLICIES[["insured"]], geometry=gpd.points_from_xy(LON, LAT), crs=4326)

libraries = pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])


@libraries
def test_columns_are_found_by_their_names(make):
    columns = {name: POLICIES[name].to_numpy() for name in ("lat", "lon", "insured")}
    renamed = dict(zip(("site_latitude", "site_longitude", "Weight"), columns.values(), strict=True))
    for table, options in [
        ({"name": ["a"] * 3000, **columns}, {"weights": "insured"}),
        (columns, {"weights": "insured", "globe": True}),
        ({"lat": LAT, "lon": LON}, {"weights": SUMS, "globe": True}),
        (renamed, {}),
        (
            {"b": LAT, "a": LON, "p": SUMS - 1, "q": SUMS * 0 + 1},
            {"x": "a", "y": "b", "weights": ["p", "q"], "globe": True},
        ),
    ]:
        best = maxrs.exact_max_crs(make(table), 200, **options)
        assert (best.weight, best.center) == (WORST.weight, WORST.center)


@libraries
def test_integers_stay_exact_and_text_is_not_read(make):
    x, y = np.array([2**63, 2**63 + 1, 2**63 + 3], np.uint64), np.array([2**62, 2**62 + 1, 2**62], np.int64)
    best = maxrs.exact_max_rs(make({"x": x, "y": y, "w": x}), (1, 1), weights="w")
    assert (best.weight, best.covered.tolist()) == (2**64 + 1, [0, 1])
    assert maxrs.exact_max_rs(make({"x": y, "y": [0.0, 5.0, 0.0]}), (1, 9)).count == 3
    with pytest.raises(ValueError, match="holds all the coordinates exactly"):
        maxrs.exact_max_rs(make({"x": y, "y": [0.5, 5.0, 0.0]}), (1, 9))
    with pytest.raises(ValueError, match="must be real numbers"):
        maxrs.exact_max_rs(make({"x": ["1", "2"], "y": [0, 0]}), (1, 1))
    with pytest.raises(ValueError, match="point 1 has weight NaN"):
        maxrs.exact_max_rs(make({"x": [1, 2], "y": [0, 0], "w": [1, None]}), (1, 1), weights="w")
    with pytest.raises(ValueError, match="no column 'v'"):
        maxrs.exact_max_rs(make({"x": [1, 2], "y": [0, 0]}), (1, 1), weights="v")


def test_pandas_objects_are_matched_by_their_index():
    for points in (POLICIES, POLICIES[["lat", "lon"]], (POLICIES.lat, POLICIES.lon.sort_values())):
        best = maxrs.exact_max_crs(points, 200, weights=POLICIES.insured.sort_values(), globe=True)
        assert best.weight == WORST.weight == POLICIES.loc[best.labels].insured.sum()
    with pytest.raises(ValueError, match="does not match"):
        maxrs.exact_max_crs(POLICIES, 200, weights=POLICIES.insured.reset_index(drop=True))
    gaps = pd.DataFrame({"x": [1, 2, 3], "y": pd.array([0, 0, None], "Int64"), "g": [1, 2, 2]}, index=list("abc"))
    with pytest.raises(ValueError, match="point 2 has y = NaN.*label 'c'"):
        maxrs.exact_max_rs(gaps, (1, 1), group_by="g")


def test_a_frame_of_bare_coordinates_keeps_its_order_and_says_so():
    with pytest.warns(UserWarning, match="pass globe=True"):
        assert maxrs.exact_max_crs(pd.DataFrame({"lat": [1], "lon": [2]}), 1).center == (1, 2)
    three = pd.DataFrame({"x": [0, 0], "y": [0, 0], "h": [0, 9]})
    with pytest.warns(UserWarning, match="'h' is taken as a height"):
        assert maxrs.exact_max_crs(three, 1).count == 1
    assert maxrs.exact_max_crs(three, 1, z="none").count == maxrs.exact_max_rs(three, (1, 1)).count == 2
    assert maxrs.exact_max_crs(three, 1, weights=three.h).center == (0, 0)


@pytest.mark.parametrize("crs", [4326, 3857, 4807])
def test_degrees_and_web_mercator_mean_the_globe(crs):
    frame = GEO.to_crs(crs)
    best = maxrs.exact_max_crs(frame, 200, weights="insured")
    assert best.weight == WORST.weight == maxrs.exact_max_crs(frame.geometry, 200, weights=frame.insured).weight
    result = best.to_frame()
    assert result.crs == frame.crs and result.geometry[0].contains(shapely.Point(best.center))
    assert frame.loc[best.labels].within(result.geometry[0].buffer(result.geometry[0].length / 1000)).all()
    assert maxrs.score(frame, best.center, radius=200, weights="insured").weight == best.weight
    box = frame.loc[best.labels].total_bounds
    assert maxrs.exact_max_crs(frame, 200, weights="insured", within=box).weight == best.weight


def test_other_projections_mean_the_plane_and_areas_follow():
    frame = GEO.to_crs(3035)
    xy = np.column_stack([frame.geometry.x, frame.geometry.y])
    best = maxrs.exact_max_crs(frame, 200, weights="insured")
    assert best.weight == maxrs.exact_max_crs(xy, 200, weights=SUMS).weight
    lake = shapely.Point(best.center).buffer(500)
    beside = maxrs.exact_max_crs(frame, 200, weights="insured", outside=lake)
    assert beside.weight < best.weight and not lake.buffer(-1e-6).contains(shapely.Point(beside.center))
    in_degrees = gpd.GeoSeries([lake], crs=3035).to_crs(4326)
    assert maxrs.exact_max_crs(frame, 200, weights="insured", outside=in_degrees).weight == beside.weight
    with pytest.raises(maxrs.NoAllowedCenterError):
        maxrs.exact_max_crs(frame, 200, inside=lake, outside=lake.buffer(1))


def test_polygons_are_footprints():
    squares = [shapely.box(x - 100, y - 100, x + 100, y + 100) for x, y in [(0, 390), (0, 0), (410, 0)]]
    squares[2] = shapely.GeometryCollection([shapely.MultiPolygon([squares[2]]), shapely.Point(410, 0)])
    block = gpd.GeoDataFrame({"weight": [1000, 500, 500]}, geometry=squares, crs=3067)
    weights = [maxrs.exact_max_crs(block, 200, footprints=rule).weight for rule in (None, "centroid", "wholly")]
    assert weights == [2000, 1500, 1000]
    courtyard = gpd.GeoSeries([shapely.box(0, 0, 9, 9) - shapely.box(1, 1, 8, 8), shapely.LineString([(4, 0), (4, 9)])])
    assert maxrs.score(courtyard, (4, 4), radius=1).covered.tolist() == [1]
    with pytest.raises(ValueError, match="object 1 .*label 'b'"):
        maxrs.exact_max_crs(gpd.GeoSeries([squares[0], None], index=["a", "b"]), 1)


@libraries
def test_the_questions_of_the_command_line(make):
    homes = make(
        {"x": [0, 2, 4, 6], "y": [0] * 4, "weight": [2, 3, 3, 2], "kind": ["a", "a", "b", None], "r": [0, 0, 0, 4]}
    )

    def weights(places):
        return [place.weight for place in places]

    cover = maxrs.exact_max_crs(homes, 1, together=2)
    assert (cover.total, cover.is_optimal, weights(cover.places)) == (10, True, [5, 5])
    assert maxrs.exact_max_rs(homes, (2, 2), fewest="100%").lower_bound == 2
    assert weights(maxrs.exact_max_crs(homes, 1, at_least=3)) == [6]
    assert weights(maxrs.exact_max_crs(homes, 1, top=2, apart=True, within=(3, 0, 5, 0))) == [6]
    assert maxrs.exact_max_crs(homes, 1, existing=[(3, 0)]).weight == 2
    assert maxrs.exact_max_crs(homes, smallest="60%").radius == pytest.approx(1)
    assert maxrs.exact_max_rs(homes, (2, 1), smallest=8).size == pytest.approx((4, 2))
    assert maxrs.exact_max_crs(homes, 1, reach="r").weight == 8
    assert maxrs.exact_max_crs(homes, rings={0.5: 1, 2: 0.5}).weight == 5.5
    assert maxrs.exact_max_crs(homes, 1, near=(-1, 0, 1)).weight == 2
    assert maxrs.exact_max_crs(homes, 1, within=(1, 0, 5, 0), minimize=True).weight == 3
    places = make({"x": [9, 1], "y": [0, 0]})
    assert maxrs.exact_max_crs(homes, 1, candidates=places).row == 1
    assert weights(maxrs.exact_max_crs(homes, 1, at=places)) == [0, 5]
    assert maxrs.exact_max_crs(homes, 1, mean="r", min_count=2).weight == 2
    assert weights(maxrs.exact_max_crs(homes, 1, mean="weight", at=places)) == [None, 2.5]
    assert maxrs.exact_max_rs(homes, (9, 1), distinct="kind").weight == 2
    groups = maxrs.exact_max_crs(homes, 1, group_by="kind")
    assert [(it.group, it.covered.tolist()) for it in groups] == [("a", [0, 1]), ("b", [2]), (None, [3])]
    assert maxrs.exact_max_crs(homes, 0.5, group_by="kind", together=1).groups["a"].total == 3
    assert maxrs.max_shape(homes, maxrs.Ellipse(1, 4.1), rotate=True).weight == 8
    assert maxrs.max_shape(homes, maxrs.ConvexPolygon([(0, 0), (6, 0), (0, 1)])).weight == 10
    assert maxrs.max_brnn(homes, places, together=1).total == 6
    assert maxrs.score(homes, (3, 0), size=(1, 2.1), angle=np.pi / 2).weight == 6
    assert maxrs.score(homes, (5, 0), sites=places).covered.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"top": 2, "together": 2}, "two different questions"),
        ({"at_least": "many"}, "a share such as"),
        ({"mean": [1], "weights": [1]}, "sum of weights"),
        ({"min_count": 2}, "for a mean"),
        ({"earth": "flat"}, "wgs84"),
        ({"smallest": 1}, "one of radius"),
        ({"at": [(0, 0)], "near": (0, 0, 1)}, "does not search"),
        ({"weights": "w"}, "no table"),
    ],
)
def test_keywords_that_do_not_go_together(options, message):
    with pytest.raises(ValueError, match=message):
        maxrs.exact_max_crs([(0, 0)], 1, **options)


def test_the_earth_can_be_the_ellipsoid():
    # A degree of the meridian at the equator is 110,574 m, and on the sphere 111,195 m.
    ends = pd.DataFrame({"lat": [0, 1], "lon": [0, 0]})
    assert [maxrs.exact_max_crs(ends, 55_400, earth=earth).weight for earth in ("sphere", "wgs84", 6e6)] == [1, 2, 2]


# Unit squares. The first three have gaps of 2, and the last two one of 0.5.
BUILDINGS = gpd.GeoDataFrame(
    {"price": [10, 20, 60, -4, 8], "owner": ["ann", "bob", "cy", "dee", "dee"], "street": list("aaabb")},
    geometry=[shapely.box(x, 0, x + 1, 1) for x in (0, 3, 6, 20, 21.5)],
)


@pytest.mark.parametrize(
    ("span", "rule", "owners", "mean"),
    [(5.2, None, 3, 40), (5.2, "wholly", 2, 40), (3.2, "centroid", 2, 40), (3.2, "wholly", 1, 2), (1.8, None, 1, 2)],
)
def test_scores_over_footprints(span, rule, owners, mean):
    for search, size in [(maxrs.exact_max_rs, (span, 2)), (maxrs.exact_max_crs, span / 2)]:
        assert search(BUILDINGS, size, footprints=rule, distinct="owner").weight == owners
        assert search(BUILDINGS, size, footprints=rule, mean="price", min_count=2).weight == mean


def test_scored_footprints_go_with_the_other_keywords():
    def means(points=BUILDINGS, **options):
        return [it.weight for it in maxrs.exact_max_crs(points, 1.2, mean="price", min_count=2, **options)]

    assert means(top=3) == means(top=3, apart=True) == means(group_by="street") == [40, 2]
    assert means(maxrs.PointSet(BUILDINGS, weights="price").prepare(), top=3) == [40, 2]
    assert means(at=[(2, 0.5), (21, 0.5), (0, 0)]) == [15, 2, None]
    assert means(top=1, existing=[(8, 0.5)]) == [15]


def test_scores_over_discs_and_on_the_ellipsoid():
    # The gap between the first two discs is 1.5, and the last two are points 1 apart.
    trees = pd.DataFrame({"x": [0, 10, 30, 31], "y": 0, "crown": [4, 4.5, 0, 0], "age": [90, 70, 10, -20]})
    assert [maxrs.exact_max_crs(trees, 1, mean="age", min_count=2, reach=it).weight for it in (0, "crown")] == [-5, 80]
    assert maxrs.exact_max_crs(trees, 1, distinct=["oak", "ash", "elm", "elm"], reach="crown").weight == 2
    assert maxrs.exact_max_crs(trees, 1, mean="age", reach="crown", at=[(4.75, 0)])[0].weight == 80
    ends = pd.DataFrame({"lat": [0, 1], "lon": [0, 0], "v": [1, 4]})
    for earth, mean in [("sphere", None), ("wgs84", 2.5)]:
        assert maxrs.exact_max_crs(ends, 55_400, earth=earth, mean="v", min_count=2).weight == mean


def test_apart_the_second_mean_is_another_hotspot():
    # Any circle that holds the middle pair overlaps one that holds the first.
    xy, values = [(0, 0), (1.9, 0), (2.1, 0.9), (2.1, -0.9), (20, 0), (21, 0)], [100, 100, 80, 80, 50, 40]
    for apart, means in [(False, [100, 80]), (True, [100, 45])]:
        assert [it.weight for it in maxrs.exact_max_crs(xy, 1, mean=values, min_count=2, top=2, apart=apart)] == means


def test_the_least_weight_comes_with_a_lower_bound():
    # An open interval of length 4 holds three integers or more, so a square holds nine or more.
    lattice = np.indices((60, 60)).reshape(2, -1).T
    least = {"minimize": True, "within": (10, 10, 50, 50), "boundary": "open"}
    proven = maxrs.exact_max_rs(lattice, (4, 4), **least)
    assert proven.weight == proven.lower_bound == 9 and "bound" not in repr(proven)
    early = maxrs.exact_max_crs(lattice, 2.3, time_limit=0, **least)
    assert early.lower_bound < maxrs.exact_max_crs(lattice, 2.3, **least).weight <= early.weight == early.upper_bound
    assert f"is_optimal=False, lower_bound={early.lower_bound})" in repr(early)
    assert pickle.loads(pickle.dumps(early)).to_records()[0]["lower_bound"] == early.lower_bound
    assert WORST.lower_bound is None and "lower_bound" not in WORST.to_records()[0]
    # An older pickle has no such entry.
    del early.__dict__["lower_bound"]
    assert pickle.loads(pickle.dumps(early)).lower_bound is None


def test_prepared_points_and_the_live_index():
    points = maxrs.PointSet(GEO, weights="insured").prepare()
    best = maxrs.exact_max_crs(points, 200, threads=1)
    assert (best.weight, best.labels.tolist(), len(points)) == (WORST.weight, GEO.index[WORST.covered].tolist(), 3000)
    with pytest.raises(ValueError, match="give it to PointSet"):
        maxrs.exact_max_crs(points, 200, weights="insured")
    index = maxrs.RectangleIndex(pl.DataFrame({"x": [0, 9], "y": [0, 9], "weight": [3, 4]}), (2, 2))
    assert (index.insert((1, 1), 2), index.best().covered.tolist()) == (2, [0, 2])
    index.remove(0)
    assert (index.best().center, len(index)) == ((9, 9), 2)
    clients = pa.table({"y": [0, 0], "x": [1, 8], "n": [1, 5]})
    assert maxrs.LocationIndex(clients, pa.table({"x": [0], "y": [0]}), weights="n").best_in((5, 0, 9, 0)).weight == 5


def test_results_become_tables_pickles_and_pictures():
    top = maxrs.exact_max_crs(POLICIES, 200, weights="insured", top=2)
    assert (
        top.to_frame().weight.tolist()
        == [it.weight for it in top]
        == pl.DataFrame(top.to_records())["weight"].to_list()
    )
    assert top.to_geodataframe().crs == "EPSG:4326" and not isinstance(top.to_frame(), gpd.GeoDataFrame)
    cover = maxrs.exact_max_crs(GEO.to_crs(3857)[:50], 200, together=2)
    for result in (top[0], top, cover):
        copy = pickle.loads(pickle.dumps(result))
        assert copy.to_frame().equals(result.to_frame())
        picture = ElementTree.fromstring(copy._repr_svg_())
        assert len(picture.findall("{*}polygon")) == len(result.to_records())
    picture = ElementTree.fromstring(pickle.loads(pickle.dumps(top[0]))._repr_svg_())
    assert picture.findall("{*}path")[1].get("d").count("M") == top[0].count


GRONINGEN = Path(__file__).parents[4] / "shared/data/groningen.csv"


@pytest.mark.skipif(not GRONINGEN.exists(), reason="this data is kept outside the repository")
def test_the_insurers_file():
    frame = pd.read_csv(GRONINGEN)
    shapes = gpd.GeoDataFrame(frame, geometry=gpd.points_from_xy(frame.lon, frame.lat), crs=4326)
    for points, options in [
        (frame, {}),
        (frame[["lat", "lon"]], {"weights": frame.weight.sort_values(), "globe": True}),
        (pl.read_csv(GRONINGEN), {"weights": "weight", "globe": True}),
        (shapes, {"weights": "weight"}),
        (shapes.to_crs(3857).geometry, {"weights": frame.weight}),
    ]:
        assert maxrs.exact_max_crs(points, 200, **options).weight == 64_438
