//! From one optimal position to the answer: the covered points, and a centre with room around it.

use maxrs_core::grid::{Locator, Outline};
use maxrs_core::{Bounds, Capture, Input, Real};

use crate::Window;
use crate::cut::{Cut, Interval};

/// A box of centres.
type Room = [Interval; 2];

/// Moves from `spot` to the middle of the room in which no gain is lost and no loss is met.
pub(crate) fn settle(input: &Input<'_>, locator: &Locator, window: &Window, spot: [Cut; 2]) -> Capture {
    let scene = Scene { input, locator, window };
    let mut catches = scene.catch(spot);
    let mut room = [0, 1].map(|axis| Interval::closed(window.within[0][axis], window.within[1][axis]));
    for &corner in catches.iter().filter_map(|catch| catch.gains.as_ref()).flatten() {
        room = scene.intersection(room, scene.covering(corner));
    }
    if input.survey.lightest < 0.0 {
        room = scene.avoid_losses(room, spot);
    }
    let middle = [0, 1].map(|axis| window.sides[axis].middle(room[axis].start, room[axis].end));
    let inside = [0, 1].map(|axis| {
        let fits = |&center: &f64| window.sides[axis].contains(room[axis], Cut::at(center.into()));
        [middle[axis], middle[axis].next_down(), middle[axis].next_up()].into_iter().find(fits)
    });
    if input.survey.lightest <= input.survey.magnitude * f64::EPSILON || input.control.is_watched() {
        // Points too light for the search may have come or gone on the way, and after an early stop others too.
        catches = scene.catch([0, 1].map(|axis| inside[axis].map_or(spot[axis], |center| Cut::at(center.into()))));
    }
    let points = || catches.iter().flat_map(|catch| catch.indices.iter().copied().zip(catch.weights.iter().copied()));
    let mut covered = Vec::with_capacity(catches.iter().map(|catch| catch.indices.len()).sum());
    covered.extend(points().map(|(index, _)| index as usize));
    Capture {
        angle: 0.0,
        weight: input.sum(points()),
        covered,
        center: [0, 1].map(|axis| inside[axis].unwrap_or(middle[axis]) + 0.0),
    }
}

/// The covered points in one stretch of the input.
#[derive(Default)]
struct Catch {
    indices: Vec<u32>,
    weights: Vec<f64>,
    /// The corners of the box around those of positive weight.
    gains: Option<[[Real; 2]; 2]>,
}

impl Catch {
    fn add(&mut self, index: u32, position: [Real; 2], weight: f64) {
        if self.indices.is_empty() {
            // Skips the first few doublings, which a small query would feel.
            self.indices.reserve(64);
            self.weights.reserve(64);
        }
        self.indices.push(index);
        self.weights.push(weight);
        if weight > 0.0 {
            let [min, max] = self.gains.get_or_insert([position; 2]);
            for axis in 0..2 {
                if position[axis] < min[axis] {
                    min[axis] = position[axis];
                } else if position[axis] > max[axis] {
                    max[axis] = position[axis];
                }
            }
        }
    }
}

struct Scene<'a> {
    input: &'a Input<'a>,
    locator: &'a Locator,
    window: &'a Window,
}

impl Scene<'_> {
    fn catch(&self, spot: [Cut; 2]) -> Vec<Catch> {
        let around = self.rounded(spot, spot);
        let sure = self.window.always_covered(&around).unwrap_or(Bounds::EMPTY);
        self.fold_near(around, |catch: &mut Catch, index, position, weight| {
            if sure.contains(position.map(|at| at.rounded)) || self.contains(self.covering(position), spot) {
                catch.add(index, position, weight);
            }
        })
    }

    /// Trims the room, nearest obstacle first, until it meets no negative point that `spot` avoids.
    fn avoid_losses(&self, mut room: Room, spot: [Cut; 2]) -> Room {
        let sides = &self.window.sides;
        let around = self.rounded(room.map(|interval| interval.start), room.map(|interval| interval.end));
        let pieces = self.fold_near(around, |obstacles: &mut Vec<_>, _, position, weight| {
            if weight < 0.0 && !self.contains(self.covering(position), spot) {
                let away = |axis: usize| sides[axis].distance(spot[axis], Cut::at(position[axis])).abs();
                obstacles.push((away(0).max(away(1)), position));
            }
        });
        let mut obstacles = pieces.concat();
        obstacles.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, position) in obstacles {
            let obstacle = self.covering(position);
            let overlap = self.intersection(room, obstacle);
            if !(0..2).all(|axis| sides[axis].precedes(overlap[axis].start, overlap[axis].end)) {
                continue;
            }
            let trimmed = (0..2).filter(|&axis| !sides[axis].contains(obstacle[axis], spot[axis])).map(|axis| {
                let mut rest = room;
                if sides[axis].precedes(spot[axis], obstacle[axis].start) {
                    rest[axis].end = obstacle[axis].start;
                } else {
                    rest[axis].start = obstacle[axis].end;
                }
                let [width, height] = [0, 1].map(|axis| sides[axis].distance(rest[axis].start, rest[axis].end));
                (width.min(height), rest)
            });
            room = trimmed.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(room, |(_, rest)| rest);
        }
        room
    }

    /// Visits at least the points that some centre in `centers` covers.
    fn fold_near<S: Default + Send>(
        &self,
        centers: Bounds,
        visit: impl Fn(&mut S, u32, [Real; 2], f64) + Sync,
    ) -> Vec<S> {
        let near = centers.grown(self.window.reach(&centers));
        let points = self.locator.points_in(self.input, &near);
        points.fold(points.threads(), S::default, |state, block| {
            block.for_each_in(&near, |index, position, weight| {
                visit(state, index, [0, 1].map(|axis| self.input.coordinate(index, axis, position[axis])), weight);
            });
        })
    }

    /// The box between two positions. Its rounding errors are far below the tolerance of a box.
    fn rounded(&self, low: [Cut; 2], high: [Cut; 2]) -> Bounds {
        let round = |cuts: [Cut; 2]| [0, 1].map(|axis| self.window.sides[axis].middle(cuts[axis], cuts[axis]));
        Bounds { min: round(low), max: round(high) }
    }

    fn covering(&self, position: [Real; 2]) -> Room {
        [0, 1].map(|axis| self.window.sides[axis].covering(position[axis]))
    }

    fn contains(&self, room: Room, spot: [Cut; 2]) -> bool {
        (0..2).all(|axis| self.window.sides[axis].contains(room[axis], spot[axis]))
    }

    fn intersection(&self, a: Room, b: Room) -> Room {
        [0, 1].map(|axis| self.window.sides[axis].intersection(a[axis], b[axis]))
    }
}
