//! Random scores, windows, objects and options together, against an independent judge.
//!
//! The tests in `few` have up to 40 objects. Those in `many` have enough for the grid, the raster
//! and the pieces.

mod edge_cases;
mod geometry;
mod judge;
mod own;
mod scene;
mod solving;
mod values;

use std::ops::Range;

use maxrs::aggregates::{Count, Mean};
use maxrs::{Aggregate, laws};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use self::judge::{is_excused, judge};
use self::own::{Champions, Change, Changed, Variety};
use self::scene::{Ending, Family, Item, Kind, Scene, items};
use self::solving::{Way, check_laws, solve};
use self::values::exceeds;
use crate::support::{on_threads, seeded};

const FAMILIES: [Family; 6] = [
    Family::Upright,
    Family::Balls,
    Family::Shapes,
    Family::Turning,
    Family::Globe,
    Family::Extended,
];

/// A seed has nothing simpler to shrink to.
fn seeds() -> impl Strategy<Value = u64> {
    any::<u64>().no_shrink()
}

/// The same question as a search for weights, if it is one.
fn by_weight(scene: &Scene) -> Option<Scene> {
    let mut scene = scene.clone();
    for object in &mut scene.objects {
        object.item.value = match scene.query.kind {
            Kind::Count => 1.0,
            Kind::Sum => object.item.value,
            Kind::WholeSum => object.item.value.trunc(),
            _ => return None,
        };
    }
    scene.query.kind = Kind::Weights;
    let has_losses = scene.objects.iter().any(|it| it.item.value < 0.0);
    (!has_losses || scene.query.takes_losses()).then_some(scene)
}

/// Judges an aggregate's results. The other ways to the first of them must agree with its bounds.
fn check_aggregate(scene: &Scene) {
    let results = solve(scene, Way::Usual);
    judge(scene, &results);
    if !scene.has_one_optimum() || results.is_err() {
        return;
    }
    let first = &results.unwrap()[0];
    let mut single = scene.clone();
    (single.query.count, single.query.ending) = (1, Ending::Proof);
    let others = [
        Some(solve(&single, Way::WithoutGains)),
        (single.query.is_swept()).then(|| solve(&single, Way::Sweep)),
        by_weight(&single).map(|it| solve(&it, Way::Usual)),
    ];
    for (way, other) in others.into_iter().enumerate() {
        let Some(other) = other.filter(|it| !is_excused(scene, it)) else {
            continue;
        };
        assert!(
            other.as_ref().is_ok_and(|other| other[0].is_optimal
                && !exceeds(first.score, other[0].score)
                && !exceeds(other[0].score, first.bound)),
            "way {way} gives {other:?} and not {first:?}, for {scene:?}"
        );
    }
}

fn check(seed: u64, family: Family, counts: Range<usize>, are_weights: bool) {
    let scene = Scene::new(seed, family, counts, are_weights);
    let run = |scene: &Scene| match are_weights {
        true => judge(scene, &solve(scene, Way::Usual)),
        false => check_aggregate(scene),
    };
    run(&scene);
}

macro_rules! families {
    ($module:ident, $cases:expr, $counts:expr, $turning:expr) => {
        mod $module {
            use super::*;

            proptest! {
                #![proptest_config(seeded($cases))]

                #[test]
                fn upright_rectangles(seed in seeds()) {
                    check(seed, Family::Upright, $counts, false);
                }

                #[test]
                fn circles(seed in seeds()) {
                    check(seed, Family::Balls, $counts, false);
                }

                #[test]
                fn convex_shapes(seed in seeds()) {
                    check(seed, Family::Shapes, $counts, false);
                }

                #[test]
                fn turning_shapes(seed in seeds()) {
                    check(seed, Family::Turning, $turning, false);
                }

                #[test]
                fn the_globe(seed in seeds()) {
                    check(seed, Family::Globe, $counts, false);
                }

                #[test]
                fn footprints_and_reach(seed in seeds()) {
                    check(seed, Family::Extended, $counts, false);
                }

                #[test]
                fn weights_in_the_plane(seed in seeds(), family in 0..3_usize) {
                    check(seed, FAMILIES[family], $counts, true);
                }

                #[test]
                fn weights_on_the_globe_or_with_an_extent(seed in seeds(), family in 4..6_usize) {
                    check(seed, FAMILIES[family], $counts, true);
                }
            }
        }
    };
}

families!(few, 300, 1..40, 1..14);
families!(many, 12, 130..3000, 130..200);

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn threads_change_no_result(seed in seeds(), family in 0..5_usize) {
        let family = FAMILIES[family + usize::from(family >= 3)];
        let mut scene = Scene::new(seed, family, 16_500..20_000, false);
        if scene.query.ending == Ending::NoTime {
            scene.query.ending = Ending::Proof;
        }
        let [one, three] = [1, 3].map(|count| on_threads(count, || solve(&scene, Way::Usual)));
        prop_assert!(one.is_ok() && one == three, "{one:?} and {three:?} for {scene:?}");
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_gains_keep_the_laws(seed in seeds(), count in 1..12_usize, least in 0..6_u8) {
        let items = items(&mut Pcg64::seed_from_u64(seed), count, true);
        for kind in [
            Kind::Count,
            Kind::Distinct,
            Kind::Sum,
            Kind::WholeSum,
            Kind::Capped(least.into()),
            Kind::Mean(least.into()),
            Kind::Ratio(least.into()),
            Kind::Champions,
            Kind::Variety,
        ] {
            prop_assert_eq!(check_laws(kind, &items), Ok(()), "{:?} of {:?}", kind, items);
        }
    }
}

#[test]
fn the_checker_finds_gains_that_break_a_law() {
    fn refuses(aggregate: &impl Aggregate<Item>, change: Change, law: &str) {
        let items = [(3.0, 0), (9.0, 1), (4.0, 0), (7.0, 2), (1.0, 1)];
        let items = items.map(|(value, kind)| Item {
            value,
            size: 1.0,
            kind,
        });
        laws::check_aggregate(&Changed(aggregate, Change::Withheld), &items).unwrap();
        let error = laws::check_aggregate(&Changed(aggregate, change), &items).unwrap_err();
        assert!(error.to_string().contains(law), "{change:?}: {error}");
    }
    for change in [Change::Halved, Change::LowStart] {
        let law = "the start plus its points' gains";
        refuses(&Count, change, law);
        refuses(&Champions, change, law);
        refuses(&Variety, change, law);
        refuses(&Mean::new(2, |item: &Item| item.value), change, law);
    }
    refuses(&Count, Change::FlatNumber, "must have a greater number");
    refuses(&Champions, Change::Prepaid, "without gain");
}
