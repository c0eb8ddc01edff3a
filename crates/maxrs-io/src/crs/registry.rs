//! What each code of the EPSG registry, and of Esri's, stands for.

use super::system::CrsKind;

/// Each line has a meaning, a colon, and codes or runs of them.
const TABLE: &str = include_str!("registry.txt");

pub(super) fn kind_of(code: u32) -> CrsKind {
    let holds = |run: &str| {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        first.parse().is_ok_and(|first: u32| first <= code)
            && last.parse().is_ok_and(|last: u32| code <= last)
    };
    let mut lines = TABLE.lines().filter_map(|line| line.split_once(": "));
    let meaning = lines
        .find(|(_, runs)| runs.split(' ').any(holds))
        .map_or("", |(meaning, _)| meaning);
    match meaning
        .split_once(' ')
        .and_then(|(scope, unit)| Some((scope, unit.parse().ok()?)))
    {
        Some((scope, metres)) => CrsKind::Projected {
            metres,
            is_world_map: scope == "world",
        },
        None if meaning == "degrees" => CrsKind::Degrees,
        None if meaning == "angles" => CrsKind::OtherAngles,
        None if meaning == "mercator" => CrsKind::WebMercator,
        None => CrsKind::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_codes_have_their_own_meanings() {
        let feet = |metres| CrsKind::local(metres);
        for (codes, kind) in [
            (
                &[4326, 4258, 4979, 6318, 7844, 9755, 3819, 5498, 104_199][..],
                CrsKind::Degrees,
            ),
            (
                &[4647, 4839, 3035, 27700, 28992, 7415, 3413, 102_003],
                CrsKind::local(1.0),
            ),
            (
                &[3857, 3785, 900_913, 102_100, 102_113],
                CrsKind::WebMercator,
            ),
            (
                &[3395, 4087, 54030],
                CrsKind::Projected {
                    metres: 1.0,
                    is_world_map: true,
                },
            ),
            (&[2222], feet(0.3048)),
            (&[4807], CrsKind::OtherAngles),
            (&[0, 5703, u32::MAX], CrsKind::Unknown),
        ] {
            codes
                .iter()
                .for_each(|&code| assert_eq!(kind_of(code), kind, "{code}"));
        }
        let CrsKind::Projected { metres, .. } = kind_of(2263) else {
            panic!()
        };
        assert!((metres * 3937.0 - 1200.0).abs() < 1e-9);
    }
}
