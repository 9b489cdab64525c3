//! One pass of healing repairs any damage, and does not show on a healthy panel.

use fastrand::Rng;
use lcdd_panel::controller::Healing;
use lcdd_rig::wired::*;
use lcdd_sim::{Breach, Fault, Harness, Model};
use lcdd_wire::port::{Clock, Host};

const CASES: u64 = 1000;

/// Frames go on being sent to the damaged panel, as the daemon cannot know. True if it needs a new driver.
fn damage(wired: &mut Wired, random: &mut Rng) -> bool {
    let soon = random.u32(..60);
    let faults = [
        Fault::StrayStrobe,
        Fault::DoubledStrobe(soon),
        Fault::LostStrobe(soon),
        Fault::FlippedBit(soon),
        Fault::RandomCommand,
        Fault::PowerLoss,
        Fault::Unplug(soon),
    ];
    wired.simulator.board().inject(random.choice(faults).unwrap());
    wired.scribble(random);
    // The TFT's serial link carries nothing but healing, so that too must be exposed to the fault.
    let mut outcome = wired.try_show();
    if outcome.is_ok() && random.u8(..3) == 0 {
        outcome = wired.try_heal();
    }
    wired.simulator.board().withdraw_glitch();
    wired.simulator.board().inject(Fault::Plug);
    outcome.is_err()
}

fn heals_every_time(wirings: &[&str], alter: fn(&mut Harness)) {
    let mut damaged = 0;
    for (keys, seed) in wirings.iter().zip(0..) {
        let (mut wired, mut random) = (Wired::altered(keys, seed, alter), Rng::with_seed(seed));
        wired.assert_no_breach();
        let settings = wired.simulator.board().settings();
        for case in 0..CASES.div_ceil(wirings.len() as u64) {
            let was_killed = (0..random.u8(1..=3)).any(|_| damage(&mut wired, &mut random));
            damaged += u64::from(wired.simulator.board().settings() != settings || !wired.is_right());
            if was_killed { wired.restart() } else { wired.try_heal() }.unwrap();
            assert!(wired.is_right(), "case {case} of\n{keys}");
            assert_eq!(wired.simulator.board().settings(), settings, "case {case} of\n{keys}");
        }
    }
    assert!(damaged > CASES / 5, "only {damaged} cases did any harm");
}

#[test]
fn the_hd44780_heals() {
    CHARACTER.iter().for_each(|keys| heals_every_time(&[keys], |_| {}));
}

fn slow_down(harness: &mut Harness) {
    let Model::Character(module) = &mut harness.model else { panic!("not a character module") };
    module.oscillator_khz = 140;
}

#[test]
fn the_hd44780_heals_at_140_khz() {
    CHARACTER.iter().for_each(|keys| heals_every_time(&[keys], slow_down));
}

#[test]
fn the_sbn1661_heals() {
    heals_every_time(&SBN1661, |_| {});
}

#[test]
fn the_st7586_heals() {
    heals_every_time(&ST7586, |_| {});
}

#[test]
fn the_tft_heals() {
    heals_every_time(&WINTEK, |_| {});
}

#[test]
fn the_hd44780s_kin_heal() {
    heals_every_time(&CHARACTER_KIN, |_| {});
}

#[test]
fn the_page_chips_heal() {
    heals_every_time(&PAGE, |_| {});
}

#[test]
fn the_gray_oleds_heal() {
    heals_every_time(&GRAY_OLED, |_| {});
}

#[test]
fn the_color_chips_heal() {
    heals_every_time(&COLOR, |_| {});
}

#[test]
fn a_daemon_killed_at_any_edge_of_a_frame_or_a_healing_is_recovered_from() {
    for keys in [FOUR_BIT, CHARACTER[2], CHARACTER[4]] {
        for calls in 0..120 {
            let mut wired = Wired::altered(keys, calls.into(), slow_down);
            wired.write(0, 0, "Abő7z");
            wired.simulator.board().inject(Fault::Unplug(calls));
            let _ = if calls % 2 == 0 { wired.try_show() } else { Ok(()) }.and_then(|()| wired.try_heal());
            wired.simulator.board().inject(Fault::Plug);
            wired.restart().unwrap();
            assert!(wired.is_right(), "killed after {calls} calls on\n{keys}");
        }
    }
}

#[test]
fn a_healthy_panel_is_never_blanked_or_mistreated() {
    let slow = CHARACTER.map(|keys| Wired::altered(keys, 1, slow_down));
    for mut wired in every_wiring().map(|keys| Wired::new(keys, 1)).chain(slow) {
        let mut random = Rng::with_seed(1);
        for _ in 0..5 {
            wired.scribble(&mut random);
            wired.show();
            wired.try_heal().unwrap();
            assert!(wired.is_right());
        }
        wired.assert_no_breach();
        assert_eq!((wired.tally().blanks, wired.tally().glyph_swaps), (0, 0));
    }
}

#[test]
fn a_stray_strobe_garbles_the_next_frame_until_it_is_healed() {
    let mut wired = Wired::new(FOUR_BIT, 1);
    wired.simulator.board().inject(Fault::StrayStrobe);
    (0..4).for_each(|row| wired.write(0, row, &"A".repeat(20)));
    wired.show();
    assert!(!wired.is_right());
    wired.try_heal().unwrap();
    assert!(wired.is_right());
}

#[test]
fn a_change_waits_at_most_20_ms_behind_a_stage_of_healing() {
    for keys in every_wiring() {
        let mut wired = Wired::new(keys, 1);
        wired.scribble(&mut Rng::with_seed(1));
        wired.show();
        for stage in 0.. {
            let before = wired.tally().now_ns;
            let healing = wired.driver().heal_stage(stage).unwrap();
            let taken_ms = (wired.tally().now_ns - before) as f64 / 1e6;
            assert!(taken_ms <= 20.0, "stage {stage} takes {taken_ms} ms on\n{keys}");
            let Healing::After(wait) = healing else { break };
            wired.simulator.wait(wait);
        }
    }
}

#[test]
fn frames_between_the_stages_of_a_healing_are_right() {
    for keys in every_wiring() {
        let (mut wired, mut random) = (Wired::new(keys, 1), Rng::with_seed(1));
        for stage in 0.. {
            let Healing::After(wait) = wired.driver().heal_stage(stage).unwrap() else { break };
            if stage < 4 || stage % 8 == 0 {
                wired.scribble(&mut random);
                wired.show();
                assert!(wired.is_right(), "after stage {stage} on\n{keys}");
            }
            wired.simulator.wait(wait);
        }
        assert!(wired.is_right(), "{keys}");
        wired.assert_no_breach();
        assert_eq!(wired.tally().blanks, 0, "{keys}");
    }
}

#[test]
fn a_restart_finds_the_lines_as_they_were_driven_and_breaches_nothing() {
    for keys in every_wiring() {
        let mut wired = Wired::new(keys, 1);
        wired.scribble(&mut Rng::with_seed(1));
        wired.show();
        wired.restart().unwrap();
        assert!(wired.is_right(), "{keys}");
        wired.assert_no_breach();
    }
}

#[test]
fn a_reset_of_the_wg12232a_under_released_lines_would_be_a_breach() {
    let mut wired = Wired::new(SBN1661[0], 1);
    wired.stop();
    wired.simulator.lines(None, &[22], 0).unwrap();
    assert!(wired.tally().breaches.contains_key(&Breach::BusContention));
}
