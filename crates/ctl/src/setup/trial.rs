//! Shows the card and corrects the draft, until the person says that it is right.

use std::collections::VecDeque;

use clap::ValueEnum;
use lcdd_config::Entry;
use lcdd_config::display::DisplayConfig;

use super::card::Card;
use super::consent::agree_on_wiring;
use super::correct::Corrector;
use super::dialogue::{Dialogue, left, numbered, say};
use super::draft::Draft;
use super::folder::Folder;
use super::machine::Machine;
use super::service::Pause;
use super::symptom::{Symptom, right_card};
use crate::modules::refused;
use crate::{Cause, Failure, Result};

pub struct Trial<'a> {
    folder: &'a Folder,
    machine: &'a dyn Machine,
    /// The answers from the command line that are still to come.
    seen: VecDeque<Symptom>,
    pause: Option<Pause>,
}

impl<'a> Trial<'a> {
    pub fn new(folder: &'a Folder, machine: &'a dyn Machine, seen: &[Symptom]) -> Self {
        Self { folder, machine, seen: seen.iter().copied().collect(), pause: None }
    }

    fn free_devices(&mut self, entry: &Entry, dialogue: &mut Dialogue) -> Result<()> {
        let mut claims = entry.display.panel.claims().into_iter();
        let Some(held) = claims.find(|claim| self.pause.is_none() && self.machine.is_held(&claim.resource))
        else {
            return Ok(());
        };
        if !dialogue.agrees(&format!(
            "lcdd holds {}. Stop lcdd, with all its displays, until the end?",
            held.resource
        ))? {
            return Err(left());
        }
        self.pause = Some(Pause::begin()?);
        Ok(())
    }

    fn ask_symptom(&mut self, display: &DisplayConfig, dialogue: &mut Dialogue) -> Result<Symptom> {
        let possible = Symptom::of(display);
        say(&format!(
            "\nThe test card is on the {} {}.\n{}",
            display.size(),
            display.panel.module(),
            right_card(display)
        ));
        if let Some(symptom) = self.seen.pop_front() {
            let names: Vec<String> = possible.iter().map(|symptom| symptom.name()).collect();
            let wrong =
                || Failure(Cause::Usage, format!("--seen: on this module, give one of {}", names.join(", ")));
            return possible.contains(&symptom).then_some(symptom).ok_or_else(wrong);
        }
        if dialogue.has_person() {
            for (symptom, number) in possible.iter().zip(1..) {
                say(&format!("{number:3}  {:11}  {}", symptom.name(), symptom.meaning()));
            }
        }
        loop {
            let proposal = if dialogue.has_person() { None } else { Some("right") };
            let answer = dialogue.ask("What do you see? Give the first that holds.", proposal, "--seen")?;
            let named = Symptom::from_str(&answer.replace(' ', "-"), true)
                .ok()
                .filter(|named| possible.contains(named));
            if let Some(symptom) = named.or(numbered(&possible, &answer).copied()) {
                return Ok(symptom);
            }
        }
    }

    /// The draft whose card is right, or None if the person wants another module.
    pub fn run(&mut self, mut draft: Draft, name: &str, dialogue: &mut Dialogue) -> Result<Option<Draft>> {
        agree_on_wiring(&mut draft, name, self.folder, self.machine, dialogue)?;
        let host = self.machine.host(name);
        let mut corrector = Corrector::new(&self.folder.catalogue);
        loop {
            let entry = draft.entry(name, &self.folder.catalogue).map_err(refused)?;
            self.free_devices(&entry, dialogue)?;
            dialogue.go_on()?;
            // It stays lit during the questions, for whoever turns a potentiometer or counts cells.
            let _card = match Card::show(&entry.display, host.as_ref()) {
                Ok(card) => card,
                Err(error) => {
                    dialogue.complain(Failure(Cause::PanelFailed, error.message))?;
                    agree_on_wiring(&mut draft, name, self.folder, self.machine, dialogue)?;
                    continue;
                }
            };
            self.machine.show_glass()?;
            match self.ask_symptom(&entry.display, dialogue)? {
                Symptom::Right => return Ok(Some(draft)),
                Symptom::Module => return Ok(None),
                symptom => draft = corrector.correct(draft, symptom, dialogue)?,
            }
        }
    }
}
