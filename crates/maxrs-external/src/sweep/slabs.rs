//! The recursion: divide a slab, sweep its parts, and merge their slab files.

use std::ops::Range;
use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Control, FixedPoint};
use maxrs_sweep::RawAsbTree;

use crate::disk::{Decoder, Encoder, Record, Store, Tape, Writer, merged};

/// A slab that must be divided anyway is cut into parts this narrow if it can be, since their trees
/// fit the cache. Narrower parts would trade that gain for more tapes to merge.
const CACHED_COLUMNS: u64 = 1 << 14;

/// The bottom or the top of a rectangle.
#[derive(Clone, Copy)]
pub(super) struct SlabEvent {
    pub(super) row: u64,
    /// The first column, counted in its slab, and the first beyond.
    pub(super) columns: [u64; 2],
    pub(super) amount: i128,
    pub(super) is_end: bool,
}

impl SlabEvent {
    #[inline]
    fn column_range(&self) -> Range<usize> {
        self.columns[0] as usize..self.columns[1] as usize
    }
}

impl Record for SlabEvent {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.count(self.row);
        out.count(self.columns[0]);
        out.count(self.columns[1]);
        out.amount(self.amount, self.is_end);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let row = from.count();
        let columns = [from.count(), from.count()];
        let (amount, is_end) = from.amount();
        Self {
            row,
            columns,
            amount,
            is_end,
        }
    }
}

/// An entry of a slab file: from this row on, the greatest sum is higher by `bits * 2^shift`.
#[derive(Clone, Copy)]
struct SlabTuple {
    row: u64,
    bits: i128,
    shift: i32,
}

impl Record for SlabTuple {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.count(self.row);
        out.count(self.shift as u64);
        out.amount(self.bits.wrapping_abs(), self.bits < 0);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let row = from.count();
        let shift = from.count() as i32;
        let (magnitude, is_negative) = from.amount();
        Self {
            row,
            shift,
            bits: if is_negative {
                magnitude.wrapping_neg()
            } else {
                magnitude
            },
        }
    }
}

/// The distribution sweep over the columns of a slab.
pub(super) struct Slabs<'a, F> {
    pub(super) store: &'a Arc<Store>,
    pub(super) control: &'a Control,
    /// What an event adds, from its amount and whether it is an end.
    pub(super) total: F,
}

// Only what adds totals is generic, since it is compiled once for each of their widths.
impl<T: FixedPoint, F: Fn(i128, bool) -> T + Sync> Slabs<'_, F> {
    /// Tells `emit` how the greatest sum in a slab of `width` columns changes: in row 0, and later
    /// where it does. The events come in the order of their rows.
    pub(super) fn sweep(
        &self,
        events: &mut dyn Iterator<Item = SlabEvent>,
        width: u64,
        emit: &mut dyn FnMut(u64, T),
    ) {
        // A tree has fewer than two totals for each column.
        let columns_in_memory = self.store.budget.capacity_for(2 * size_of::<T>()) as u64;
        if width <= columns_in_memory {
            let mut sweep = PlaneSweep::new(width as usize, emit);
            for event in events {
                sweep.add(
                    event.row,
                    event.column_range(),
                    (self.total)(event.amount, event.is_end),
                );
            }
            return sweep.end_row();
        }
        let slab_file = |part: &Tape<SlabEvent>, width: u64| self.slab_file(part, width);
        let (files, spanning) =
            sweep_parts(self.store, events, width, columns_in_memory, &slab_file);

        // MergeSweep is a plane sweep again, in which each part is one column.
        let mut sweep = PlaneSweep::new(files.len(), emit);
        for addition in merge_by_row(&files, &spanning, self.control) {
            let (row, columns, total) = match addition {
                MergeInput::Spanning(event) => (
                    event.row,
                    event.column_range(),
                    (self.total)(event.amount, event.is_end),
                ),
                MergeInput::Part(part, tuple) => (
                    tuple.row,
                    part..part + 1,
                    T::shifted(tuple.bits, tuple.shift),
                ),
            };
            sweep.add(row, columns, total);
        }
        sweep.end_row();
    }

    fn slab_file(&self, events: &Tape<SlabEvent>, width: u64) -> Tape<SlabTuple> {
        let mut file = Writer::new(self.store);
        if events.count() > 0 {
            self.sweep(
                &mut events.read_while(self.control),
                width,
                &mut |row, mut change| {
                    // A total beyond 128 bits takes several tuples.
                    while change != T::ZERO {
                        let (bits, shift) = change.leading();
                        file.push(SlabTuple { row, bits, shift });
                        change = change - T::shifted(bits, shift);
                    }
                },
            );
        }
        file.finish()
    }
}

