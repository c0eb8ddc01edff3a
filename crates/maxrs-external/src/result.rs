//! A placement, and the rule that picks its points out of a tape.

use maxrs_core::{Capture, Error, Number, Packed, PackedPoints, DoubleDouble};
use maxrs_sweep::{Cut, OptimalRectangle, UprightWindow};

use crate::disk::Tape;
use crate::{Query, Spool};

/// A placement whose covered points need not fit in memory.
#[derive(Clone, Debug)]
pub struct StreamResult {
    /// The sum of the covered points' weights.
    pub weight: Number,
    /// How many they are.
    pub count: u64,
    /// The centre, rounded.
    pub center: [f64; 2],
    /// How far the shape is turned.
    pub angle: f64,
    pub(crate) rule: Rule,
}

/// The rounded centre cannot tell which points are covered if the true one is no float.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    /// The points at the places of these, which are sorted.
    Listed(Vec<Packed>),
    /// Those that a window covers from an exact position.
    UprightWindow(Box<(UprightWindow, [Cut; 2])>),
    /// Those that the query counts at this centre.
    Centered([DoubleDouble; 2]),
}

impl StreamResult {
    /// From an engine's answer on some points.
    pub(crate) fn listed(capture: Capture, points: &[Packed]) -> Self {
        let Capture { weight, covered, center, angle } = capture;
        let mut covered: Vec<_> = covered.iter().map(|&index| points[index]).collect();
        covered.sort_unstable_by_key(|point| point.keys);
        Self { weight, count: covered.len() as u64, center, angle, rule: Rule::Listed(covered) }
    }

    /// Counts the points of a tape that a rule picks.
    pub(crate) fn counted(
        spool: &Spool,
        query: &dyn Query,
        points: &Tape<Packed>,
        (center, angle): ([f64; 2], f64),
        rule: Rule,
    ) -> Result<Self, Error> {
        let catch = Self { weight: Number::Integer(0), count: 0, center, angle, rule };
        let (mut count, mut outcome) = (0, Ok(()));
        let covered = catch.among(spool, query, points).map_while(|point| point.map_err(|it| outcome = Err(it)).ok());
        let weight = spool.packing.sum(covered.inspect(|_| count += 1).map(|(_, point)| point.amount));
        outcome.map(|()| Self { weight, count, ..catch })
    }

    /// Moves a window from `center` to the middle of the room in which no gain is lost and no loss is met.
    pub(crate) fn settled(
        spool: &Spool,
        query: &dyn Query,
        points: &Tape<Packed>,
        (window, center): (UprightWindow, [Cut; 2]),
    ) -> Result<Self, Error> {
        let (packing, mut room) = (spool.packing, OptimalRectangle::new(&window, center));
        let with_sign = |sign: f64| {
            let points = points.read().filter(move |point| sign * packing.rounded_weight(point.amount) > 0.0);
            points.map(|point| point.keys.map(|key| packing.exact(key)))
        };
        with_sign(1.0).filter(|&position| window.covers(center, position)).for_each(|position| room.keep(position));
        if spool.statistics.lightest < 0.0 {
            with_sign(-1.0)
                .filter(|&position| !window.covers(center, position))
                .for_each(|position| room.avoid(position));
        }
        let (center, inside) = room.middle();
        Self::counted(spool, query, points, (center, 0.0), Rule::UprightWindow(Box::new((window, inside))))
    }

    /// The covered points with their places in the stream, in one pass. An error is the last item.
    pub fn covered<'a>(
        &'a self,
        spool: &'a Spool,
        query: &'a dyn Query,
    ) -> impl Iterator<Item = Result<(u64, Packed), Error>> {
        self.among(spool, query, &spool.points)
    }

    fn among<'a>(
        &'a self,
        spool: &'a Spool,
        query: &'a dyn Query,
        points: &'a Tape<Packed>,
    ) -> impl Iterator<Item = Result<(u64, Packed), Error>> {
        let (mut reader, mut done) = (points.read(), 0);
        let chunks = std::iter::from_fn(move || {
            let first = (done < points.count()).then_some(done)?;
            let chunk: Vec<_> = reader.by_ref().take(spool.chunk_length()).collect();
            let picked = spool.store.check().and_then(|()| self.pick(&PackedPoints(&chunk, spool.packing), query));
            done = if picked.is_ok() { done + chunk.len() as u64 } else { u64::MAX };
            Some(picked.map_or_else(
                |error| vec![Err(error)],
                |picked| picked.into_iter().map(|index| Ok((first + index as u64, chunk[index]))).collect(),
            ))
        });
        chunks.flatten()
    }

    fn pick(&self, chunk: &PackedPoints<'_>, query: &dyn Query) -> Result<Vec<usize>, Error> {
        let PackedPoints(points, packing) = chunk;
        let those =
            |covers: &dyn Fn([i64; 2]) -> bool| (0..points.len()).filter(|&at| covers(points[at].keys)).collect();
        Ok(match &self.rule {
            Rule::Listed(listed) => those(&|keys| listed.binary_search_by_key(&keys, |point| point.keys).is_ok()),
            Rule::UprightWindow(placed) => those(&|keys| placed.0.covers(placed.1, keys.map(|key| packing.exact(key)))),
            Rule::Centered(center) => query.covered_at(chunk, *center, self.angle)?,
        })
    }
}
