//! Copies each point to the pieces that it can reach.

use maxrs_core::Packed;
use maxrs_core::parallel::{self, SHARE_FROM};
use maxrs_core::pieces::Plan;

use crate::Job;
use crate::disk::{Tape, Writer};

/// Points, and the pairs of a point's number and a piece.
type Routed = (Vec<Packed>, Vec<[u32; 2]>);

/// Each piece's points and the sum of their positive weights. One thread routes while another writes.
pub(super) fn distribute(job: &Job<'_>, points: &Tape<Packed>, plan: &Plan) -> Vec<(Tape<Packed>, f64)> {
    let (Job { spool, reach, control, .. }, packing) = (job, job.spool.packing);
    let mut parts: Vec<_> = (0..plan.count()).map(|_| (Writer::new(&spool.store), 0.0)).collect();
    let mut reader = points.read_while(control);
    let mut route = |(points, routes): &mut Routed| {
        points.clear();
        routes.clear();
        points.extend(reader.by_ref().take(spool.chunk_length()));
        plan.route(points.iter().map(|point| reach.catchment(point.keys.map(|key| packing.rounded(key)))), routes);
    };
    let mut write = |(points, routes): &Routed| {
        for &[point, piece] in routes {
            let (point, (writer, gains)) = (points[point as usize], &mut parts[piece as usize]);
            writer.push(point);
            *gains += packing.rounded_weight(point.amount).max(0.0);
        }
    };
    let (mut routed, mut next) = (Routed::default(), Routed::default());
    route(&mut routed);
    while !routed.0.is_empty() {
        parallel::join(routed.0.len() >= SHARE_FROM, || route(&mut next), || write(&routed));
        std::mem::swap(&mut routed, &mut next);
    }
    parts.into_iter().map(|(writer, gains)| (writer.finish(), gains)).collect()
}
