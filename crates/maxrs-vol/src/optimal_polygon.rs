//! A region as exact geometry: the part of a query box that lies in a box of the index's axes.

use maxrs_core::{Corners, Dyadic, DoubleDouble};
use maxrs_nlc::{Edge, OptimalRegion, line};

use crate::Axes;

/// One side of a box, with the client that it comes from.
#[derive(Clone, Debug)]
pub(crate) struct Border {
    pub(crate) at: Dyadic,
    pub(crate) client: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct OptimalPolygon {
    pub(crate) axes: Axes,
    /// On each axis of the axes, the lower side and the upper, if there are any.
    pub(crate) borders: [[Option<Border>; 2]; 2],
    pub(crate) is_closed: bool,
    pub(crate) within: Option<Corners>,
}

impl OptimalPolygon {
    /// The corners of the closed region, anticlockwise. One that is unbounded is cut off `reach` from its sides.
    fn vertices(&self, reach: &Dyadic) -> Vec<[Dyadic; 2]> {
        let around = |[x0, y0]: [Dyadic; 2], [x1, y1]: [Dyadic; 2]| {
            [[x0.clone(), y0.clone()], [x1.clone(), y0], [x1, y1.clone()], [x0, y1]]
        };
        let mut polygon = match self.within.map(|corners| corners.map(|corner| corner.map(Dyadic::from))) {
            Some([min, max]) => around(min, max).map(|corner| self.axes.apply(corner)).to_vec(),
            None => {
                let end = |axis: usize, side: usize| {
                    let nearest = self.borders[axis][side].as_ref().or(self.borders[axis][1 - side].as_ref());
                    nearest.map_or(Dyadic::ZERO, |border| border.at.clone())
                        + if side == 0 { -reach.clone() } else { reach.clone() }
                };
                around([end(0, 0), end(1, 0)], [end(0, 1), end(1, 1)]).to_vec()
            }
        };
        for (axis, side, border) in self.sides() {
            polygon = clipped(&polygon, axis, &border.at, side == 0);
        }
        polygon.dedup();
        if polygon.len() > 1 && polygon.first() == polygon.last() {
            polygon.pop();
        }
        let untwisted = |[u, v]: [Dyadic; 2]| if self.axes == Axes::Turned { [&u - &v, u + v] } else { [u, v] };
        polygon.into_iter().map(|vertex| untwisted(vertex).map(|doubled| doubled.shifted(-1))).collect()
    }

    fn sides(&self) -> impl Iterator<Item = (usize, usize, &Border)> {
        (0..4).filter_map(|at| Some((at / 2, at % 2, self.borders[at / 2][at % 2].as_ref()?)))
    }

    /// A point that lies on no side which the whole region does not lie on.
    pub(crate) fn middle(&self, reach: &Dyadic) -> [Dyadic; 2] {
        let vertices = self.vertices(reach);
        // Counting some vertices twice makes their mean a matter of halving.
        let count = vertices.len().next_power_of_two();
        let sum = |axis: usize| {
            (0..count)
                .filter_map(|at| vertices.get(at * vertices.len() / count))
                .map(|vertex| vertex[axis].clone())
                .sum::<Dyadic>()
        };
        [0, 1].map(|axis| sum(axis).shifted(-(count.ilog2() as i32)))
    }
}

/// The part of a convex polygon from `at` on along an axis, or up to it. Its sides run along the axes or the diagonals.
fn clipped(polygon: &[[Dyadic; 2]], axis: usize, at: &Dyadic, keeps_above: bool) -> Vec<[Dyadic; 2]> {
    let is_kept = |vertex: &[Dyadic; 2]| if keeps_above { vertex[axis] >= *at } else { vertex[axis] <= *at };
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        kept.extend(is_kept(from).then(|| from.clone()));
        if is_kept(from) != is_kept(to) {
            let (way, mut crossing) = ((at - &from[axis]).abs(), from.clone());
            crossing[axis] = at.clone();
            crossing[1 - axis] = match to[1 - axis].cmp(&from[1 - axis]) {
                std::cmp::Ordering::Less => &from[1 - axis] - way,
                std::cmp::Ordering::Equal => from[1 - axis].clone(),
                std::cmp::Ordering::Greater => &from[1 - axis] + way,
            };
            kept.push(crossing);
        }
    }
    kept
}

impl OptimalRegion for OptimalPolygon {
    fn contains(&self, [x, y, _]: [DoubleDouble; 3]) -> bool {
        let position = [x, y];
        let is_allowed = |[min, max]: Corners| (0..2).all(|axis| (min[axis]..=max[axis]).contains(&position[axis]));
        let turned = self.axes.apply(position.map(Dyadic::from));
        let is_inside = |(axis, side, border): (usize, usize, &Border)| {
            let order = turned[axis].cmp(&border.at);
            if order.is_eq() { self.is_closed } else { order.is_gt() == (side == 0) }
        };
        self.within.is_none_or(is_allowed) && self.sides().all(is_inside)
    }

    fn bounding_clients(&self) -> Vec<usize> {
        let mut clients: Vec<_> = self.sides().map(|(.., border)| border.client).collect();
        clients.sort_unstable();
        clients.dedup();
        clients
    }

    fn edges(&self) -> Option<Vec<Edge>> {
        let corners = self.polygon(0, 0.0);
        let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to);
        Some(sides.map(|(&from, &to)| line(from, to)).collect())
    }

    fn polygon(&self, _: usize, _: f64) -> Vec<[f64; 2]> {
        self.vertices(&Dyadic::ZERO).iter().map(|vertex| vertex.each_ref().map(Dyadic::rounded)).collect()
    }
}
