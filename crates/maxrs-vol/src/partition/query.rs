//! The best-first query (Figure 7).

use std::collections::BinaryHeap;

use maxrs_core::FixedPoint;

use super::{Kind, Partition};
use crate::axes::Zone;
use crate::scan::{Peak, deepest_in};
use crate::squares::Squares;

impl<T: FixedPoint> Partition<T> {
    /// The deepest position of the whole tree, once it is settled.
    pub(crate) fn best(&self) -> Peak<T> {
        Peak { total: self.root.full_cover + self.root.lower.total, ..self.root.lower }
    }

    /// The deepest position that meets the zone, if any cell does.
    pub(crate) fn best_in(&self, squares: &Squares<T>, zone: &Zone<T>) -> Option<Peak<T>> {
        let (context, mut best) = (self.context(squares), None::<Peak<T>>);
        let beats = |best: &Option<Peak<T>>, total: T| best.is_none_or(|best| total > best.total);
        // Each node with its cell and the full covers down to it.
        let mut seen = vec![(&self.root, self.cell, self.root.full_cover)];
        let mut heap = BinaryHeap::from([(self.root.full_cover + self.root.upper, 0)]);
        while let Some((upper, at)) = heap.pop().filter(|&(upper, _)| beats(&best, upper)) {
            let (node, cell, base) = seen[at];
            let offer = |best: &mut Option<Peak<T>>, found: Peak<T>| {
                if beats(best, base + found.total) {
                    *best = Some(Peak { total: base + found.total, ..found });
                }
            };
            if zone.meets(&node.lower.position) {
                offer(&mut best, node.lower);
            }
            match &node.kind {
                _ if !beats(&best, upper) || !zone.meets(&cell) => {}
                Kind::Inner { axis, cut, halves } => {
                    for (half, cell) in halves.iter().zip(cell.halves(*axis, *cut)) {
                        heap.push((base + half.full_cover + half.upper, seen.len()));
                        seen.push((half, cell, base + half.full_cover));
                    }
                }
                Kind::Leaf(_) => {
                    let part = zone.narrowed(&cell);
                    let mut slots = context.crossing(node, &cell, &part);
                    slots.retain(|&slot| zone.meets(&squares.area(slot)));
                    let gains = slots.iter().fold(base, |gains, &slot| gains + T::ZERO.max(squares.get(slot).weight));
                    if beats(&best, gains) {
                        deepest_in(squares, &slots, &part, Some(zone))
                            .into_iter()
                            .for_each(|found| offer(&mut best, found));
                    }
                }
            }
        }
        best
    }
}
