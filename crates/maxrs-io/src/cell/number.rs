//! Numbers as typed, under either decimal mark.

use crate::source::text::decoded;

/// A decimal has at most this many digits after its mark.
pub(crate) const MAX_DECIMALS: u8 = 18;

/// A finite number, exact wherever that is possible.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParsedNumber {
    /// Digits, and how many of them follow the mark.
    Decimal(i64, u8),
    /// An integer beyond 64 bits.
    Wide(i128),
    /// Any other.
    Float(f64),
}

/// What stands before the decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// As in 1,200.5.
    Point,
    /// As in 1.200,5.
    Comma,
}

/// What a number says about its column's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Clue {
    None,
    Is(Mark),
    /// It has this mark, which may set off thousands as well. The number is read as if it did.
    Doubtful(Mark),
}

impl ParsedNumber {
    /// The nearest float.
    #[inline(always)]
    pub fn as_f64(self) -> f64 {
        match self {
            // Both are floats, so only the division rounds.
            Self::Decimal(digits, decimals) => digits as f64 / power_of_ten(decimals) as f64,
            Self::Wide(value) => round_wide(value),
            Self::Float(value) => value,
        }
    }

    /// The number times `10^decimals`, if that is a 64-bit integer.
    #[inline(always)]
    pub fn scaled(self, decimals: u8) -> Option<i64> {
        let Self::Decimal(digits, own) = self else {
            return None;
        };
        digits.checked_mul(power_of_ten(decimals.checked_sub(own)?))
    }

    /// A float as the decimal of up to 15 digits that it was made from, if there is one. Ties are
    /// then decided alike in a binary file and in its CSV. `None` unless it is finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        const MAX_DIGITS: u8 = 15;
        if value.fract() == 0.0 && value.abs() < i64::MAX as f64 {
            return Some(Self::Decimal(value as i64, 0));
        }
        let whole = value.abs().log10().floor() + 1.0;
        let decimals = ((f64::from(MAX_DIGITS) - whole) as u8).min(MAX_DECIMALS);
        let digits = (value * power_of_ten(decimals) as f64).round() as i64;
        Self::decimal(digits, decimals)
            .filter(|decimal| decimal.as_f64() == value)
            .or(value.is_finite().then_some(Self::Float(value)))
    }

    /// The value if it is an integer.
    #[inline(always)]
    pub fn whole(self) -> Option<i128> {
        match self {
            Self::Decimal(digits, 0) => Some(digits.into()),
            Self::Wide(value) => Some(value),
            Self::Decimal(..) | Self::Float(_) => None,
        }
    }

    /// The sum. It is exact for integers, and rounds once for short decimals.
    pub(crate) fn plus(self, other: Self) -> Self {
        if let Some((a, b)) = self.whole().zip(other.whole()) {
            // A sum that saturates is beyond what any query takes.
            let sum = a.saturating_add(b);
            return i64::try_from(sum).map_or(Self::Wide(sum), |sum| Self::Decimal(sum, 0));
        }
        let exact = || {
            let decimals = self.decimals().max(other.decimals());
            Self::decimal(
                self.scaled(decimals)?
                    .checked_add(other.scaled(decimals)?)?,
                decimals,
            )
        };
        exact().unwrap_or(Self::Float(self.as_f64() + other.as_f64()))
    }

    /// How many digits follow the mark, if it is a decimal.
    pub fn decimals(self) -> u8 {
        if let Self::Decimal(_, decimals) = self {
            decimals
        } else {
            0
        }
    }

    /// `None` if a float could not be made of it with one rounding.
    #[inline]
    pub(crate) fn decimal(mut digits: i64, mut decimals: u8) -> Option<Self> {
        // Programs that know only floats write 12 as 12.0.
        while decimals > 0 && digits % 10 == 0 {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        (decimals == 0 || digits.unsigned_abs() <= 1 << 53)
            .then_some(Self::Decimal(digits, decimals))
    }
}

/// Converting 128 bits is a library call, which the compiler would make on every path.
#[cold]
#[inline(never)]
fn round_wide(value: i128) -> f64 {
    value as f64
}

