//! Every integer type at the ends of its range, and coordinate types of a user's own.

use maxrs::num_traits::{FromPrimitive, ToPrimitive};
use maxrs::{
    Algorithm, Boundary, Coordinate, CoordinateNum, Error, LocationIndex, MaxRs, Rect, Storage,
    exact_max_crs, exact_max_rs, laws,
};
use num_bigint::BigInt;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::brute_rect::BruteRect;

/// A query in integers that hold every type.
#[derive(Debug)]
struct IntegerCase {
    points: Vec<([i128; 2], i32)>,
    size: [i128; 2],
    within: Option<[[i128; 2]; 2]>,
    boundary: Boundary,
}

impl IntegerCase {
    /// Points near both ends and the middle of a range, and sides that just reach or just miss.
    fn new(rng: &mut Pcg64, min: i128, max: i128) -> Self {
        let anchors = [min, (min + max) / 2 - 2, max - 4];
        let position = |rng: &mut Pcg64| {
            [0, 1].map(|_| anchors[rng.random_range(0..3)] + rng.random_range(0..=4))
        };
        let points = (0..10)
            .map(|_| (position(rng), rng.random_range(-2..9)))
            .collect();
        let lengths = [1, (max - min) / 2 - 4, max - 4];
        let size = [0, 1].map(|_| lengths[rng.random_range(0..3)] + rng.random_range(0..=4));
        let a = position(rng);
        let b = position(rng);
        let corners = [i128::min, i128::max].map(|pick| [0, 1].map(|axis| pick(a[axis], b[axis])));
        let within = rng.random_bool(0.5).then_some(corners);
        let boundary = if rng.random() {
            Boundary::Closed
        } else {
            Boundary::Open
        };
        Self {
            points,
            size,
            within,
            boundary,
        }
    }

    fn brute(&self) -> BruteRect {
        // The brute force halves a side, and then steps by one to either side of an edge.
        let scaled = |pair: [i128; 2]| pair.map(|value| BigInt::from(8 * value));
        BruteRect {
            positions: self.points.iter().map(|point| scaled(point.0)).collect(),
            weights: self.points.iter().map(|point| point.1.into()).collect(),
            size: scaled(self.size),
            boundary: self.boundary,
            within: self.within.map(|corners| corners.map(scaled)),
        }
    }

    fn typed<C: Coordinate>(&self, convert: fn(i128) -> C) -> (MaxRs, Vec<([C; 2], i32)>) {
        let mut query = MaxRs::new(self.size.map(convert)).boundary(self.boundary);
        if let Some([min, max]) = self.within {
            query = query.within(Rect::new(min.map(convert), max.map(convert)));
        }
        (
            query,
            self.points
                .iter()
                .map(|&(at, weight)| (at.map(convert), weight))
                .collect(),
        )
    }

    fn check(&self, weight: i32, covered: &[usize]) {
        let brute = self.brute();
        let set = covered.iter().map(|index| 1 << index).sum();
        assert_eq!(brute.optimum(), weight.into(), "{self:?}");
        assert_eq!(brute.weight(set), weight.into(), "{self:?}");
        assert!(brute.can_cover(set), "{self:?}");
    }
}

fn cases(min: i128, max: i128) -> impl Iterator<Item = IntegerCase> {
    let mut rng = Pcg64::seed_from_u64(14);
    (0..60).map(move |_| IntegerCase::new(&mut rng, min, max))
}

fn check_in_memory<C: Coordinate>(min: i128, max: i128, convert: fn(i128) -> C) {
    for case in cases(min, max) {
        let (query, points) = case.typed(convert);
        let best = query.solve(&points).unwrap();
        case.check(best.weight(), best.covered());
    }
}

