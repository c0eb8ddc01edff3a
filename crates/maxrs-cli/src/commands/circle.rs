//! `maxrs circle`.

use maxrs::{Circle, MaxCrs, Metric, Placement, PointSet, Shares, Storage, Weight};
use maxrs_io::ParsedNumber;

use super::asking::{Asked, configure_window, shape_answers, shape_query};
use super::reading::{Needs, Run};
use super::setting::{Question, Setting};
use crate::args::{Boundary, CircleArgs};
use crate::failure::Failure;
use crate::inspect::Figure;
use crate::output::{ReportedAnswer, ReportedWeight};
use crate::search::groups::Group;
use crate::search::scale::{DecimalScale, Scaled};
use crate::search::typed::{self, SliceQuery};

/// Applies the flags to a builder with or without rings.
macro_rules! configure_circle {
    ($query:expr, $args:expr, $setting:expr, $scale:expr) => {{
        let query = $query
            .metric(Metric::Lp($args.metric))
            .approximate($args.approx);
        configure_window!(query.minimize($args.minimize), $setting, $scale)
    }};
}

pub(super) fn run(args: &CircleArgs, run: &Run<'_>) -> Result<(), Failure> {
    let has_rings = !args.rings.is_empty();
    let of_rings = args.rings.iter().map(|ring| ("rings", ring.radius));
    let needs = Needs {
        lengths: args
            .radius
            .map(|radius| ("radius", radius))
            .into_iter()
            .chain(of_rings)
            .collect(),
        in_space: Some("the result is a sphere"),
        flat_flag: [
            ("rings", has_rings),
            ("reach", args.reach.is_some()),
            ("minimize", args.minimize),
        ]
        .into_iter()
        .find_map(|(flag, is_given)| is_given.then_some(flag)),
        takes_losses: [!args.approx; 2],
        takes_shapes: true,
        reach: args.reach.clone(),
    };
    let setting = &Setting::read(run, &needs)?;
    let radii: Vec<_> = needs
        .lengths
        .iter()
        .map(|&(_, radius)| setting.input.surface.measure(radius))
        .collect();
    let scale = setting.scale(None, &radii, false);
    // The search for the smallest circle ignores the radius.
    let radii = if radii.is_empty() {
        vec![ParsedNumber::Decimal(1, 0)]
    } else {
        radii
    };
    let radius = scale.apply(radii[0]);
    let groups = setting.groups()?;
    let rule = setting.input.footprints;
    let answers = match (run.memory, setting.input.columns.axes.len()) {
        _ if has_rings => {
            let rings = radii
                .iter()
                .zip(&args.rings)
                .map(|(&radius, ring)| (scale.apply(radius).rounded(), ring.share));
            let asked = configure_circle!(MaxCrs::with_rings(rings.clone()), args, setting, scale);
            typed::run_flat(
                &RingQuery {
                    asked,
                    rings: rings.collect(),
                    args,
                    setting,
                },
                &groups,
                scale,
                rule,
            )
        }
        (Some(memory), _) => typed::run_stream(
            &query::<2>(args, setting, radius, scale)?,
            &groups,
            scale,
            &Storage::new(memory),
        ),
        (None, 2) => {
            setting.search_flat(&query::<2>(args, setting, radius, scale)?, &groups, scale)
        }
        (None, _) => {
            let query = query::<3>(args, setting, radius, scale)?;
            match run.score {
                Some(score) => typed::run(&score.of(&query, &groups)?, &groups, scale),
                None => typed::run(&query, &groups, scale),
            }
        }
    }?;
    let share = |ring: usize| args.rings.get(ring).map_or(0.0, |ring| ring.share);
    let mut edges: Vec<_> = (0..radii.len())
        .filter(|&ring| share(ring) > share(ring + 1))
        .collect();
    edges.extend(edges.is_empty().then_some(0));
    let rings = args
        .rings
        .iter()
        .map(|ring| format!("{} (× {})", ring.radius, ring.share));
    let size = args.radius.map_or_else(
        || format!("in rings of {}", Vec::from_iter(rings).join(", ")),
        |radius| format!("within a radius of {radius}"),
    );
    let question = Question {
        words: run.smallest().map_or_else(
            || format!("{} {size}", setting.amount(args.minimize)),
            |target| format!("The smallest circle that holds {}", target.1),
        ),
        figure: Figure::Ball(edges.into_iter().map(|ring| radii[ring].as_f64()).collect()),
        order: args.metric,
        minimizes: args.minimize,
        has_rings,
    };
    setting.show(question, scale, &groups, answers)
}

