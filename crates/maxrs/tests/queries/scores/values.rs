//! The scores by their definitions, with exact sums.

use super::scene::{Item, Kind};

const SCALE: f64 = (1_u64 << 60) as f64;

/// The sum of some multiples of 2^-60, rounded once.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    // Two casts to 64 bits are much faster than one to 128.
    let fixed = |value: f64| {
        let whole = value as i64;
        (i128::from(whole) << 60) + i128::from(((value - whole as f64) * SCALE) as i64)
    };
    values.map(fixed).sum::<i128>() as f64 / SCALE
}

fn total(items: &[Item], part: impl Fn(&Item) -> f64) -> f64 {
    sum(items.iter().map(part))
}

fn over_kinds(items: &[Item], value: impl Fn(&[Item]) -> f64) -> f64 {
    let mut items = items.to_vec();
    items.sort_unstable_by_key(|item| item.kind);
    sum(items.chunk_by(|a, b| a.kind == b.kind).map(value))
}

/// Whether a score is higher than another by more than its last few bits.
pub(super) fn exceeds(score: f64, other: f64) -> bool {
    score > other && score - other > 1e-14 * score.abs()
}

impl Kind {
    pub(super) fn of(self, items: &[Item]) -> f64 {
        let count = items.len() as f64;
        let values = || total(items, |it| it.value);
        let over = |below: f64, least: f64| match below >= least && below > 0.0 {
            true => values() / below,
            false => f64::NEG_INFINITY,
        };
        match self {
            Self::Count => count,
            Self::Distinct => over_kinds(items, |_| 1.0),
            Self::Sum | Self::Weights | Self::Rings => values(),
            Self::LeastWeight => -values(),
            Self::WholeSum => total(items, |it| it.value.trunc()),
            Self::Capped(cap) => over_kinds(items, |group| {
                total(group, |it| it.value).min(cap + (group[0].kind % 5) as f64)
            }),
            Self::Mean(least) => over(count, least as f64),
            Self::Ratio(least) => over(total(items, |it| it.size), least),
            Self::Champions => over_kinds(items, |group| {
                let values = group.iter().map(|it| it.value as u32);
                values.max().unwrap().into()
            }),
            Self::Variety => 3.0 * Self::Distinct.of(items) - count,
        }
    }

    /// Whether no item can lower the score.
    pub(super) fn only_rises(self, mut items: impl Iterator<Item = Item>) -> bool {
        match self {
            Self::Count | Self::Distinct | Self::Champions => true,
            Self::Mean(_) | Self::Ratio(_) | Self::Variety | Self::LeastWeight => false,
            _ => items.all(|it| it.value >= 0.0),
        }
    }

    /// A number that is positive if the `sure` items and some of `maybe` can beat a score.
    pub(super) fn promise(self, sure: &[Item], mut maybe: Vec<Item>, score: f64) -> f64 {
        match self {
            Self::Count | Self::Distinct | Self::Champions => {}
            Self::Variety => {
                let kinds = Self::Distinct.of(sure);
                maybe.extend(sure);
                return self.of(sure) + 2.0 * (Self::Distinct.of(&maybe) - kinds) - score;
            }
            Self::Mean(least) => {
                maybe.sort_unstable_by(|a, b| b.value.total_cmp(&a.value));
                let helping = maybe.iter().filter(|it| it.value > score).count();
                maybe.truncate(helping.max(least.saturating_sub(sure.len())));
            }
            Self::Ratio(least) => {
                let size = total(sure, |it| it.size) + total(&maybe, |it| it.size);
                let surplus = |it: &Item| it.value - score.max(-1e30) * it.size;
                let gains = maybe.iter().map(|it| surplus(it).max(0.0));
                let most = sure.iter().map(surplus).chain(gains).sum::<f64>();
                return if size < least { 0.0 } else { most };
            }
            Self::LeastWeight => maybe.retain(|it| it.value < 0.0),
            _ => maybe.retain(|it| it.value > 0.0),
        }
        maybe.extend(sure);
        let most = self.of(&maybe);
        if exceeds(most, score) {
            most - score
        } else {
            0.0
        }
    }
}
