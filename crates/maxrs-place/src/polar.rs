//! The grid around a pole, where a map of longitudes and latitudes is too stretched for it.
//!
//! The grid sees the points from straight above the pole. That view brings no two places farther
//! apart, so all that a cap covers lies in a disc of its radius around its centre's image. The
//! search itself still runs on the true longitudes and latitudes.

use maxrs_core::{
    Block, Bounds, DoubleDouble, Input, Norm, Number, Source, parallel_length, sine, vectorised,
};
use maxrs_grid::{Extent, Profile, ball_profile};
use maxrs_quadrant::{Cell, OUTER_SIZE};

/// The view serves centres within this many degrees of the pole, where it shortens no distance by
/// more than a seventh.
const MAX_FROM_POLE: f64 = 30.0;

/// Steers: it is used if one in so many points matters. Otherwise gathering those is cheaper.
const MIN_SHARE: usize = 64;

/// That share is judged from this many points, and fewer points are not worth a grid.
const SAMPLE: usize = 512;

/// More than the error of a place in the view, in degrees.
///
/// The view's radius is 57.3. Reducing a longitude and taking three sines err by under 40u of that:
/// `40u · 57.3 < 3e-13`. Going back from a box errs by as much.
const VIEW_ROUNDING: f64 = 1e-11;

/// Points as seen from above a pole, in degrees of a great circle. Only the rounded positions are
/// changed: the exact coordinates stay longitudes and latitudes.
pub(crate) struct PolarView<'a> {
    source: &'a dyn Source,
    /// 1 for the north pole, and -1 for the south pole.
    side: f64,
    /// The radius of a disc that holds the image of any cap.
    radius: f64,
    /// A box around the images of the centres.
    pub(crate) centers: Bounds,
}

impl<'a> PolarView<'a> {
    /// The view for a cap of this radius, if the centres of `cell` that reach any point lie near a
    /// pole, and reach many.
    pub(crate) fn new(input: &Input<'a>, radius: f64, cell: &Bounds) -> Option<Self> {
        let reached = input.statistics.extent.grown([radius; 2]).clamped(*cell);
        let side = reached.min[1].signum();
        let from_pole = 90.0 - (side * reached.min[1]).min(side * reached.max[1]);
        let count = input.source.count();
        if from_pole > MAX_FROM_POLE || count < SAMPLE {
            return None;
        }
        let is_near = |&point: &u32| {
            90.0 - side * input.source.coordinate(point, 1).rounded <= from_pole + radius
        };
        let near = (0..count as u32)
            .step_by(count / SAMPLE)
            .filter(is_near)
            .count();
        let half = parallel_length(from_pole).to_degrees() + VIEW_ROUNDING;
        (near * MIN_SHARE >= SAMPLE).then(|| Self {
            source: input.source,
            side,
            radius: (radius + VIEW_ROUNDING) * OUTER_SIZE,
            centers: Bounds {
                min: [-half; 2],
                max: [half; 2],
            },
        })
    }

    /// The same input, seen this way.
    pub(crate) fn input(&'a self, input: &Input<'a>) -> Input<'a> {
        let mut seen = *input;
        seen.source = self;
        // The area is in degrees, and the search in each part still keeps to it.
        seen.confinement = None;
        seen.statistics.extent = self.centers.grown(Extent::reach(self, &self.centers));
        seen
    }

    /// Cells that hold those of the `allowed` centres whose images lie in a box.
    pub(crate) fn cells_over(&self, image: &Bounds, allowed: &Cell<2>) -> Vec<Cell<2>> {
        let Bounds { min, max } = image.grown([VIEW_ROUNDING; 2]);
        let nearest = [0, 1].map(|axis| min[axis].max(-max[axis]).max(0.0));
        let farthest = [0, 1].map(|axis| max[axis].max(-min[axis]));
        let [inner, outer] = [nearest, farthest].map(|[x, y]| {
            self.side * (90.0 - x.hypot(y).to_radians().min(1.0).asin().to_degrees())
        });
        let middle = min[1]
            .midpoint(max[1])
            .atan2(min[0].midpoint(max[0]))
            .to_degrees();
        let mut turns = [-720.0, 720.0];
        if nearest != [0.0; 2] {
            turns = [0.0_f64; 2];
            for [x, y] in [min, max, [min[0], max[1]], [max[0], min[1]]] {
                let turn = y.atan2(x).to_degrees() - middle;
                let turn = turn - 360.0 * (turn / 360.0).round();
                turns = [turns[0].min(turn), turns[1].max(turn)];
            }
        }
        let around = allowed.flat_bounds();
        let copies = if nearest == [0.0; 2] { 0..=0 } else { -2..=2 };
        let boxes = copies.map(|copy| {
            let [west, east] = turns.map(|turn| middle + turn + 360.0 * f64::from(copy));
            Bounds {
                min: [west, inner.min(outer)],
                max: [east, inner.max(outer)],
            }
            .grown([VIEW_ROUNDING; 2])
        });
        boxes
            .filter(|bounds| bounds.meets(&around))
            .map(|bounds| Cell::from(bounds).clamped(allowed))
            .collect()
    }

    fn project(&self, block: &mut Block) {
        vectorised(
            #[inline(always)]
            || {
                for (x, y) in block.xs.iter_mut().zip(&mut block.ys) {
                    // The other hemisphere goes to the rim, which stretches no distance either.
                    let from_pole = 90.0 - self.side * *y;
                    let radius = sine(if from_pole < 90.0 { from_pole } else { 90.0 }.to_radians())
                        .to_degrees();
                    let longitude = if x.abs() > 180.0 {
                        *x - 360_f64.copysign(*x)
                    } else {
                        *x
                    };
                    let cosine = 90.0 - longitude.abs();
                    *x = radius * sine(cosine.to_radians());
                    *y = radius * sine((90.0 - cosine.abs()).to_radians()).copysign(longitude);
                }
            },
        );
    }
}

/// The disc has no interior, since a point in it may be out of the cap's reach.
impl Extent for PolarView<'_> {
    fn reach(&self, _: &Bounds) -> [f64; 2] {
        [self.radius; 2]
    }

    fn profiles(&self, _: &Bounds, _: f64) -> Vec<Profile<'_>> {
        vec![ball_profile(Norm::L2, self.radius)]
    }
}

impl Source for PolarView<'_> {
    fn count(&self) -> usize {
        self.source.count()
    }

    fn has_integer_weights(&self) -> bool {
        self.source.has_integer_weights()
    }

    fn read_run(&self, first: usize, block: &mut Block) {
        self.source.read_run(first, block);
        self.project(block);
    }

    fn read_indexed(&self, block: &mut Block) {
        self.source.read_indexed(block);
        self.project(block);
    }

    fn coordinate(&self, index: u32, axis: usize) -> DoubleDouble {
        self.source.coordinate(index, axis)
    }

    fn weight(&self, index: u32) -> Number {
        self.source.weight(index)
    }
}