/// Ten to a power of at most 18.
#[inline]
pub fn power_of_ten(exponent: u8) -> i64 {
    const POWERS: [i64; MAX_DECIMALS as usize + 1] = {
        let mut powers = [1; MAX_DECIMALS as usize + 1];
        let mut at = 1;
        while at < powers.len() {
            powers[at] = 10 * powers[at - 1];
            at += 1;
        }
        powers
    };
    POWERS[usize::from(exponent)]
}

/// Reads a finite number under `mark`, or else under whichever mark it allows.
#[inline]
pub(crate) fn read(text: &[u8], mark: Option<Mark>) -> Option<(ParsedNumber, Clue)> {
    let plain = read_start(text, mark, true).filter(|&(.., length)| length == text.len());
    plain
        .map(|(number, clue, _)| (number, clue))
        .or_else(|| read_any(&decoded(text), mark))
}

/// Whether this is a finite number under either mark.
pub fn is_number(text: &str) -> bool {
    read(text.as_bytes(), None).is_some()
}

/// Nearly all numbers are a sign, digits and one mark. Reads such a one from the start of `text`,
/// and also returns its length.
#[inline(always)]
pub(crate) fn read_start(
    text: &[u8],
    given: Option<Mark>,
    takes_comma: bool,
) -> Option<(ParsedNumber, Clue, usize)> {
    let is_negative = text.first() == Some(&b'-');
    let sign = if is_negative { -1 } else { 1 };
    let body = &text[usize::from(is_negative)..];
    let (digits, whole) = append_digits(0, body);
    let mark = match body.get(whole) {
        Some(b'.') => Mark::Point,
        Some(b',') if takes_comma => Mark::Comma,
        _ => {
            return (1..=usize::from(MAX_DECIMALS)).contains(&whole).then(|| {
                (
                    ParsedNumber::Decimal(sign * digits, 0),
                    Clue::None,
                    usize::from(is_negative) + whole,
                )
            });
        }
    };
    let (digits, decimals) = append_digits(digits, &body[whole + 1..]);
    let body = &body[..whole + 1 + decimals];
    let is_short = whole + decimals <= usize::from(MAX_DECIMALS);
    let length = usize::from(is_negative) + body.len();
    if given.is_some_and(|given| given != mark) || body.len() == 1 {
        return None;
    } else if given.is_none() && decimals == 3 && (1..=3).contains(&whole) && body[0] != b'0' {
        return Some((
            ParsedNumber::Decimal(sign * digits, 0),
            Clue::Doubtful(mark),
            length,
        ));
    }
    let exact = is_short
        .then(|| ParsedNumber::decimal(sign * digits, decimals as u8))
        .flatten();
    // Without its zeros, a long number may yet be kept exactly.
    let float = || {
        (is_short || !body.ends_with(b"0") && !body.starts_with(b"0.00"))
            .then(|| float(&text[..length]))?
    };
    Some((exact.or_else(float)?, Clue::Is(mark), length))
}

fn float(text: &[u8]) -> Option<ParsedNumber> {
    str::from_utf8(text)
        .ok()?
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .map(ParsedNumber::Float)
}

/// Appends the digits at the start of `text` to `value`, and counts them. Too many wrap around.
#[inline(always)]
fn append_digits(mut value: i64, text: &[u8]) -> (i64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let mut count = 0;
    // Eight bytes at a time, since a branch on each is mispredicted at the end of most numbers.
    while let Some(&bytes) = text[count..].first_chunk() {
        let digits = u64::from_le_bytes(bytes) ^ (0x30 * EACH);
        let length = ((digits | ((digits & (0x7f * EACH)) + 0x76 * EACH)) & (0x80 * EACH))
            .trailing_zeros()
            / 8;
        let pairs = digits
            .unbounded_shl(64 - 8 * length)
            .wrapping_mul(1 + (10 << 8))
            >> 8
            & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(1 + (100 << 16)) >> 16 & 0x0000_ffff_0000_ffff;
        let eight = fours.wrapping_mul(1 + (10_000 << 32)) >> 32;
        value = value
            .wrapping_mul(power_of_ten(length as u8))
            .wrapping_add(eight as i64);
        count += length as usize;
        if length < 8 {
            return (value, count);
        }
    }
    let rest = text[count..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit());
    rest.fold((value, count), |(value, count), byte| {
        (
            value.wrapping_mul(10).wrapping_add((byte - b'0').into()),
            count + 1,
        )
    })
}

