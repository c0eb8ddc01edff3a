//! The recursion: divide a slab, sweep its parts, and merge their slab files.

use std::ops::Range;
use std::sync::Arc;

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Control, FixedPoint};
use maxrs_sweep::RawAsbTree;

use crate::disk::{Decoder, Encoder, Record, Store, Tape, Writer, merged};

/// A slab that must be divided anyway is cut into parts this narrow if it can be, since their trees fit the cache.
const CACHED_COLUMNS: u64 = 1 << 14;

/// The bottom or the top of a rectangle.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub(super) row: u64,
    /// The first column, counted in its slab, and the first beyond.
    pub(super) columns: [u64; 2],
    pub(super) amount: i128,
    pub(super) is_end: bool,
}

impl Record for Event {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        [self.row, self.columns[0], self.columns[1]].into_iter().for_each(|count| out.count(count));
        out.amount(self.amount, self.is_end);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let (row, columns, (amount, is_end)) = (from.count(), [from.count(), from.count()], from.amount());
        Self { row, columns, amount, is_end }
    }
}

/// An entry of a slab file: from this row on, the slab's greatest sum is higher by `bits * 2^shift`.
#[derive(Clone, Copy)]
struct Tuple {
    row: u64,
    bits: i128,
    shift: i32,
}

impl Record for Tuple {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.count(self.row);
        out.count(self.shift as u64);
        out.amount(self.bits.wrapping_abs(), self.bits < 0);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let (row, shift, (magnitude, is_negative)) = (from.count(), from.count() as i32, from.amount());
        Self { row, shift, bits: if is_negative { magnitude.wrapping_neg() } else { magnitude } }
    }
}

pub(super) struct Slabs<'a, F> {
    pub(super) store: &'a Arc<Store>,
    pub(super) control: &'a Control,
    /// What an event adds, from its amount and whether it is an end.
    pub(super) total: F,
}

impl<T: FixedPoint, F: Fn(i128, bool) -> T + Sync> Slabs<'_, F> {
    /// Tells `emit` how the greatest sum in a slab of `width` columns changes: in row 0, and later where it does.
    pub(super) fn sweep(&self, events: &mut dyn Iterator<Item = Event>, width: u64, emit: &mut dyn FnMut(u64, T)) {
        if width <= self.columns_in_memory() {
            return plane_sweep(events.map(|event| self.addition(event)), width as usize, emit);
        }
        let fan_out = self.store.budget.fan_out();
        let preferred = 1 << CACHED_COLUMNS.min(self.columns_in_memory()).ilog2();
        let step = width.div_ceil(fan_out as u64).next_power_of_two().max(preferred);
        let (parts, spanning) = self.divide(events, width, step);

        let is_large = parts.iter().map(Tape::count).sum::<u64>() >= SHARE_FROM as u64;
        let at_once = (self.columns_in_memory() / step).clamp(1, fan_out as u64 / 2) as usize;
        let (mut parts, mut files) = (parts.into_iter().zip(0..).peekable(), Vec::new());
        while parts.peek().is_some() {
            files.extend(parallel::map(is_large, parts.by_ref().take(at_once).collect(), |(part, number)| {
                self.slab_file(&part, step.min(width - number * step))
            }));
        }
        self.merge_sweep(&files, &spanning, emit);
    }

    fn columns_in_memory(&self) -> u64 {
        self.store.budget.room_for(2 * size_of::<T>()) as u64
    }

    /// The events of each part of `step` columns, and those that span parts, with parts as their columns.
    fn divide(
        &self,
        events: &mut dyn Iterator<Item = Event>,
        width: u64,
        step: u64,
    ) -> (Vec<Tape<Event>>, Tape<Event>) {
        let (shift, count) = (step.ilog2(), width.div_ceil(step));
        let mut parts: Vec<_> = (0..count).map(|_| Writer::new(self.store)).collect();
        let mut spanning = Writer::new(self.store);
        for event in events {
            let mut send = |start: u64, end: u64| {
                if start < end {
                    let first = start >> shift << shift;
                    parts[(start >> shift) as usize].push(Event { columns: [start - first, end - first], ..event });
                }
            };
            let [start, end] = event.columns;
            let spanned = [(start + step - 1) >> shift, if end == width { count } else { end >> shift }];
            send(start, end.min(spanned[0] << shift));
            send(spanned[0].max(spanned[1]) << shift, end);
            if spanned[0] < spanned[1] {
                spanning.push(Event { columns: spanned, ..event });
            }
        }
        (parts.into_iter().map(Writer::finish).collect(), spanning.finish())
    }

    fn slab_file(&self, events: &Tape<Event>, width: u64) -> Tape<Tuple> {
        let mut file = Writer::new(self.store);
        if events.count() > 0 {
            self.sweep(&mut events.read_while(self.control), width, &mut |row, mut change| {
                // A total beyond 128 bits takes several tuples.
                while change != T::ZERO {
                    let (bits, shift) = change.leading();
                    file.push(Tuple { row, bits, shift });
                    change = change - T::shifted(bits, shift);
                }
            });
        }
        file.finish()
    }

    /// MergeSweep is a plane sweep again, in which each part is one column.
    fn merge_sweep(&self, files: &[Tape<Tuple>], spanning: &Tape<Event>, emit: &mut dyn FnMut(u64, T)) {
        let readers = files.iter().map(|file| file.read_while(self.control)).collect();
        let mut tuples = merged(readers, |tuple: &Tuple| tuple.row as i64).peekable();
        let mut spanning = spanning.read_while(self.control).peekable();
        let additions = std::iter::from_fn(|| {
            match spanning.next_if(|event| tuples.peek().is_none_or(|(_, tuple)| event.row <= tuple.row)) {
                Some(event) => Some(self.addition(event)),
                None => {
                    tuples.next().map(|(part, tuple)| (tuple.row, part..part + 1, T::shifted(tuple.bits, tuple.shift)))
                }
            }
        });
        plane_sweep(additions, files.len(), emit);
    }

    #[inline]
    fn addition(&self, Event { row, columns: [start, end], amount, is_end }: Event) -> (u64, Range<usize>, T) {
        (row, start as usize..end as usize, (self.total)(amount, is_end))
    }
}

fn plane_sweep<T: FixedPoint>(
    additions: impl Iterator<Item = (u64, Range<usize>, T)>,
    width: usize,
    emit: &mut dyn FnMut(u64, T),
) {
    let (mut tree, mut current, mut told) = (RawAsbTree::<T>::new(width), 0, T::ZERO);
    let mut end_row = |row: u64, max: T| {
        if max != told || row == 0 {
            emit(row, max - std::mem::replace(&mut told, max));
        }
    };
    for (row, columns, weight) in additions {
        if row != current {
            end_row(std::mem::replace(&mut current, row), tree.max());
        }
        tree.add(columns, weight);
    }
    end_row(current, tree.max());
}
