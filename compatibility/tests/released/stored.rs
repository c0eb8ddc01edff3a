//! What users have stored must open, and mean the same.
//!
//! The files in `fixtures` were written by a release, and never change. The folder `0.1.0` has the
//! forms of the first one, and `version-2` those that came with version 2 of the builders, even
//! where a query is still written in version 1.

use std::fmt::Debug;
use std::path::Path;
use std::time::Duration;

use maxrs::{
    Algorithm, Area, Boundary, Circle, Globe, MaxBrnn, MaxCrs, MaxRs, Metric, Paths, Placement,
    PointWithData, Rect, Rectangle, Score, Shape, Shares, Size, WeightedPoint,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// No `f64` holds it or its near neighbours.
const HUGE: i64 = (1 << 60) + 3;

/// One value in both formats.
struct Fixture {
    name: &'static str,
    text: String,
    bytes: Vec<u8>,
}

impl Fixture {
    /// A name without a folder is from the first release.
    fn read(name: &'static str) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
        let folder = if name.contains('/') {
            folder
        } else {
            folder.join("0.1.0")
        };
        let text = std::fs::read_to_string(folder.join(format!("{name}.json"))).expect(name);
        let bytes = std::fs::read(folder.join(format!("{name}.postcard"))).expect(name);
        Self { name, text, bytes }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.text).expect(self.name)
    }

    fn open<T: DeserializeOwned>(&self) -> [T; 2] {
        [
            serde_json::from_str(&self.text).expect(self.name),
            whole(self.name, &self.bytes),
        ]
    }
}

/// Postcard ignores bytes that are left over, which would hide a field that is no longer read.
fn whole<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> T {
    let (value, rest) = postcard::take_from_bytes(bytes).expect(name);
    assert!(rest.is_empty(), "{name} has {} bytes left over", rest.len());
    value
}

/// Whether `new` has all that `old` has. It may have more keys, and spell numbers otherwise.
fn includes(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .all(|(key, old)| new.get(key).is_some_and(|new| includes(new, old))),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| includes(new, old))
        }
        (Value::Number(new), Value::Number(old)) => {
            // A huge whole float may be spelled as the integer that it was rounded from, since
            // parsers read that exactly. It is the same `f64` to a reader of the first release.
            let is_huge = old.as_f64().is_some_and(|old| old.abs() >= 2_f64.powi(49));
            let is_respelled = is_huge && new.as_i128().is_some() != old.as_i128().is_some();
            new.as_f64() == old.as_f64() && (is_respelled || new.as_i128() == old.as_i128())
        }
        _ => new == old,
    }
}

/// Opens a form that is fixed, so it must also be written as it was.
#[track_caller]
fn open_fixed<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &'static str) -> T {
    let fixture = Fixture::read(name);
    let [value, from_bytes] = fixture.open::<T>();
    assert_eq!(value, from_bytes, "{name}");
    assert_eq!(
        postcard::to_allocvec(&value).unwrap(),
        fixture.bytes,
        "{name}"
    );
    let (new, old) = (json!(value), fixture.json());
    assert!(
        includes(&new, &old) && includes(&old, &new),
        "{name} is now {new}"
    );
    value
}

#[track_caller]
fn fixed<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &'static str, expected: T) {
    assert_eq!(open_fixed::<T>(name), expected, "{name}");
}

/// Builders have no `PartialEq`, so they are compared in both of the forms that show their fields.
#[track_caller]
fn assert_same<T: Serialize + Debug>(name: &str, opened: &T, expected: &T) {
    assert_eq!(format!("{opened:?}"), format!("{expected:?}"), "{name}");
    assert_eq!(json!(opened), json!(expected), "{name}");
}

/// Builders may gain options and a higher version, but their keys are permanent.
#[track_caller]
fn builder<T: Serialize + DeserializeOwned + Debug>(name: &'static str, expected: T) {
    let fixture = Fixture::read(name);
    for opened in fixture.open::<T>() {
        assert_same(name, &opened, &expected);
    }
    let (new, mut old) = (json!(expected), fixture.json());
    assert!(
        new["version"].as_u64() >= old["version"].as_u64(),
        "{name} is now {new}"
    );
    old["version"] = new["version"].clone();
    assert!(includes(&new, &old), "{name} is now {new}");
}

#[test]
fn every_variant_opens() {
    use Algorithm::{
        Auto, DistributionSweep, MaxFirst, MaxOverlap, OlTree, PlaneSweep, RTree, VolTree,
    };
    fixed(
        "algorithms",
        [
            Auto,
            PlaneSweep,
            DistributionSweep,
            MaxFirst,
            MaxOverlap,
            RTree,
            OlTree,
            VolTree,
        ],
    );
    fixed("boundaries", [Boundary::Closed, Boundary::Open]);
    fixed(
        "metrics",
        [Metric::L1, Metric::L2, Metric::LInf, Metric::Lp(1.5)],
    );
}

