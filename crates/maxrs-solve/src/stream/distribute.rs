//! Copies each point to the pieces that it can reach.

use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::{Bounds, Packed};
use maxrs_external::disk::{Tape, Writer};
use maxrs_grid::Catchments;

use crate::pieces::partition::PiecePartition;
use crate::stream::job::DiskJob;

/// Points, and the pairs of a point's number and a piece.
type Routed = (Vec<Packed>, Vec<[u32; 2]>);

/// Each piece's points and the sum of their positive weights. Routing and writing overlap.
pub(super) fn distribute(
    job: &DiskJob<'_>,
    catchments: Catchments<'_>,
    partition: &PiecePartition,
) -> Vec<(Tape<Packed>, f64)> {
    let DiskJob {
        spool,
        points,
        control,
        ..
    } = *job;
    let packing = spool.packing;
    let mut parts: Vec<_> = (0..partition.count())
        .map(|_| (Writer::new(&spool.store), 0.0))
        .collect();
    let mut reader = points.read_while(control);
    let mut route = |(points, routes): &mut Routed| {
        points.clear();
        routes.clear();
        points.extend(reader.by_ref().take(spool.chunk_length()));
        let fill = |first: usize, group: &mut [Bounds]| {
            for (slot, point) in group.iter_mut().zip(&points[first..]) {
                *slot = catchments.of(packing.position(point));
            }
        };
        partition.route(points.len(), &fill, routes);
    };
    let mut write = |(points, routes): &Routed| {
        for &[point, piece] in routes {
            let point = points[point as usize];
            let (writer, gains) = &mut parts[piece as usize];
            writer.push(point);
            *gains += packing.rounded_weight(point.amount).max(0.0);
        }
    };
    let mut routed = Routed::default();
    let mut next = Routed::default();
    route(&mut routed);
    while !routed.0.is_empty() {
        parallel::join(
            routed.0.len() >= SHARE_FROM,
            || route(&mut next),
            || write(&routed),
        );
        std::mem::swap(&mut routed, &mut next);
    }
    parts
        .into_iter()
        .map(|(writer, gains)| (writer.finish(), gains))
        .collect()
}
