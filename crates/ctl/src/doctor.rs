//! Finds out why nothing shows. It opens and asks, but never takes a line or writes to a device.

use std::path::Path;

use lcdd_base::text::escaped;
use lcdd_client::blocking::Client;
use lcdd_client::{Bus, DisplayInfo, Error, State};
use lcdd_config::{Config, Entry};
use lcdd_panel::resource::{Claim, Resource};
use lcdd_wire::port::linux::{self, Node, framebuffer, gpio, i2c, input};
use lcdd_wire::port::{self, DeviceCause, DeviceError};
use lcdd_wire::probe::Presence;

use super::{Cause, Failure, Result, output};

#[derive(Default)]
struct Report {
    lines: Vec<String>,
    faults: usize,
}

impl Report {
    fn add(&mut self, verdict: &str, subject: &str, text: &str) {
        let line = format!(
            "{verdict:5}  {subject}: {}\n",
            text.lines().map(escaped).collect::<Vec<_>>().join("\n       ")
        );
        if !self.lines.contains(&line) {
            self.faults += usize::from(verdict == "FAULT");
            self.lines.push(line);
        }
    }
}

/// Returns a note if there is no telling whether anything is at `address`.
fn check_i2c(device: &Path, address: u16, usual: &[u16]) -> port::Result<Option<String>> {
    Node::I2c.open(device)?;
    match i2c::probe(device, address)? {
        Presence::Present => return Ok(None),
        Presence::Unknown => {
            return Ok(Some(format!(
                "{} cannot ask whether anything is at {address:#04x}",
                device.display()
            )));
        }
        Presence::Absent => {}
    }
    let free = usual.iter().copied().filter(|&other| !Node::I2c.is_claimed(device, other));
    let answering: Vec<String> = free
        .filter(|&other| i2c::probe(device, other) == Ok(Presence::Present))
        .map(|other| format!("{other:#04x}"))
        .collect();
    let hint = if answering.is_empty() {
        String::new()
    } else {
        format!("; something does answer at {}", answering.join(", "))
    };
    Err(DeviceError::new(format!("{}{hint}", i2c::no_answer(device, address))))
}

fn check_shown(device: &Path) -> port::Result<()> {
    if framebuffer::Device::open(device)?.is_covered() { Err(framebuffer::covered(device)) } else { Ok(()) }
}

/// Returns something worth knowing about a resource that is in order.
fn check(claim: &Claim, entry: &Entry, is_running: bool) -> port::Result<Option<String>> {
    let is_the_panels = claim.key == "address";
    match &claim.resource {
        Resource::Line(chip, line) => {
            let mut chip = gpio::find_chip(chip.as_deref())?;
            if let Some(holder) =
                gpio::holder(&mut chip, *line)?.filter(|holder| !holder.starts_with(gpio::CONSUMER_PREFIX))
            {
                return Err(gpio::line_is_held(&chip, *line, &holder));
            }
        }
        Resource::Spi(device) => drop(Node::Spi.open(device)?),
        // A module that takes the daemon's writes has answered already.
        Resource::I2c(..) if is_running && is_the_panels => {}
        Resource::I2c(device, address) => {
            let usual = entry.display.panel.hardware.link.usual_addresses;
            return check_i2c(device, *address, if is_the_panels { usual } else { &[] });
        }
        Resource::Framebuffer(device) => check_shown(device)?,
        Resource::Pwm(chip, _) => drop(linux::find_pwm_chip(chip)?),
        Resource::KernelLight(name) => drop(linux::find_kernel_backlight(name)?),
        Resource::Listener(address) if !address.ip().is_loopback() => {
            return Ok(Some(format!("{address} lets the network draw without a login")));
        }
        Resource::Listener(_) | Resource::RestOfSpiBus(_) => {}
    }
    Ok(None)
}

fn check_devices(entry: &Entry, is_running: bool, report: &mut Report) {
    let display = &entry.display;
    let claimed = entry.claims().map(|claim| check(&claim, entry, is_running));
    let mirrored = entry.front.mirror.iter().map(|mirror| {
        framebuffer::Device::open(&mirror.device)?.layout()?;
        check_shown(&mirror.device).map(|()| None)
    });
    for finding in claimed.chain([display.panel.family.examine(&display.panel.hardware)]).chain(mirrored) {
        match finding {
            Ok(Some(note)) => report.add("note", &display.name, &note),
            Ok(None) => {}
            // The daemon has groups that its users need not have. If it is refused too, its state says so.
            Err(error) if error.cause == DeviceCause::NoAccess => {
                if !is_running {
                    report.add(
                        "note",
                        &display.name,
                        "you may not open its devices; run this with sudo to check them",
                    );
                }
            }
            Err(error) => report.add("FAULT", &display.name, &error.message),
        }
    }
    for wanted in entry.front.input.iter().filter(|wanted| input::find(wanted).is_empty()) {
        let names: Vec<String> = input::nodes().filter_map(|node| input::device_name(&node)).collect();
        report.add(
            "FAULT",
            &display.name,
            &format!("there is no input device \"{wanted}\"; there are {names:?}"),
        );
    }
}

