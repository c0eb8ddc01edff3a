//! Ends the ties between a side of the rectangle and an edge of the allowed area.

use maxrs_core::AllowedPart;
use maxrs_quadrant::Node;

use crate::rotation::quadrant::{RotatedView, TurningCell};
use crate::rotation::turning::RotationSpace;

/// Steers: the step waits for so many stalls, and leaves quadrants with more points alone.
const MIN_STALLS: u32 = 2;
const MAX_POINTS: usize = 256;

/// A range of angles that is narrower moves no point by a step of the slack.
const MIN_SPREAD: f64 = 1e-11;

/// Drops the points that lie beyond one side of the rectangle from every corner of the allowed
/// part, and so from all of it. If only the range of angles keeps one in, that alone is split next,
/// as the tie runs all along the edge.
pub(super) fn drop_out_of_reach(
    space: &RotationSpace,
    node: &mut Node<TurningCell>,
    part: &AllowedPart,
) {
    let Some(turn) = node
        .cell
        .turn
        .filter(|_| node.stalls >= MIN_STALLS && node.crossing.len() <= MAX_POINTS)
    else {
        return;
    };
    let rotated = RotatedView::new(&node.cell);
    let corners: Vec<_> = part
        .corners
        .iter()
        .map(|corner| rotated.turned(corner))
        .collect();
    let is_beyond = |point: u32, [spread, bend]: [f64; 2]| {
        let at = rotated.turned(&space.positions[point as usize]);
        let beyond = |(axis, side): (usize, f64)| {
            corners.iter().all(|corner| {
                let [offset, other] = [axis, 1 - axis].map(|axis| at[axis] - corner[axis]);
                let change = other.abs() * spread + offset.abs() * bend + 2.0 * part.blur;
                side * offset - change > space.window.half[axis] * space.window.slack.bounded
            })
        };
        [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)]
            .into_iter()
            .any(beyond)
    };
    node.crossing
        .retain(|&point| !is_beyond(point, [rotated.spread, rotated.bend]));
    if rotated.spread > MIN_SPREAD
        && node
            .crossing
            .iter()
            .any(|&point| is_beyond(point, [0.0; 2]))
    {
        let half = |turn| {
            (
                TurningCell {
                    turn: Some(turn),
                    ..node.cell
                },
                node.bound,
            )
        };
        node.parts = turn.split([0.0, 0.0, 1.0]).map(half).collect();
    }
}
