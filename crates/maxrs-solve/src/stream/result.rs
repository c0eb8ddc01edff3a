//! A placement, and the rule that picks its points out of a tape.

use maxrs_core::{Capture, DoubleDouble, Error, Limits, Number, Packed, PackedPoints, resized};
use maxrs_external::Spool;
use maxrs_external::disk::Tape;
use maxrs_sweep::{Cut, OptimalRectangle, UprightWindow};

use crate::answer::Placed;
use crate::problem::checked::Problem;

/// A placement whose covered points need not fit in memory.
#[derive(Clone, Debug)]
pub(crate) struct StreamResult {
    /// The sum of the covered points' weights.
    pub(crate) weight: Number,
    /// How many they are.
    pub(crate) count: u64,
    /// The centre, rounded.
    pub(crate) center: [f64; 2],
    /// How far the shape is turned.
    pub(crate) angle: f64,
    pub(crate) rule: CoverRule,
}

/// The rounded centre cannot tell which points are covered if the true one is no float.
#[derive(Clone, Debug)]
pub(crate) enum CoverRule {
    /// The points at the places of these, which are sorted.
    Listed(Vec<Packed>),
    /// The points in the box around these, which an upright window covers. Some may be stand-ins.
    Boxed(Vec<Packed>, KeyBox),
    /// Those that a window covers from an exact position.
    Window(Box<(UprightWindow, [Cut; 2])>),
    /// Those that the query counts at this centre.
    Centered([DoubleDouble; 2]),
}

/// The box around some points, in their keys, which are exact and in the coordinates' order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyBox {
    min: [i64; 2],
    max: [i64; 2],
}

impl Default for KeyBox {
    fn default() -> Self {
        Self {
            min: [i64::MAX; 2],
            max: [i64::MIN; 2],
        }
    }
}

impl KeyBox {
    #[inline]
    pub(crate) fn add(&mut self, keys: [i64; 2]) {
        for (axis, key) in keys.into_iter().enumerate() {
            self.min[axis] = self.min[axis].min(key);
            self.max[axis] = self.max[axis].max(key);
        }
    }

    pub(crate) fn corners(self) -> [[i64; 2]; 2] {
        [self.min, self.max]
    }

    fn contains(self, keys: [i64; 2]) -> bool {
        (0..2).all(|axis| (self.min[axis]..=self.max[axis]).contains(&keys[axis]))
    }
}

impl Placed for StreamResult {
    fn weight(&self) -> Number {
        self.weight
    }

    fn pose(&self) -> ([f64; 3], f64) {
        (resized(self.center, 0.0), self.angle)
    }
}

impl StreamResult {
    /// From an engine's answer on some points.
    pub(crate) fn listed(capture: Capture, points: &[Packed], problem: &Problem) -> Self {
        let center = capture.flat_center();
        let Capture {
            weight,
            covered,
            angle,
            ..
        } = capture;
        let mut covered: Vec<_> = covered.iter().map(|&index| points[index]).collect();
        let count = covered.len() as u64;
        let rule = if problem.upright().is_some() {
            let mut around = KeyBox::default();
            covered.iter().for_each(|point| around.add(point.keys));
            CoverRule::Boxed(covered, around)
        } else {
            covered.sort_unstable_by_key(|point| point.keys);
            CoverRule::Listed(covered)
        };
        Self {
            weight,
            count,
            center,
            angle,
            rule,
        }
    }

    /// Counts the points of a tape that a rule picks.
    pub(crate) fn counted(
        spool: &Spool,
        problem: &Problem,
        points: &Tape<Packed>,
        (center, angle): ([f64; 2], f64),
        rule: CoverRule,
    ) -> Result<Self, Error> {
        let result = Self {
            weight: Number::Integer(0),
            count: 0,
            center,
            angle,
            rule,
        };
        let mut count = 0;
        let mut outcome = Ok(());
        let covered = result
            .among(spool, problem, points)
            .map_while(|point| point.map_err(|it| outcome = Err(it)).ok());
        let weight = spool.packing.sum(
            covered
                .inspect(|_| count += 1)
                .map(|(_, point)| point.amount),
        );
        outcome.map(|()| Self {
            weight,
            count,
            ..result
        })
    }