fn check_state(name: &str, running: Option<&DisplayInfo>, report: &mut Report) {
    let Some(DisplayInfo { properties: display, .. }) = running else {
        return report.add(
            "FAULT",
            name,
            "lcdd has not read this display's configuration yet; run `sudo systemctl reload lcdd`",
        );
    };
    if display.pages_covered {
        report.add(
            "note",
            name,
            &format!("what was drawn on it covers its pages; run `lcdctl -d {name} clear`"),
        );
    }
    if display.pages.is_empty() {
        report.add(
            "note",
            name,
            "it is blank until a program draws; `pages = [\"status\"]` needs no program",
        );
    }
    match &display.state {
        State::Failed => report.add("FAULT", name, &display.last_error),
        _ if !display.power => {
            report.add("FAULT", name, &format!("it is switched off; run `lcdctl -d {name} set power on`"))
        }
        _ if display.asleep => report.add("note", name, "it is dark, as `night` or `idle_off` asks"),
        _ if display.backlight == 0 => report.add(
            "note",
            name,
            &format!("its backlight is off; run `lcdctl -d {name} set backlight 100`"),
        ),
        state => report.add("ok", name, &format!("the {} is {state}", display.module)),
    }
}

fn running_displays(bus: &Bus) -> Result<Vec<DisplayInfo>> {
    match Client::connect_to(bus)?.running() {
        Err(Error::NotRunning) => Err(Failure(
            Cause::NoDaemon,
            "it is not running; run `sudo systemctl start lcdd`, and read `journalctl -u lcdd`".to_owned(),
        )),
        client => Ok(client?.displays()?),
    }
}

pub(super) fn doctor(bus: &Bus, path: &Path, wanted: Option<&str>) -> Result<()> {
    let mut report = Report::default();
    let running =
        running_displays(bus).inspect_err(|Failure(_, message)| report.add("FAULT", "lcdd", message)).ok();
    let config =
        Config::load(path).inspect_err(|error| report.add("FAULT", "configuration", &error.to_string()));
    let is_valid = config.is_ok();
    let config = config.unwrap_or_default();
    for conflict in config.conflicts.iter() {
        report.add("FAULT", "configuration", &conflict.to_string());
    }
    for warning in config.warnings.iter() {
        report.add("note", "configuration", &warning.to_string());
    }
    let chosen: Vec<_> =
        config.displays.iter().filter(|entry| wanted.is_none_or(|name| name == entry.display.name)).collect();
    if chosen.is_empty() && is_valid {
        let lack = match wanted {
            Some(name) if !config.displays.is_empty() => format!("has no display \"{name}\""),
            _ if config.is_missing => {
                "does not exist; create it, run `sudo lcdctl setup`, or name another file with --config"
                    .to_owned()
            }
            _ => "has no display; run `sudo lcdctl setup`".to_owned(),
        };
        report.add("FAULT", "configuration", &format!("{} {lack}", path.display()));
    }
    for entry in chosen {
        let display = &entry.display;
        if let Some(note) = &display.panel.hardware.lineage.note {
            report.add("note", &display.name, note);
        }
        let listed = running.iter().flatten().find(|listed| listed.name == display.name);
        if listed.is_some_and(|listed| listed.simulator.is_some()) {
            report.add("note", "lcdd", "it runs with --simulate, so nothing reaches a real panel");
        } else {
            check_devices(
                entry,
                listed.is_some_and(|listed| listed.properties.state == State::Running),
                &mut report,
            );
        }
        if running.is_some() {
            check_state(&display.name, listed, &mut report);
        }
    }
    output(report.lines.concat())?;
    match report.faults {
        0 => output(
            "No fault found. Most modules cannot answer, so if one stays blank, run `lcdctl test-card`,\n\
             turn its contrast up and down, and compare its wires with `lcdd --wiring`.\n\
             If its picture is wrong, `sudo lcdctl setup` finds the keys that correct it.\n",
        ),
        faults => Err(Failure(Cause::Refused, format!("faults found: {faults}"))),
    }
}
