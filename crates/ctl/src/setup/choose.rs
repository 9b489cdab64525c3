//! Which module it is, and on which bus.

use lcdd_base::keyword::Keyword;
use lcdd_panel::link::{BusKind, Route};
use lcdd_panel::modules::Catalogue;
use lcdd_panel::resource::Resource;
use lcdd_wire::probe::Presence;

use super::dialogue::{Dialogue, numbered, say};
use super::draft::Draft;
use super::survey::{Survey, place_at};
use crate::Result;
use crate::modules::{Choices, Search, Summary, no_match, quoted, refused};

/// A line of the list to choose from.
struct Candidate {
    summary: Summary,
    address: Option<u16>,
    /// The size that was searched for, where that is not the module's usual one.
    size: Option<String>,
}

impl Candidate {
    /// Gives `draft` the address and the size that the list has shown.
    fn fill_in(&self, draft: &mut Draft) {
        if let Some(address) = self.address {
            place_at(draft, address);
        }
        if let (Some(size), None) = (&self.size, draft.get("size")) {
            draft.set("size", quoted(size));
        }
    }
}

fn print(candidates: &[Candidate]) {
    let width = candidates.iter().map(|candidate| candidate.summary.name.chars().count()).max().unwrap_or(0);
    for (Candidate { summary, address, size }, number) in candidates.iter().zip(1..) {
        let Summary { name, size: usual_size, description, .. } = summary;
        let place = address.map(|address| format!("at {address:#04x}  ")).unwrap_or_default();
        say(&format!(
            "{number:3}  {name:width$}  {place}{:7}  {description}",
            size.as_deref().or(usual_size.as_deref()).unwrap_or("any")
        ));
    }
}

fn search(words: &str, catalogue: &Catalogue) -> Vec<Candidate> {
    let search = Search::new(words);
    let all: Vec<Summary> =
        catalogue.all().into_iter().filter_map(|module| Summary::of(module, catalogue).ok()).collect();
    let mut found = search.matching(all.clone());
    if found.is_empty() {
        found = search.closest(all);
        if !found.is_empty() {
            say("No module has all of those words. These come closest:");
        }
    }
    let candidate = |summary: Summary| {
        let size = search.size_of(&summary).filter(|size| Some(size) != summary.size.as_ref());
        Candidate { summary, address: None, size }
    };
    found.into_iter().map(candidate).collect()
}

/// The keys from the command line, with the module that the person picks. `taken` is what other displays have.
fn ask_module(survey: &Survey<'_>, taken: &[Resource], dialogue: &mut Dialogue) -> Result<Draft> {
    let mut candidates = Vec::new();
    for proposal in survey.run().map_err(refused)? {
        let summary = Summary::of(proposal.module, survey.catalogue).map_err(refused)?;
        candidates.push(Candidate { summary, address: proposal.address, size: None });
    }
    let is_taken =
        |address| taken.iter().any(|other| matches!(other, Resource::I2c(_, at) if Some(*at) == address));
    candidates.sort_by_key(|candidate| is_taken(candidate.address));
    // A script gets no guess between two devices.
    let is_clear =
        candidates.windows(2).all(|pair| pair[0].address == pair[1].address || is_taken(pair[1].address));
    let may_propose = !candidates.is_empty() && (is_clear || dialogue.has_person());
    let mut proposal = may_propose.then_some("1");
    say("A panel on SPI or GPIO cannot be detected: search for its chip, its size or its board's name.");
    let mut draft = survey.given.clone();
    loop {
        print(&candidates);
        let answer = dialogue.ask(
            "Which module is it? Give its number, its name, or words to search for.",
            proposal,
            "--module",
        )?;
        if let Some(candidate) = numbered(&candidates, &answer) {
            draft.set("module", quoted(&candidate.summary.name));
            candidate.fill_in(&mut draft);
            return Ok(draft);
        }
        if let Ok(module) = survey.catalogue.spelt(&answer) {
            if let Some(candidate) = candidates.iter().find(|candidate| candidate.summary.name == module) {
                candidate.fill_in(&mut draft);
            }
            draft.set("module", quoted(&module));
            return Ok(draft);
        }
        match search(&answer, survey.catalogue) {
            found if found.is_empty() => say(&no_match(&answer, survey.catalogue)),
            found => (candidates, proposal) = (found, None),
        }
    }
}

fn ask_bus(draft: &mut Draft, catalogue: &Catalogue, dialogue: &mut Dialogue) -> Result<()> {
    let buses = draft.with_defaults(catalogue).and_then(Choices::of).map_err(refused)?.buses;
    while draft.get("bus").is_none() && buses.len() > 1 && dialogue.has_person() {
        let question = format!("Which bus is it on: {}?", buses.join(", "));
        let answer = BusKind::parse(&dialogue.ask(&question, Some(buses[0]), "--set bus=BUS")?);
        let is_meant =
            |bus: &&&str| BusKind::parse(bus).map(BusKind::plain) == answer.clone().map(BusKind::plain);
        if let Some(bus) = buses.iter().find(is_meant) {
            draft.set("bus", quoted(bus));
        }
    }
    Ok(())
}

/// Moves a `draft` without an address to the first of its module's addresses that answers, preferring one that no display has.
fn find_address(draft: &mut Draft, survey: &Survey<'_>, taken: &[Resource]) {
    let (None, Ok(entry)) = (draft.get("address"), draft.entry("", survey.catalogue)) else { return };
    let hardware = entry.display.panel.hardware;
    let Route::I2c { device, address: usual } = &hardware.link.route else { return };
    let others = if hardware.is_hat { &[] } else { hardware.link.usual_addresses };
    // A backpack may be strapped to an OLED's address, but what answers there is an OLED far more often.
    let mut addresses: Vec<u16> = std::iter::once(usual).chain(others.iter().take(3)).copied().collect();
    addresses.sort_by_key(|&address| taken.contains(&Resource::I2c(device.clone(), address)));
    let found =
        addresses.into_iter().find(|&address| survey.machine.probe(device, address) == Ok(Presence::Present));
    if let Some(address) = found {
        place_at(draft, address);
    }
}

/// A first draft, of the module `named` or else of the one that the person picks.
pub fn choose(
    named: Option<&str>,
    survey: &Survey<'_>,
    taken: &[Resource],
    dialogue: &mut Dialogue,
) -> Result<Draft> {
    let mut draft = survey.given.clone();
    match named {
        Some(name) => draft.set("module", quoted(&survey.catalogue.spelt(name).map_err(refused)?)),
        None => draft = ask_module(survey, taken, dialogue)?,
    }
    // An answer on its usual bus settles the question of the bus.
    find_address(&mut draft, survey, taken);
    ask_bus(&mut draft, survey.catalogue, dialogue)?;
    draft.complete(survey.catalogue).map_err(refused)?;
    find_address(&mut draft, survey, taken);
    Ok(draft)
}
