//! The running daemon: getting it to let go of the panel, and giving the panel back.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use lcdd_client::Bus;
use lcdd_client::blocking::Client;

use super::dialogue::say;
use crate::target::Target;
use crate::{Cause, Failure, Result};

fn systemctl(verb: &str) -> bool {
    let mut command = Command::new("systemctl");
    // In a group of its own, a Ctrl-C does not cut it short.
    command.args(["--no-ask-password", verb, "lcdd.service"]).stdin(Stdio::null()).process_group(0);
    command.output().is_ok_and(|output| output.status.success())
}

/// The service, stopped. Dropping this starts it again.
pub struct Pause(());

impl Pause {
    pub fn begin() -> Result<Self> {
        if systemctl("is-active") && systemctl("stop") {
            return Ok(Self(()));
        }
        let message = "an lcdd holds this panel, and `systemctl stop lcdd` does not end it; stop it, and run this again";
        Err(Failure(Cause::Refused, message.to_owned()))
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        // A client's call may have started it meanwhile, in vain and more often than systemd allows.
        systemctl("reset-failed");
        if !systemctl("restart") {
            say("lcdd did not start again; read `journalctl -u lcdd`.");
        }
    }
}

/// Makes the daemon take up the display `name`, and waits until it has reached the panel.
pub fn hand_over(bus: &Bus, name: &str) -> Result<()> {
    let client = Client::connect_to(bus)?;
    client.reload()?;
    let Target { display, .. } = Target::find(&client, Some(name)).map_err(|_| {
        Failure(Cause::Refused, "lcdd has not read it, so it runs with another --config".to_owned())
    })?;
    // A picture that was left under this name would cover the pages.
    display.clear()?;
    Ok(display.flush()?)
}
