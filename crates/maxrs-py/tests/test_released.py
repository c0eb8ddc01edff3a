"""Every name, parameter and attribute that has been released.

These tests only ever grow. A change that needs one of them edited breaks somebody's program.
"""

import dataclasses
import inspect
import pickle
from importlib import metadata, resources
from inspect import Parameter

import maxrs
import maxrs.spark
import numpy as np
import pandas as pd
import pytest
import shapely

XY, WEIGHTS, SITES = [(0, 0), (2, 0), (50, 50)], [3, 4, 5], [(-1, 0), (3, 0), (50, 51)]

REQUIRED = Parameter.empty
PLACE = ["weight", "count", "center", "angle", "upper_bound", "is_optimal", "outline"]
IN_MEMORY = {"weights": None, "top": None}
ON_SPARK = {"x": "x", "y": "y", "weight": None, "pieces": None, "top": None}
SITE = {"metric": "l2", "nearest": None, "interest": None}
INDEX = {"weights": None, "metric": "l1", "boundary": "open", "algorithm": "auto"}

# The positional parameters in order, with a default as a pair, and then the keyword-only ones.
SIGNATURES = {
    "exact_max_rs": (["points", "size"], {**IN_MEMORY, "minimize": False}),
    "rotating_max_rs": (["points", "size"], IN_MEMORY),
    "exact_max_crs": (["points", "radius"], {**IN_MEMORY, "metric": "l2"}),
    "approx_max_crs": (["points", "radius"], IN_MEMORY),
    "max_brnn": (["clients", "sites"], {**IN_MEMORY, **SITE, "regions": None}),
    "LocationIndex": (["clients", "sites"], INDEX),
    "LocationIndex.best_in": (["self", "within"], {}),
    "LocationIndex.insert_client": (["self", "position", ("weight", 1)], {}),
    "LocationIndex.insert_site": (["self", "position"], {}),
    "LocationIndex.remove_client": (["self", "id"], {}),
    "LocationIndex.remove_site": (["self", "id"], {}),
    "Place": (PLACE, {}),
    "Placement": (PLACE, {"covered": REQUIRED}),
    "spark.exact_max_rs": (["points", "size"], ON_SPARK),
    "spark.rotating_max_rs": (["points", "size"], ON_SPARK),
    "spark.exact_max_crs": (["points", "radius"], {**ON_SPARK, "metric": "l2"}),
    "spark.max_brnn": (["clients", "sites"], {**ON_SPARK, **SITE}),
}

# Each search's second argument.
SEARCHES = {
    "exact_max_rs": (3, 3),
    "rotating_max_rs": (3, 3),
    "exact_max_crs": 5,
    "approx_max_crs": 5,
    "max_brnn": [(-9, 0), (50, 51)],
}
SPARK_SEARCHES = ["exact_max_rs", "rotating_max_rs", "exact_max_crs", "max_brnn"]

# No signature shows these, as they go through `**options`. The values mean the same as none.
SPARK_OPTIONS = {"boundary": None, "within": None, "algorithm": "auto", "globe": None, "gap": 0.0}
OPTIONS = {**SPARK_OPTIONS, "time_limit": None, "on_progress": None}


def test_names_are_exported():
    assert {*SEARCHES, "EARTH_RADIUS", "LocationIndex", "Place", "Placement"} <= {*maxrs.__all__}
    assert {*SPARK_SEARCHES} <= {*maxrs.spark.__all__}
    assert maxrs.EARTH_RADIUS == 6_371_008.8


def test_the_package_keeps_its_extras_and_its_types():
    assert {"spark", "dev"} <= {*metadata.metadata("maxrs").get_all("Provides-Extra")}
    assert (resources.files("maxrs") / "py.typed").is_file()


@pytest.mark.parametrize("path", SIGNATURES)
def test_signature(path):
    assert_signature(path, *SIGNATURES[path])


