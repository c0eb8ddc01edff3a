//! The facade as another crate sees it: the open traits, and the optional features.

use std::time::Duration;

use maxrs::{
    Aggregate, Boundary, Circle, Error, Globe, LocationIndex, MaxBrnn, MaxCrs, MaxRs, Metric,
    Placement, Rect, Rectangle, RectangleIndex, Shares, Storage, Weight, laws,
};

/// Lives first, and then money.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Risk(u32, u64);

impl std::ops::Add for Risk {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Weight for Risk {
    type Amount = i128;

    fn to_amount(self) -> i128 {
        i128::from(self.0) << 80 | i128::from(self.1)
    }

    fn from_amount(amount: i128) -> Option<Self> {
        Some(Self(
            (amount >> 80).try_into().ok()?,
            (amount % (1 << 80)).try_into().ok()?,
        ))
    }
}

#[test]
fn an_own_weight_works_in_every_query() -> Result<(), Error> {
    let crowd = (0..3000).map(|step| (100 + step % 60 * 10, step / 60 * 10, Risk(0, 1 << 50)));
    let points: Vec<_> = [(0, 0, Risk(1, 5)), (1, 0, Risk(1, 6)), (50, 0, Risk(2, 10))]
        .into_iter()
        .chain(crowd)
        .collect();
    laws::check_weight(&points.iter().map(|point| point.2).collect::<Vec<_>>())?;
    let sites = [[-3, 0], [4, 0], [51, 0], [90, 0]];
    let all = Rect::new([-9, -9], [60, 9]);
    let weights = [
        maxrs::exact_max_rs(&points, (2, 2))?.weight(),
        maxrs::rotating_max_rs(&points, (2, 1))?.weight(),
        maxrs::exact_max_crs(&points, 1)?.weight(),
        MaxCrs::new(1).solve_top(&points, 2)?[0].weight(),
        MaxBrnn::new()
            .within(Rect::new([-9, -9], [9, 9]))
            .solve(&points[..3], &sites)?
            .weight(),
        LocationIndex::new(&points[..3], &sites)?
            .best_in(all)?
            .weight(),
        RectangleIndex::new(&points, (2, 2))?.best()?.weight(),
        MaxRs::new((2, 2))
            .solve_stream(&points, &Storage::new(64 << 10))?
            .weight(),
    ];
    assert_eq!(weights, [Risk(2, 11); 8]);
    let waits = [
        (0, 0, Duration::from_millis(700)),
        (1, 1, Duration::from_millis(600)),
    ];
    assert_eq!(
        maxrs::exact_max_rs(&waits, (1, 1))?.weight(),
        Duration::from_millis(1300)
    );
    Ok(())
}

/// The last weight that was added, if `.0`; or else the spread of the weights. It claims to be
/// monotone.
struct Suspect(bool);

impl Aggregate<(i32, i32, i32)> for Suspect {
    type State = Vec<i32>;
    type Score = Option<i32>;

    fn empty(&self) -> Vec<i32> {
        Vec::new()
    }

    fn add(&self, seen: &mut Vec<i32>, point: &(i32, i32, i32)) {
        seen.push(point.2);
    }

    fn score(&self, seen: &Vec<i32>) -> Option<i32> {
        if self.0 {
            seen.last().copied()
        } else {
            Some(seen.iter().max()? - seen.iter().min()?)
        }
    }

