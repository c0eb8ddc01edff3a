//! A region as exact geometry: the part of a query box that lies in a box of the index's axes.

use std::cmp::Ordering;

use maxrs_core::{Corners, DoubleDouble, Dyadic};
use maxrs_nlc::{Edge, OptimalRegion, line};

use crate::rules::IndexAxes;

/// One side of a box, with the client that it comes from.
#[derive(Clone, Debug)]
pub(crate) struct ClientSide {
    pub(crate) at: Dyadic,
    pub(crate) client: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct OptimalPolygon {
    pub(crate) axes: IndexAxes,
    /// The lower and the upper side along `u`, and then those along `v`, if there are any.
    pub(crate) sides: [Option<ClientSide>; 4],
    pub(crate) is_closed: bool,
    pub(crate) within: Option<Corners>,
}

impl OptimalPolygon {
    fn in_axes(&self, x: DoubleDouble, y: DoubleDouble) -> [Dyadic; 2] {
        self.axes.apply(x.into(), y.into())
    }

    /// Where an unbounded region is cut off: `reach` beyond a side, or else the opposite one.
    fn cut_off(&self, side: usize, reach: &Dyadic) -> Dyadic {
        let at = match self.sides[side].as_ref().or(self.sides[side ^ 1].as_ref()) {
            Some(nearest) => nearest.at.clone(),
            None => Dyadic::ZERO,
        };
        if side.is_multiple_of(2) {
            &at - reach
        } else {
            &at + reach
        }
    }

    /// The corners of the closed region, anticlockwise, in `x` and `y`.
    fn vertices(&self, reach: &Dyadic) -> Vec<[Dyadic; 2]> {
        let mut polygon = Vec::with_capacity(4);
        for &[right, up] in &[[0, 0], [1, 0], [1, 1], [0, 1]] {
            polygon.push(match &self.within {
                Some(corners) => self.in_axes(corners[right][0], corners[up][1]),
                None => [self.cut_off(right, reach), self.cut_off(2 + up, reach)],
            });
        }
        for side in 0..4 {
            if let Some(ClientSide { at, .. }) = &self.sides[side] {
                polygon = clipped(&polygon, side / 2, at, side % 2 == 0);
            }
        }
        polygon.dedup();
        if polygon.len() > 1 && polygon.first() == polygon.last() {
            polygon.pop();
        }
        for vertex in &mut polygon {
            let [u, v] = &*vertex;
            let [x, y] = match self.axes {
                IndexAxes::Turned => [u - v, u + v],
                IndexAxes::Upright => [u.clone(), v.clone()],
            };
            *vertex = [x.shifted(-1), y.shifted(-1)];
        }
        polygon
    }

    /// A point that lies on no side which the whole region does not lie on. A region that is
    /// unbounded is cut off `reach` from its sides.
    pub(crate) fn middle(&self, reach: &Dyadic) -> [Dyadic; 2] {
        let vertices = self.vertices(reach);
        // Counting some vertices twice makes their mean a matter of halving.
        let count = vertices.len().next_power_of_two();
        let mean = |axis: usize| {
            let mut sum = Dyadic::ZERO;
            for at in 0..count {
                if let Some(vertex) = vertices.get(at * vertices.len() / count) {
                    sum = &sum + &vertex[axis];
                }
            }
            sum.shifted(-(count.ilog2() as i32))
        };
        [mean(0), mean(1)]
    }
}

/// The part of a convex polygon from `at` on along an axis, or up to it. Its sides run along the
/// axes or the diagonals, so no crossing needs a division.
fn clipped(
    polygon: &[[Dyadic; 2]],
    axis: usize,
    at: &Dyadic,
    keeps_above: bool,
) -> Vec<[Dyadic; 2]> {
    let dropped = if keeps_above {
        Ordering::Less
    } else {
        Ordering::Greater
    };
    let is_kept = |vertex: &[Dyadic; 2]| vertex[axis].cmp(at) != dropped;
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for number in 0..polygon.len() {
        let from = &polygon[number];
        let to = &polygon[(number + 1) % polygon.len()];
        if is_kept(from) {
            kept.push(from.clone());
        }
        if is_kept(from) != is_kept(to) {
            let way = (at - &from[axis]).abs();
            let start = &from[1 - axis];
            let other = match to[1 - axis].cmp(start) {
                Ordering::Less => start - &way,
                Ordering::Equal => start.clone(),
                Ordering::Greater => start + &way,
            };
            kept.push(if axis == 0 {
                [at.clone(), other]
            } else {
                [other, at.clone()]
            });
        }
    }
    kept
}

impl OptimalRegion for OptimalPolygon {
    fn contains(&self, [x, y, _]: [DoubleDouble; 3]) -> bool {
        if let Some([min, max]) = &self.within
            && !(min[0] <= x && x <= max[0] && min[1] <= y && y <= max[1])
        {
            return false;
        }
        let position = self.in_axes(x, y);
        for side in 0..4 {
            if let Some(ClientSide { at, .. }) = &self.sides[side] {
                let is_inside = match position[side / 2].cmp(at) {
                    Ordering::Less => side % 2 == 1,
                    Ordering::Equal => self.is_closed,
                    Ordering::Greater => side % 2 == 0,
                };
                if !is_inside {
                    return false;
                }
            }
        }
        true
    }

    fn bounding_clients(&self) -> Vec<usize> {
        let mut clients = Vec::new();
        for side in 0..4 {
            if let Some(ClientSide { client, .. }) = &self.sides[side]
                && let Err(at) = clients.binary_search(client)
            {
                clients.insert(at, *client);
            }
        }
        clients
    }

    fn edges(&self) -> Option<Vec<Edge>> {
        let corners = self.polygon(0, 0.0);
        let mut edges = Vec::new();
        for at in 0..corners.len() {
            let next = corners[(at + 1) % corners.len()];
            if corners[at] != next {
                edges.push(line(corners[at], next));
            }
        }
        Some(edges)
    }

    fn polygon(&self, _: usize, _: f64) -> Vec<[f64; 2]> {
        let mut corners = Vec::new();
        for [x, y] in &self.vertices(&Dyadic::ZERO) {
            corners.push([x.rounded(), y.rounded()]);
        }
        corners
    }
}
