//! Looks for a panel without writing to any device, and proposes the modules that fit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::dialogue::say;
use super::draft::Draft;
use super::machine::{Machine, bus_is_off};
use crate::base::folder::file_name;
use crate::base::table::{Field, Result};
use crate::base::text::printable;
use crate::ctl::modules::quoted;
use crate::panel::modules::{Catalogue, Hints, Module};
use crate::panel::resource::Resource;

const I2C: &str = "/dev/i2c-1";
const SPI: &str = "/dev/spidev0.0";

/// How well a module fits what was found, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The board gives its name.
    Named,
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

impl<'a> Survey<'a> {
    fn named_board(&self) -> Option<Proposal<'a>> {
        let name = self.machine.hat_name()?;
        say(&format!("The board on the header calls itself \"{}\".", printable(&name)));
        let mentioned =
            self.catalogue.all().into_iter().filter_map(|module| Some((module.mention_in(&name)?, module)));
        let (_, module) = mentioned.max_by_key(|&(length, _)| length)?;
        Some(Proposal { module, address: None, fit: Fit::Named })
    }

    /// Those of `addresses` at which something answers.
    fn scan(&self, device: &Path, addresses: BTreeSet<u16>) -> Vec<u16> {
        let mut problems = BTreeSet::new();
        let mut answers = |&address: &u16| {
            self.machine.answers(device, address).map_err(|error| problems.insert(error.0)) == Ok(true)
        };
        let found: Vec<u16> = addresses.into_iter().filter(&mut answers).collect();
        problems.iter().for_each(|problem| say(&format!("Left alone: {problem}.")));
        let listed: Vec<String> = found.iter().map(|address| format!("{address:#04x}")).collect();
        say(&match listed.as_slice() {
            [] => format!("Nothing answers on {} where displays usually are.", device.display()),
            _ => format!("On {}, something answers at {}.", device.display(), listed.join(" and ")),
        });
        found
    }

    /// None if it has a further chip that is not there.
    fn fit(&self, module: &Module, hints: &Hints, address: u16) -> Option<Fit> {
        let mut draft = Draft::default();
        draft.set("module", quoted(&module.name));
        self.given.get("device").into_iter().for_each(|device| draft.set("device", device));
        place_at(&mut draft, address);
        let claims = draft.entry("", self.catalogue).ok()?.display.panel.claims();
        let mut fit = if hints.usual_at.contains(&address) { Fit::Usual } else { Fit::Possible };
        for claim in claims.into_iter().filter(|claim| claim.key != "address") {
            if let Resource::I2c(device, other) = claim.resource {
                fit = (self.machine.answers(&device, other) == Ok(true)).then_some(Fit::Accompanied)?;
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
        for address in self.scan(device, only.map_or_else(usual, |only| [only].into())) {
            let listed = modules.iter().filter(|(_, hints)| places(hints).contains(&address));
            proposals.extend(listed.filter_map(|(module, hints)| {
                Some(Proposal { module, address: Some(address), fit: self.fit(module, hints, address)? })
            }));
        }
        Ok(proposals)
    }

    /// Says what there is. The likeliest proposal comes first.
    pub fn run(&self) -> Result<Vec<Proposal<'a>>> {
        let mut given = self.given.table()?;
        let device = given.optional("device", Field::path)?.filter(|path| file_name(path).starts_with("i2c"));
        let device = device.unwrap_or_else(|| PathBuf::from(I2C));
        for missing in [&device, Path::new(SPI)].into_iter().filter(|device| !self.machine.has(device)) {
            say(&bus_is_off(missing));
        }
        let mut proposals: Vec<Proposal<'_>> = self.named_board().into_iter().collect();
        let may_be_i2c =
            given.optional("bus", Field::text)?.is_none_or(|bus| bus.eq_ignore_ascii_case("i2c"));
        if may_be_i2c && self.machine.has(&device) {
            proposals.extend(self.on_i2c(&device, given.optional("address", Field::address)?)?);
        }
        proposals.sort_by_key(|proposal| proposal.fit);
        Ok(proposals)
    }
}
