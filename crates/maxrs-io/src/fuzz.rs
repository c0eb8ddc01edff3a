//! Seeded fuzzing of the readers. `PROPTEST_CASES` sets how many inputs each test tries.

use std::io;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::cell::number::read;
use crate::{Mark, Origin, PointTable, RowRules, Wanted};

const SEEDS: [&str; 16] = [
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
    "lon,lat,weight\n70°12′00.4″W,44.1N,\"$1,200.50\"\nW70 12.5,44d06m00s,($7)\n7:30,1°,$ -\n",
    "lot;Location 1;weight\n1;(39.3, -76.6);1.250,50 €\n2;39°30′N 76°15′W;EUR 9\n3;[1,2];900,- €\n",
    "id\tsite_lon\tsite_lat\tnote\n1\t2\t3\t\"open\n2\t3\t4\t\"a\nb\"\n3\t4\t5\t2\"\n\
     \"4\t5\t6\t7\"\n",
    "wkt,weight\n\"MULTIPOINT(1 2,(3 4))\",1\n\"POLYGON((0 0,1 0,0 1,0 0))\",2\n\
     \"GEOMETRYCOLLECTION(POINT EMPTY,LINESTRING(0 0,1 1))\",3\n",
    "geom\n0101000020E6100000000000000000F03F0000000000000040\n\
     0104000000010000000101000000000000000000F03F0000000000000040\n",
    r#"{"data":[{"at":{"lat":"1.5","lon":2},"weight":3},{"at":{"lat":4,"lon":5},"weight":"$6"}]}"#,
    r#"{"type":"MultiPolygon","coordinates":[[[[0,0],[1,0],[0,1],[0,0]]]],"crs":"EPSG:3857"}"#,
    "a,1.5,2.5,3\nb,4.5,5.5,6\n",
    "ncols 2\nnrows 2\nxllcorner 0.5\nyllcenter -1\ncellsize 0.25\nNODATA_value -1\n1 -1\n\
     2,5 nan\n",
];
const TOKENS: [&str; 30] = [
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
    "°",
    "′",
    "S",
    "$",
    "€",
    "(",
    ")",
    "FF",
];

fn cases() -> usize {
    std::env::var("PROPTEST_CASES").map_or(1500, |cases| cases.parse().unwrap())
}

fn outcome(bytes: &[u8], rules: &RowRules, chunk_bytes: usize) -> Result<String, String> {
    let origin = Origin::stream("", io::Cursor::new(bytes.to_vec()));
    let (cloud, notes) = PointTable::in_chunks(origin, &Wanted::default(), chunk_bytes)
        .and_then(|table| table.read(rules))
        .map_err(|error| error.to_string())?;
    let points: Vec<_> = cloud.stream().map(Result::unwrap).collect();
    let shape = |at| {
        cloud
            .shapes
            .of_point(at)
            .map(|shape| Vec::from_iter(cloud.shapes.paths(shape)))
    };
    let shapes: Vec<_> = (0..cloud.count).map(shape).collect();
    Ok(format!("{notes:?} {points:?} {shapes:?}"))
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
            takes_shapes: rng.random(),
            ..RowRules::default()
        };
        // Keeping the rows takes the general way through each of them.
        let in_chunks = outcome(
            &bytes,
            &RowRules {
                memory: rng.random_ratio(1, 20).then_some(1 << 16),
                keeps_rows: rng.random(),
                ..rules.clone()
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
