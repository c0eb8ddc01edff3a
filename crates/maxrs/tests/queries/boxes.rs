//! The deepest point among unequal boxes, against a count at every half step.

use maxrs::{Boundary, Coordinate, Error, Rect, deepest_in_boxes};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Fixed, boundaries, seeded};

/// Edges lie at the whole numbers from 0 to this, so most of them tie.
const LAST: i32 = 6;

type Ends = [[i32; 2]; 2];

fn scenes<W: std::fmt::Debug>(
    weights: impl Strategy<Value = W>,
) -> impl Strategy<Value = Vec<(Ends, W)>> {
    let ends = prop::array::uniform4(0..=LAST)
        .prop_map(|[a, b, c, d]| [[a.min(b), c.min(d)], [a.max(b), c.max(d)]]);
    prop::collection::vec((ends, weights), 1..14)
}

/// A position in every cell of the arrangement.
fn half_steps() -> impl Iterator<Item = [f64; 2]> {
    let places = || (-1..=2 * LAST + 1).map(|halves| f64::from(halves) / 2.0);
    places().flat_map(move |x| places().map(move |y| [x, y]))
}

fn covering<W>(scene: &[(Ends, W)], boundary: Boundary, position: [f64; 2]) -> Vec<usize> {
    let holds = |[min, max]: Ends, axis: usize| {
        let clearance =
            (position[axis] - f64::from(min[axis])).min(f64::from(max[axis]) - position[axis]);
        clearance > 0.0 || clearance == 0.0 && boundary == Boundary::Closed
    };
    (0..scene.len())
        .filter(|&index| holds(scene[index].0, 0) && holds(scene[index].0, 1))
        .collect()
}

/// The boxes with their edges moved by a rising function, which changes no overlap.
fn placed<W: Copy, C: Coordinate>(scene: &[(Ends, W)], place: impl Fn(i32) -> C) -> Vec<(Rect, W)> {
    let rect = |[min, max]: Ends| Rect::new(min.map(&place), max.map(&place));
    scene
        .iter()
        .map(|&(ends, weight)| (rect(ends), weight))
        .collect()
}

fn integer_scenes() -> impl Strategy<Value = Vec<(Ends, i32)>> {
    prop_oneof![scenes(0..4), scenes(-3..4), scenes(-3..1)]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_centre_and_its_region_are_deepest(scene in integer_scenes(), boundary in boundaries()) {
        check_region(&scene, boundary);
    }

    #[test]
    fn extreme_coordinates_decide_ties_alike(scene in integer_scenes(), boundary in boundaries()) {
        check_coordinates(&scene, boundary);
    }

    #[test]
    fn floats_that_cancel_are_within_the_promise(
        scene in scenes(select(vec![1e300, -1e300, 1e20, -1e20, 1.0, 0.3, -0.1, 1e-300, 0.0])),
        boundary in boundaries(),
    ) {
        check_floats(&scene, boundary);
    }
}

fn check_region(scene: &[(Ends, i32)], boundary: Boundary) {
    let best = deepest_in_boxes(&placed(scene, |at| at), boundary).unwrap();
    let depth = |position| {
        covering(scene, boundary, position)
            .iter()
            .map(|&index| scene[index].1)
            .sum::<i32>()
    };
    assert_eq!(Some(best.weight()), half_steps().map(depth).max());
    assert_eq!(best.covered(), covering(scene, boundary, best.center()));
    assert_eq!(best.weight(), depth(best.center()));

    let region = best.shape();
    assert!(best.is_optimal() && region.contains(best.center()));
    let is_whole = best.weight() > 0 && scene.iter().all(|&(_, weight)| weight >= 0);
    let bounding = region.bounding_clients();
    for position in half_steps() {
        assert!(!region.contains(position) || depth(position) == best.weight());
        let there = covering(scene, boundary, position);
        let keeps = |index: &usize| scene[*index].1 == 0 || there.contains(index);
        assert!(!is_whole || region.contains(position) == best.covered().iter().all(keeps));
        assert!(!is_whole || region.contains(position) == bounding.iter().all(keeps));
    }
    let corners = region.to_polygon(4);
    let mean =
        |axis: usize| corners.iter().map(|corner| corner[axis]).sum::<f64>() / corners.len() as f64;
    assert!(best.weight() == 0 || best.center() == [mean(0), mean(1)]);
    assert_eq!(
        region.edges().unwrap().len(),
        if corners.len() == 1 { 0 } else { corners.len() }
    );
}

