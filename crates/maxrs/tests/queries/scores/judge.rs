//! Recounts each result, and looks for a placement that beats its bound.
//!
//! That search halves boxes of centres and angles, and keeps the most promising of each size. What
//! it finds is counted again among all the objects, so its shortcuts can only make it miss a fault.

use std::f64::consts::PI;

use maxrs::{Boundary, Error};

use super::geometry::{DOUBT, Pose, Vector};
use super::scene::{Ending, Ground, Item, Kind, Layout, Limit, Object, Scene, Window};
use super::solving::{Found, RINGS, Results};
use super::values::exceeds;

/// A box that changes no gauge by more than this is not halved.
const FINEST: f64 = 1e-3;

/// An object in one ring.
#[derive(Clone, Copy)]
struct Term {
    object: usize,
    scale: f64,
    item: Item,
}

#[derive(Clone)]
struct Patch {
    middle: [f64; 3],
    half: [f64; 3],
    sure: Vec<Item>,
    maybe: Vec<Term>,
    promise: f64,
}

struct Judge<'a> {
    scene: &'a Scene,
    vectors: Vec<Vec<Vector>>,
    /// Those that no window has taken so far.
    terms: Vec<Term>,
    earlier: Vec<Pose>,
    /// Whether an object exactly on an edge must follow the boundary rule.
    is_exact: bool,
}

impl Scene {
    /// Whether the slack can change no optimum: nothing ties, or the ties are decided.
    pub(super) fn has_one_optimum(&self) -> bool {
        let query = &self.query;
        let only_rises = query.kind.only_rises(self.objects.iter().map(|it| it.item));
        let may_tie = query.layout == Layout::Lattice
            || query.layout == Layout::Heaps && (query.rule.is_some() || query.has_reach);
        !may_tie || query.is_swept() || only_rises && query.ground == Ground::Plane
    }
}

impl<'a> Judge<'a> {
    fn new(scene: &'a Scene) -> Self {
        let Scene { query, objects } = scene;
        let rings = match query.kind {
            Kind::Rings => &RINGS[..],
            _ => &[(1.0, 1.0)],
        };
        let mut terms = Vec::new();
        for (ring, &(scale, share)) in rings.iter().enumerate() {
            let drop = share - rings.get(ring + 1).map_or(0.0, |next| next.1);
            for (object, mut item) in objects.iter().map(|it| it.item).enumerate() {
                item.value *= drop;
                terms.push(Term {
                    object,
                    scale,
                    item,
                });
            }
        }
        let vectors = |it: &Object| Vec::from_iter(it.corners().iter().map(|&at| query.vector(at)));
        let has_exact_gauge = query.rule.is_none()
            && query.ground == Ground::Plane
            && matches!(
                query.window,
                Window::Rectangle | Window::Ball(1.0 | 2.0 | f64::INFINITY)
            );
        Self {
            scene,
            vectors: objects.iter().map(vectors).collect(),
            terms,
            earlier: Vec::new(),
            is_exact: query.layout == Layout::Lattice && has_exact_gauge && scene.has_one_optimum(),
        }
    }

    fn gauge(&self, pose: &Pose, term: &Term) -> f64 {
        let (object, vectors) = (&self.scene.objects[term.object], &self.vectors[term.object]);
        self.scene.query.gauge(pose, object, vectors, term.scale)
    }

    /// The score of some items and of the terms that a window holds, unless one is in doubt.
    fn score(&self, pose: &Pose, sure: &[Item], terms: &[Term]) -> Option<f64> {
        let query = &self.scene.query;
        let mut held = sure.to_vec();
        for term in terms {
            let gauge = self.gauge(pose, term);
            if gauge.abs() < DOUBT && !(self.is_exact && gauge == 0.0) {
                return None;
            } else if gauge < 0.0 || gauge == 0.0 && query.boundary == Boundary::Closed {
                held.push(term.item);
            }
        }
        Some(query.kind.of(&held))
    }

