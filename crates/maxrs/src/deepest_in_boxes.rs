//! The deepest point among the caller's own boxes.

use std::sync::Arc;

use maxrs_core::{
    Boundary, DoubleDouble, Error, Rect, Weight, exact_corners, number_of, weight_from,
};
use maxrs_solve::{Edge, OptimalRegion, line};
use maxrs_sweep::{DeepestPoint, ExactBox, deepest_point};

use crate::placement::Placement;
use crate::region::Region;

/// Finds the point in the plane where weighted, upright boxes of any sizes overlap the most, in
/// O(n log n).
///
/// The boundary says whether a box holds its edges. A closed box may be a line or a point; an open
/// one then holds nothing. Every tie between edges is decided exactly, for every coordinate type.
/// Float weights are within 1e-9 of the optimum.
///
/// The result lists the boxes that cover the point. Its shape is a rectangle of equally deep
/// points, whose middle is the centre and whose [bounding clients](Region::bounding_clients) are
/// boxes. Without negative weights, it is all that the covering boxes of positive weight have in
/// common. With them it also avoids the other negative boxes, and the best may be to miss every
/// box.
///
/// ```
/// use maxrs::{Boundary, Rect, deepest_in_boxes};
///
/// let boxes = [
///     (Rect::new([0, 0], [6, 4]), 3),
///     (Rect::new([2, 2], [9, 9]), 4),
///     (Rect::new([4, 0], [7, 7]), -5),
/// ];
/// let best = deepest_in_boxes(&boxes, Boundary::Closed)?;
/// assert_eq!((best.weight(), best.covered()), (7, &[0, 1][..]));
/// assert_eq!(best.center(), [3.0, 3.0]);
/// assert!(best.shape().contains([2, 4]) && !best.shape().contains([4, 4]));
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// If there are no boxes, if a box or a weight is not valid, or if the best total does not fit the
/// weight type.
pub fn deepest_in_boxes<W: Weight>(
    boxes: &[(Rect, W)],
    boundary: Boundary,
) -> Result<Placement<W, Region>, Error> {
    let mut exact = Vec::with_capacity(boxes.len());
    for &(rect, weight) in boxes {
        exact.push((exact_corners(rect)?, number_of(weight)));
    }
    let DeepestPoint {
        weight,
        covered,
        center,
        region,
        bounding,
    } = deepest_point(&exact, boundary)?;
    let shape = Region {
        center,
        optimal_region: Arc::new(BoxRegion { region, bounding }),
    };
    Ok(Placement::bounded(
        weight_from(weight)?,
        None,
        Arc::new(covered),
        shape,
    ))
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
