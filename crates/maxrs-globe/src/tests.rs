//! The bounds of caps, and the reach of the windows.

use maxrs_core::{Boundary, Bounds, Control, Domain, Geometry, Input, Points, parallel_length};
use maxrs_grid::Catchments;
use maxrs_quadrant::WeightedRegions;
use maxrs_quadrant::laws::check_rims;

use crate::caps::Caps;

#[test]
fn a_catchment_holds_the_centres_that_just_reach_its_point() {
    let longitudes = [-360.0, -180.0, -179.999_999, 0.0, 1e-14, 89.0, 180.0, 359.9];
    let latitudes = [
        -90.0,
        -89.999_999,
        -45.0,
        0.0,
        1e-15,
        60.0,
        89.0,
        90_f64.next_down(),
        90.0,
    ];
    let places = longitudes.map(|x| latitudes.map(|y| [x, y]));
    for &point in places.as_flattened() {
        for &center in places.as_flattened() {
            let east = Caps::distance([point[0], 0.0], [center[0], 0.0]);
            let east = if point[1].abs() == 90.0 { 0.0 } else { east };
            let half = [
                east * parallel_length(90.0 - center[1].abs()),
                point[1] - center[1],
            ];
            let sides = half.map(|half| (2.0 * half.abs()).max(1e-16));
            for window in [
                crate::cap(Caps::distance(point, center), Boundary::Closed),
                crate::globe_rectangle(sides, Boundary::Closed),
            ] {
                let catchment = Catchments::new(window.extent()).of(point);
                let holds = |turns: i32| {
                    catchment.contains([center[0] + 360.0 * f64::from(turns), center[1]])
                };
                assert!((-2..=2).any(holds), "{point:?} from {center:?}");
            }
        }
    }
}

#[test]
fn a_window_below_the_spacing_of_latitudes_is_found_on_the_seam() {
    let points = Points(&[[180.0, 45.0], [-180.0, 45.0]]);
    let control = Control::default();
    let input = Input::new(&points, &control).unwrap();
    let extent = Bounds {
        min: [-180.0, 45.0, 0.0],
        max: [180.0, 45.0, 0.0],
    };
    let domain = Domain::new(Geometry::Globe, None).unwrap();
    for window in [
        crate::cap(1e-15, Boundary::Closed),
        crate::globe_rectangle([1e-15; 2], Boundary::Closed),
    ] {
        assert_eq!(window.place(&input, &extent, &domain).covered, [0, 1]);
    }
}

#[test]
fn tightened_bounds_of_caps_hold() {
    check_rims(|boundary, positions, weights| {
        let regions = Caps::equal(&positions, 5.0, boundary);
        WeightedRegions { regions, weights }
    });
    check_rims(|boundary, positions, weights| {
        let site = [0.1, -0.2];
        let mut caps = (positions.iter()).map(|&center| (center, Caps::distance(center, site), 0));
        let regions = Caps::through_sites([site].into(), &mut caps, boundary);
        WeightedRegions { regions, weights }
    });
}
