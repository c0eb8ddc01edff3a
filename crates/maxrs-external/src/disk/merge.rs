//! The merge of many sorted tapes, in O(log k) comparisons for each record.

use std::hint::select_unpredictable;

use maxrs_core::Control;

use super::record::Record;
use super::tape::Tape;

/// The rank of a source that has ended. It is above all others.
const ENDED: i128 = i128::MAX;

/// A key and its source in one integer, so that a match has no branch.
#[inline]
fn rank(key: i64, source: usize) -> i128 {
    i128::from(key) << 64 | source as i128
}

/// A tournament between the first records of some sources.
struct LoserTree {
    /// The loser at each inner node. Node 1 is the root, and source `i` is leaf `len + i`.
    losers: Vec<i128>,
    winner: i128,
}

impl LoserTree {
    fn new(ranks: &[i128]) -> Self {
        let mut losers = vec![ENDED; ranks.len()];
        let mut winners = vec![ENDED; ranks.len()];
        winners.extend_from_slice(ranks);
        for node in (1..ranks.len()).rev() {
            let left = winners[2 * node];
            let right = winners[2 * node + 1];
            winners[node] = left.min(right);
            losers[node] = left.max(right);
        }
        Self {
            losers,
            winner: winners.get(1).copied().unwrap_or(ENDED),
        }
    }

    /// The source with the least rank. It is `usize::MAX` once all have ended.
    #[inline]
    fn winning_source(&self) -> usize {
        self.winner as usize
    }

    /// Gives the winning source its next rank.
    #[inline]
    fn replace_winner(&mut self, mut winner: i128) {
        debug_assert!(winner >= self.winner, "each source is sorted");
        let mut node = (self.losers.len() + self.winning_source()) / 2;
        while node > 0 {
            let other = self.losers[node];
            (winner, self.losers[node]) =
                select_unpredictable(other < winner, (other, winner), (winner, other));
            node /= 2;
        }
        self.winner = winner;
    }
}

/// The records of sorted tapes in the order of `key`, each with the number of its tape, until the
/// search is stopped.
pub(crate) fn merged<'a, R: Record>(
    tapes: &'a [Tape<R>],
    control: &'a Control,
    key: impl Fn(&R) -> i64,
) -> impl Iterator<Item = (usize, R)> {
    let rank_of = move |head: &Option<R>, source: usize| match head {
        Some(record) => rank(key(record), source),
        None => ENDED,
    };
    let mut sources = Vec::with_capacity(tapes.len());
    let mut ranks = Vec::with_capacity(tapes.len());
    for tape in tapes {
        let mut reader = tape.read_while(control);
        let head = reader.next();
        ranks.push(rank_of(&head, sources.len()));
        sources.push((head, reader));
    }
    let mut tree = LoserTree::new(&ranks);
    std::iter::from_fn(move || {
        let source = tree.winning_source();
        let (head, reader) = sources.get_mut(source)?;
        let record = std::mem::replace(head, reader.next());
        tree.replace_winner(rank_of(head, source));
        Some((source, record?))
    })
}