#[test]
fn options_open() {
    fixed("globe", Globe::EARTH);
    fixed("size", Size::new(2.5, 1));
    fixed("size-residuals", Size::new(HUGE, HUGE - 7));
    fixed("rect", Rect::new([-1.5, 2.0], [3.0, 4.25]));
    fixed(
        "rect-residuals",
        Rect::new([i64::MIN + 1, 5], [HUGE, i64::MAX]),
    );
    fixed("rect-3d", Rect::new([1, 2, 3], [4, 5, 6]));
    fixed(
        "rect-3d-residuals",
        Rect::new([-HUGE, 2, HUGE - 7], [4, HUGE + 2, HUGE + 4]),
    );
}

#[test]
#[cfg(feature = "external")]
fn storage_opens() {
    use maxrs::Storage;
    fixed("storage-default", Storage::new(1 << 20));
    fixed(
        "storage-full",
        Storage::new(1 << 20).block_size(4096).folder("scratch"),
    );
}

#[test]
fn points_open() {
    fixed("point", WeightedPoint::new([1.5, -2.0], 0.25));
    fixed("point-3d", WeightedPoint::new([HUGE, -2, 3], 7_u32));
}

/// Gives each shared option a value that is no default.
macro_rules! with_all_options {
    ($query:expr, $boundary:ident, $algorithm:ident, $within:expr) => {
        $query
            .boundary(Boundary::$boundary)
            .within($within)
            .algorithm(Algorithm::$algorithm)
            .globe(Globe::with_radius(1737.5))
            .time_limit(Duration::from_millis(2500))
            .gap(0.125)
    };
}

fn plane() -> Rect {
    Rect::new([-1, 2], [3, HUGE])
}

fn space() -> Rect<3> {
    Rect::new([-1, 2, 3], [4, 5, HUGE])
}

#[test]
fn rectangle_queries_open() {
    builder("max-rs-default", MaxRs::new((2.5, 1)));
    // With one of the two flags alone, a swap of them shows.
    builder("max-rs-rotate", MaxRs::new((2.5, 1)).rotate(true));
    let query = MaxRs::new((HUGE, 1.5)).rotate(true).minimize(true);
    builder(
        "max-rs-full",
        with_all_options!(query, Open, PlaneSweep, plane()),
    );
}

#[test]
fn circle_queries_open() {
    builder("max-crs-default", MaxCrs::<2>::new(2.5));
    builder("max-crs-3d-default", MaxCrs::<3>::new(2.5));
    let query = MaxCrs::new(200).metric(Metric::Lp(1.5)).approximate(true);
    builder(
        "max-crs-full",
        with_all_options!(query, Open, DistributionSweep, plane()),
    );
    let query = MaxCrs::new(200).metric(Metric::LInf).approximate(true);
    builder(
        "max-crs-3d-full",
        with_all_options!(query, Open, PlaneSweep, space()),
    );
}

#[test]
fn site_queries_open() {
    builder("max-brnn-default", MaxBrnn::<2>::new());
    builder("max-brnn-3d-default", MaxBrnn::<3>::new());
    builder(
        "max-brnn-shares-default",
        MaxBrnn::<2>::new().interest([0.75, 0.25]),
    );
    let query = with_all_options!(
        MaxBrnn::new().metric(Metric::L1).nearest(2),
        Closed,
        VolTree,
        plane()
    );
    builder("max-brnn-full", query.clone());
    builder("max-brnn-shares-full", query.interest([0.75, 0.25]));
    let query = with_all_options!(
        MaxBrnn::new().metric(Metric::LInf).nearest(2),
        Closed,
        MaxFirst,
        space()
    );
    builder("max-brnn-3d-full", query.clone());
    builder("max-brnn-3d-shares-full", query.interest([0.75, 0.25]));
}

/// A square with a triangular hole, and a triangle beside it.
fn area(side: f64) -> Area {
    let [mut square, mut triangle] = [Paths::default(), Paths::default()];
    square.polygon([
        [0.0, 0.0],
        [side, 0.0],
        [side, side],
        [0.0, side],
        [0.0, 0.0],
    ]);
    square.hole([[1.0, 1.0], [1.0, 2.0], [2.5, 1.0], [1.0, 1.0]]);
    triangle.polygon([[-3.0, 0.0], [-1.0, 0.0], [-2.0, 1.5], [-3.0, 0.0]]);
    Area::new(&[square, triangle]).unwrap()
}

/// Gives each limit on the centre a value of its own.
macro_rules! with_all_limits {
    ($query:expr) => {
        $query
            .inside(&area(9.0))
            .outside(&area(4.0))
            .near([1.5, 2.0], 7.25)
            .candidates(&[[HUGE, 2], [3, 4]])
    };
}

