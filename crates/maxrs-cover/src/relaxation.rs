//! The linear relaxation over some columns, by the primal-dual method of Chambolle and Pock with
//! diagonal steps.
//!
//! Each column is taken in some share, and the shares add up to at most the number of places. A
//! point that is covered less than once gets dearer, and one that is covered more often cheaper. A
//! column that is dearer than the others gains.

use crate::matrix::Matrix;

/// Moves the `prices` of all points, which have these weights, and the `shares` of the matrix's
/// columns towards the optimum. Returns the weight that those shares cover, which the optimum is
/// not below.
pub(crate) fn relax(
    matrix: &Matrix,
    places: usize,
    steps: usize,
    (point_weights, prices): (&[f64], &mut [f64]),
    shares: &mut [f64],
) -> f64 {
    let Matrix {
        columns, weights, ..
    } = matrix;
    let all = 0..columns.count();
    let first = matrix.gather(prices);
    let mut own = first.clone();
    let mut degrees = vec![0.0; weights.len()];
    all.clone()
        .for_each(|column| columns.spread(column, 1.0, &mut degrees));
    // With any balance the steps are short enough to converge. This one suits prices that are some
    // share of the weights, and many columns with small shares.
    let priced = own.iter().sum::<f64>() / weights.iter().sum::<f64>();
    let balance = priced.max(1e-3) * (columns.entries.len() as f64 / weights.len() as f64).sqrt();
    let rises: Vec<_> = weights
        .iter()
        .zip(degrees)
        .map(|(weight, degree)| balance * weight / degree)
        .collect();
    let lengths: Vec<_> = all
        .clone()
        .map(|column| 1.0 / (balance * columns.sum(column, weights)).max(1e-290))
        .collect();
    let coverage = |shares: &[f64], covered: &mut Vec<f64>| {
        covered.fill(0.0);
        let taken = shares.iter().enumerate().filter(|&(_, &share)| share > 0.0);
        taken.for_each(|(column, &share)| columns.spread(column, share, covered));
    };
    let [mut before, mut covered, mut mean_prices] = [0; 3].map(|_| vec![0.0; weights.len()]);
    let mut mean_shares = vec![0.0; shares.len()];
    coverage(shares, &mut before);
    for _ in 0..steps {
        all.clone()
            .for_each(|column| shares[column] += lengths[column] * columns.sum(column, &own));
        project(shares, &lengths, places as f64);
        coverage(shares, &mut covered);
        for row in 0..own.len() {
            let price = own[row] + rises[row] * (1.0 - 2.0 * covered[row] + before[row]);
            own[row] = price.max(0.0).min(weights[row]);
            mean_prices[row] += own[row];
        }
        mean_shares
            .iter_mut()
            .zip(&*shares)
            .for_each(|(sum, share)| *sum += share);
        std::mem::swap(&mut before, &mut covered);
    }
    // The iterates circle around the optimum, and their mean is nearer.
    mean_prices.iter_mut().for_each(|sum| *sum /= steps as f64);
    matrix.scatter([&first, &mean_prices], point_weights, prices);
    shares
        .iter_mut()
        .zip(mean_shares)
        .for_each(|(share, sum)| *share = sum / steps as f64);
    coverage(shares, &mut covered);
    covered
        .iter()
        .zip(weights)
        .map(|(covered, weight)| covered.min(1.0) * weight)
        .sum()
}

/// Lowers each share by the same multiple of its length, and not below zero, until they add up to
/// at most `total`. Newton's method reaches that multiple from below in a few steps.
fn project(shares: &mut [f64], lengths: &[f64], total: f64) {
    let mut level = 0.0;
    loop {
        let left = shares
            .iter()
            .zip(lengths)
            .filter(|&(share, length)| *share > level * length);
        let [sum, slope] = left.fold([0.0; 2], |[sum, slope], (share, length)| {
            [sum + share, slope + length]
        });
        match (sum - total) / slope {
            next if next > level => level = next,
            _ => break,
        }
    }
    shares
        .iter_mut()
        .zip(lengths)
        .for_each(|(share, length)| *share = (*share - level * length).max(0.0));
}
