//! The deepest point among the caller's own boxes or discs.

use maxrs_core::{
    Boundary, Coordinate, Error, Points, Rect, Weight, exact_corners, exact_length, number_of,
};

use crate::results::placement::Placement;
use crate::results::region::{Region, placement};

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
/// common. With them it also avoids the other negative boxes, and the best may be to miss them all.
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
    placement(maxrs_solve::deepest_in_boxes(&exact, boundary)?)
}

/// Finds the point in the plane where weighted discs of any sizes overlap the most. Each disc is a
/// centre, a radius and a weight.
///
/// The boundary says whether a disc holds its circle. A closed disc of radius zero is a point; an
/// open one holds nothing. Every tie is decided exactly, and float weights are within 1e-9 of the
/// optimum. It is the search behind [`max_brnn`](crate::max_brnn).
///
/// The result lists the discs that cover the point. Its shape is all that they have in common, and
/// its [bounding clients](Region::bounding_clients) are discs.
///
/// ```
/// use maxrs::{Boundary, deepest_in_discs};
///
/// // The first two masts' ranges touch at (3, 0).
/// let masts = [([0, 0], 3, 20), ([8, 0], 5, 30), ([30, 0], 9, 40)];
/// let best = deepest_in_discs(&masts, Boundary::Closed)?;
/// assert_eq!((best.weight(), best.center()), (50, [3.0, 0.0]));
/// assert_eq!(deepest_in_discs(&masts, Boundary::Open)?.covered(), [2]);
/// # Ok::<(), maxrs::Error>(())
/// ```
///
/// # Errors
///
/// If there are no discs, if a centre, a radius or a weight is not valid, if a weight is negative,
/// or if the best total does not fit the weight type. As for all circles, an integer must be one
/// that an `f64` holds.
pub fn deepest_in_discs<C: Coordinate, W: Weight>(
    discs: &[([C; 2], impl Coordinate, W)],
    boundary: Boundary,
) -> Result<Placement<W, Region>, Error> {
    let (centers, radii): (Vec<_>, Vec<_>) = discs
        .iter()
        .map(|&([x, y], radius, weight)| ((x, y, weight), exact_length(radius)))
        .unzip();
    placement(maxrs_solve::deepest_in_discs(
        &Points::<_, 2>(&centers),
        &radii,
        boundary,
    )?)
}
