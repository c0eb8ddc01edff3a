//! A self-check of every count and bound, in quadratic time.

use super::build::PartitionContext;
use super::node::{NodeContent, PartitionNode};
use crate::geometry::lattice_box::LatticeBox;
use crate::geometry::lattice_int::LatticeInt;
use crate::squares::filtered;

/// A subtree's depth, or its first fault. The squares in `above` cross the cell of its parent.
pub(super) fn check<T: LatticeInt>(
    context: &PartitionContext<'_, T>,
    node: &PartitionNode<T>,
    cell: &LatticeBox<T>,
    above: &[u32],
) -> Result<u32, String> {
    let squares = context.squares;
    let require = |holds: bool, what: &str| {
        if holds {
            Ok(())
        } else {
            Err(format!("wrong {what} in {cell:?}"))
        }
    };
    let depth = |slots: &[u32], part: &LatticeBox<T>| {
        let holding = slots
            .iter()
            .filter(|&&slot| squares.box_of(slot).contains(part));
        holding.fold(T::ZERO, |sum, &slot| sum + squares.get(slot).weight)
    };
    let crossing = filtered(above.to_vec(), |slot| squares.box_of(slot).crosses(cell));
    let best = &node.lower.position;
    require(node.full_cover == depth(above, cell), "full cover")?;
    require(node.load == crossing.len(), "load")?;
    let is_uniform = crossing
        .iter()
        .all(|&slot| !squares.box_of(slot).crosses(best));
    require(
        !best.is_empty() && cell.contains(best) && is_uniform,
        "best range",
    )?;
    require(node.lower.total == depth(&crossing, best), "lower bound")?;
    match &node.content {
        NodeContent::Inner { axis, cut, halves } => {
            let mut height = 0;
            for (half, child) in halves.iter().enumerate() {
                require(child.full_cover + child.upper <= node.upper, "upper bound")?;
                height = height.max(check(
                    context,
                    child,
                    &cell.half(*axis, *cut, half),
                    &crossing,
                )?);
            }
            Ok(height + 1)
        }
        NodeContent::Leaf(pieces) => {
            let edges_on = |axis: usize| {
                let mut edges = vec![cell.min[axis]];
                for &slot in &crossing {
                    let square = squares.box_of(slot);
                    edges.extend([square.min[axis], square.max[axis] + T::one()]);
                }
                edges.retain(|edge| (cell.min[axis]..=cell.max[axis]).contains(edge));
                edges
            };
            let rows = edges_on(1);
            for x in edges_on(0) {
                for &y in &rows {
                    require(
                        depth(&crossing, &LatticeBox::point([x, y])) <= node.upper,
                        "upper bound",
                    )?;
                }
            }
            let stored = if context.stores_pieces {
                &crossing[..]
            } else {
                &[]
            };
            require(
                pieces.len() == stored.len() && stored.iter().all(|slot| pieces.contains(slot)),
                "pieces",
            )?;
            Ok(0)
        }
    }
}
