//! The usual exact method for circles (Chazelle and Lee, 1986), over neighbours from a hash grid.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};
use std::time::Instant;

/// The most weight in a closed circle, in plain `f64` arithmetic; `None` if the deadline passes.
///
/// Each point in turn is held on the edge while the circle swings around it. A point whose
/// neighbours together cannot beat the best so far is skipped.
pub fn angular_sweep(points: &[(f64, f64, f64)], radius: f64, deadline: Instant) -> Option<f64> {
    let diameter = 2.0 * radius;
    let mut cells: HashMap<_, Vec<_>> = HashMap::new();
    for &point in points {
        cells
            .entry([point.0, point.1].map(|at| (at / diameter).floor() as i64))
            .or_default()
            .push(point);
    }
    let mut best = 0.0_f64;
    let mut block = Vec::new();
    let mut near = Vec::new();
    let mut events = Vec::new();
    for ([column, row], pivots) in &cells {
        block.clear();
        block.extend(
            (0..9)
                .filter_map(|at| cells.get(&[column + at % 3 - 1, row + at / 3 - 1]))
                .flatten(),
        );
        for &(x, y, _) in pivots {
            if block.len() > 1000 && Instant::now() > deadline {
                return None;
            }
            near.clear();
            let offsets = block
                .iter()
                .map(|other: &(f64, f64, f64)| (other.0 - x, other.1 - y, other.2));
            near.extend(offsets.filter(|(dx, dy, _)| dx * dx + dy * dy <= diameter * diameter));
            if near.iter().map(|other| other.2).sum::<f64>() > best {
                best = best.max(swing(&near, diameter, &mut events));
            }
        }
        if Instant::now() > deadline {
            return None;
        }
    }
    Some(best)
}

fn swing(offsets: &[(f64, f64, f64)], diameter: f64, events: &mut Vec<(f64, f64)>) -> f64 {
    events.clear();
    let mut weight = 0.0;
    for &(dx, dy, added) in offsets {
        if dx == 0.0 && dy == 0.0 {
            weight += added;
            continue;
        }
        let half = ((dx * dx + dy * dy).sqrt() / diameter).acos();
        let enters = (dy.atan2(dx) - half + PI).rem_euclid(TAU);
        let leaves = enters + 2.0 * half;
        weight += if leaves >= TAU { added } else { 0.0 };
        events.extend([(enters, added), (leaves % TAU, -added)]);
    }
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
    events
        .iter()
        .fold((weight, weight), |(now, most), event| {
            (now + event.1, f64::max(most, now + event.1))
        })
        .1
}
