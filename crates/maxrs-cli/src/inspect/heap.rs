//! Notices a winner that is mostly one position, as geocoders leave where they fail.

use std::io;

use super::ruler::Weighed;

/// Fewer points at one position are ordinary.
const MANY: usize = 8;

/// What there is to say about a result's points. `covered` starts a pass over them.
pub(crate) fn heap_note<'a>(
    covered: &dyn Fn() -> Weighed<'a>,
    is_on_globe: bool,
) -> io::Result<Option<String>> {
    // The vote of Boyer and Moore leaves the only position that can have a majority.
    let mut leader = [0.0; 3];
    let [mut lead, mut count, mut at_origin, mut at_leader] = [0; 4];
    for point in covered() {
        let (position, _) = point?;
        if lead == 0 {
            leader = position;
        }
        lead = if position == leader {
            lead + 1
        } else {
            lead - 1
        };
        count += 1;
        at_origin += usize::from(is_on_globe && position == [0.0; 3]);
    }
    if count >= MANY && lead > 0 {
        for point in covered() {
            at_leader += usize::from(point?.0 == leader);
        }
    }
    let (heap, [x, y, _]) = match (at_origin, 2 * at_leader > count) {
        (1.., _) => (at_origin, [0.0; 3]),
        (0, true) => (at_leader, leader),
        (0, false) => return Ok(None),
    };
    Ok(Some(format!(
        "{heap} of its {count} points at exactly ({x}, {y}); \
         geocoders put the addresses that they cannot find at one such place"
    )))
}
