//! Looks for a panel without writing to any device, and proposes the modules that fit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use lcdd_base::folder::file_name;
use lcdd_base::table::{Field, Result};
use lcdd_base::text::printable;
use lcdd_panel::modules::{Catalogue, Hints, Module};
use lcdd_panel::resource::Resource;
use lcdd_wire::probe::Presence;

use super::dialogue::say;
use super::draft::Draft;
use super::machine::{Machine, lack_of};
use crate::modules::quoted;

const I2C: &str = "/dev/i2c-1";
const SPI: &str = "/dev/spidev0.0";

/// How well a module fits what was found, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The board gives its name.
    Named,
    /// Its other chips answer too, and it is the first guess of those that have them.
    AccompaniedAndUsual,
    /// Its other chips answer too.
    Accompanied,
    Usual,
    Possible,
}

/// A module that may be there.
pub struct Proposal<'a> {
    pub module: &'a Module,
    /// Where something answers, unless the board gave its name.
    pub address: Option<u16>,
    fit: Fit,
}

pub struct Survey<'a> {
    pub machine: &'a dyn Machine,
    pub catalogue: &'a Catalogue,
    /// The keys from the command line, which may name the bus or the address.
    pub given: &'a Draft,
}

/// Puts `draft` at `address` on I2C.
pub fn place_at(draft: &mut Draft, address: u16) {
    draft.set("bus", quoted("i2c"));
    draft.set("address", format!("{address:#04x}"));
}

fn listed(addresses: &[u16]) -> String {
    addresses.iter().map(|address| format!("{address:#04x}")).collect::<Vec<_>>().join(" and ")
}

impl<'a> Survey<'a> {
    fn named_board(&self) -> Option<Proposal<'a>> {
        let name = self.machine.hat_name()?;
        say(&format!("The board on the header calls itself \"{}\".", printable(&name)));
        let mentioned =
            self.catalogue.all().into_iter().filter_map(|module| Some((module.mention_in(&name)?, module)));
        let (_, module) = mentioned.max_by_key(|&(length, _)| length)?;
        Some(Proposal { module, address: None, fit: Fit::Named })
    }

    /// Those of `addresses` at which something answers. If there are none, those at which the adapter cannot ask.
    fn scan(&self, device: &Path, addresses: BTreeSet<u16>) -> (Vec<u16>, Presence) {
        let (mut found, mut unknown, mut problems) = (Vec::new(), Vec::new(), BTreeSet::new());
        for address in addresses {
            match self.machine.probe(device, address) {
                Ok(Presence::Present) => found.push(address),
                Ok(Presence::Unknown) => unknown.push(address),
                Ok(Presence::Absent) => {}
                Err(error) => drop(problems.insert(error.message)),
            }
        }
        for problem in problems.iter() {
            say(&format!("Left alone: {problem}."));
        }
        let device = device.display();
        if !found.is_empty() {
            say(&format!("On {device}, something answers at {}.", listed(&found)));
        } else if unknown.is_empty() {
            say(&format!("Nothing answers on {device} where displays usually are."));
        }
        if !unknown.is_empty() {
            say(&format!("{device} cannot ask at {}, so a display may be there.", listed(&unknown)));
        }
        if found.is_empty() { (unknown, Presence::Unknown) } else { (found, Presence::Present) }
    }

    /// None if it has a further chip that is not there.
    fn fit(&self, module: &Module, hints: &Hints, address: u16) -> Option<Fit> {
        let mut draft = Draft::default();
        draft.set("module", quoted(&module.name));
        if let Some(device) = self.given.get("device") {
            draft.set("device", device);
        }
        place_at(&mut draft, address);
        let claims = draft.entry("", self.catalogue).ok()?.display.panel.claims();
        let is_usual = hints.usual_at.contains(&address);
        let mut fit = if is_usual { Fit::Usual } else { Fit::Possible };
        for claim in claims.into_iter().filter(|claim| claim.key != "address") {
            if let Resource::I2c(device, other) = claim.resource {
                fit = match self.machine.probe(&device, other).ok()? {
                    Presence::Present if is_usual => Fit::AccompaniedAndUsual,
                    Presence::Present => Fit::Accompanied,
                    Presence::Unknown => Fit::Possible,
                    Presence::Absent => return None,
                };
            }
        }
        Some(fit)
    }

    fn on_i2c(&self, device: &Path, only: Option<u16>) -> Result<Vec<Proposal<'a>>> {
        let with_hints = |module: &'a Module| Ok((module, Hints::of(module)?));
        let modules = self.catalogue.all().into_iter().map(with_hints).collect::<Result<Vec<_>>>()?;
        let places = |hints: &Hints| [&hints.usual_at[..], &hints.also_at].concat();
        let usual = || modules.iter().flat_map(|(_, hints)| places(hints)).collect();
        let mut proposals = Vec::new();
        let (addresses, presence) = self.scan(device, only.map_or_else(usual, |only| [only].into()));
        for address in addresses {
            let listed = modules.iter().filter(|(_, hints)| places(hints).contains(&address));
            proposals.extend(listed.filter_map(|(module, hints)| {
                Some(Proposal { module, address: Some(address), fit: self.fit(module, hints, address)? })
            }));
        }
        // With no answer to go by, a list of all that is possible would help nobody.
        if presence == Presence::Unknown {
            proposals.retain(|proposal| proposal.fit < Fit::Possible);
        }
        Ok(proposals)
    }

    /// Says what there is. The likeliest proposal comes first.
    pub fn run(&self) -> Result<Vec<Proposal<'a>>> {
        let mut given = self.given.table()?;
        let device = given.optional("device", Field::path)?.filter(|path| file_name(path).starts_with("i2c"));
        let device = device.unwrap_or_else(|| PathBuf::from(I2C));
        for lack in [&device, Path::new(SPI)].into_iter().filter_map(|device| lack_of(device, self.machine)) {
            say(&lack);
        }
        let mut proposals: Vec<Proposal<'_>> = self.named_board().into_iter().collect();
        let may_be_i2c =
            given.optional("bus", Field::text)?.is_none_or(|bus| bus.eq_ignore_ascii_case("i2c"));
        if may_be_i2c && self.machine.missing(&device).is_none() {
            proposals.extend(self.on_i2c(&device, given.optional("address", Field::address)?)?);
        }
        proposals.sort_by_key(|proposal| proposal.fit);
        Ok(proposals)
    }
}
