//! Copies to each box of centres the points of its frame: those that some of its centres cover and
//! others do not. A few points stand in for all that every centre covers.

use maxrs_core::expansion::ExpansionSum;
use maxrs_core::{Bounds, Number, Packed, Packing, set_bits};
use maxrs_external::disk::{Tape, Writer};
use maxrs_grid::Extent;
use maxrs_sweep::UprightWindow;

use crate::stream::job::DiskJob;
use crate::stream::result::KeyBox;

/// Slices on each axis of the table that finds the frames near a point.
const SLICES: usize = 256;

pub(super) struct Frames {
    /// For each box of centres, the points that it can reach and those that it always covers.
    frames: Vec<[Bounds; 2]>,
    hull: Bounds,
    per_unit: [f64; 2],
    /// For each axis and slice, the frames that meet it.
    near: [Vec<u64>; 2],
}

impl Frames {
    pub(super) const MAX: usize = u64::BITS as usize;

    pub(super) fn new(window: &UprightWindow, regions: impl Iterator<Item = Bounds>) -> Self {
        let frame = |region: Bounds| {
            let inside = window.always_covered(&region).unwrap_or(Bounds::EMPTY);
            [region.grown(window.reach(&region)), inside]
        };
        let frames: Vec<_> = regions.map(frame).collect();
        debug_assert!(frames.len() <= Self::MAX);
        let hull = frames
            .iter()
            .map(|frame| frame[0])
            .fold(Bounds::EMPTY, Bounds::union);
        let mut indexed = Self {
            frames,
            hull,
            per_unit: [0, 1].map(|axis| SLICES as f64 / (hull.max[axis] - hull.min[axis])),
            near: Default::default(),
        };
        indexed.near = [0, 1].map(|axis| {
            let mut near = vec![0; SLICES];
            for (id, [reach, _]) in indexed.frames.iter().enumerate() {
                let slices = indexed.slice(reach.min, axis)..=indexed.slice(reach.max, axis);
                near[slices].iter_mut().for_each(|mask| *mask |= 1 << id);
            }
            near
        });
        indexed
    }

    /// How many points the frames would take from these.
    pub(super) fn copies(&self, points: &[Packed], packing: Packing) -> usize {
        let reached = points
            .iter()
            .flat_map(|point| self.reached(packing.position(point)));
        reached.filter(|&(_, is_inside)| !is_inside).count()
    }

    /// The tape of each frame, and how many more points it stands for than it has.
    pub(super) fn distribute(&self, job: &DiskJob<'_>) -> Vec<(Tape<Packed>, i64)> {
        let packing = job.spool.packing;
        let start = |_| (Writer::new(&job.spool.store), Summary::default());
        let mut parts: Vec<_> = self.frames.iter().map(start).collect();
        for point in job.points.read_while(job.control) {
            for (id, is_inside) in self.reached(packing.position(&point)) {
                let (writer, summary) = &mut parts[id];
                if is_inside {
                    summary.add(point, packing);
                } else {
                    writer.push(point);
                }
            }
        }
        let finish = |(mut writer, summary): (Writer<Packed>, Summary)| {
            let count = summary.count;
            let stand_ins = summary.into_points(packing);
            stand_ins.iter().for_each(|&point| writer.push(point));
            (writer.finish(), count - stand_ins.len() as i64)
        };
        parts.into_iter().map(finish).collect()
    }

    /// The boxes that can reach a point, and whether each always covers it.
    #[inline]
    fn reached(&self, at: [f64; 2]) -> impl Iterator<Item = (usize, bool)> {
        let near = self.near[0][self.slice(at, 0)] & self.near[1][self.slice(at, 1)];
        set_bits(near)
            .filter(move |&id| self.frames[id][0].contains(at))
            .map(move |id| (id, self.frames[id][1].contains(at)))
    }

    /// It never falls as the coordinate rises, so a box's points lie in the slices of its ends or
    /// between them.
    #[inline]
    fn slice(&self, at: [f64; 2], axis: usize) -> usize {
        (((at[axis] - self.hull.min[axis]) * self.per_unit[axis]) as u32 as usize).min(SLICES - 1)
    }
}

/// What a search and its result need of the points that are always covered.
#[derive(Default)]
struct Summary {
    count: i64,
    /// A result covers all the points in the box around those that it lists.
    around_all: KeyBox,
    /// The box around the gains decides the middle of the optimal rectangle.
    around_gains: KeyBox,
    /// The first two gains, which move to the corners of their box.
    corner_gains: Vec<i128>,
    /// The sum of the other weights, in the field for their kind.
    integers: i128,
    floats: ExpansionSum,
}

impl Summary {
    #[inline]
    fn add(&mut self, point: Packed, packing: Packing) {
        self.count += 1;
        self.around_all.add(point.keys);
        let weight = packing.weight(point.amount);
        let is_gain = match weight {
            Number::Integer(weight) => weight > 0,
            Number::Float(weight) => weight > 0.0,
        };
        if is_gain {
            self.around_gains.add(point.keys);
        }
        match weight {
            _ if is_gain && self.corner_gains.len() < 2 => self.corner_gains.push(point.amount),
            Number::Integer(weight) => self.integers += weight,
            Number::Float(weight) => self.floats.add(weight),
        }
    }

    /// Points with the same two boxes and exactly the same sum.
    fn into_points(self, packing: Packing) -> Vec<Packed> {
        if self.count == 0 {
            return Vec::new();
        }
        let rest = if packing.integer_weights {
            vec![Number::Integer(self.integers)]
        } else {
            self.floats
                .into_terms()
                .into_iter()
                .map(Number::Float)
                .collect()
        };
        let zero = packing.amount(packing.sum(std::iter::empty()));
        let place = if self.corner_gains.is_empty() {
            self.around_all
        } else {
            self.around_gains
        };
        let corners = self
            .around_gains
            .corners()
            .into_iter()
            .zip(self.corner_gains);
        corners
            .chain(self.around_all.corners().map(|keys| (keys, zero)))
            .chain(
                rest.into_iter()
                    .map(|weight| (place.corners()[0], packing.amount(weight))),
            )
            .map(|(keys, amount)| Packed { keys, amount })
            .collect()
    }
}