#[cold]
fn read_any(text: &str, mark: Option<Mark>) -> Option<(ParsedNumber, Clue)> {
    let text = text.trim().replace('−', "-");
    if let Some(mark) = mark {
        return Some((read_with(&text, mark)?, Clue::None));
    }
    match [Mark::Point, Mark::Comma].map(|mark| read_with(&text, mark)) {
        [Some(point), Some(comma)] if point == comma => Some((point, Clue::None)),
        [Some(_), Some(thousands)] if text.contains('.') => {
            Some((thousands, Clue::Doubtful(Mark::Point)))
        }
        [Some(thousands), Some(_)] => Some((thousands, Clue::Doubtful(Mark::Comma))),
        [Some(number), None] => Some((number, Clue::Is(Mark::Point))),
        [None, number] => Some((number?, Clue::Is(Mark::Comma))),
    }
}

fn read_with(text: &str, mark: Mark) -> Option<ParsedNumber> {
    let (mark, other) = if mark == Mark::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let (sign, body) = text
        .strip_prefix('-')
        .map_or(("", text.strip_prefix('+').unwrap_or(text)), |body| {
            ("-", body)
        });
    let (body, exponent) = body
        .split_once(['e', 'E'])
        .map_or((body, None), |(body, exponent)| (body, Some(exponent)));
    let (whole, fraction) = body.split_once(mark).unwrap_or((body, ""));
    let separator = whole
        .chars()
        .find(|&it| it == other || " '’\u{a0}\u{202f}\u{2009}".contains(it))
        .filter(|_| exponent.is_none());
    let groups: Vec<_> = whole.split(separator.unwrap_or(mark)).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // In India the groups before the last have two digits.
        let are_even = [2, 3].iter().any(|&length| {
            (1..=length).contains(&first.len()) && middle.iter().all(|it| it.len() == length)
        });
        (are_even && last.len() == 3 && !first.starts_with('0')).then_some(())?;
    }
    let digits = groups.concat() + fraction;
    (!digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit())).then_some(())?;
    let significant = digits.trim_end_matches('0');
    let exponent = i64::from(exponent.map_or(Ok(0), str::parse::<i32>).ok()?)
        + (digits.len() - significant.len()) as i64
        - fraction.len() as i64;
    let exact = || match (
        format!("{sign}0{significant}").parse::<i128>().ok()?,
        u32::try_from(exponent),
    ) {
        (0, _) => Some(ParsedNumber::Decimal(0, 0)),
        (value, Ok(zeros)) => {
            let whole = value.checked_mul(10_i128.checked_pow(zeros)?)?;
            // A huge number with an exponent was a float when it was written.
            whole
                .try_into()
                .map(|whole| ParsedNumber::Decimal(whole, 0))
                .ok()
                .or((!text.contains(['e', 'E'])).then_some(ParsedNumber::Wide(whole)))
        }
        (value, Err(_)) => ParsedNumber::decimal(
            value.try_into().ok()?,
            u8::try_from(-exponent)
                .ok()
                .filter(|&it| it <= MAX_DECIMALS)?,
        ),
    };
    exact().or_else(|| {
        format!("{sign}0{significant}e{exponent}")
            .parse()
            .ok()
            .filter(|it: &f64| it.is_finite())
            .map(ParsedNumber::Float)
    })
}

/// A flag's number has a decimal point, and no thousands separators.
impl std::str::FromStr for ParsedNumber {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = read(text.as_bytes(), Some(Mark::Point)).filter(|_| !text.contains(','));
        number
            .map(|(number, _)| number)
            .ok_or_else(|| format!("{text:?} is not a finite number"))
    }
}

impl std::fmt::Display for ParsedNumber {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.as_f64().fmt(formatter)
    }
}

/// The product with a power of ten. A decimal that this makes whole is whole exactly.
pub fn scaled_decimal(value: f64, factor: f64) -> f64 {
    let product = value * factor;
    if factor > 1.0 && product.round() / factor == value {
        product.round()
    } else {
        product
    }
}