    /// Moves a window from `center` to the middle of the rectangle in which no gain is lost and no
    /// loss is met.
    pub(crate) fn settled(
        spool: &Spool,
        problem: &Problem,
        points: &Tape<Packed>,
        (window, center): (UprightWindow, [Cut; 2]),
    ) -> Result<Self, Error> {
        let packing = spool.packing;
        let mut optimal = OptimalRectangle::new(&window, center);
        let with_sign = |sign: f64| {
            let points = points
                .read()
                .filter(move |point| sign * packing.rounded_weight(point.amount) > 0.0);
            points.map(|point| point.keys.map(|key| packing.exact(key)))
        };
        with_sign(1.0)
            .filter(|&position| window.covers(center, position))
            .for_each(|position| optimal.keep(position));
        if spool.statistics.lightest < 0.0 {
            with_sign(-1.0)
                .filter(|&position| !window.covers(center, position))
                .for_each(|position| optimal.avoid(position));
        }
        let (center, inside) = optimal.middle();
        Self::counted(
            spool,
            problem,
            points,
            (center, 0.0),
            CoverRule::Window(Box::new((window, inside))),
        )
    }

    /// The covered points with their places in the stream, in one pass. An error is the last item.
    pub(crate) fn covered<'a>(
        &'a self,
        spool: &'a Spool,
        problem: &'a Problem,
    ) -> impl Iterator<Item = Result<(u64, Packed), Error>> {
        self.among(spool, problem, &spool.points)
    }

    fn among<'a>(
        &'a self,
        spool: &'a Spool,
        problem: &'a Problem,
        points: &'a Tape<Packed>,
    ) -> impl Iterator<Item = Result<(u64, Packed), Error>> {
        let mut reader = points.read();
        let mut done = 0;
        let chunks = std::iter::from_fn(move || {
            let first = (done < points.count()).then_some(done)?;
            let chunk: Vec<_> = reader.by_ref().take(spool.chunk_length()).collect();
            let picked = spool
                .store
                .check()
                .and_then(|()| self.pick(&PackedPoints(&chunk, spool.packing), problem));
            done = if picked.is_ok() {
                done + chunk.len() as u64
            } else {
                u64::MAX
            };
            Some(picked.map_or_else(
                |error| vec![Err(error)],
                |picked| {
                    picked
                        .into_iter()
                        .map(|index| Ok((first + index as u64, chunk[index])))
                        .collect()
                },
            ))
        });
        chunks.flatten()
    }

    fn pick(&self, chunk: &PackedPoints<'_>, problem: &Problem) -> Result<Vec<usize>, Error> {
        let PackedPoints(points, packing) = chunk;
        let those = |covers: &dyn Fn([i64; 2]) -> bool| {
            (0..points.len())
                .filter(|&at| covers(points[at].keys))
                .collect()
        };
        Ok(match &self.rule {
            CoverRule::Listed(listed) => those(&|keys| {
                listed
                    .binary_search_by_key(&keys, |point| point.keys)
                    .is_ok()
            }),
            CoverRule::Boxed(_, around) => those(&|keys| around.contains(keys)),
            CoverRule::Window(placed) => those(&|keys| {
                placed
                    .0
                    .covers(placed.1, keys.map(|key| packing.exact(key)))
            }),
            CoverRule::Centered(center) => {
                let mut pinned = problem.piece(None, Limits::default());
                pinned.domain = problem.domain.only(resized(*center, 0.0.into()));
                pinned.capture_in_place(chunk, self.angle)?.covered
            }
        })
    }
}
