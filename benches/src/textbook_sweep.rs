//! The usual sweep: sort both axes, and keep a recursive segment tree with range add and maximum.

/// The most weight under a closed rectangle, for positive weights, in plain `f64` arithmetic.
pub fn textbook_sweep(points: &[(f64, f64, f64)], [width, height]: [f64; 2]) -> f64 {
    let mut by_x = points.to_vec();
    by_x.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // Leaf `i` is the window whose right edge passes through point `i`.
    let mut last = 0;
    let mut by_y: Vec<_> = (0..by_x.len())
        .map(|first| {
            let (x, y, weight) = by_x[first];
            last += by_x[last..]
                .iter()
                .take_while(|other| other.0 - x <= width)
                .count();
            (y, first as u32, last as u32, weight)
        })
        .collect();
    by_y.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let leaves = points.len().next_power_of_two() as u32;
    let mut tree = vec![Node::default(); 2 * leaves as usize];
    let mut best = 0.0_f64;
    let mut oldest = 0;
    for &(y, first, last, weight) in &by_y {
        while y - by_y[oldest].0 > height {
            let (_, first, last, weight) = by_y[oldest];
            add(&mut tree, 1, [0, leaves], [first, last], -weight);
            oldest += 1;
        }
        add(&mut tree, 1, [0, leaves], [first, last], weight);
        best = best.max(tree[1].max);
    }
    best
}

#[derive(Clone, Copy, Default)]
struct Node {
    added: f64,
    max: f64,
}

fn add(tree: &mut [Node], node: usize, [low, high]: [u32; 2], range: [u32; 2], weight: f64) {
    if range[0] <= low && high <= range[1] {
        tree[node].added += weight;
        tree[node].max += weight;
        return;
    }
    let middle = low.midpoint(high);
    if range[0] < middle {
        add(tree, 2 * node, [low, middle], range, weight);
    }
    if middle < range[1] {
        add(tree, 2 * node + 1, [middle, high], range, weight);
    }
    tree[node].max = tree[node].added + tree[2 * node].max.max(tree[2 * node + 1].max);
}
