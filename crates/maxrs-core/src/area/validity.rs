//! Checks an object's paths. Rings may touch themselves and each other, but not cross.

use std::cmp::Ordering;
use std::ops::Range;

use super::edges::{Segment, side};
use super::index::EdgeIndex;
use super::paths::{PathRole, Paths, add_edges_of};
use crate::geom::bounds::Bounds;
use crate::ranges::MAX_COORDINATE;

/// Up to so many edges, trying all pairs is quicker than building an index.
const FEW_EDGES: usize = 40;

/// Room that a thread uses again for each object.
#[derive(Default)]
pub(crate) struct Validator {
    /// The edges of the last valid object.
    pub(crate) edges: Vec<Segment>,
    /// The edges of each ring of the polygon at hand.
    rings: Vec<Range<usize>>,
}

impl Validator {
    /// What is wrong with some paths, as the rest of a sentence about their object.
    pub(crate) fn check(&mut self, paths: &Paths) -> Result<(), &'static str> {
        if paths.corners.is_empty() {
            return Err("has no corners");
        } else if !paths
            .corners
            .as_flattened()
            .iter()
            .all(|at| at.abs() <= MAX_COORDINATE)
        {
            return Err("has a coordinate that is not finite or is beyond ±1e150");
        }
        self.edges.clear();
        self.rings.clear();
        let mut exterior = Bounds::EMPTY;
        for (role, corners) in paths.paths() {
            match (role, corners) {
                (PathRole::Point, _) | (PathRole::Line, [_, _, ..]) => {}
                (PathRole::Line, _) => return Err("has a line with too few corners; it needs two"),
                (_, [first, _, .., last]) if first != last => {
                    return Err("has an open ring; its last corner must be its first");
                }
                (_, [_, _, _, _, ..]) => {}
                _ => {
                    return Err(
                        "has a ring with too few corners; it needs three, and the first again",
                    );
                }
            }
            if role != PathRole::Hole {
                self.end_polygon()?;
                exterior = Bounds::EMPTY;
            } else if !corners.iter().all(|&corner| exterior.contains(corner)) {
                return Err("has a hole outside its polygon");
            }
            let start = self.edges.len();
            add_edges_of(role, corners, &mut self.edges);
            if role == PathRole::Exterior {
                exterior = self.edges[start..]
                    .iter()
                    .map(Segment::bounds)
                    .fold(exterior, Bounds::union);
            }
            if matches!(role, PathRole::Exterior | PathRole::Hole) {
                self.rings.push(start..self.edges.len());
            }
        }
        self.end_polygon()
    }

    fn end_polygon(&mut self) -> Result<(), &'static str> {
        let Self { edges, rings } = self;
        let Some(first) = rings.first().map(|ring| ring.start) else {
            return Ok(());
        };
        let next = |edge: usize| {
            let ring = &rings[rings.partition_point(|ring| ring.end <= edge)];
            if edge + 1 == ring.end {
                ring.start
            } else {
                edge + 1
            }
        };
        let cross = |a: usize, b: usize| {
            let [after_a, after_b] = [a, b].map(next);
            after_a != b
                && after_b != a
                && crosses([&edges[a], &edges[after_a]], [&edges[b], &edges[after_b]])
        };
        let mut all = first..edges.len();
        let has_crossing = if all.len() <= FEW_EDGES {
            all.any(|a| {
                let bounds = edges[a].bounds();
                (a + 2..edges.len()).any(|b| edges[b].bounds().meets(&bounds) && cross(a, b))
            })
        } else {
            let index = EdgeIndex::new(edges[first..].to_vec());
            all.any(|a| {
                index.any_in(&edges[a].bounds(), &mut |b| {
                    first + b > a && cross(a, first + b)
                })
            })
        };
        rings.clear();
        if has_crossing {
            Err("has a ring that crosses itself or another")
        } else {
            Ok(())
        }
    }
}

/// Whether two ways, each an edge and the one after it, cross along their first edges or at the end
/// of one of those.
fn crosses(a: [&Segment; 2], b: [&Segment; 2]) -> bool {
    let are_opposite = |sides: [Ordering; 2]| sides[0].is_ne() && sides[0] == sides[1].reverse();
    let separates = |line: &Segment, other: &Segment| {
        are_opposite([other.from, other.to].map(|end| side(line.from, line.to, end)))
    };
    let passes_through = |way: [&Segment; 2], other: [&Segment; 2]| {
        let corner = way[0].to;
        let after = if corner == other[0].to {
            other[1].to
        } else {
            other[0].to
        };
        corner != other[0].from
            && other[0].holds(corner)
            && are_opposite(
                [way[0].from, way[1].to]
                    .map(|end| side_of_bend([other[0].from, corner, after], end)),
            )
    };
    separates(a[0], b[0]) && separates(b[0], a[0]) || passes_through(a, b) || passes_through(b, a)
}

/// On which side of a way through three corners a point lies, as seen from the middle one.
fn side_of_bend([from, corner, to]: [[f64; 2]; 3], point: [f64; 2]) -> Ordering {
    let [before, after] = [side(from, corner, point), side(corner, to, point)];
    match side(from, corner, to) {
        Ordering::Greater => before.min(after),
        Ordering::Less => before.max(after),
        // A way that turns back has no sides.
        Ordering::Equal if before == after => before,
        Ordering::Equal => Ordering::Equal,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rings_may_touch_and_not_cross() {
        let check = |exterior: &[[i32; 2]], hole: &[[i32; 2]]| {
            let mut paths = Paths::default();
            paths.polygon(exterior.iter().copied());
            if !hole.is_empty() {
                paths.hole(hole.iter().copied());
            }
            Validator::default().check(&paths).err().unwrap_or_default()
        };
        let square = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]];
        let long: Vec<_> = (0..60)
            .map(|x| [x, x % 2])
            .chain([[59, 9], [0, 9], [0, 0]])
            .collect();
        assert_eq!(check(&square, &[[2, 0], [3, 2], [1, 2], [2, 0]]), "");
        assert_eq!(check(&long, &[]), "");
        assert_eq!(check(&[[0, 0], [2, 2], [4, 4], [0, 0]], &[]), "");
        assert_eq!(
            check(
                &[[0, 0], [4, 0], [2, 2], [4, 4], [0, 4], [2, 2], [0, 0]],
                &[]
            ),
            ""
        );
        for crossed in [
            &[[0, 0], [4, 4], [4, 0], [0, 4], [0, 0]][..],
            &[[0, 0], [2, 2], [4, 4], [4, 0], [0, 4], [0, 0]],
            &[[0, 0], [2, 2], [4, 4], [4, 0], [2, 2], [0, 4], [0, 0]],
        ] {
            assert!(check(crossed, &[]).contains("crosses"), "{crossed:?}");
        }
        assert!(check(&long, &[[9, 0], [12, 5], [8, 5], [9, 0]]).contains("crosses"));
        assert!(check(&square[..4], &[]).contains("open"));
        assert!(check(&[[0, 0], [1, 1], [0, 0]], &[]).contains("too few"));
        assert!(check(&square, &[[5, 5], [6, 5], [5, 6], [5, 5]]).contains("outside"));
    }
}