fn check_streams_and_index<C: Coordinate>(min: i128, max: i128, convert: fn(i128) -> C) {
    for case in cases(min, max) {
        let (query, points) = case.typed(convert);
        let mut index = query.index(&points[..5]).unwrap();
        for point in &points[5..] {
            index.insert(point).unwrap();
        }
        let best = index.best().unwrap();
        case.check(best.weight(), best.covered());

        for algorithm in [Algorithm::Auto, Algorithm::DistributionSweep] {
            let query = query.clone().algorithm(algorithm);
            let best = query
                .solve_stream(&points, &Storage::new(64 << 10))
                .unwrap();
            let mut covered = Vec::new();
            for (index, point) in best.covered().map(Result::unwrap) {
                assert_eq!(maxrs::Point::position(&point), points[index].0);
                covered.push(index);
            }
            case.check(best.weight(), &covered);
        }
    }
}

#[test]
fn rectangles_are_exact_over_the_whole_range_of_every_integer() {
    macro_rules! check {
        ($check:ident: $($type:ident),*) => {
            $($check($type::MIN as i128, $type::MAX as i128, |value| value as $type);)*
        };
    }
    check!(check_in_memory: i8, i16, isize, u8, u16, u32, u64, usize);
    // These two have keys that are not the numbers themselves.
    check!(check_streams_and_index: u32, u64);
}

/// There are enough points for the grid filter, and for a stream to be cut up on disk.
#[test]
fn many_points_keep_their_weight_when_moved_up_the_range() -> Result<(), Error> {
    let mut rng = Pcg64::seed_from_u64(15);
    let low: Vec<_> = (0..5000)
        .map(|_| [0, 1].map(|_| rng.random_range(0..=40_000_u64)))
        .collect();
    let query = MaxRs::new((900, 700));
    let expected = query.solve(&low)?.weight();
    let moved = |&[x, y]: &[u64; 2]| [u64::MAX - x, (1 << 63) - 20_000 + y];
    let high: Vec<_> = low.iter().map(moved).collect();
    assert_eq!(query.solve(&high)?.weight(), expected);
    for algorithm in [Algorithm::Auto, Algorithm::DistributionSweep] {
        let query = query.clone().algorithm(algorithm);
        assert_eq!(
            query.solve_stream(&high, &Storage::new(64 << 10))?.weight(),
            expected
        );
    }
    Ok(())
}

#[test]
fn an_index_of_sites_tells_the_greatest_integers_apart() -> Result<(), Error> {
    let top = u64::MAX;
    let clients = [
        ([top - 9, top], 2),
        ([top - 5, top], 3),
        ([top - 1, top], 4),
    ];
    let mut index = LocationIndex::new(&clients, &[[top, top]])?;
    let everywhere = Rect::new([0, 0], [top, top]);
    assert_eq!(index.best_in(everywhere)?.weight(), 9);
    assert_eq!(
        index.best_in(Rect::new([0, 0], [top - 2, top]))?.weight(),
        5
    );
    index.insert_site([top - 5, top])?;
    assert_eq!(index.best_in(everywhere)?.covered(), [2]);
    Ok(())
}

#[test]
fn an_integer_that_no_float_holds_is_shown_as_given() {
    let error = exact_max_crs(&[[0, u64::MAX - 1]], 1).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("point 0 has y = 18446744073709551614,"),
        "{error}"
    );
    let Error::InexactCoordinate { value, exact, .. } = error else {
        panic!("{error}")
    };
    assert_eq!((value, exact), (i64::MAX, (u64::MAX - 1).into()));

    let error = exact_max_crs(&[[0, 0]], u64::MAX).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("the radius is 18446744073709551615;"),
        "{error}"
    );
    assert_eq!(
        exact_max_crs(&[[0, 1_u64 << 63]], 1_u8).unwrap().weight(),
        1
    );
}

/// A count of quarters that stands for an `f64`. Each of the named values breaks a law.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Quarters(i32);

impl Quarters {
    const NOT_CONVERTED: Self = Self(i32::MAX);
    const ROUNDED: Self = Self(i32::MAX - 1);
    const NOT_TAKEN_BACK: Self = Self(i32::MAX - 2);
    /// It converts both ways, but lies among the negative numbers.
    const OUT_OF_ORDER: Self = Self(i32::MAX - 3);
}

