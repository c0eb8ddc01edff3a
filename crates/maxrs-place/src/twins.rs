//! Objects that every placement captures together or not at all.

use maxrs_core::{Input, Paths, Segment};
use rustc_hash::FxHashMap;

use crate::window::Weighed;

/// For each of some objects, the number of the first with the same position, reach and outline.
pub(crate) fn first_twins<const D: usize>(
    input: &Input<'_>,
    objects: impl ExactSizeIterator<Item = (u32, [f64; D])>,
) -> impl Iterator<Item = usize> {
    let source = input.source;
    let spread = source.spread();
    let bits = |value: f64| (value + 0.0).to_bits();
    let mut firsts = FxHashMap::with_capacity_and_hasher(objects.len(), Default::default());
    let mut outlines = FxHashMap::default();
    let mut paths = Paths::default();
    objects.enumerate().map(move |(number, (index, position))| {
        let reach = (spread.reach > 0.0).then(|| source.reach(index));
        let key = (position.map(bits), bits(reach.unwrap_or(0.0)));
        let (first, first_index) = *firsts.entry(key).or_insert((number, index));
        if first == number || spread.wholly.is_none() {
            return first;
        }
        let mut key_of = |index: u32| {
            let mut edges = Vec::new();
            source.edges(index, &mut paths, &mut edges);
            let ends = |edge: &Segment| [edge.from, edge.to].map(|end| end.map(bits));
            (
                first,
                Vec::from_iter(edges.iter().map(|it| (ends(it), it.bounds_area))),
            )
        };
        outlines.entry(key_of(first_index)).or_insert(first);
        *outlines.entry(key_of(index)).or_insert(number)
    })
}

/// Gives the first of some twins the weight of all. A gain and a loss in one place would otherwise
/// tie all along their edge.
pub(crate) fn merge_twins<const D: usize>(input: &Input<'_>, objects: &mut Weighed<D>) {
    let Weighed {
        indices,
        positions,
        weights,
    } = objects;
    let rings = weights.len() / indices.len().max(1);
    let placed = indices.iter().copied().zip(positions.iter().copied());
    for (number, first) in first_twins(input, placed).enumerate() {
        for ring in (0..rings).filter(|_| first != number) {
            weights[first * rings + ring] += std::mem::take(&mut weights[number * rings + ring]);
        }
    }
}
