//! In the Euclidean plane, a region lies between two discs. They are tested and drawn as the plain
//! circle's are, and decide all but the footprints near a small cell.

use maxrs_core::{dot, vectorised};
use maxrs_quadrant::{GROUP, GroupRelation, LANES, Quadrics, SHORTENING, View};

/// The centres that surely capture an object, and those that may.
#[derive(Clone, Copy, Default)]
pub(crate) struct DiscPair {
    center: [f64; 2],
    /// The squared radii. The inner one is negative if there is no such disc.
    inner: f64,
    outer: f64,
    /// How far apart the two are, but for the slack.
    gap: f64,
    /// Whether the region is the centres that miss the object.
    is_beyond: bool,
}

impl DiscPair {
    /// For an object whose distance exceeds that to `center` by `less` to `more`. It is surely
    /// captured within the first of `radii`, and surely missed beyond the second.
    pub(crate) fn new(
        center: [f64; 2],
        [less, more]: [f64; 2],
        radii: [f64; 2],
        is_beyond: bool,
    ) -> Self {
        let [inner, outer] = [radii[0] - more, radii[1] - less].map(|it| it * it.abs());
        Self {
            center,
            inner,
            outer,
            gap: more - less,
            is_beyond,
        }
    }

    /// Whether the object's own edges would tell little more about a cell of this reach.
    #[inline(always)]
    pub(crate) fn is_enough(&self, reach: f64) -> bool {
        self.gap <= reach
    }

    /// How a group lies to a cell, and which of them the discs leave in doubt.
    pub(crate) fn relate(
        all: &[Self],
        group: &[u32],
        view: &View<2>,
        reach: f64,
    ) -> (GroupRelation, u64) {
        let [mut xs, mut ys, mut inners, mut outers] = [[0.0; GROUP]; 4];
        let [mut beyond, mut rough] = [0_u64; 2];
        for (at, &region) in group.iter().enumerate().take(GROUP) {
            let discs = &all[region as usize];
            [xs[at], ys[at]] = discs.center;
            (inners[at], outers[at]) = (discs.inner, discs.outer);
            beyond |= u64::from(discs.is_beyond) << at;
            rough |= u64::from(!discs.is_enough(reach)) << at;
        }
        let count = group.len().next_multiple_of(LANES).min(GROUP);
        let [near, far, surely, maybe] = vectorised(
            #[inline(always)]
            || {
                let mut masks = [0_u64; 4];
                for at in 0..count {
                    let offset = view.offset(&[xs[at], ys[at]]).map(f64::abs);
                    let gap = |axis: usize| offset[axis] * SHORTENING - view.half[axis];
                    let near = [gap(0), gap(1)].map(|it| if it > 0.0 { it } else { 0.0 });
                    let far = [offset[0] + view.half[0], offset[1] + view.half[1]];
                    masks[0] |= u64::from(dot(near, near) <= outers[at]) << at;
                    masks[1] |= u64::from(dot(far, far) <= inners[at]) << at;
                    masks[2] |= u64::from(dot(offset, offset) <= inners[at]) << at;
                    masks[3] |= u64::from(dot(offset, offset) <= outers[at]) << at;
                }
                masks
            },
        );
        let touching = near & !beyond | !far & beyond;
        let covering = (far & !beyond | !near & beyond) & touching;
        let relation = GroupRelation {
            touching,
            covering,
            probed: (surely & !beyond | !maybe & beyond | covering) & touching,
        };
        let relation = relation.truncated(group.len());
        (relation, relation.crossing() & rough)
    }

    /// Writes the quadric of the disc that bounds the region, and returns its thickness.
    #[inline(always)]
    pub(crate) fn draw(&self, view: &View<2>, at: usize, quadrics: &mut Quadrics<2>) -> f64 {
        let offset = view.offset(&self.center);
        let (sign, squared) = match self.is_beyond {
            true => (-1.0, self.inner),
            false => (1.0, self.outer),
        };
        quadrics.set(
            at,
            sign * (dot(offset, offset) - squared),
            [0, 1].map(|axis| -2.0 * sign * offset[axis] * view.half[axis]),
            view.half.map(|half| sign * half * half),
        );
        self.outer - self.inner
    }
}
