"""Runs a search: reads its keywords, asks the native half for each group, and collects the results."""

import dataclasses
import math
import time
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _columns, _native, _points, _query
from ._options import Options, PointOptions, check_keywords
from ._placement import Cover, Placement, Places, placement
from ._points import Objects, PointSet
from ._query import Query, Question

Result = Placement | Places[Placement] | Cover

# Each of these keywords is a question of its own, but for `top` beside `at_least`.
_QUESTIONS = ("at_least", "top", "regions", "together", "fewest", "smallest", "at")
_CENTER_LIMITS = ("within", "inside", "outside", "near", "candidates")


def objects_of(
    points: Any, weights: Any, options: Mapping[str, Any], takes_height: bool
) -> tuple[Objects, _native.Points | None]:
    """The objects, and their native copy if they already have one."""
    if not isinstance(points, PointSet):
        return _points.read(points, weights, options, takes_height), None
    for name, value in [("weights", weights), *((name, options.get(name)) for name in PointOptions.__annotations__)]:
        if value is not None:
            raise ValueError(f"{name} says how to read the points; give it to PointSet itself")
    return points._objects, points._native


def _question(given: Mapping[str, Any], objects: Objects) -> Question:
    asked = [name for name in _QUESTIONS if name in given]
    if len(asked) > 1 and asked != ["at_least", "top"]:
        raise ValueError(f"{asked[0]} and {asked[1]} are two different questions; ask for one")
    kind = asked[0] if asked else "top"
    if kind == "at":
        for name in given.keys() & _CENTER_LIMITS:
            raise ValueError(f"at does not search, so it takes no {name}")
        return Question(kind, places=objects.places(given["at"], "places in at"))
    if kind in ("top", "regions", "together"):
        return Question(kind, _query.count(given.get(kind, 1), "number of results"))
    return Question(kind, _query.count(given.get("top", 2**31), "number of results"), _query.target(given[kind], kind))


def _with_score(objects: Objects, given: Mapping[str, Any]) -> Objects:
    """The objects with the values of a mean, or with the numbers of their kinds, in place of their weights."""
    if "mean" in given and "distinct" in given:
        raise ValueError("mean and distinct are two different scores; ask for one")
    for name in given.keys() & {"weights", "at_least", "together", "fewest", "smallest", "regions"}:
        raise ValueError(f"{name} is for a sum of weights; leave it out with mean or distinct")
    if "mean" in given:
        values = _columns.numbers(objects.column(given["mean"], "values"), "values")
    else:
        values, kinds = _columns.kinds(objects.column(given["distinct"], "values"))
        values[np.isin(values, [at for at, kind in enumerate(kinds) if kind in (None, "")])] = -1
    return dataclasses.replace(objects, columns=objects.columns._replace(weights=values.astype(np.float64)))


def _scored(query: Query, objects: Objects, question: Question, least: int | None) -> list[dict[str, Any]]:
    """`least` is the fewest points for a mean, or None for kinds."""
    if query.sites is not None or query.rings is not None:
        raise ValueError("mean and distinct are not offered for sites or rings; use weights")
    values = objects.columns.weights
    # Each object weighs 1, so that no value is refused as a weight.
    native = dataclasses.replace(objects, columns=_columns.of_axes(objects.columns.axes)).native(query.threads)
    if question.kind == "top":
        return _native.solve(query, native, dataclasses.replace(question, values=values, min_count=least))[0]
    if query.rotate:
        raise ValueError("mean and distinct take no shape that turns at given places; use within for one place")
    for row in np.flatnonzero(~(abs(values) <= 1e298))[:1]:
        raise ValueError(f"point {row} has the value {values[row]}; it must be finite and within ±1e298")
    found, _ = _native.solve(query, native, question)
    for fields in found:
        own = values[fields["covered"]]
        mean = math.fsum(own) / len(own) if least is not None and len(own) >= max(least, 1) else None
        fields["weight"] = fields["upper_bound"] = len(np.unique(own[own >= 0])) if least is None else mean
    return found


def _groups(objects: Objects, group_by: Any) -> list[tuple[Any, Objects]]:
    if group_by is None:
        return [(None, objects)]
    numbers, labels = _columns.kinds(objects.column(group_by, "groups"))
    if not labels:
        raise ValueError("there are no points")
    members = np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])
    return [(label, objects.take(rows)) for label, rows in zip(labels, members, strict=True)]


def search(fields: dict[str, Any], points: Any, options: Options, sites: Any = None, **own: Any) -> Result:
    """`fields` are those of the query's shape, and `own` has the keywords that a function spells out."""
    start = time.monotonic()
    check_keywords(options, Options)
    given = {name: value for name, value in {**options, **own}.items() if value is not None}
    is_window = fields.keys() & {"size", "radius", "rings"}
    if not is_window and (given.get("apart") or "existing" in given):
        raise ValueError("apart and existing are for rectangles and circles")
    if "min_count" in given and "mean" not in given:
        raise ValueError("min_count is for a mean")
    is_flat = given.keys() & {"inside", "outside", "near", "reach"} or fields.get("minimize")
    takes_height = ("radius" in fields or sites is not None) and not is_flat and not fields.get("approximate")
    objects, native = objects_of(points, given.get("weights"), options, takes_height)
    query, question = _query.query(fields, options, objects, sites), _question(given, objects)
    is_scored = "mean" in given or "distinct" in given
    least = _query.count(given.get("min_count", 1), "min_count") if "mean" in given else None
    if is_scored:
        with objects.naming_rows():
            objects = _with_score(objects, given)

    groups = _groups(objects, given.get("group_by"))
    places, covers, limit = Places[Placement](), {}, query.time_limit
    for number, (label, group) in enumerate(groups):
        if limit is not None and limit >= 0 and len(groups) > 1:
            # Places together use all the time that they get, so the groups that are left share it.
            sharers = len(groups) - number if question.kind in ("together", "fewest") else 1
            query = dataclasses.replace(query, time_limit=max(limit - (time.monotonic() - start), 0) / sharers)
        with group.naming_rows():
            if is_scored:
                found, joint = _scored(query, group, question, least), None
            else:
                copy = native if native is not None and group is objects else group.native(query.threads)
                found, joint = _native.solve(query, copy, question)
        for row, it in enumerate(found):
            it.update(group=label, row=row if question.kind == "at" else it["row"])
        results = Places(placement(it, group, question.kind == "smallest") for it in found)
        places += results
        if joint is not None:
            covers[label] = Cover(results, **joint)

    if covers and "group_by" in given:
        sums = [sum(getattr(it, name) for it in covers.values()) for name in ("total", "upper_bound", "lower_bound")]
        return Cover(places, sums[0], sums[1], sums[2], all(it.is_optimal for it in covers.values()), covers)
    if covers:
        return covers[None]
    return places if given.keys() & {"top", "regions", "at_least", "at", "group_by"} else places[0]
