//! The MaxRS paper's two baselines (from Du, Zhang and Xia, 2005), on the library's block store.
//!
//! Both sweep upwards over a tree on disk whose leaves hold the x intervals, behind a buffer that
//! evicts the least recently used block. They take unweighted integer points and a closed square.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use maxrs_core::{Control, Packed};
use maxrs_external::disk::{Budget, Store, Tape, sorted};

/// How a rectangle is added to the intervals that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiskSweep {
    /// To each of them.
    Naive,
    /// To whole subtrees at once.
    AsbTree,
}

/// The most points in a square of this side, and the block transfers that finding it took.
pub fn disk_sweep(points: &[[i32; 2]], side: i32, method: DiskSweep, budget: Budget) -> (i32, u64) {
    let store = Store::in_folder(&std::env::temp_dir(), budget).expect("a temporary file");
    let control = Control::default();
    let input = Tape::of(&store, points.iter().map(Packed::new));
    // A square's right side may lie from a point's x up to, and without, `x + side + 1`.
    let edges = |axis: usize| {
        let ends = move |point: Packed| {
            [(0, 1), (i64::from(side) + 1, -1)].map(|(shift, amount)| Packed {
                keys: [point.keys[axis] + shift, point.keys[0]],
                amount,
            })
        };
        sorted(&store, &control, input.read().flat_map(ends), |edge| {
            2 * edge.keys[0] + i64::from(edge.amount > 0)
        })
    };
    let mut previous = None;
    let xs = edges(0);
    let mut tree = Tree::new(
        &store,
        method,
        xs.read()
            .map(|edge| edge.keys[0] as i32)
            .filter(|&x| previous.replace(x) != Some(x)),
    );
    let events = edges(1);
    let deepest = events.read().map(
        |Packed {
             keys: [_, x],
             amount,
         }| {
            tree.add(
                tree.root,
                tree.height,
                i32::MAX,
                &(x as i32..x as i32 + side + 1),
                amount as i32,
            )
        },
    );
    let best = deepest.max().unwrap_or(0);
    store.check().expect("the temporary file works");
    (best, store.transfers().iter().sum())
}

/// A node is its number of entries, and then the entries. A leaf's entry is an interval's start and
/// its sum; an inner one's is the start, the greatest sum, the full cover and the child.
struct Tree {
    pool: Pool,
    method: DiskSweep,
    root: u64,
    height: usize,
}

fn entry_words(height: usize) -> usize {
    if height == 0 { 2 } else { 4 }
}

impl Tree {
    fn new(store: &Arc<Store>, method: DiskSweep, starts: impl Iterator<Item = i32>) -> Self {
        let mut pool = Pool {
            store: store.clone(),
            frames: HashMap::new(),
            by_use: BTreeMap::new(),
            clock: 0,
        };
        let mut level = pool.pack(starts.map(|start| [start, 0]));
        let mut height = 0;
        while level.len() > 1 {
            (level, height) = (
                pool.pack(
                    level
                        .into_iter()
                        .map(|(start, block)| [start, 0, 0, block as i32]),
                ),
                height + 1,
            );
        }
        Self {
            pool,
            method,
            root: level[0].1,
            height,
        }
    }

    /// Adds to a range in the subtree that ends at `end`. Returns its greatest sum, or for the
    /// naive sweep the greatest of those that changed.
    fn add(&mut self, block: u64, height: usize, end: i32, range: &Range<i32>, weight: i32) -> i32 {
        let mut node = self.pool.get(block).to_vec();
        let words = entry_words(height);
        let count = node[0] as usize;
        let mut greatest = 0;
        let mut is_changed = false;
        for at in (0..count).map(|entry| 1 + entry * words) {
            let start = node[at];
            let end = if at + words < 1 + count * words {
                node[at + words]
            } else {
                end
            };
            let is_met = start < range.end && range.start < end;
            let is_covered = range.start <= start && end <= range.end;
            if is_covered && (height == 0 || self.method == DiskSweep::AsbTree) {
                node[at + 1..at + words.min(3)]
                    .iter_mut()
                    .for_each(|sum| *sum += weight);
                is_changed = true;
            } else if is_met && height > 0 {
                let below =
                    node[at + 2] + self.add(node[at + 3] as u64, height - 1, end, range, weight);
                is_changed |= std::mem::replace(&mut node[at + 1], below) != below
                    && self.method == DiskSweep::AsbTree;
            }
            if is_met || self.method == DiskSweep::AsbTree {
                greatest = greatest.max(node[at + 1]);
            }
        }
        if is_changed {
            self.pool.put(block, node);
        }
        greatest
    }
}

struct Frame {
    words: Vec<i32>,
    used: u64,
    is_dirty: bool,
}

struct Pool {
    store: Arc<Store>,
    frames: HashMap<u64, Frame>,
    by_use: BTreeMap<u64, u64>,
    clock: u64,
}

impl Pool {
    /// Fills nodes with entries, and returns each node's start and block.
    fn pack<const WORDS: usize>(
        &mut self,
        entries: impl Iterator<Item = [i32; WORDS]>,
    ) -> Vec<(i32, u64)> {
        let words = self.store.budget.block / 4;
        let mut entries = entries.peekable();
        let mut nodes = Vec::new();
        while let Some(&first) = entries.peek() {
            let mut node = vec![0];
            node.extend(entries.by_ref().take((words - 1) / WORDS).flatten());
            node[0] = (node.len() - 1) as i32 / WORDS as i32;
            node.resize(words, 0);
            nodes.push((first[0], self.store.allocate(0)));
            self.put(nodes[nodes.len() - 1].1, node);
        }
        nodes
    }

    fn get(&mut self, block: u64) -> &[i32] {
        let (words, is_dirty) = self
            .take(block)
            .map(|frame| (frame.words, frame.is_dirty))
            .unwrap_or_else(|| {
                let mut bytes = vec![0; self.store.budget.block];
                self.store.read(block, &mut bytes);
                (
                    bytes
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&word| i32::from_le_bytes(word))
                        .collect(),
                    false,
                )
            });
        self.hold(block, words, is_dirty);
        &self.frames[&block].words
    }

    fn put(&mut self, block: u64, words: Vec<i32>) {
        self.take(block);
        self.hold(block, words, true);
    }

    fn take(&mut self, block: u64) -> Option<Frame> {
        self.frames
            .remove(&block)
            .inspect(|frame| _ = self.by_use.remove(&frame.used))
    }

    fn hold(&mut self, block: u64, words: Vec<i32>, is_dirty: bool) {
        // One block of the budget reads the events.
        if self.frames.len() + 1 == self.store.budget.memory / self.store.budget.block
            && let Some((_, oldest)) = self.by_use.pop_first()
            && let Some(frame) = self.frames.remove(&oldest).filter(|frame| frame.is_dirty)
        {
            self.store.write(
                oldest,
                &frame
                    .words
                    .iter()
                    .flat_map(|word| word.to_le_bytes())
                    .collect::<Vec<_>>(),
            );
        }
        self.clock += 1;
        self.by_use.insert(self.clock, block);
        self.frames.insert(
            block,
            Frame {
                words,
                used: self.clock,
                is_dirty,
            },
        );
    }
}
