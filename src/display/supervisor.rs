//! Keeps one panel in step with a picture and its settings, through faults and recoveries.
//!
//! [`StateMachine`] says what is due. This does it, and tells the machine what happened.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use lcdd_base::text::printable;
use lcdd_config::settings::Settings;
use lcdd_draw::canvas::{Canvas, Damage};
use lcdd_panel::controller::Healing;
use lcdd_panel::link::Role;
use lcdd_panel::state::{Overdue, PanelState, StateMachine, Task};
use lcdd_wire::port::{DeviceError, Host, Result};

use super::handle::Display;
use super::keypad::KeyPoller;
use super::started::{Sent, Started, Update};
use super::status::State;

/// What passes have asked for while the chip was busy.
#[derive(Default)]
struct Backlog {
    damage: Damage,
    must_reinitialize: bool,
}

pub(super) struct Supervisor {
    display: Arc<Display>,
    host: Arc<dyn Host>,
    machine: StateMachine,
    /// None while the machine says that it is down.
    panel: Option<Started>,
    backlog: Backlog,
    keys: Option<KeyPoller>,
}

/// Turns a panic into a failure of the panel.
fn contain<T>(action: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(action)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(DeviceError::new(format!(
            "an internal error, which is a bug in lcdd: {}",
            printable(message.unwrap_or("no message"))
        )))
    })
}

/// Asks the chip whether it is busy, and tells the machine.
fn is_busy(panel: &mut Started, machine: &mut StateMachine) -> Result<bool> {
    if !panel.driver.controller.is_busy()? {
        machine.found_ready();
        return Ok(false);
    }
    machine.found_busy(Instant::now()).map_err(|Overdue| {
        DeviceError::new("the panel stays busy for longer than any refresh takes; check its wires".to_owned())
    })?;
    Ok(true)
}

impl Supervisor {
    pub fn new(display: Arc<Display>, host: Arc<dyn Host>) -> Self {
        let config = &display.config;
        Self {
            machine: StateMachine::new(
                config.panel.abilities().refresh,
                config.heal_interval,
                Instant::now(),
            ),
            keys: config.panel.hardware.keypad.map(KeyPoller::new),
            display,
            host,
            panel: None,
            backlog: Backlog::default(),
        }
    }

    /// When the panel needs a pass, even with nothing new to show.
    pub fn deadline(&self) -> Option<Instant> {
        self.machine.deadline()
    }

    /// Reads the board's keys if that is due, whatever the frame rate. Returns when it is due next.
    pub fn poll_keys(&mut self) -> Option<Instant> {
        let keys = self.keys.as_mut()?;
        let Some(Started { driver, .. }) = &mut self.panel else {
            keys.release_all(&self.display);
            return None;
        };
        let polled = contain(|| {
            keys.poll(&self.display, self.host.as_ref(), driver);
            Ok(keys.due)
        });
        polled.map_err(|error| self.fail(error)).ok()
    }

    /// The panel, or why it is down.
    pub fn panel(&self) -> Result<&Started> {
        self.panel.as_ref().ok_or_else(|| DeviceError::new(self.display.status().last_error))
    }

    /// Whether a pass with `settings` would have nothing to tell the panel.
    pub fn has(&self, settings: Settings) -> bool {
        self.panel.as_ref().is_none_or(|panel| panel.settings == settings)
    }

    fn start(&mut self, update: &Update<'_>) -> Result<()> {
        let mut panel = Started::open(&self.display.config.panel, self.host.as_ref(), update)?;
        self.machine.renewed(Instant::now());
        // A busy chip is switched off by the pass that finds it ready.
        if !is_busy(&mut panel, &mut self.machine)? && !update.settings.power {
            panel.driver.controller.sleep()?;
            panel.settings.power = false;
            self.machine.switched_off();
        }
        panel.driver.set_backlight(panel.settings.light())?;
        self.panel = Some(panel);
        self.display.count_change();
        self.display.set_state(State::Running, None);
        Ok(())
    }

    fn count_healing(&mut self) {
        self.display.status.lock().statistics.heals += 1;
        self.display.note_healing();
        self.machine.renewed(Instant::now());
    }

    /// Does all of a healing on request, and otherwise the stage that is due, if any.
    fn heal(&mut self, panel: &mut Started, must_reinitialize: bool) -> Result<()> {
        if must_reinitialize {
            panel.driver.heal()?;
        } else {
            let Some(Task::Heal { stage }) = self.machine.due(Instant::now()) else { return Ok(()) };
            if let Healing::After(pause) = panel.driver.heal_stage(stage)? {
                self.machine.stage_ended(stage, pause, Instant::now());
                return Ok(());
            }
        }
        panel.driver.set_backlight(panel.settings.light())?;
        self.count_healing();
        Ok(())
    }

