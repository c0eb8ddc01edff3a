//! Recounts each result, and tries to beat it at a few hundred random placements.

use maxrs::Globe;
use maxrs_solve::Feature::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::case::{AREA, BOX, Case, Outcome};

const SAMPLES: usize = 300;

/// Far more than the certified slack and the rounding of a centre.
const DOUBT: f64 = 1e-6;

type Place = [f64; 3];

fn distance(case: &Case, from: Place, to: Place) -> f64 {
    let parts = [0, 1, 2].map(|axis| (from[axis] - to[axis]).abs());
    if case.has(Ellipsoid) {
        Globe::WGS84.distance([from[0], from[1]], [to[0], to[1]]) / case.unit()
    } else if case.has(OnGlobe) {
        let [east, north] =
            [parts[0], parts[1]].map(|part| (part.to_radians() / 2.0).sin().powi(2));
        let parallels = from[1].to_radians().cos() * to[1].to_radians().cos();
        2.0 * (north + parallels * east)
            .sqrt()
            .min(1.0)
            .asin()
            .to_degrees()
    } else if case.has(L1) {
        parts.iter().sum()
    } else if case.has(LInf) {
        parts.into_iter().fold(0.0, f64::max)
    } else if case.has(Lp) {
        parts.iter().map(|part| part.powi(3)).sum::<f64>().cbrt()
    } else {
        parts.iter().map(|part| part * part).sum::<f64>().sqrt()
    }
}

/// The share of an object that a placement captures, if the window is larger by `more`.
fn share(case: &Case, pose: &Outcome, object: usize, more: f64) -> f64 {
    let object = &case.objects[object];
    let of_point = |point: [i64; 3]| {
        let point = point.map(|at| at as f64);
        let [width, height] = case.half.map(|half| half * pose.scale + more);
        let [mut x, y] = [0, 1].map(|axis| point[axis] - pose.center[axis]);
        if case.has(OnGlobe) {
            x = ((x + 540.0).rem_euclid(360.0) - 180.0) * pose.center[1].to_radians().cos();
        }
        let (sine, cosine) = pose.angle.sin_cos();
        let [along, across] = [
            (x * cosine + y * sine) / width,
            (y * cosine - x * sine) / height,
        ];
        if case.has(Upright) || case.has(Rotating) {
            return f64::from(along.abs().max(across.abs()) <= 1.0 && width > 0.0);
        } else if case.has(Convex) {
            return f64::from(along.hypot(across) <= 1.0);
        }
        let away = distance(case, pose.center, point) - object.reach;
        if case.has(Ball) {
            let is_outer = case.has(Rings) && away > case.half[0] / 2.0 + more;
            return f64::from(away <= width) * if is_outer { 0.5 } else { 1.0 };
        }
        let is_nearer =
            |site: &&[i64; 3]| distance(case, site.map(|at| at as f64), point) + more < away;
        match case.sites.iter().filter(is_nearer).count() {
            0 => 1.0,
            1 if case.has(Shares) => 0.5,
            1 => f64::from(case.has(Ranks)),
            _ => 0.0,
        }
    };
    let first = of_point(object.at);
    if case.has(Footprints) {
        first.max(of_point(object.other))
    } else {
        first
    }
}

fn value(case: &Case, shares: &[f64]) -> f64 {
    let sum: f64 = shares
        .iter()
        .zip(&case.objects)
        .map(|(share, it)| share * it.weight as f64)
        .sum();
    let count: f64 = shares.iter().sum();
    match case.is_scored() {
        true if count < 2.0 => f64::MIN,
        true => sum / count,
        false => sum,
    }
}

fn is_allowed(case: &Case, center: Place, earlier: &[Outcome], more: f64) -> bool {
    let is_in = |[low, high]: [f64; 2], axes| {
        center[..axes]
            .iter()
            .all(|at| (low - more..=high + more).contains(at))
    };
    let is_apart = |other: &Outcome| match case.has(Upright) {
        true => (0..2)
            .any(|axis| (center[axis] - other.center[axis]).abs() + more >= 2.0 * case.half[axis]),
        false => distance(case, center, other.center) + more >= 2.0 * case.half[0],
    };
    (!case.has(Within) || is_in(BOX, 2 + usize::from(case.has(Space))))
        && (!case.has(InArea) || is_in(AREA, 2))
        && (!case.has(Candidates)
            || case
                .candidates
                .iter()
                .any(|it| it.map(|at| at as f64) == center))
        && (!case.has(Apart) || earlier.iter().all(is_apart))
}

fn pose(center: Place, angle: f64, scale: f64) -> Outcome {
    Outcome {
        weight: 0.0,
        covered: Vec::new(),
        center,
        angle,
        scale,
    }
}