def assert_signature(path, positional, keywords):
    item = maxrs
    for name in path.split("."):
        item = getattr(item, name)
    parameters = dict(inspect.signature(item).parameters)

    for released, now in zip(positional, list(parameters.values())[: len(positional)], strict=True):
        name, default = released if isinstance(released, tuple) else (released, REQUIRED)
        assert (now.name, now.kind) == (name, Parameter.POSITIONAL_OR_KEYWORD)
        assert default is REQUIRED or now.default == default, name
        del parameters[name]
    for name, default in keywords.items():
        now = parameters.pop(name)
        assert now.kind in (Parameter.KEYWORD_ONLY, Parameter.POSITIONAL_OR_KEYWORD), name
        assert default is REQUIRED or now.default == default, name
    for new in parameters.values():
        is_variadic = new.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
        assert is_variadic or new.default is not REQUIRED, f"{new.name} is new and required"


@pytest.mark.parametrize("name", SEARCHES)
def test_shared_keywords_and_result_attributes(name):
    search = getattr(maxrs, name)
    for best in [
        search(XY, SEARCHES[name], weights=WEIGHTS),
        search(XY, SEARCHES[name], weights=WEIGHTS, **OPTIONS),
        search(XY, SEARCHES[name], weights=WEIGHTS, top=2)[0],
    ]:
        assert isinstance(best, maxrs.Placement) and isinstance(best, maxrs.Place)
        assert (best.weight, best.count, best.covered.tolist()) == (7, 2, [0, 1])
        assert best.upper_bound >= 7 and best.covered.dtype == np.int64
        types = [int, int, tuple, float, int, bool, list]
        assert [type(getattr(best, attribute)) for attribute in PLACE] == types
        assert np.shape(best.center) == np.shape(best.outline)[1:] == (2,)
        assert best.__geo_interface__["type"] == "Polygon"
        assert np.shape(best.__geo_interface__["coordinates"]) == (1, len(best.outline) + 1, 2)


def test_results_are_frozen_dataclasses():
    ball = maxrs.exact_max_crs([(1, 2, 3)], 1)
    assert {*PLACE, "covered"} <= dataclasses.asdict(ball).keys()
    assert ball.__geo_interface__ == {"type": "Point", "coordinates": ball.center}
    assert ball in {ball}
    with pytest.raises(AttributeError):
        ball.weight = 0
    assert maxrs.Place.__match_args__[: len(PLACE)] == tuple(PLACE)


@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({}, 7),
        ({"boundary": "closed"}, 7),
        ({"boundary": "open"}, 5),
        ({"within": (-1, -1, 0, 0)}, 3),
        ({"within": ((-1, -1), (0, 0))}, 3),
        ({"within": (0, 0, 2, 0), "minimize": True}, 3),
        ({"globe": False}, 7),
        ({"globe": True}, 5),
        ({"globe": 50.0}, 7),
        ({"algorithm": "plane_sweep"}, 7),
        ({"time_limit": 60.5, "gap": 0.01}, 7),
        ({"on_progress": lambda weight, upper_bound, seconds: None}, 7),
    ],
)
def test_values_of_shared_keywords(options, weight):
    assert maxrs.exact_max_rs(XY, (2, 2), weights=WEIGHTS, **options).weight == weight


@pytest.mark.parametrize("algorithm", ["auto", "max_first", "max_overlap", "r_tree", "ol_tree", "vol_tree"])
def test_algorithms_for_sites(algorithm):
    assert maxrs.max_brnn(XY, SITES, weights=WEIGHTS, metric="l1", algorithm=algorithm).weight == 5


@pytest.mark.parametrize(("metric", "count"), [("l1", 1), (1.5, 2), ("l2", 3), (3, 4), ("linf", 5), ("Linf", 5)])
def test_metrics(metric, count):
    diagonal = [(at, at) for at in (4, 6, 7, 7.5, 9)]
    assert maxrs.exact_max_crs(diagonal, 10, metric=metric, within=(0, 0, 0, 0)).count == count


@pytest.mark.parametrize("metric", ["l1", "linf"])
def test_index(metric):
    index = maxrs.LocationIndex(XY, SITES, weights=WEIGHTS, metric=metric, boundary="closed")
    assert (index.insert_client((9, 9)), index.insert_site((70, 70))) == (3, 3)
    index.remove_client(3)
    assert (index.client_count, index.site_count) == (3, 4)
    index.remove_site(3)
    best = index.best_in((0, 0, 60, 60))
    assert isinstance(best, maxrs.Placement) and best.weight == 7