/// Divides a slab. Returns the slab file of each part, and the events that span parts.
fn sweep_parts(
    store: &Arc<Store>,
    events: &mut dyn Iterator<Item = SlabEvent>,
    width: u64,
    columns_in_memory: u64,
    slab_file: &(dyn Fn(&Tape<SlabEvent>, u64) -> Tape<SlabTuple> + Sync),
) -> (Vec<Tape<SlabTuple>>, Tape<SlabEvent>) {
    let fan_out = store.budget.fan_out() as u64;
    let preferred = 1 << CACHED_COLUMNS.min(columns_in_memory).ilog2();
    let step = width.div_ceil(fan_out).next_power_of_two().max(preferred);
    debug_assert!(step < width, "the recursion ends");
    let (parts, spanning) = divide(store, events, width, step);

    let mut event_count = 0;
    for part in &parts {
        event_count += part.count();
    }
    let is_large = event_count >= SHARE_FROM as u64;
    // Parts that are swept together share the memory, and each has two tapes open.
    let at_once = (columns_in_memory / step).clamp(1, fan_out / 2) as usize;
    let part_count = parts.len();
    let mut files = Vec::with_capacity(part_count);
    let mut batch = Vec::new();
    for (number, part) in parts.into_iter().enumerate() {
        batch.push((part, step.min(width - number as u64 * step)));
        if batch.len() == at_once || number + 1 == part_count {
            let batch = std::mem::take(&mut batch);
            files.append(&mut parallel::map(is_large, batch, |(part, width)| {
                slab_file(&part, width)
            }));
        }
    }
    (files, spanning)
}

/// The events of each part of `step` columns, and those that span parts, with parts as columns.
fn divide(
    store: &Arc<Store>,
    events: &mut dyn Iterator<Item = SlabEvent>,
    width: u64,
    step: u64,
) -> (Vec<Tape<SlabEvent>>, Tape<SlabEvent>) {
    debug_assert!(step.is_power_of_two());
    let shift = step.ilog2();
    let count = width.div_ceil(step);
    let mut writers = Vec::with_capacity(count as usize);
    for _ in 0..count {
        writers.push(Writer::new(store));
    }
    let mut spanning = Writer::new(store);
    for event in events {
        let mut send = |start: u64, end: u64| {
            if start < end {
                let first = start >> shift << shift;
                debug_assert!(end - first <= step);
                let columns = [start - first, end - first];
                writers[(start >> shift) as usize].push(SlabEvent { columns, ..event });
            }
        };
        let [start, end] = event.columns;
        debug_assert!(start < end && end <= width);
        let spanned = [
            (start + step - 1) >> shift,
            if end == width { count } else { end >> shift },
        ];
        send(start, end.min(spanned[0] << shift));
        send(spanned[0].max(spanned[1]) << shift, end);
        if spanned[0] < spanned[1] {
            spanning.push(SlabEvent {
                columns: spanned,
                ..event
            });
        }
    }
    let mut parts = Vec::with_capacity(writers.len());
    for writer in writers {
        parts.push(writer.finish());
    }
    (parts, spanning.finish())
}

/// What changes the greatest sums of a slab's parts.
enum MergeInput {
    Spanning(SlabEvent),
    Part(usize, SlabTuple),
}

fn merge_by_row<'a>(
    files: &'a [Tape<SlabTuple>],
    spanning: &'a Tape<SlabEvent>,
    control: &'a Control,
) -> impl Iterator<Item = MergeInput> {
    let mut tuples = merged(files, control, |tuple| tuple.row as i64);
    let mut events = spanning.read_while(control);
    let mut next_tuple = tuples.next();
    let mut next_event = events.next();
    std::iter::from_fn(move || {
        if let Some(event) = next_event
            && next_tuple.is_none_or(|(_, tuple)| event.row <= tuple.row)
        {
            next_event = events.next();
            return Some(MergeInput::Spanning(event));
        }
        let (part, tuple) = next_tuple?;
        next_tuple = tuples.next();
        Some(MergeInput::Part(part, tuple))
    })
}

/// A sweep in memory, which reports how the greatest sum changes from row to row.
struct PlaneSweep<'a, T> {
    tree: RawAsbTree<T>,
    row: u64,
    /// The sum of the changes reported.
    reported: T,
    emit: &'a mut dyn FnMut(u64, T),
}

impl<'a, T: FixedPoint> PlaneSweep<'a, T> {
    fn new(width: usize, emit: &'a mut dyn FnMut(u64, T)) -> Self {
        Self {
            tree: RawAsbTree::new(width),
            row: 0,
            reported: T::ZERO,
            emit,
        }
    }

    #[inline]
    fn add(&mut self, row: u64, columns: Range<usize>, weight: T) {
        debug_assert!(row >= self.row);
        if row != self.row {
            self.end_row();
            self.row = row;
        }
        self.tree.add(columns, weight);
    }

    #[inline]
    fn end_row(&mut self) {
        let max = self.tree.max();
        if max != self.reported || self.row == 0 {
            (self.emit)(self.row, max - self.reported);
            self.reported = max;
        }
    }
}
