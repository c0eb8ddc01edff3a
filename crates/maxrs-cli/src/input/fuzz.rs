//! Seeded fuzzing of the readers. `PROPTEST_CASES` sets how many inputs each test tries.

use std::io;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::number::read;
use super::*;
use crate::args::ColumnArgs;

const SEEDS: [&str; 7] = [
    "x,y,weight,name\n1.5,2,3,\"a,\"\"b\"\"\nc\"\n-4,5e-1,6,d\n7,8,9,e\n",
    "sep=;\r\nTitle\r\n X ; Y ;Weight\r\n1,5;2,25;1.200\r\n\r\n3;4;1 000,5\r\n",
    "# note\n1 2  3\n4\t5 6\r7 8 9",
    "id\tWKT\n1\tPOINT Z (1 2 3)\n2\t\"SRID=4326;POINT(3 4 5)\"\n",
    concat!(
        r#"{"type":"FeatureCollection","features":[{"type":"Feature","#,
        r#""geometry":{"type":"Point","coordinates":[1,2.5]},"#,
        r#""properties":{"weight":3,"n":"\"]"}}]}"#,
    ),
    "{\"type\":\"Point\",\"coordinates\":[1,2]}\n[{\"geometry\":null}]",
    "lon,lat,weight\n-9223372036854775808,170141183460469231731687303715884105727,-1e308\n",
];
const TOKENS: [&str; 22] = [
    "\"",
    ",",
    ";",
    "\n",
    "\r",
    " ",
    "\t",
    ".",
    "-",
    "e",
    "0",
    "999999999",
    "#",
    "{",
    "}",
    "[",
    "]",
    "\\",
    "\u{a0}",
    "\0",
    "x",
    "e-400",
];

fn cases() -> usize {
    std::env::var("PROPTEST_CASES").map_or(4000, |cases| cases.parse().unwrap())
}

fn outcome(bytes: &[u8], rules: &RowRules, chunk_bytes: usize) -> Result<String, String> {
    let table = PointTable::new(
        String::new(),
        Box::new(io::Cursor::new(bytes.to_vec())),
        Wanted::Flags(&ColumnArgs::default()),
    );
    let (cloud, notes) = table
        .and_then(|mut table| {
            table.chunk_bytes = chunk_bytes;
            table.read(rules)
        })
        .map_err(|error| error.to_string())?;
    Ok(format!(
        "{notes:?} {:?}",
        cloud
            .stream()
            .unwrap()
            .map(Result::unwrap)
            .collect::<Vec<_>>()
    ))
}

#[test]
fn mutated_files_never_panic_and_chunks_change_nothing() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for _ in 0..cases() {
        let mut bytes = SEEDS.choose(rng).unwrap().as_bytes().to_vec();
        for _ in 0..rng.random_range(0..5) {
            let at = rng.random_range(0..=bytes.len());
            let new = if rng.random_ratio(1, 9) {
                vec![rng.random()]
            } else {
                TOKENS
                    .choose(rng)
                    .unwrap()
                    .bytes()
                    .take(rng.random_range(0..20))
                    .collect()
            };
            bytes.splice(at..bytes.len().min(at + rng.random_range(0..3)), new);
        }
        let rules = RowRules {
            skips_invalid: rng.random(),
            takes_losses: rng.random(),
            ..RowRules::default()
        };
        // Keeping the rows takes the general way through each of them.
        let in_chunks = outcome(
            &bytes,
            &RowRules {
                is_on_disk: rng.random_ratio(1, 20),
                keeps_rows: rng.random(),
                ..rules
            },
            rng.random_range(1..20),
        );
        assert_eq!(
            outcome(&bytes, &rules, 1 << 10),
            in_chunks,
            "{:?}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn numbers_agree_with_the_standard_library() {
    let rng = &mut Pcg64::seed_from_u64(2);
    for _ in 0..20 * cases() {
        let part = |_| {
            [
                "0",
                "000",
                "1",
                "7",
                "123456789",
                "9007199254740993",
                ".",
                "-",
                "+",
                "e",
                "E-2",
            ]
            .choose(rng)
            .copied()
            .unwrap()
        };
        let text: String = (0..6).map(part).collect();
        let text = &text[..rng.random_range(0..=text.len())];
        // Exponents beyond 32 bits are refused, where the library takes them as zero.
        if text
            .split_once(['e', 'E'])
            .is_none_or(|(_, exponent)| exponent.len() < 10)
        {
            let expected = text.parse().ok().filter(|value: &f64| value.is_finite());
            assert_eq!(
                read(text.as_bytes(), Some(Mark::Point)).map(|(number, _)| number.as_f64()),
                expected,
                "{text}"
            );
        }
    }
}