def test_bad_input_is_a_value_error():
    with pytest.raises(ValueError):
        maxrs.exact_max_crs(XY, -1)


class Reached(Exception):
    pass


class Frame:
    """Stands in for a DataFrame, so that checking keywords needs no cluster."""

    def __getattr__(self, name):
        raise Reached


@pytest.mark.parametrize("name", SPARK_SEARCHES)
def test_shared_keywords_on_spark(name):
    search = getattr(maxrs.spark, name)
    with pytest.raises(Reached):
        search(Frame(), SEARCHES[name], **SPARK_OPTIONS)
    # Keywords are checked before the frame is read, or else the above would prove nothing.
    with pytest.raises(TypeError, match="no_such_keyword"):
        search(Frame(), SEARCHES[name], no_such_keyword=1)


MORE_SIGNATURES = {
    "exact_max_crs": (["points", ("radius", None)], {"rings": None, "minimize": False}),
    "max_shape": (["points", "shape"], {**IN_MEMORY, "rotate": False}),
    "score": (
        ["points", "center"],
        {**dict.fromkeys(["size", "radius", "rings", "shape", "sites", "weights", "boundary"]), **SITE, "angle": 0.0},
    ),
    "Ellipse": (["width", "height"], {}),
    "ConvexPolygon": (["corners"], {}),
    "PointSet": (["points"], {"weights": None}),
    "PointSet.prepare": (["self"], {}),
    "RectangleIndex": (["points", "size"], {"weights": None, "boundary": "closed", "within": None}),
    "RectangleIndex.best": (["self"], {}),
    "RectangleIndex.insert": (["self", "position", ("weight", 1)], {}),
    "RectangleIndex.remove": (["self", "id"], {}),
    "spark.exact_max_crs": (["points", ("radius", None)], {"reach": None, "rings": None}),
}

# Each is accepted by every search in one process, and `None` means the same as leaving it out.
MORE_OPTIONS = [
    *["x", "y", "z", "earth", "reach", "footprints", "group_by", "threads"],
    *["inside", "outside", "near", "candidates", "at", "existing"],
    *["at_least", "together", "fewest", "smallest", "mean", "min_count", "distinct"],
]


@pytest.mark.parametrize("path", MORE_SIGNATURES)
def test_more_signatures(path):
    assert path.split(".")[0] in [*maxrs.__all__, "spark"]
    assert_signature(path, *MORE_SIGNATURES[path])


@pytest.mark.parametrize("name", SEARCHES)
def test_more_keywords(name):
    options = {**dict.fromkeys(MORE_OPTIONS), "apart": False}
    assert getattr(maxrs, name)(XY, SEARCHES[name], weights=WEIGHTS, **options).weight == 7


@pytest.mark.parametrize("name", SPARK_SEARCHES)
def test_more_keywords_on_spark(name):
    options = dict.fromkeys(["inside", "outside", "near", "earth", "time_limit", "on_progress", "group_by"])
    with pytest.raises(Reached):
        getattr(maxrs.spark, name)(Frame(), SEARCHES[name], **options)


def test_lists_and_covers_keep_their_attributes():
    places = maxrs.exact_max_crs(XY, 5, weights=WEIGHTS, top=2)
    cover = maxrs.exact_max_crs(XY, 5, weights=WEIGHTS, together=2)
    assert isinstance(places, maxrs.Places) and isinstance(places, list) and isinstance(cover, maxrs.Cover)
    assert (cover.total, cover.upper_bound, cover.is_optimal, len(cover.places)) == (12, 12, True, 2)
    assert hasattr(cover, "lower_bound") and not cover.groups
    assert all(hasattr(places[0], name) for name in ["group", "row", "radius", "size", "crs", "labels"])
    for result, weights in [(places[0], [7]), (places, [7, 5]), (cover, [7, 5])]:
        assert [record["weight"] for record in result.to_records()] == weights
        assert result.to_frame()["weight"].tolist() == result.to_geodataframe()["weight"].tolist() == weights
    assert issubclass(maxrs.NoAllowedCenterError, ValueError)