#[test]
fn queries_of_version_2_open() {
    fixed("version-2/globe", Globe::WGS84);
    let rectangle = with_all_limits!(MaxRs::new((2.5, 1)));
    builder(
        "version-2/max-rs",
        rectangle.existing(&[[5, HUGE]]).apart(true),
    );
    let circle = with_all_limits!(MaxCrs::new(200)).globe(Globe::WGS84);
    builder(
        "version-2/max-crs",
        circle.existing(&[[5, 6]]).minimize(true),
    );
    builder(
        "version-2/max-crs-3d",
        MaxCrs::<3>::new(2).candidates(&[[1, 2, HUGE]]),
    );
    let site = with_all_limits!(MaxBrnn::new());
    builder("version-2/max-brnn", site.clone());
    builder("version-2/max-brnn-shares", site.interest([0.75, 0.25]));
}

#[test]
fn rings_and_later_options_open() {
    let rings = [(50.0, 1.0), (200.5, 0.25)];
    let query = MaxCrs::with_rings(rings)
        .metric(Metric::Lp(1.5))
        .approximate(true);
    let query = with_all_options!(query, Open, PlaneSweep, plane());
    builder("version-2/rings-version-1", query.clone());
    builder(
        "version-2/rings",
        with_all_limits!(query).existing(&[[5, 6]]).minimize(true),
    );
    builder(
        "version-2/rings-3d",
        MaxCrs::<3, Shares>::with_rings(rings)
            .existing(&[[1, 2, HUGE]])
            .apart(true),
    );
    builder("version-2/max-crs-apart", MaxCrs::<2>::new(2).apart(true));
    builder(
        "version-2/max-brnn-3d",
        MaxBrnn::<3>::new().candidates(&[[1, 2, HUGE]]),
    );
}

/// Text has huge numbers as integers, which may be beyond `i64`.
#[test]
fn huge_integers_open() {
    fixed("version-2/size-integers", Size::new(HUGE, u64::MAX - 2));
    fixed(
        "version-2/rect-integers",
        Rect::new([i64::MIN + 1, 5], [HUGE, i64::MAX]),
    );
    fixed(
        "version-2/rect-unsigned",
        Rect::new([1 << 49, 5], [(1 << 63) + 3, u64::MAX]),
    );
}

#[test]
fn points_with_data_open() {
    fixed(
        "version-2/point-with-data",
        PointWithData::new((1.5, -2.0, 7_u32), String::from("mill")),
    );
}

#[test]
fn areas_open_with_every_kind_of_path() {
    let mut paths = Paths::default();
    paths.point([-5.0, 0.5]);
    paths.line([[-3, 0], [-1, 0], [-1, 4]]);
    paths.polygon([[0, 0], [9, 0], [0, 9], [0, 0]]);
    paths.hole([[1, 1], [1, 2], [2, 1], [1, 1]]);
    let expected = Area::new(&[paths]).unwrap();
    let fixture = Fixture::read("version-2/area");
    assert_eq!(json!(expected), fixture.json());
    assert_eq!(postcard::to_allocvec(&expected).unwrap(), fixture.bytes);
    for area in fixture.open::<Area>() {
        assert_same(fixture.name, &area, &expected);
    }
}

