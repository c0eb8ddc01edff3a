//! Any aggregate, by a visit to every distinct set of points that a window can cover.
//!
//! The sweep goes along x. Where points enter or leave, it visits only the windows that they touch.
//! Those share their states by halving, so an aggregate needs no way to take a point back.

use std::collections::BTreeSet;
use std::ops::Range;

use maxrs_core::{Bounds, Capture, FoldState, Input, ScoreIncumbent, resized};

use crate::cut::Cut;
use crate::optimal_rectangle::OptimalRectangle;
use crate::ranks::{Key, Ranks};
use crate::window::UprightWindow;

/// The first row that covers a point, the first beyond, and the point's original index.
type Member = (u32, u32, u32);

/// What a point costs in one window, in the steps of [`Input::foresee`].
const MEMBER_STEPS: f64 = 20.0;

/// From this many on, the windows so far tell what all will cost.
const FORECAST_AFTER: u64 = 5_000_000;

impl UprightWindow {
    /// Offers every placement with its centre in `region`. `base` has the points that all of them
    /// cover, and `points` the others that any does.
    pub fn offer_all<'a>(
        &self,
        input: &Input<'_>,
        region: &Bounds,
        points: &[u32],
        base: &dyn FoldState<'a>,
        incumbent: &mut ScoreIncumbent<[Cut; 2]>,
    ) {
        let [(across, columns), (up, rows)] = [0, 1].map(|axis| {
            let keys = points
                .iter()
                .enumerate()
                .map(|(number, &index)| Key::new(input.source.coordinate(index, axis), number));
            Ranks::new(
                self.sides[axis],
                self.allowed_in(region, axis),
                keys.collect(),
                false,
            )
        });
        let solid = (0..points.len())
            .filter(|&at| columns[at][0] < columns[at][1] && rows[at][0] < rows[at][1]);
        let mut events: Vec<(u32, Member)> = solid
            .flat_map(|at| {
                let point = input.source.original(points[at]);
                columns[at].map(|column| (column, (rows[at][0], rows[at][1], point)))
            })
            .collect();
        events.sort_unstable();
        let mut active = BTreeSet::new();
        let mut rest = &events[..];
        let mut visited = 0;
        for column in 0..across.slot_count() {
            let Some(events) =
                rest.split_off(..rest.iter().take_while(|event| event.0 == column).count())
            else {
                break;
            };
            let mut changed = Vec::from_iter((column == 0).then(|| 0..up.slot_count()));
            for &(_, member @ (start, end, _)) in events {
                if !active.insert(member) {
                    active.remove(&member);
                }
                match changed.last_mut() {
                    Some(last) if start <= last.end => last.end = last.end.max(end),
                    _ => changed.push(start..end),
                }
            }
            for rows in changed {
                // Equal boxes that start later end no earlier.
                let below = active
                    .range(..(rows.end, 0, 0))
                    .rev()
                    .take_while(|member| member.1 > rows.start);
                let members: Vec<_> = below.copied().collect();
                visited += members.len() as u64;
                visit(incumbent, base, rows, &members, &|row| {
                    [across.start_of(column), up.start_of(row)]
                });
            }
            if visited > FORECAST_AFTER {
                let expected =
                    visited as f64 * f64::from(across.slot_count()) / f64::from(column + 1);
                input.foresee(
                    expected * MEMBER_STEPS,
                    "each of the rectangles that must be scored covers many points",
                );
            }
            if input.control.should_stop() {
                return;
            }
        }
    }

    /// What the window covers from `center`, and the middle of the centres that cover just that.
    pub fn capture_unweighted(&self, input: &Input<'_>, center: [Cut; 2]) -> Capture {
        let mut optimal = OptimalRectangle::new(self, center);
        let mut covered = Vec::new();
        let mut missed = Vec::new();
        input.batch().for_each(|block| {
            for (index, flat, _) in block.points() {
                let position = [0, 1].map(|axis| input.coordinate(index, axis, flat[axis]));
                if self.covers(center, position) {
                    optimal.keep(position);
                    covered.push(index as usize);
                } else if optimal.is_near(position) {
                    missed.push(position);
                }
            }
        });
        missed
            .into_iter()
            .for_each(|position| optimal.avoid(position));
        Capture {
            weight: maxrs_core::Number::Integer(covered.len() as i128),
            covered,
            center: resized(optimal.middle().0, 0.0),
            angle: 0.0,
        }
    }
}

/// Offers each distinct set in some rows. Each of `members` meets them.
fn visit<'a>(
    incumbent: &mut ScoreIncumbent<[Cut; 2]>,
    state: &dyn FoldState<'a>,
    rows: Range<u32>,
    members: &[Member],
    center: &dyn Fn(u32) -> [Cut; 2],
) {
    let mut held = Vec::new();
    let mut edges = Vec::new();
    let is_held = |&(start, end, _): &Member| start <= rows.start && rows.end <= end;
    for member in members {
        held.extend(is_held(member).then_some(member.2));
        edges.extend(
            [member.0, member.1]
                .into_iter()
                .filter(|&edge| rows.start < edge && edge < rows.end),
        );
    }
    if edges.is_empty() {
        return incumbent.offer(state.score_with(&held), || center(rows.start));
    }
    let extended = (!held.is_empty()).then(|| state.extended(&held));
    let state = extended.as_deref().unwrap_or(state);
    let middle = edges.len() / 2;
    let cut = *edges.select_nth_unstable(middle).1;
    for half in [rows.start..cut, cut..rows.end] {
        let meets =
            |member: &&Member| !is_held(member) && member.0 < half.end && half.start < member.1;
        let members: Vec<_> = members.iter().filter(meets).copied().collect();
        visit(incumbent, state, half, &members, center);
    }
}