    /// Panics if an allowed window beats a bound.
    fn probe(&self, pose: &Pose, patch: &Patch, bound: f64) {
        let query = &self.scene.query;
        let margin = match query.limit {
            Limit::Within(_) | Limit::Candidates(_) => 0.0,
            _ => DOUBT,
        };
        let beats = |score: &f64| exceeds(*score, bound);
        if query.breach(pose) <= -margin
            && query.overlap(pose, &self.earlier) < -DOUBT
            && self
                .score(pose, &patch.sure, &patch.maybe)
                .is_some_and(|it| beats(&it))
            && let Some(score) = self.score(pose, &[], &self.terms).filter(beats)
        {
            let round = self.earlier.len();
            panic!(
                "round {round}: {score} at {pose:?} beats {bound}, for {:?}",
                self.scene
            );
        }
    }

    /// All the allowed centres and angles.
    fn whole(&self) -> Patch {
        let Scene { query, objects } = self.scene;
        let corners = objects.iter().flat_map(|it| it.corners());
        let farthest = corners.flatten().fold(0.0, |most, at| at.abs().max(most));
        // In a power of two, the corners of the boxes fall on a lattice.
        let around = |size: f64| (size as u64 + 2).next_power_of_two() as f64;
        let (middle, half) = match (&query.limit, query.ground) {
            (Limit::Within([min, max]), Ground::Plane) => {
                (*min, [0, 1].map(|axis| around(max[axis] - min[axis])))
            }
            (Limit::Inside([at, ..]) | Limit::Near(at, _), Ground::Plane) => {
                (at.map(f64::round), [around(4.0 * farthest + 20.0); 2])
            }
            (_, Ground::Plane) => ([0.0; 2], [around(farthest + 9.0); 2]),
            _ => ([0.0; 2], [180.0, 90.0]),
        };
        Patch {
            middle: [middle[0], middle[1], 0.0],
            half: [half[0], half[1], PI * f64::from(query.turns)],
            sure: Vec::new(),
            maybe: self.terms.clone(),
            promise: 0.0,
        }
    }

    /// One half of a box, if that may beat a bound.
    fn halved(&self, patch: &Patch, axis: usize, side: f64, bound: f64) -> Option<Patch> {
        let query = &self.scene.query;
        let (mut middle, mut half) = (patch.middle, patch.half);
        half[axis] /= 2.0;
        middle[axis] += side * half[axis];
        let pose = query.pose([middle[0], middle[1]], middle[2]);
        let [east, north, turn] = query.moves(middle, half);
        let change = match query.window {
            Window::Ball(1.0) => east + north,
            _ => east.hypot(north) + turn,
        };
        if query.breach(&pose) > 1.01 * half[0].hypot(half[1]) / query.unit
            || query.overlap(&pose, &self.earlier) > change
        {
            return None;
        }
        let (mut sure, mut maybe) = (patch.sure.clone(), Vec::new());
        for term in &patch.maybe {
            match self.gauge(&pose, term) {
                gauge if gauge < -change => sure.push(term.item),
                gauge if gauge <= change => maybe.push(*term),
                _ => {}
            }
        }
        let items = maybe.iter().map(|it| it.item).collect();
        let promise = query.kind.promise(&sure, items, bound);
        let patch = (promise > 0.0).then_some(Patch {
            middle,
            half,
            sure,
            maybe,
            promise,
        })?;
        self.probe(&pose, &patch, bound);
        if self.is_exact {
            let corner = [0, 1].map(|axis| middle[axis] - half[axis]);
            self.probe(&query.pose(corner, 0.0), &patch, bound);
        }
        (change > FINEST).then_some(patch)
    }

    fn try_to_beat(&self, bound: f64) {
        let query = &self.scene.query;
        let mut patches = vec![self.whole()];
        if let Limit::Candidates(places) = &query.limit {
            let poses = places.iter().map(|&at| query.pose(at, 0.0));
            return poses.for_each(|pose| self.probe(&pose, &patches[0], bound));
        }
        while !patches.is_empty() {
            let halves = patches.iter().flat_map(|patch| {
                let moves = query.moves(patch.middle, patch.half);
                let axis = (0..3)
                    .max_by(|&a, &b| moves[a].total_cmp(&moves[b]))
                    .unwrap();
                [-1.0, 1.0].map(|side| self.halved(patch, axis, side, bound))
            });
            patches = halves.flatten().collect();
            patches.sort_by(|a, b| b.promise.total_cmp(&a.promise));
            patches.truncate(if query.turns { 300 } else { 32 } + self.scene.objects.len() / 2);
        }
    }

