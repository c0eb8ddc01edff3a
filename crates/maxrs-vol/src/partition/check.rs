//! A self-check of every count and bound, in quadratic time.

use maxrs_core::FixedPoint;

use super::{Kind, Node, Partition};
use crate::area::Area;
use crate::lattice::one;
use crate::squares::Squares;

impl<T: FixedPoint> Partition<T> {
    /// The tree's depth, or its first fault.
    pub(crate) fn check(&self, squares: &Squares<T>) -> Result<u32, String> {
        let boxes = squares.all().into_iter().map(|slot| (squares.area(slot), squares.get(slot).weight, slot));
        self.check_node(&self.root, &self.cell, &boxes.filter(|(area, ..)| !area.is_empty()).collect::<Vec<_>>())
    }

    fn check_node(&self, node: &Node<T>, cell: &Area<T>, above: &[(Area<T>, T, u32)]) -> Result<u32, String> {
        let require = |holds: bool, what: &str| if holds { Ok(()) } else { Err(format!("wrong {what} in {cell:?}")) };
        let depth = |boxes: &[(Area<T>, T, u32)], area: &Area<T>| {
            boxes.iter().filter(|(outer, ..)| outer.contains(area)).fold(T::ZERO, |sum, &(_, weight, _)| sum + weight)
        };
        let crossing: Vec<_> = above.iter().copied().filter(|(area, ..)| area.crosses(cell)).collect();
        let best = &node.lower.position;
        require(node.full_cover == depth(above, cell), "full cover")?;
        require(node.load == crossing.len(), "load")?;
        require(
            !best.is_empty() && cell.contains(best) && !crossing.iter().any(|(area, ..)| area.crosses(best)),
            "best range",
        )?;
        require(node.lower.total == depth(&crossing, best), "lower bound")?;
        match &node.kind {
            Kind::Inner { axis, cut, halves } => {
                require(halves.iter().all(|half| half.full_cover + half.upper <= node.upper), "upper bound")?;
                let [first, second] = cell.halves(*axis, *cut);
                Ok(1 + self
                    .check_node(&halves[0], &first, &crossing)?
                    .max(self.check_node(&halves[1], &second, &crossing)?))
            }
            Kind::Leaf(pieces) => {
                let [xs, ys] = [0, 1].map(|axis| {
                    let edges = crossing.iter().flat_map(|(area, ..)| [area.min[axis], area.max[axis] + one()]);
                    edges
                        .chain([cell.min[axis]])
                        .filter(|edge| (cell.min[axis]..=cell.max[axis]).contains(edge))
                        .collect::<Vec<_>>()
                });
                let mut corners = xs.iter().flat_map(|&x| ys.iter().map(move |&y| Area::point([x, y])));
                require(corners.all(|corner| depth(&crossing, &corner) <= node.upper), "upper bound")?;
                let are_stored =
                    pieces.len() == crossing.len() && crossing.iter().all(|(.., slot)| pieces.contains(slot));
                require(if self.stores_pieces { are_stored } else { pieces.is_empty() }, "pieces").map(|()| 0)
            }
        }
    }
}