HOMES = pd.DataFrame({"x": [0, 2, 4, 6], "y": 0, "weight": [2, 3, 3, 2], "kind": list("aabb"), "r": [0, 0, 0, 4]})
STOPS = [(9, 0), (1, 0)]
WEST = [(-2, -1), (0, -1), (0, 1), (-2, 1)]
COLUMNS = dict.fromkeys(["x", "y", "z"])
POINT_OPTIONS = {**COLUMNS, **dict.fromkeys(["globe", "earth", "reach", "footprints"])}


def test_results_keep_their_constructors():
    assert {"Cover", "NoAllowedCenterError", "Places"} <= {*maxrs.__all__}
    optional = dict.fromkeys(["group", "row", "radius", "size", "crs"])
    assert_signature("Place", PLACE, optional)
    assert_signature("Placement", PLACE, {**optional, "covered": REQUIRED})
    assert_signature("Cover", ["places", "total", "upper_bound", "lower_bound", "is_optimal", "groups"], {})
    assert maxrs.Cover(maxrs.Places(), 0, 0, 0, True).groups == {}


def test_shapes_are_values():
    ellipse = maxrs.Ellipse(3, 1)
    assert (ellipse.width, ellipse.height) == (3, 1) and ellipse in {maxrs.Ellipse(3, 1)}
    assert maxrs.ConvexPolygon(WEST).corners == WEST and maxrs.ConvexPolygon(WEST) == maxrs.ConvexPolygon(WEST)


@pytest.mark.parametrize("shape", [maxrs.Ellipse(3, 1), maxrs.ConvexPolygon([(0, 0), (3, 0), (3, 1), (0, 1)])])
def test_keywords_of_max_shape(shape):
    options = {**OPTIONS, **dict.fromkeys(MORE_OPTIONS), "apart": False}
    assert maxrs.max_shape(XY, shape, weights=WEIGHTS, **options).weight == 7
    assert [it.weight for it in maxrs.max_shape(XY, shape, weights=WEIGHTS, rotate=True, top=2)] == [7, 5]


@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({"size": (3, 1)}, 7),
        ({"size": (1, 3), "angle": np.pi / 2}, 7),
        ({"radius": 1}, 7),
        ({"radius": 1, "boundary": "open"}, 0),
        ({"rings": [(0.5, 1), (2, 0.5)]}, 3.5),
        ({"shape": maxrs.Ellipse(3, 1)}, 7),
        ({"shape": shapely.box(0, -1, 2, 1)}, 4),
        ({"sites": SITES, "boundary": "closed"}, 7),
    ],
)
def test_score(options, weight):
    place = maxrs.score(XY, (1, 0), weights=WEIGHTS, **POINT_OPTIONS, **options)
    assert isinstance(place, maxrs.Placement) and place.weight == weight


@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({"weights": "r"}, 4),
        ({"weights": ["weight", "r"]}, 9),
        ({"x": "r", "y": "y", "z": "none"}, 8),
        ({"reach": "r"}, 8),
        ({"threads": 1}, 6),
        ({"inside": WEST}, 2),
        ({"outside": shapely.box(0, -9, 6, 9)}, 2),
        ({"near": (-1, 0, 1)}, 2),
        ({"near": ((-1, 0), 1)}, 2),
        ({"near": [(0, 0, 9), (-1, 0, 1)]}, 2),
        ({"candidates": STOPS}, 5),
        ({"existing": [(3, 0)]}, 2),
        ({"within": (1, 0, 5, 0), "minimize": True}, 3),
        ({"mean": "r", "min_count": 2}, 2),
        ({"distinct": "kind"}, 2),
    ],
)
def test_values_of_more_keywords(options, weight):
    assert maxrs.exact_max_crs(HOMES, 1, **options).weight == weight