    /// The listed objects are those in the window, but for the doubtful ones, and have the score.
    fn recount(&self, found: &Found, pose: &Pose) {
        let (scene, kind) = (self.scene, self.scene.query.kind);
        let [mut least, mut most] = [Vec::new(), Vec::new()];
        let mut listed = 0;
        for term in &self.terms {
            let is_listed = found.covered.binary_search(&term.object).is_ok();
            let gauge = self.gauge(pose, term);
            let is_outer = term.scale == 1.0;
            listed += usize::from(is_outer && is_listed);
            assert!(
                !is_outer || gauge.abs() < DOUBT || is_listed == (gauge < 0.0),
                "object {} is {gauge} beyond the edge of {found:?}, for {scene:?}",
                term.object
            );
            if is_listed && (is_outer || gauge < DOUBT) {
                let is_sure = is_outer || gauge < -DOUBT;
                least.extend((is_sure || term.item.value < 0.0).then_some(term.item));
                most.extend((is_sure || term.item.value > 0.0).then_some(term.item));
            }
        }
        assert_eq!(
            listed,
            found.covered.len(),
            "{found:?} takes an object twice, for {scene:?}"
        );
        let [least, most] = [kind.of(&least), kind.of(&most)];
        assert!(
            !exceeds(least, found.score) && !exceeds(found.score, most),
            "a recount gives {least} to {most} for {found:?}, for {scene:?}"
        );
    }
}

/// Whether a search has refused an input of a kind that is known for its ties.
pub(super) fn is_excused(scene: &Scene, results: &Results) -> bool {
    let may_tie = scene.query.turns || scene.query.layout == Layout::Lattice;
    may_tie && matches!(results, Err(Error::TooMuchWork { .. }))
}

/// Panics unless the results keep every promise.
pub(super) fn judge(scene: &Scene, results: &Results) {
    if is_excused(scene, results) {
        return;
    }
    let query = &scene.query;
    let results = results
        .as_ref()
        .unwrap_or_else(|error| panic!("{error}, for {scene:?}"));
    let mut judge = Judge::new(scene);
    for &center in &query.existing {
        let pose = query.pose(center, 0.0);
        let terms = judge
            .terms
            .iter()
            .filter(|term| judge.gauge(&pose, term) > 0.0);
        judge.terms = terms.copied().collect();
    }
    assert!(
        (1..=query.count).contains(&results.len()),
        "{results:?} for {scene:?}"
    );
    let nothing = query.kind.of(&[]);
    for (round, found) in results.iter().enumerate() {
        let require = |holds: bool, what: &str| {
            assert!(holds, "round {round}: {what}: {found:?}, for {scene:?}");
        };
        let pose = query.pose(found.center, found.angle);
        require(query.breach(&pose) < DOUBT, "not allowed");
        require(query.overlap(&pose, &judge.earlier) < DOUBT, "not apart");
        require(round == 0 || found.score > nothing, "of no use");
        require(found.bound >= found.score, "above its bound");
        require(
            !found.is_optimal || found.bound == found.score,
            "not proven",
        );
        match query.ending {
            Ending::Proof => require(found.is_optimal, "not optimal"),
            Ending::Gap(gap) => {
                let most = found.score + gap * found.score.abs();
                require(
                    !exceeds(found.bound, most.max(found.score)),
                    "beyond the gap",
                );
            }
            Ending::NoTime => {}
        }
        judge.recount(found, &pose);
        judge.try_to_beat(found.bound);
        judge
            .terms
            .retain(|term| found.covered.binary_search(&term.object).is_err());
        judge.earlier.push(pose);
    }
    // A first result that is of no use ends the rounds as well.
    if results.len() < query.count && query.ending != Ending::NoTime && results[0].score > nothing {
        judge.try_to_beat(nothing);
    }
}
