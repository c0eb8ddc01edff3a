//! Numbers as another crate sees them: the laws of weights, mint, and huge integers through serde.

use maxrs::{Error, MaxCrs, PointWithData, Rect, Size, Weight, laws, mint};

/// Two numbers with `SHIFT` bits for the second, and neither `+` nor `<`.
#[derive(Clone, Copy, PartialEq)]
struct Pair<const SHIFT: u32>(u8, u8);

impl<const SHIFT: u32> Weight for Pair<SHIFT> {
    type Amount = i128;

    fn to_amount(self) -> i128 {
        i128::from(self.0) << SHIFT | i128::from(self.1)
    }

    fn from_amount(amount: i128) -> Option<Self> {
        Some(Self(
            (amount >> SHIFT).try_into().ok()?,
            (amount % (1 << SHIFT)).try_into().ok()?,
        ))
    }
}

/// A weight whose amounts run against its order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Backwards(i32);

impl std::ops::Add for Backwards {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Weight for Backwards {
    type Amount = i128;

    fn to_amount(self) -> i128 {
        (-self.0).into()
    }

    fn from_amount(amount: i128) -> Option<Self> {
        (-amount).try_into().ok().map(Self)
    }
}

#[test]
fn weights_are_checked_with_and_without_operators() -> Result<(), Error> {
    laws::check_weight(&[Pair::<16>(1, 5), Pair(0, 100)])?;
    assert!(laws::check_weight(&[Pair::<4>(1, 5), Pair(0, 100)]).is_err());
    laws::check_weight(&[0.1_f32, -0.3, 1e30])?;
    laws::check_weight_operators(&[0.1_f32, -0.3, 1e30])?;
    let fault = laws::check_weight_operators(&[Backwards(1), Backwards(2)]);
    assert!(matches!(fault, Err(Error::BrokenLaw { law, .. }) if law.contains("greater")));
    Ok(())
}

#[test]
fn glam_goes_in_through_mint() -> Result<(), Error> {
    let tiles = [
        glam::vec2(0.0, 0.0),
        glam::vec2(1.0, 0.5),
        glam::vec2(9.0, 9.0),
    ];
    let points = tiles.map(mint::Vector2::from);
    assert_eq!(maxrs::exact_max_rs(&points, (2, 1))?.covered(), [0, 1]);

    let stars = [
        (glam::vec3(0.0, 0.0, 0.0), 2),
        (glam::vec3(0.0, 0.0, 9.0), 3),
    ];
    let points = stars.map(|(at, weight)| PointWithData::new((mint::Point3::from(at), weight), at));
    assert_eq!(MaxCrs::new(1).solve(&points)?.covered(), [1]);
    Ok(())
}

#[test]
fn huge_integers_survive_text_and_bytes() -> Result<(), Box<dyn std::error::Error>> {
    for step in 0..3000 {
        let stored = (
            Size::new(u64::MAX - step, (1 << 53) + step),
            Rect::new([(1 << 63) - 1500 + step, 0], [u64::MAX, u64::MAX - step]),
            Rect::new([i64::MIN + step as i64], [i64::MAX - step as i64]),
        );
        assert_eq!(
            stored,
            serde_json::from_str(&serde_json::to_string(&stored)?)?
        );
        assert_eq!(
            stored,
            serde_json::from_value(serde_json::to_value(stored)?)?
        );
        assert_eq!(
            Ok(stored),
            postcard::from_bytes(&postcard::to_allocvec(&stored).unwrap())
        );
    }
    Ok(())
}

/// Only serde_json's optional features make it read every float's text exactly.
#[test]
fn text_has_huge_integers_as_integers() -> Result<(), serde_json::Error> {
    let size = Size::new(u64::MAX, 1_i64 << 60);
    let text = r#"{"width":18446744073709551615,"height":1152921504606846976,"residuals":[-1,0]}"#;
    assert_eq!(serde_json::to_string(&size)?, text);
    assert_eq!(
        serde_json::to_string(&Size::new(2, 0.5))?,
        r#"{"width":2.0,"height":0.5}"#
    );
    let text = r#"{"width":9007199254740991,"height":1.0}"#;
    assert_eq!(
        serde_json::to_string(&Size::new((1_i64 << 53) - 1, 1))?,
        text
    );

    let size = Size::new(i64::MAX, 1);
    let as_floats = r#"{"width":9.223372036854776e18,"height":1.0,"residuals":[-1,0]}"#;
    assert_eq!(size, serde_json::from_str(as_floats)?);
    assert_eq!(
        size,
        serde_json::from_str(r#"{"width":9223372036854775807,"height":1}"#)?
    );
    let beyond = r#"{"width":18446744073709551615,"height":1,"residuals":[1,0]}"#;
    assert!(serde_json::from_str::<Size>(beyond).is_err());
    Ok(())
}