impl CoordinateNum for Quarters {
    type Primitive = f64;
}

impl ToPrimitive for Quarters {
    fn to_i64(&self) -> Option<i64> {
        Some((self.0 / 4).into())
    }

    fn to_u64(&self) -> Option<u64> {
        (self.0 / 4).to_u64()
    }

    fn to_f64(&self) -> Option<f64> {
        match *self {
            Self::NOT_CONVERTED => None,
            Self::ROUNDED => Some(1.0),
            Self::NOT_TAKEN_BACK => Some(0.1),
            Self::OUT_OF_ORDER => Some(-0.1),
            Self(quarters) => Some(f64::from(quarters) / 4.0),
        }
    }
}

impl FromPrimitive for Quarters {
    fn from_i64(number: i64) -> Option<Self> {
        number.checked_mul(4)?.to_i32().map(Self)
    }

    fn from_u64(number: u64) -> Option<Self> {
        Self::from_i64(number.to_i64()?)
    }

    fn from_f64(number: f64) -> Option<Self> {
        if number == -0.1 {
            return Some(Self::OUT_OF_ORDER);
        }
        Some(4.0 * number)
            .filter(|quarters| quarters.fract() == 0.0)?
            .to_i32()
            .map(Self)
    }
}

#[test]
fn an_own_coordinate_works_in_memory_on_streams_and_in_an_index() {
    laws::check_coordinate(&[i32::MIN, -1, 0, 1, 2, 1 << 30].map(Quarters)).unwrap();
    let convert = |value| Quarters(value as i32);
    check_in_memory(i32::MIN.into(), 1 << 30, convert);
    check_streams_and_index(i32::MIN.into(), 1 << 30, convert);
    let points = [([0, 0], 1), ([6, 8], 1)].map(|(at, weight)| (at.map(Quarters), weight));
    assert_eq!(
        exact_max_crs(&points, Quarters(5)).unwrap().center(),
        [0.75, 1.0]
    );
}

#[test]
fn a_value_that_breaks_a_law_is_an_error_everywhere() {
    let good = Quarters(1);
    let query = MaxRs::new((1, 1));
    for bad in [
        Quarters::NOT_CONVERTED,
        Quarters::ROUNDED,
        Quarters::NOT_TAKEN_BACK,
    ] {
        let fault = laws::check_coordinate(&[good, bad]);
        assert!(matches!(fault, Err(Error::BrokenLaw { indices, .. }) if indices == [1]));

        let points = [([good, good], 1), ([good, bad], 1)];
        let errors = [
            query.solve(&points).err(),
            query.index(&points).err(),
            query.solve_stream(&points, &Storage::new(64 << 10)).err(),
            exact_max_crs(&points, good).err(),
        ];
        for error in errors {
            assert!(matches!(
                error,
                Some(Error::InvalidCoordinate {
                    index: 1,
                    axis: 'y',
                    ..
                })
            ));
        }
        assert!(matches!(
            exact_max_rs(&points[..1], [good, bad]),
            Err(Error::InvalidSize { .. })
        ));
        let boxed = query.clone().within(Rect::new([good, good], [good, bad]));
        assert!(matches!(
            boxed.solve(&points[..1]),
            Err(Error::InvalidBox { axis: 'y', .. })
        ));
    }
    let fault = laws::check_coordinate(&[good, Quarters::OUT_OF_ORDER]);
    assert!(matches!(fault, Err(Error::BrokenLaw { law, .. }) if law.contains("greater")));
}

#[test]
fn the_bound_on_coordinates_brings_no_conversion_into_scope() {
    trait Own {
        fn to_f64(&self) -> f64;
    }
    impl Own for i32 {
        fn to_f64(&self) -> f64 {
            0.5
        }
    }
    fn own<C: Coordinate + Own>(value: C) -> f64 {
        value.to_f64()
    }
    assert_eq!(own(1), 0.5);
}