fn query<const D: usize>(
    args: &CircleArgs,
    setting: &Setting<'_>,
    radius: Scaled,
    scale: DecimalScale,
) -> Result<Asked<MaxCrs<D>, D>, Failure> {
    let query = radius
        .whole()
        .map_or_else(|| MaxCrs::<D>::new(radius.rounded()), MaxCrs::new);
    Ok(configure_circle!(query, args, setting, scale))
}

shape_query!([const D: usize] MaxCrs<D>, D, MaxCrs);

struct RingQuery<'a> {
    asked: Asked<MaxCrs<2, Shares>, 2>,
    /// Each one's radius in the coordinates of the search, and its share.
    rings: Vec<(f64, f64)>,
    args: &'a CircleArgs,
    setting: &'a Setting<'a>,
}

impl RingQuery<'_> {
    /// Finds each covered object's smallest ring, by scoring every ring at the centres.
    fn add_shares<W: Weight>(
        &self,
        points: &PointSet<'_, W>,
        answers: &mut [ReportedAnswer],
        placements: &[Placement<f64, Circle>],
    ) -> Result<(), Failure> {
        let common = self.setting.run.common;
        let centers: Vec<_> = placements.iter().map(Placement::center).collect();
        // A closed ring may have its best centre between the floats.
        let is_rounded = self.setting.allowed.places.is_none()
            && self.setting.globe().is_none()
            && !matches!(common.boundary, Some(Boundary::Open));
        let greatest = centers
            .as_flattened()
            .iter()
            .fold(0.0_f64, |most, at| most.max(at.abs()));
        let rounding = if is_rounded {
            4.0 * f64::EPSILON * (greatest + self.rings[0].0)
        } else {
            0.0
        };
        let counted = self.rings.iter().rev().filter(|&&(_, share)| share > 0.0);
        for &(radius, share) in counted {
            let mut ring = MaxCrs::with_rings([(radius + rounding, share)])
                .metric(Metric::Lp(self.args.metric));
            ring = common
                .boundary
                .into_iter()
                .fold(ring, |it, boundary| it.boundary(boundary.into()));
            ring = self.setting.globe().into_iter().fold(ring, MaxCrs::globe);
            for ((answer, whole), part) in answers
                .iter_mut()
                .zip(placements)
                .zip(ring.score_each(points, &centers)?)
            {
                answer.shares.resize(whole.count(), share);
                let held = whole
                    .covered()
                    .iter()
                    .map(|index| part.covered().binary_search(index).is_ok());
                answer
                    .shares
                    .iter_mut()
                    .zip(held)
                    .filter(|&(_, is_held)| is_held)
                    .for_each(|(own, _)| *own = share);
            }
        }
        Ok(())
    }
}

impl SliceQuery<2> for RingQuery<'_> {
    fn run<W: Weight + Into<ReportedWeight>>(
        &self,
        points: &PointSet<'_, W>,
        group: &Group<'_>,
    ) -> Result<Vec<ReportedAnswer>, Failure> {
        let are_written = self.setting.run.common.covered.is_some();
        let then = |answers: &mut _, placements: &_| {
            if are_written {
                self.add_shares(points, answers, placements)
            } else {
                Ok(())
            }
        };
        shape_answers!(self.asked, points, group, then)
    }
}