def test_questions_and_what_their_results_add():
    def circles(attribute, **options):
        return [getattr(it, attribute) for it in maxrs.exact_max_crs(HOMES, 1, **options)]

    assert circles("weight", at_least=3) == circles("weight", at_least="30%") == [6]
    assert circles("weight", top=2, apart=True, within=(3, 0, 5, 0)) == [6]
    assert (circles("weight", at=STOPS), circles("row", at=STOPS)) == ([0, 5], [0, 1])
    assert circles("weight", mean="weight", at=STOPS) == [None, 2.5]
    assert circles("group", group_by="kind") == ["a", "b"]
    assert maxrs.exact_max_crs(HOMES, 1, candidates=STOPS).row == 1
    assert maxrs.exact_max_crs(HOMES, 0.5, group_by="kind", together=1).groups["a"].total == 3
    assert maxrs.exact_max_rs(HOMES, (2, 2), fewest="100%").lower_bound == 2
    assert maxrs.exact_max_crs(HOMES, smallest="60%").radius == pytest.approx(1)
    assert maxrs.exact_max_rs(HOMES, (2, 1), smallest=8).size == pytest.approx((4, 2))
    assert maxrs.exact_max_crs(HOMES, rings={0.5: 1, 2: 0.5}).weight == 5.5
    assert maxrs.exact_max_crs(HOMES.set_axis(list("pqrs")), 1).labels.tolist() == ["q", "r"]
    assert [it.weight for it in maxrs.max_brnn(XY, SITES, weights=WEIGHTS, regions=2)] == [5, 4]
    assert maxrs.max_brnn(XY, SITES, weights=WEIGHTS, nearest=2).weight == 12
    assert maxrs.max_brnn(XY, SITES, weights=WEIGHTS, interest=[0.5, 0.25]).weight == 4
    with pytest.raises(maxrs.NoAllowedCenterError):
        maxrs.exact_max_crs(HOMES, 1, inside=WEST, outside=shapely.box(-9, -9, 9, 9))


@pytest.mark.parametrize(("rule", "weight"), [("partly", 7), ("wholly", 1), ("centroid", 4)])
def test_footprints(rule, weight):
    lines = [shapely.LineString([(start, 0), (end, 0)]) for start, end in [(0, 0.5), (-5, 5), (0, 20)]]
    assert maxrs.exact_max_crs(lines, 1, weights=[1, 2, 4], footprints=rule).weight == weight


@pytest.mark.parametrize(("earth", "count"), [("sphere", 1), ("wgs84", 2), (6e6, 2)])
def test_earths(earth, count):
    # A degree of the meridian at the equator is 110,574 m, and on the sphere 111,195 m.
    assert maxrs.exact_max_crs([(0, 0), (0, 1)], 55_400, earth=earth).count == count


def test_point_sets_and_indexes():
    points = maxrs.PointSet(XY, weights=WEIGHTS, **POINT_OPTIONS)
    assert len(points) == 3 and maxrs.exact_max_crs(points.prepare(), 5).weight == 7
    assert maxrs.LocationIndex(XY, SITES, **COLUMNS).client_count == 3
    index = maxrs.RectangleIndex(XY, (3, 3), weights=WEIGHTS, **COLUMNS)
    assert (index.best().weight, index.insert((51, 51), 4), len(index)) == (7, 3, 4)
    index.remove(0)
    assert isinstance(index.best(), maxrs.Placement) and index.best().covered.tolist() == [2, 3]


def test_records_pickles_and_pictures():
    always = {"x", "y", "weight", "count", "angle", "upper_bound", "is_optimal"}
    for result, more in [
        (maxrs.exact_max_crs(HOMES, 1, group_by="kind", candidates=STOPS), {"group", "row"}),
        (maxrs.exact_max_crs(HOMES, smallest=6), {"radius"}),
        (maxrs.exact_max_rs(HOMES, (2, 1), smallest=8), {"size"}),
        (maxrs.exact_max_crs(HOMES, 1, together=2), set()),
    ]:
        assert always | more <= result.to_records()[0].keys()
        assert pickle.loads(pickle.dumps(result)).to_records() == result.to_records()
        assert "<svg" in result._repr_svg_()
    assert maxrs.exact_max_crs([(1, 2, 3)], 1).to_records()[0]["z"] == pytest.approx(3)