pub(super) fn has_no_center(case: &Case) -> bool {
    let is_open = |at: &[i64; 3]| is_allowed(case, at.map(|at| at as f64), &[], 0.0);
    case.has(Candidates) && !case.candidates.iter().any(is_open)
}

/// For each allowed sample that has no object near its edge, the share of each object.
fn samples(case: &Case, earlier: &[Outcome], left: &[f64], scale: f64) -> Vec<Vec<f64>> {
    let rng = &mut Pcg64::seed_from_u64(!case.seed);
    let sample = |number: usize| {
        let mut center = [0, 1, 2].map(|_| rng.random_range(-5.0..75.0));
        center[2] *= f64::from(case.has(Space));
        if case.has(Candidates) {
            center = case.candidates[number % case.candidates.len()].map(|at| at as f64);
        }
        let pose = pose(
            center,
            rng.random_range(0.0..7.0) * f64::from(case.has(Rotating)),
            scale,
        );
        let shares = |more| {
            Vec::from_iter((0..left.len()).map(|at| left[at] * share(case, &pose, at, more)))
        };
        is_allowed(case, center, earlier, -DOUBT)
            .then(|| shares(-DOUBT))
            .filter(|it| *it == shares(DOUBT))
    };
    (0..SAMPLES).filter_map(sample).collect()
}

pub(super) fn check(case: &Case, results: &[Outcome]) {
    let existing = pose(case.sites[0].map(|at| at as f64), 0.0, 1.0);
    let is_left = |at| !case.has(Existing) || share(case, &existing, at, 0.0) == 0.0;
    let all = Vec::from_iter((0..case.objects.len()).map(|at| f64::from(is_left(at))));
    let mut left = all.clone();
    let sign = if case.has(Minimize) { -1.0 } else { 1.0 };
    for (rank, result) in results.iter().enumerate() {
        assert!(
            is_allowed(case, result.center, &results[..rank], DOUBT),
            "{result:?} in {case:?}"
        );
        recount(case, result, &left);
        let scale = result.scale * if case.has(Smallest) { 1.0 - 1e-4 } else { 1.0 };
        let values = samples(case, &results[..rank], &left, scale)
            .into_iter()
            .map(|it| sign * value(case, &it));
        let best = values.fold(f64::MIN, f64::max);
        let holds = match () {
            () if case.has(Smallest) => {
                let target = value(case, &all) / 2.0;
                result.weight >= target && (best < target || scale == 0.0)
            }
            () if case.has(Together) || case.has(Regions) && rank > 0 => true,
            () if case.has(Approximate) => best <= 4.0 * result.weight,
            () => best <= sign * result.weight,
        };
        assert!(holds, "a sample gives {best} for {result:?} in {case:?}");
        if !case.has(Regions) {
            result.covered.iter().for_each(|&at| left[at] = 0.0);
        }
    }
    if case.has(Together) {
        let mut sets = samples(case, &[], &all, 1.0);
        sets.sort_by(|a, b| a.partial_cmp(b).unwrap());
        sets.dedup();
        let total: f64 = results.iter().map(|it| it.weight).sum();
        for (a, b) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
            let union = Vec::from_iter(a.iter().zip(b).map(|(a, b)| a.max(*b)));
            assert!(
                value(case, &union) <= total,
                "{union:?} beats {results:?} in {case:?}"
            );
        }
    } else if case.has(Top) && results.len() == 1 {
        let nothing = value(case, &vec![0.0; left.len()]);
        let gains = samples(case, results, &left, 1.0)
            .iter()
            .any(|it| value(case, it) > nothing);
        assert!(
            !gains,
            "there is a second result after {results:?} in {case:?}"
        );
    }
}

/// The listed objects are those in the window, but for the doubtful ones, and have the weight.
fn recount(case: &Case, result: &Outcome, left: &[f64]) {
    let mut ends = [Vec::new(), Vec::new()];
    for (at, object) in case.objects.iter().enumerate() {
        let [least, most] = [-DOUBT, DOUBT].map(|more| left[at] * share(case, result, at, more));
        let is_listed = result.covered.contains(&at);
        // No float is near enough to tell the far object.
        let is_right = if is_listed { most > 0.0 } else { least == 0.0 } || object.at[0] > 1 << 53;
        assert!(is_right, "object {at} of {result:?} in {case:?}");
        let shares = if case.has(Rings) || case.has(Shares) {
            [least, most]
        } else {
            [1.0; 2]
        };
        let order = usize::from(object.weight < 0);
        ends[order].push(shares[0] * f64::from(is_listed));
        ends[1 - order].push(shares[1] * f64::from(is_listed));
    }
    let [least, most] = ends.map(|shares| value(case, &shares));
    assert!(
        (least..=most).contains(&result.weight),
        "{least} to {most} for {result:?} in {case:?}"
    );
}
