use super::*;

const SLOW: Refresh = Refresh::Slow { longest: Duration::from_secs(45) };

/// A panel that was started at 0 and is healed every 30 s, and the time in milliseconds.
fn running(refresh: Refresh) -> (StateMachine, impl Fn(u64) -> Instant) {
    let start = Instant::now();
    let mut panel = StateMachine::new(refresh, Some(Duration::from_secs(30)), start);
    assert_eq!(panel.due(start), Some(Task::Start));
    panel.renewed(start);
    (panel, move |ms| start + Duration::from_millis(ms))
}

#[test]
fn healing_goes_stage_by_stage_and_comes_round_again() {
    let (mut panel, at) = running(Refresh::Immediate);
    assert_eq!(panel.due(at(29_999)), None);
    assert_eq!(panel.due(at(30_000)), Some(Task::Heal { stage: 0 }));
    panel.stage_ended(0, Duration::from_millis(120), at(30_010));
    panel.transfer_began(at(30_050));
    assert_eq!(panel.due(at(30_129)), None);
    assert_eq!(panel.due(at(30_130)), Some(Task::Heal { stage: 1 }));
    panel.renewed(at(30_140));
    assert_eq!(panel.deadline(), Some(at(60_140)));
}

#[test]
fn a_panel_that_is_off_wakes_nothing() {
    let (mut panel, at) = running(Refresh::Immediate);
    panel.stage_ended(0, Duration::ZERO, at(30_000));
    panel.switched_off();
    assert_eq!((panel.state(), panel.deadline()), (PanelState::Idle, None));
}

#[test]
fn only_the_last_frame_of_a_run_is_checked_and_healing_is_not_starved() {
    let (mut panel, at) = running(Refresh::Immediate);
    panel.transfer_began(at(100));
    panel.transfer_began(at(133));
    assert_eq!(panel.due(at(632)), None);
    assert_eq!(panel.due(at(633)), Some(Task::CheckTransfer));
    panel.transfer_began(at(30_020));
    assert_eq!(panel.due(at(30_020)), Some(Task::Heal { stage: 0 }));
}

#[test]
fn a_refresh_of_thirty_seconds_is_only_polled() {
    let (mut panel, at) = running(SLOW);
    let mut now = at(10_000);
    while now < at(40_000) {
        panel.found_busy(now).unwrap();
        now = panel.deadline().unwrap();
        assert_eq!(panel.due(now), Some(Task::PollBusy));
    }
    panel.found_ready();
    assert_eq!(panel.due(now), Some(Task::Heal { stage: 0 }));
}

#[test]
fn a_chip_that_stays_busy_is_given_up() {
    let (mut panel, at) = running(SLOW);
    assert_eq!(panel.found_busy(at(1_000)), Ok(()));
    assert_eq!(panel.found_busy(at(46_000)), Ok(()));
    assert_eq!(panel.found_busy(at(46_050)), Err(Overdue));
}

#[test]
fn retries_slow_down_until_the_panel_has_worked_for_a_while() {
    let (mut panel, at) = running(Refresh::Immediate);
    let mut now = at(0);
    for delay in [100, 200, 400, 800, 1600, 3200, 5000, 5000] {
        panel.failed(now);
        now += Duration::from_millis(delay);
        assert_eq!(panel.state(), PanelState::Down { retry_at: now });
        panel.renewed(now);
    }
    panel.failed(at(60_000));
    assert_eq!(panel.deadline(), Some(at(60_100)));
}
