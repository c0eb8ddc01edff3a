//! Amounts with a currency.

/// Signs that stand alone or follow a country's letters, as in `US$`.
const SIGNS: &str = "$€£¥￥₹₩₽₺₪₫฿₱₦₴₸₡₲₵₭₮₼₾";
/// Currencies that are written in small letters.
const WORDS: [&str; 12] = [
    "kr", "kr.", "zł", "Kč", "Ft", "Fr.", "lei", "лв", "Rs", "Rs.", "R", "円",
];
/// Codes of ISO 4217. Other three letters may be a unit, such as `MIO`, which must not be dropped.
const CODES: &str = "AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP GHS HKD HUF \
    IDR ILS INR ISK JPY KES KRW KWD KZT LKR MAD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RMB RON \
    RSD RUB SAR SEK SGD THB TRY TWD TZS UAH UGX USD VND XAF XOF ZAR";
/// Spellings of one currency.
const SAME: [(&str, &str); 8] = [
    ("USD", "$"),
    ("US$", "$"),
    ("EUR", "€"),
    ("GBP", "£"),
    ("JPY", "¥"),
    ("INR", "₹"),
    ("kr.", "kr"),
    ("Rs.", "Rs"),
];

/// The number without its currency, and the currency. As in accounts, brackets mean minus and a
/// dash alone means zero.
pub(crate) fn split(text: &str) -> Option<(String, &str)> {
    let is_outside = |it: char| it.is_whitespace() || "()+-−–".contains(it);
    let is_digit = |it: char| it.is_ascii_digit();
    let Some((first, last)) = text.find(is_digit).zip(text.rfind(is_digit)) else {
        let currency = currency(text.trim_matches(is_outside))?;
        return text.contains(['-', '–']).then(|| ("0".into(), currency));
    };
    // The point of `$.50` belongs to the number, and that of `kr.50` does not.
    let has_mark = text[..first]
        .strip_suffix(['.', ','])
        .is_some_and(|rest| !rest.ends_with(char::is_alphabetic));
    let first = first - usize::from(has_mark);
    // Whole amounts are written `900,-` in German and in the Nordic languages.
    let after = [",-", ".-", ",–", ".–"]
        .iter()
        .find_map(|end| text[last + 1..].strip_prefix(end));
    let around = [&text[..first], after.unwrap_or(&text[last + 1..])];
    let currency = match around.map(|side| side.trim_matches(is_outside)) {
        [name, ""] | ["", name] => currency(name)?,
        _ => return None,
    };
    let count = |marks: &[char]| {
        around
            .iter()
            .map(|side| side.matches(marks).count())
            .sum::<usize>()
    };
    let sign = match [count(&['-', '−', '–']), count(&['(']), count(&[')'])] {
        [0, 0, 0] => "",
        [1, 0, 0] | [0, 1, 1] => "-",
        _ => return None,
    };
    Some((format!("{sign}{}", &text[first..=last]), currency))
}

fn currency(name: &str) -> Option<&str> {
    let has_sign = name
        .strip_suffix(|sign| SIGNS.contains(sign))
        .is_some_and(|country| {
            country.len() <= 3 && country.chars().all(|it| it.is_ascii_uppercase())
        });
    let is_known = has_sign || WORDS.contains(&name) || CODES.split(' ').any(|code| code == name);
    let same = SAME.iter().find(|(spelling, _)| *spelling == name);
    is_known.then(|| same.map_or(name, |(_, usual)| usual))
}

#[cfg(test)]
mod tests {
    #[test]
    fn amounts_lose_only_their_currency() {
        for (text, number, currency) in [
            ("$1,200.50", "1,200.50", "$"),
            ("1.200,50\u{a0}€", "1.200,50", "€"),
            ("-£5", "-5", "£"),
            ("$-5", "-5", "$"),
            (" $ (1,200) ", "-1,200", "$"),
            ("USD 7", "7", "$"),
            ("C$7", "7", "C$"),
            ("$.50", ".50", "$"),
            ("kr. 900,-", "900", "kr"),
            (" $ -   ", "0", "$"),
        ] {
            assert_eq!(
                super::split(text),
                Some((number.into(), currency)),
                "{text}"
            );
        }
        for text in ["$5M", "5 MIO", "12%", "$", "(5)", "$(5", "$5€", "n/a", "-"] {
            assert_eq!(super::split(text), None, "{text}");
        }
    }
}