    /// Learns the outcome of a transfer if that is due, and notes one that is still on its way.
    fn follow_transfer(&mut self, panel: &mut Started, sent: &Sent) -> Result<()> {
        let now = Instant::now();
        if sent.bytes == 0 && self.machine.due(now) == Some(Task::CheckTransfer) {
            panel.driver.drain()?;
        }
        if !panel.driver.is_sending() {
            self.machine.transfer_ended();
        } else if sent.bytes > 0 || self.machine.state() == PanelState::Idle {
            self.machine.transfer_began(now);
        }
        Ok(())
    }

    /// Gives a chip that is not busy the picture, then the settings, then the healing that is due.
    fn send(&mut self, panel: &mut Started, update: &Update<'_>, backlog: Backlog) -> Result<Sent> {
        let Backlog { damage, must_reinitialize } = backlog;
        let had = panel.settings;
        let sent = panel.show(update, &damage)?;
        if sent.bytes > 0 || had != update.settings || must_reinitialize {
            self.display.count_change();
        }
        if is_busy(panel, &mut self.machine)? {
            self.backlog.must_reinitialize = must_reinitialize;
            return Ok(sent);
        }
        panel.apply(update.settings)?;
        if !update.settings.power {
            self.machine.switched_off();
        } else if had.power {
            self.heal(panel, must_reinitialize)?;
        } else {
            // Switching on is a healing.
            self.count_healing();
        }
        self.follow_transfer(panel, &sent)?;
        is_busy(panel, &mut self.machine)?;
        Ok(sent)
    }

    fn follow(&mut self, update: &Update<'_>) -> Result<Sent> {
        self.backlog.damage.add_all(update.damage);
        self.backlog.must_reinitialize |= update.must_reinitialize;
        if let Some(panel) = &mut self.panel
            && self.machine.is_busy()
        {
            if is_busy(panel, &mut self.machine)? {
                return Ok(Sent::default());
            }
            // Only now does the glass show the frame.
            self.display.count_change();
        }
        let backlog = std::mem::take(&mut self.backlog);
        let has_reset = self.display.config.panel.hardware.link.line(Role::Reset).is_some();
        match self.panel.take() {
            // Only a reset cures a chip that has hung.
            Some(panel) if backlog.must_reinitialize && has_reset => {
                drop(panel);
                self.count_healing();
                self.start(update)?;
            }
            Some(mut panel) => {
                let sent = self.send(&mut panel, update, backlog)?;
                self.panel = Some(panel);
                return Ok(sent);
            }
            None if backlog.must_reinitialize || self.machine.due(Instant::now()) == Some(Task::Start) => {
                self.start(update)?;
            }
            None => {}
        }
        Ok(Sent::default())
    }

    fn fail(&mut self, error: DeviceError) {
        self.panel = None;
        self.machine.failed(Instant::now());
        self.display.set_state(State::Failed, Some(error.to_string()));
    }

    /// Brings the panel up to date, if it can be reached. It never waits for a busy chip.
    pub fn update(&mut self, update: &Update<'_>) -> Sent {
        contain(|| self.follow(update)).unwrap_or_else(|error| {
            self.fail(error);
            Sent::default()
        })
    }

    /// Waits until the last frame has arrived at the chip.
    pub fn drain(&mut self) {
        let Some(panel) = &mut self.panel else { return };
        match panel.driver.drain() {
            Ok(()) => self.machine.transfer_ended(),
            Err(error) => self.fail(error),
        }
    }

    /// Waits until a busy chip is ready or overdue. Cutting a refresh short could harm the glass.
    pub fn wait_out_refresh(&mut self) {
        while let (Some(panel), PanelState::Busy { poll_at, .. }) = (&mut self.panel, self.machine.state()) {
            std::thread::sleep(poll_at.saturating_duration_since(Instant::now()));
            if let Err(error) = contain(|| is_busy(panel, &mut self.machine)) {
                self.fail(error);
            }
        }
    }

    /// Leaves the panel as `on_exit` says. `blank` is its picture when cleared.
    pub fn finish(mut self, blank: &Canvas) {
        self.wait_out_refresh();
        let Some(panel) = &mut self.panel else { return };
        let outcome = contain(|| {
            panel.leave(self.display.config.on_exit, blank)?;
            is_busy(panel, &mut self.machine)
        });
        if let Err(error) = outcome {
            tracing::warn!("{}: could not be shut down: {error}", self.display.config.name);
        }
        self.wait_out_refresh();
    }
}