    fn is_monotone(&self, _: &[(i32, i32, i32)]) -> bool {
        true
    }
}

#[test]
fn an_own_aggregate_works_and_broken_laws_are_found() -> Result<(), Error> {
    let points = [(0, 0, 1), (1, 0, 9), (7, 0, 20), (8, 0, 21)];
    laws::check_aggregate(&Suspect(false), &points)?;
    assert_eq!(
        MaxRs::new((2, 1))
            .rotate(true)
            .solve_aggregate(&points, &Suspect(false))?
            .weight(),
        Some(8)
    );
    let fault = laws::check_aggregate(&Suspect(true), &points).unwrap_err();
    assert!(matches!(
        fault,
        Error::BrokenLaw { law, indices, .. } if law.contains("order") && indices == [0, 1]
    ));

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Rounded(u32);
    impl std::ops::Add for Rounded {
        type Output = Self;
        fn add(self, other: Self) -> Self {
            Self(self.0 + other.0)
        }
    }
    impl Weight for Rounded {
        type Amount = i128;
        fn to_amount(self) -> i128 {
            (self.0 / 10).into()
        }
        fn from_amount(amount: i128) -> Option<Self> {
            Some(Self(amount as u32 * 10))
        }
    }
    assert!(
        laws::check_weight(&[Rounded(10), Rounded(20)]).is_ok()
            && laws::check_weight(&[Rounded(15)]).is_err()
    );
    Ok(())
}

#[test]
fn geo_types_go_in_and_come_out() -> Result<(), Error> {
    use geo_types::{Polygon, coord, point};
    let points = [(point!(x: 0.0, y: 0.0), 2), (point!(x: 2.0, y: 1.0), 3)];
    let coords = [coord! { x: 5, y: 5 }];
    let best = MaxRs::new((2, 1))
        .within(geo_types::Rect::new((0, 0), (9, 9)))
        .solve(&points)?;
    assert_eq!(
        geo_types::Rect::from(best.shape()),
        geo_types::Rect::new((0.0, 0.0), (2.0, 1.0))
    );
    assert_eq!(Polygon::from(best.shape()).exterior().0.len(), 5);
    let diamond = Polygon::from(MaxCrs::new(2).metric(Metric::L1).solve(&coords)?.shape());
    assert!(
        diamond
            .exterior()
            .coords()
            .all(|at| ((at.x - 5.0).abs() + (at.y - 5.0).abs() - 2.0).abs() < 1e-9)
    );
    let cap = MaxCrs::new(std::f64::consts::FRAC_PI_6)
        .globe(Globe::with_radius(1.0))
        .solve(&coords)?
        .shape()
        .to_polygon(8);
    assert!((cap[4][1] - 35.0).abs() < 1e-6 && (cap[0][1] + 25.0).abs() < 1e-6 && cap[2][0] > 35.0);
    assert!(
        Polygon::from(maxrs::max_brnn(&points, &coords)?.shape())
            .exterior()
            .0
            .len()
            > 8
    );
    Ok(())
}

#[test]
fn options_and_results_survive_serde() -> Result<(), Box<dyn std::error::Error>> {
    let points = [(i64::MAX - 1, 0, 2), (i64::MAX - 4, 0, 3), (0, 0, 4)];
    let query = MaxRs::new((3, 1))
        .boundary(Boundary::Open)
        .within(Rect::new([i64::MAX - 1, 0], [i64::MAX, 0]));
    let best = query.solve(&points)?;
    let from_text: MaxRs = serde_json::from_str(&serde_json::to_string(&query)?)?;
    let from_bytes: MaxRs = postcard::from_bytes(&postcard::to_allocvec(&query).unwrap()).unwrap();
    assert_eq!(
        (from_text.solve(&points)?, from_bytes.solve(&points)?),
        (best.clone(), best.clone())
    );
    assert_eq!(
        postcard::from_bytes::<Placement<i32, Rectangle>>(&postcard::to_allocvec(&best).unwrap()),
        Ok(best)
    );

    // What users have stored must stay readable.
    let bytes = [
        [1, 0, 0, 0, 0, 0, 0, 0, 64].as_slice(),
        &[0, 0, 1, 1, 0, 0, 0, 0],
        &[0; 8],
    ]
    .concat();
    let open_diamond = MaxCrs::<2>::new(2)
        .metric(Metric::L1)
        .boundary(Boundary::Open);
    assert_eq!(postcard::to_allocvec(&open_diamond).as_ref(), Ok(&bytes));
    assert_eq!(
        postcard::from_bytes::<MaxCrs>(&bytes)
            .unwrap()
            .solve(&[[1, 1]]),
        open_diamond.solve(&[[1, 1]])
    );
    assert!(
        serde_json::from_str::<MaxCrs>(r#"{"version": 3, "radius": 2}"#)
            .unwrap_err()
            .to_string()
            .contains("version 3")
    );
    let circle: MaxCrs = serde_json::from_str(
        r#"{"radius": 2, "metric": "l1", "within": {"min": [0, 0], "max": [0, 0]}}"#,
    )?;
    let stored = concat!(
        r#"{"weight":1,"upper_bound":1,"optimal":true,"covered":[0],"#,
        r#""shape":{"center":[0.0,0.0],"radius":2.0,"metric":"l1","globe":null}}"#,
    );
    assert_eq!(serde_json::to_string(&circle.solve(&[[1, 1]])?)?, stored);
    assert_eq!(
        serde_json::from_str::<Placement<usize, Circle>>(stored)?,
        circle.solve(&[[1, 1]])?
    );
    let sites: MaxBrnn<2, Shares> = serde_json::from_str(
        r#"{"interest": [0.5], "algorithm": "max_first", "boundary": "closed"}"#,
    )?;
    assert_eq!(
        serde_json::to_value(sites.solve(&[[0, 0]], &[[1, 0]])?)?["weight"],
        0.5
    );
    assert!(
        serde_json::from_str::<MaxRs>(r#"{"size": {"width": 1, "height": 1, "residuals": [3]}}"#)
            .is_err()
    );
    assert!(
        serde_json::from_str::<MaxRs>(r#"{"size": {"width": 1, "height": 1}, "rotated": true}"#)
            .is_err()
    );
    Ok(())
}

#[test]
fn limits_rings_and_the_ellipsoid_survive_serde() -> Result<(), Box<dyn std::error::Error>> {
    let lake = geo_types::Rect::new((-1.0, -1.0), (1.0, 1.0)).to_polygon();
    let towns = [(0.0, 0.0, 9), (0.0, 1.5, 2), (3.0, 0.0, 4), (40.0, 0.0, 7)];
    let limited = MaxCrs::with_rings([(1e4, 1.0), (6e4, 0.5)])
        .globe(maxrs::Globe::WGS84)
        .outside(&maxrs::Area::new(&[lake])?)
        .near([0, 0], 5e5);
    let listed = limited
        .clone()
        .candidates(&[[0.0, 0.0], [0.0, 1.0], [3.0, 0.0]])
        .minimize(true);
    for (query, weight) in [(limited, 4.0), (listed, 1.0)] {
        let text = serde_json::to_string(&query)?;
        assert!(text.starts_with(r#"{"version":2,"#), "{text}");
        let from_text: MaxCrs<2, Shares> = serde_json::from_str(&text)?;
        let from_bytes: MaxCrs<2, Shares> =
            postcard::from_bytes(&postcard::to_allocvec(&query).unwrap()).unwrap();
        let best = query.solve(&towns)?;
        assert_eq!(best.weight(), weight);
        assert_eq!(
            [from_text.solve(&towns)?, from_bytes.solve(&towns)?],
            [best.clone(), best.clone()]
        );
        assert_eq!(
            postcard::from_bytes(&postcard::to_allocvec(&best).unwrap()),
            Ok(best)
        );
    }
    let square = MaxRs::new((1, 1)).near([40, 0], 1);
    let square: MaxRs = postcard::from_bytes(&postcard::to_allocvec(&square).unwrap()).unwrap();
    assert_eq!(square.solve(&towns)?.weight(), 7);
    let site = MaxBrnn::<2>::new().candidates(&[[3, 1]]);
    let site: MaxBrnn = postcard::from_bytes(&postcard::to_allocvec(&site).unwrap()).unwrap();
    assert_eq!(site.solve(&towns, &[[0, 0]])?.weight(), 11);
    Ok(())
}

#[test]
fn polygons_and_lines_of_geo_types_are_footprints() -> Result<(), maxrs::Error> {
    let hall = geo_types::Rect::new((0, 0), (10, 10)).to_polygon();
    let road = geo_types::LineString::from(vec![(14, -50), (14, 50)]);
    let objects = [(geo_types::Geometry::from(hall), 3), (road.into(), 4)];
    let set = maxrs::PointSet::from_footprints(&objects, maxrs::FootprintRule::Partly)?;
    assert_eq!(
        [1, 2].map(|radius| MaxCrs::new(radius).solve_on(&set).map(|it| it.weight())),
        [Ok(4), Ok(7)]
    );
    Ok(())
}
