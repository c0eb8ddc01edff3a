//! The deepest point among the caller's own boxes or discs, which need not be equal.

use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{
    Boundary, Capture, Control, Corners, DoubleDouble, Error, Geometry, Input, Number, Objects,
    Source, float_length, resized,
};
use maxrs_nlc::{Edge, OptimalRegion, deepest_among_discs, line};
use maxrs_sweep::{DeepestPoint, ExactBox, deepest_point};

use crate::answer::Solution;
use crate::sites::SiteSolution;

/// The deepest region among weighted boxes.
pub fn deepest_in_boxes(
    boxes: &[(Corners, Number)],
    boundary: Boundary,
) -> Result<SiteSolution, Error> {
    let DeepestPoint {
        weight,
        covered,
        center,
        region,
        bounding,
    } = deepest_point(boxes, boundary)?;
    let capture = Capture {
        weight,
        covered,
        center: resized(center, 0.0),
        angle: 0.0,
    };
    let solution = Solution::optimal(capture);
    Ok((solution, Arc::new(BoxRegion { region, bounding })))
}

/// The deepest region among discs around some points, with one radius for each.
pub fn deepest_in_discs(
    centers: &dyn Source,
    radii: &[DoubleDouble],
    boundary: Boundary,
) -> Result<SiteSolution, Error> {
    let mut valid = Vec::with_capacity(radii.len());
    for &radius in radii {
        let is_point = radius == 0.0.into();
        valid.push(if is_point {
            0.0
        } else {
            float_length("radius", radius)?
        });
    }
    let objects = Objects {
        geometry: Geometry::Plane,
        takes_negative_weights: false,
        takes_any_integer: false,
    };
    let control = Control::default();
    let outcome = parallel::enter(centers.count() >= SHARE_FROM, || {
        let input = Input::new(centers, &control)?;
        deepest_among_discs(&input, &objects.check(&input)?, valid, boundary)
    });
    let (capture, region) = control.check().and(outcome)?;
    Ok((Solution::optimal(capture), region))
}

/// A rectangle of equally deep points, and the boxes that give its sides.
#[derive(Debug)]
struct BoxRegion {
    region: ExactBox,
    bounding: Vec<usize>,
}

impl OptimalRegion for BoxRegion {
    fn contains(&self, [x, y, _]: [DoubleDouble; 3]) -> bool {
        self.region.contains([x, y])
    }

    fn bounding_clients(&self) -> Vec<usize> {
        self.bounding.clone()
    }

    fn edges(&self) -> Option<Vec<Edge>> {
        let corners = self.polygon(0, 0.0);
        let mut edges = Vec::new();
        if corners.len() > 1 {
            for at in 0..corners.len() {
                edges.push(line(corners[at], corners[(at + 1) % corners.len()]));
            }
        }
        Some(edges)
    }

    fn polygon(&self, _: usize, _: f64) -> Vec<[f64; 2]> {
        let [min, max] = self.region.rounded();
        if min == max {
            vec![min]
        } else if min[0] == max[0] || min[1] == max[1] {
            vec![min, max]
        } else {
            vec![min, [max[0], min[1]], max, [min[0], max[1]]]
        }
    }
}
