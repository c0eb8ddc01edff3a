//! Sorts the points both ways, sweeps the slabs, and finds the place in the best row.

use maxrs_core::{Control, Error, FixedPoint, Packed, Packing, Scale, Wide};
use maxrs_sweep::{Cut, UprightWindow};

use super::edges::{RankedEdge, SweepAxis};
use super::slabs::{SlabEvent, Slabs};
use crate::Spool;
use crate::disk::{Decoder, Encoder, Record, Tape, Writer, sorted};

/// The bits that all magnitudes together take in an `i128`. The other three are for the sign, the
/// difference of two totals, and the rounding of the magnitudes' sum.
const FULL_BITS: i32 = 128 - 3;

/// The best position for a window among some of the spool's points; `None` after a stop.
pub fn best_center(
    spool: &Spool,
    control: &Control,
    points: &Tape<Packed>,
    window: &UprightWindow,
) -> Result<Option<[Cut; 2]>, Error> {
    let sweep = Sweep::new(spool, control, points, window);
    let center = if !spool.packing.integer_weights {
        let scale = Scale::fitting(spool.statistics.magnitude, FULL_BITS);
        let (total, center) = sweep.run::<i128>(scale);
        let is_sound = spool.is_lossless()
            || scale.is_accurate(scale.weight_at_most(total), points.count() as f64);
        if is_sound {
            center
        } else {
            sweep.run::<Wide>(Scale::FINEST).1
        }
    } else if spool.statistics.is_narrow() {
        sweep.run::<i64>(Scale::WHOLE).1
    } else {
        sweep.run::<i128>(Scale::WHOLE).1
    };
    spool
        .store
        .check()
        .map(|()| (!control.has_stopped()).then_some(center))
}

/// A point whose box has ranks on the x axis.
#[derive(Clone, Copy)]
struct RankedPoint {
    y: i64,
    columns: [u64; 2],
    amount: i128,
}

impl Record for RankedPoint {
    #[inline(always)]
    fn encode(&self, out: &mut Encoder<'_>) {
        out.keyed([self.y], self.amount);
        out.count(self.columns[0]);
        out.count(self.columns[1] - self.columns[0]);
    }

    #[inline(always)]
    fn decode(from: &mut Decoder<'_>) -> Self {
        let ([y], amount) = from.keyed();
        let start = from.count();
        Self {
            y,
            columns: [start, start + from.count()],
            amount,
        }
    }
}

/// The points in both orders.
struct Sweep<'a> {
    spool: &'a Spool,
    control: &'a Control,
    axes: [SweepAxis; 2],
    by_x: Tape<Packed>,
    by_y: Tape<RankedPoint>,
    /// How many ranks the x axis has.
    width: u64,
}

impl<'a> Sweep<'a> {
    fn new(
        spool: &'a Spool,
        control: &'a Control,
        points: &Tape<Packed>,
        window: &UprightWindow,
    ) -> Self {
        let store = &spool.store;
        let axes = [0, 1].map(|axis| SweepAxis::new(spool, window, axis));
        let by_x = sorted(store, control, points.read_while(control), |point| {
            point.keys[0]
        });
        // Equal boxes start and end in the order of their points.
        let mut slots = [Writer::new(store), Writer::new(store)];
        let mut width = 1;
        for edge in axes[0].edges(|| by_x.read_while(control), |point| point.keys[0]) {
            slots[usize::from(edge.is_end)].push(edge.slot);
            width = edge.slot + 1;
        }
        let [starts, ends] = slots.map(Writer::finish);
        let columns = starts
            .read()
            .zip(ends.read().chain(std::iter::repeat(width)));
        let ranked = by_x
            .read_while(control)
            .zip(columns)
            .filter(|(_, (start, end))| start < end);
        let ranked = ranked.map(|(point, (start, end))| RankedPoint {
            y: point.keys[1],
            columns: [start, end],
            amount: point.amount,
        });
        let by_y = sorted(store, control, ranked, |ranked| ranked.y);
        Self {
            spool,
            control,
            axes,
            by_x,
            by_y,
            width,
        }
    }

    fn run<T: FixedPoint>(&self, scale: Scale) -> (T, [Cut; 2]) {
        let total = totals::<T>(self.spool.packing, scale);
        let mut events = self.rows().map(
            |RankedEdge {
                 record,
                 slot,
                 is_end,
                 ..
             }| SlabEvent {
                row: slot,
                columns: record.columns,
                amount: record.amount,
                is_end,
            },
        );
        let mut sum = T::ZERO;
        let mut best = (T::LOWEST, 0);
        Slabs {
            store: &self.spool.store,
            control: self.control,
            total,
        }
        .sweep(&mut events, self.width, &mut |row, change| {
            sum = sum + change;
            best = if sum > best.0 { (sum, row) } else { best };
        });
        let last_edge = self.rows().take_while(|edge| edge.slot <= best.1).last();
        let y = last_edge.map_or(self.axes[1].range.start, |edge| edge.cut);
        (best.0, [self.best_in_row(y, total), y])
    }

    fn rows(&self) -> impl Iterator<Item = RankedEdge<RankedPoint>> {
        self.axes[1].edges(|| self.by_y.read_while(self.control), |ranked| ranked.y)
    }

    fn best_in_row<T: FixedPoint>(&self, y: Cut, total: impl Fn(i128, bool) -> T) -> Cut {
        let in_row = || {
            self.by_x
                .read_while(self.control)
                .filter(|point| self.axes[1].covers(y, point.keys[1]))
        };
        let mut slot = 0;
        let mut here = (T::ZERO, self.axes[0].range.start);
        let mut best = (T::LOWEST, y);
        for edge in self.axes[0].edges(in_row, |point| point.keys[0]) {
            if std::mem::replace(&mut slot, edge.slot) != edge.slot && here.0 > best.0 {
                best = here;
            }
            here = (here.0 + total(edge.record.amount, edge.is_end), edge.cut);
        }
        if here.0 > best.0 { here.1 } else { best.1 }
    }
}

/// What a box of some amount adds where it starts, or where it ends.
fn totals<T: FixedPoint>(packing: Packing, scale: Scale) -> impl Fn(i128, bool) -> T + Copy + Sync {
    move |amount, is_end| {
        let total = if packing.integer_weights {
            T::shifted(amount, 0)
        } else {
            scale.total(packing.rounded_weight(amount))
        };
        std::hint::select_unpredictable(is_end, T::ZERO - total, total)
    }
}