fn check_coordinates(scene: &[(Ends, i32)], boundary: Boundary) {
    let expected = deepest_in_boxes(&placed(scene, |at| at), boundary)
        .unwrap()
        .weight();
    let variants = [
        placed(scene, |at| i64::MAX - i64::from(LAST - at)),
        placed(scene, |at| i64::MIN + 700 * i64::from(at)),
        placed(scene, |at| u64::MAX - 700 * (LAST - at) as u64),
        placed(scene, |at| f64::from(at - 3) * 5e-324),
        placed(scene, |at| 1.0 + f64::from(at) * f64::EPSILON),
        placed(scene, |at| f64::from(at - 3) * 3e149),
        placed(scene, |at| at as f32 * 0.1),
    ];
    for boxes in variants {
        let best = deepest_in_boxes(&boxes, boundary).unwrap();
        assert_eq!(best.weight(), expected);
        assert_eq!(
            best.covered()
                .iter()
                .map(|&index| scene[index].1)
                .sum::<i32>(),
            expected
        );
        assert!(half_steps().any(|position| covering(scene, boundary, position) == best.covered()));
    }
}

fn check_floats(scene: &[(Ends, f64)], boundary: Boundary) {
    let best = deepest_in_boxes(&placed(scene, |at| at), boundary).unwrap();
    let weights: Vec<_> = scene.iter().map(|(_, weight)| weight.fixed()).collect();
    let depth = |position| {
        let covering = covering(scene, boundary, position);
        covering
            .iter()
            .map(|&index| &weights[index])
            .sum::<num_bigint::BigInt>()
    };
    let optimum = half_steps().map(depth).max().unwrap();
    assert_eq!(best.covered(), covering(scene, boundary, best.center()));
    for found in [depth(best.center()), best.weight().fixed()] {
        assert!((found - &optimum).magnitude() * 1_000_000_000_u32 <= *optimum.magnitude());
    }
}

#[test]
fn integer_weights_beyond_floats_are_exact() {
    let heavy = 1_i128 << 100;
    let boxes = [
        (Rect::new([0, 0], [1, 1]), heavy),
        (Rect::new([2, 0], [3, 1]), heavy + 1),
    ];
    let best = deepest_in_boxes(&boxes, Boundary::Open).unwrap();
    assert_eq!((best.weight(), best.center()), (heavy + 1, [2.5, 0.5]));
}

#[test]
fn bad_boxes_and_weights_are_refused() {
    let unit = Rect::new([0, 0], [1, 1]);
    let fault = |boxes: &[(Rect, f64)]| deepest_in_boxes(boxes, Boundary::Closed).unwrap_err();
    assert_eq!(fault(&[]), Error::NoPoints);
    assert!(matches!(
        fault(&[(unit, 1.0), (unit, f64::NAN)]),
        Error::InvalidWeight { index: 1, .. }
    ));
    assert!(matches!(
        fault(&[(unit, f64::MAX)]),
        Error::TotalOverflow { .. }
    ));
    for max in [-1.0, f64::NAN, f64::INFINITY] {
        let rect = Rect::new([0.0, 0.0], [1.0, max]);
        assert!(matches!(
            fault(&[(rect, 1.0)]),
            Error::InvalidBox { axis: 'y', .. }
        ));
    }
    let too_heavy = deepest_in_boxes(&[(unit, 200_u8), (unit, 200)], Boundary::Closed);
    assert!(matches!(too_heavy, Err(Error::TotalOverflow { .. })));
}
