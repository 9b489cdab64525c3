//! The eight custom glyphs, under any demand.

use std::collections::BTreeSet;

use fastrand::Rng;
use lcdd_draw::font::cell;
use lcdd_rig::wired::*;
use lcdd_sim::{Appearance, Cell};

/// Each of [`RARE`] without its accent.
const PLAIN: &str = "ouaelszzcrsz";

#[test]
fn a_cell_shows_its_own_glyph_or_its_plain_letter_and_no_slot_changes_under_it() {
    for (keys, seed) in [FOUR_BIT, CHARACTER[2], CHARACTER[6]].into_iter().zip(0..) {
        let (mut wired, mut random) = (Wired::new(keys, seed), Rng::with_seed(seed));
        let size = wired.canvas.size;
        for _ in 0..1500 {
            let (first, before) = (random.usize(..RARE.len()), wired.driver().frame.glyphs);
            let last = random.usize(first..RARE.len());
            for _ in 0..random.choice([1, 4, 3 * size.area()]).unwrap() {
                let character = if random.bool() { 'A' } else { RARE[random.usize(first..=last)] };
                wired.canvas.set(random.usize(..size.width), random.usize(..size.height), character.into());
            }
            wired.show();
            let (Appearance::Cells(cells), mut needed, mut granted) =
                (wired.glass(), BTreeSet::new(), BTreeSet::new())
            else {
                panic!("not a character module")
            };
            // A 40x4 has two controllers, each with slots of its own.
            let cells = cells.into_iter().zip(wired.canvas.values().filter_map(char::from_u32));
            for ((cell, character), chip) in cells.zip((0..).map(|at| at / 80)) {
                let plain =
                    RARE.iter().position(|&rare| rare == character).and_then(|at| PLAIN.chars().nth(at));
                needed.extend(plain.map(|_| (chip, character)));
                if cell != Cell::Rom(plain.unwrap_or(character)) {
                    assert_eq!(cell, Cell::Custom(cell::dots(character).unwrap()), "{character}");
                    granted.insert((chip, character));
                }
            }
            for chip in 0..2 {
                let count = |set: &BTreeSet<(usize, char)>| set.iter().filter(|item| item.0 == chip).count();
                assert_eq!(count(&granted), count(&needed).min(8));
            }
            for (old, new) in before.into_iter().zip(wired.driver().frame.glyphs) {
                assert!(
                    old == new || !old.is_some_and(|old| needed.contains(&(0, old.character))),
                    "{old:?} lost its slot"
                );
            }
        }
        assert_eq!(wired.tally().glyph_swaps, 0);
        wired.assert_no_breach();
    }
}

#[test]
fn no_number_in_a_cell_reaches_the_controller_as_a_stray_code() {
    let (mut wired, mut random) = (Wired::new(BACKPACK, 1), Rng::with_seed(1));
    for _ in 0..500 {
        for at in 0..80 {
            let most = random.choice([0x21, 0x100, 0x500, 0x3100, 0x12_0000, u32::MAX]).unwrap();
            wired.canvas.set(at % 20, at / 20, random.u32(..most));
        }
        wired.show();
        let frame = &wired.driver().frame;
        let is_defined = |code: u8| frame.glyphs.get(usize::from(code)).is_some_and(Option::is_some);
        assert!(frame.bytes.iter().all(|&code| code >= b' ' || is_defined(code)));
    }
    assert_eq!(wired.tally().glyph_swaps, 0);
}