#[test]
fn builders_open_with_only_their_required_keys() {
    fn short<T: Serialize + DeserializeOwned + Debug>(text: &str, expected: T) {
        assert_same(text, &serde_json::from_str(text).expect(text), &expected);
    }
    short(r#"{"size": {"width": 2, "height": 1}}"#, MaxRs::new((2, 1)));
    short(r#"{"radius": 200}"#, MaxCrs::<2>::new(200));
    short("{}", MaxBrnn::<2>::new());
    short::<MaxBrnn<2, Shares>>(r#"{"interest": [0.5]}"#, MaxBrnn::new().interest([0.5]));
    short(
        r#"{"rings": [[50, 0.5]]}"#,
        MaxCrs::<2, Shares>::with_rings([(50, 0.5)]),
    );
    short(
        r#"{"radius": 200, "additions": {"apart": true}}"#,
        MaxCrs::<2>::new(200).apart(true),
    );
}

// Results are compared with numbers, as a new search may pick another of the equally good places.

/// The weight, its bound, whether it is optimal, and the covered points.
fn outcome<W: Copy, S: Shape>(best: &Placement<W, S>) -> (W, W, bool, &[usize]) {
    (
        best.weight(),
        best.upper_bound(),
        best.is_optimal(),
        best.covered(),
    )
}

#[track_caller]
fn assert_near(found: [f64; 2], expected: [f64; 2]) {
    assert!(
        (found[0] - expected[0]).hypot(found[1] - expected[1]) < 1e-3,
        "{found:?}"
    );
}

#[test]
fn scores_open() {
    let score: Score<i64> = open_fixed("score");
    assert_eq!((score.weight(), score.covered()), (7, &[0, 2][..]));
}

#[test]
fn rectangles_open() {
    let fields = |shape: &Rectangle| (shape.center(), shape.size(), shape.angle());
    let upright: Placement<i64, Rectangle> = open_fixed("placement-rectangle");
    assert_eq!(outcome(&upright), (7, 7, true, &[0, 2][..]));
    assert_eq!(fields(upright.shape()), ([1.0, 0.5], Size::new(2, 1), 0.0));
    assert_eq!(
        upright.corners(),
        [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]]
    );

    let rotated: Placement<f64, Rectangle> = open_fixed("placement-rectangle-rotated");
    assert_eq!(outcome(&rotated), (1.25, 1.25, true, &[0, 2][..]));
    assert_eq!(
        fields(rotated.shape()),
        ([1.0, 1.0], Size::new(3, 0.5), 0.785_398_163_397_425)
    );

    let on_globe: Placement<i64, Rectangle> = open_fixed("placement-rectangle-globe");
    assert_eq!(outcome(&on_globe), (7, 7, true, &[0, 2][..]));
    assert_eq!(
        fields(on_globe.shape()),
        ([1.0, 0.5], Size::new(300e3, 200e3), 0.0)
    );
    assert_near(on_globe.corners()[2], [2.3490, 1.3993]);
}

#[test]
fn circles_open() {
    // Only the outline shows the metric and the globe.
    for (name, expected, center, radius, north_east) in [
        (
            "placement-circle",
            (7, 7, true, &[0, 2][..]),
            [1.0, 0.5],
            1.5,
            [1.75, 1.25],
        ),
        (
            "placement-circle-globe",
            (7, 7, true, &[0, 2]),
            [1.0, 0.5],
            200e3,
            [2.2723, 1.7717],
        ),
        (
            "placement-circle-unproven",
            (4, 9, false, &[1]),
            [1.5, 1.5],
            1.0,
            [2.2071, 2.2071],
        ),
    ] {
        let best: Placement<i64, Circle> = open_fixed(name);
        assert_eq!(
            (outcome(&best), best.center(), best.shape().radius()),
            (expected, center, radius)
        );
        assert_near(best.shape().to_polygon(8)[3], north_east);
    }
    let sphere: Placement<i128, Circle<3>> = open_fixed("placement-sphere");
    assert_eq!(outcome(&sphere), (HUGE.into(), HUGE.into(), true, &[0][..]));
    assert_eq!(
        (sphere.center(), sphere.shape().radius()),
        ([1.0, 2.0, 3.0], 2.0)
    );
}

/// A region in postcard: its centre, its bounding clients and its polygon.
type RegionFields = (Vec<f64>, Vec<usize>, Option<Vec<[f64; 2]>>);

/// Regions cannot be read back, so readers depend on their keys and on the order of their fields.
#[track_caller]
fn write_only(name: &'static str, best: &impl Serialize) {
    let fixture = Fixture::read(name);
    let (new, old) = (json!(best), fixture.json());
    let mut kept = old.clone();
    for (json, bytes) in [
        (&new, &postcard::to_allocvec(best).unwrap()),
        (&old, &fixture.bytes),
    ] {
        let (weight, upper_bound, optimal, covered, (center, bounding_clients, polygon)) =
            whole::<(usize, usize, bool, Vec<usize>, RegionFields)>(name, bytes);
        let fields = json!({
            "weight": weight, "upper_bound": upper_bound, "optimal": optimal, "covered": covered,
            "shape": { "center": center, "bounding_clients": bounding_clients, "polygon": polygon },
        });
        assert!(includes(json, &fields), "{name}: {json} is not {fields}");
    }
    // A new search may round the centre and the polygon otherwise.
    for key in ["center", "polygon"] {
        assert_eq!(
            new["shape"][key].is_null(),
            old["shape"][key].is_null(),
            "{name}: {key}"
        );
        kept["shape"][key] = new["shape"][key].clone();
    }
    assert!(includes(&new, &kept), "{name} is now {new}");
}

#[test]
fn regions_are_written_as_they_were() {
    let in_plane = MaxBrnn::new()
        .metric(Metric::L1)
        .solve(&[[0, 0], [90, 0], [2, 1]], &[[6, 0], [91, 0]]);
    write_only("placement-region", &in_plane.unwrap());
    let in_space = maxrs::max_brnn(
        &[[0, 0, 0], [90, 0, 0], [2, 1, 1]],
        &[[6, 0, 0], [91, 0, 0]],
    );
    write_only("placement-region-3d", &in_space.unwrap());
}
