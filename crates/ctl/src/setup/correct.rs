//! From what the person sees to the next draft.

use lcdd_base::table::{self, Field};
use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::Size;
use lcdd_panel::link::Route;
use lcdd_panel::modules::{Catalogue, Cure, Hints};

use super::dialogue::{Dialogue, say};
use super::draft::Draft;
use super::symptom::Symptom;
use crate::modules::{quoted, refused};
use crate::{Cause, Failure, Result};

const CONTRAST_STEP: u32 = 15;
/// Slow enough for long jumper wires.
const CAREFUL_SPI_HZ: u32 = 4_000_000;

/// A draft that was on the panel, and what was wrong with it.
struct Step {
    draft: Draft,
    symptom: Symptom,
}

/// Remembers what has been tried on one module.
pub struct Corrector<'a> {
    catalogue: &'a Catalogue,
    steps: Vec<Step>,
    /// Shown, or offered and declined.
    tried: Vec<Draft>,
    tried_sizes: Vec<Size>,
    has_advised: bool,
}

fn advice(display: &DisplayConfig) -> &'static str {
    match (display.has_cells(), display.panel.family.has_contrast()) {
        (true, false) => {
            "Turn the contrast potentiometer, on the backpack or on VO, through its whole range."
        }
        (true, true) => "Check the supply, and answer pale a few times to raise the contrast.",
        (false, true) => {
            "Check the wires, above all RES and DC. On an LCD, answer pale a few times to raise the contrast."
        }
        (false, false) => "Check the wires, above all RES, DC and the backlight's.",
    }
}

impl<'a> Corrector<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Self {
        Self { catalogue, steps: Vec::new(), tried: Vec::new(), tried_sizes: Vec::new(), has_advised: false }
    }

    fn display(&self, draft: &Draft) -> table::Result<DisplayConfig> {
        draft.entry("", self.catalogue).map(|entry| entry.display)
    }

    fn setting<T>(
        &self,
        draft: &Draft,
        key: &str,
        read: fn(&Field) -> table::Result<T>,
    ) -> Result<Option<T>> {
        draft.with_defaults(self.catalogue).and_then(|mut table| table.optional(key, read)).map_err(refused)
    }

    /// Those of its module, and then of each that this is based on.
    fn hints(&self, display: &DisplayConfig) -> Result<Vec<Hints>> {
        let names = display.panel.hardware.lineage.names.iter();
        names.map(|name| self.catalogue.named(name).and_then(Hints::of).map_err(refused)).collect()
    }

    /// `draft` with each cure that its module files list for `symptom`.
    fn listed_cures(&self, draft: &Draft, display: &DisplayConfig, symptom: Symptom) -> Result<Vec<Draft>> {
        let mut drafts = Vec::new();
        for (generation, hints) in self.hints(display)?.into_iter().enumerate() {
            for Cure { keys, .. } in hints.cures.into_iter().filter(|cure| cure.symptom == symptom.name()) {
                let mut cured = draft.clone();
                let changes_size = keys.peek("module").is_none() && keys.peek("size").is_some();
                match keys.peek("module") {
                    // Another module would lose what this one adds to its base.
                    Some(_) if generation > 0 => continue,
                    // The size is right, or the person would have said that first.
                    Some(_) if symptom == Symptom::Pale => cured.remove("contrast"),
                    Some(_) => {
                        cured.remove("size");
                        cured.remove("contrast");
                    }
                    None if display.panel.hardware.is_hat => continue,
                    None if changes_size && (generation > 0 || draft.get("size").is_some()) => continue,
                    None => {}
                }
                cured.adopt(keys);
                if self.display(&cured).is_ok_and(|other| changes_size || other.size() == display.size()) {
                    drafts.push(cured);
                }
            }
        }
        Ok(drafts)
    }

    /// `draft` in each size of a bare chip whose glass would show memory that is not written now, as noise.
    fn sizes_with_noise(&self, draft: &Draft, display: &DisplayConfig) -> Vec<Draft> {
        let hardware = &display.panel.hardware;
        if draft.get("size").is_some() || hardware.lineage.names.len() > 1 {
            return Vec::new();
        }
        let mut drafts = Vec::new();
        for size in &hardware.lineage.sizes {
            let mut resized = draft.clone();
            resized.set("size", quoted(&size.to_string()));
            if self.display(&resized).is_ok_and(|other| !hardware.glass.covers(other.panel.hardware.glass)) {
                drafts.push(resized);
            }
        }
        drafts
    }

    /// The drafts to offer for `symptom` that have not been tried, the likeliest first.
    fn cured(&self, draft: &Draft, display: &DisplayConfig, symptom: Symptom) -> Result<Vec<Draft>> {
        // More contrast is the first cure for a pale picture.
        if symptom == Symptom::Pale && display.settings.contrast < 100 {
            return Ok(Vec::new());
        }
        let mut drafts = self.listed_cures(draft, display, symptom)?;
        if symptom == Symptom::Edge {
            let mut resized = self.sizes_with_noise(draft, display);
            resized.retain(|resized| !drafts.contains(resized));
            drafts.append(&mut resized);
        }
        let link = &display.panel.hardware.link;
        if symptom == Symptom::Nothing
            && matches!(link.route, Route::Spi(_))
            && link.clock.hz > CAREFUL_SPI_HZ
        {
            let mut slower = draft.clone();
            slower.set("speed_hz", CAREFUL_SPI_HZ);
            drafts.push(slower);
        }
        let differs = |other: DisplayConfig| other != *display;
        drafts.retain(|cured| !self.tried.contains(cured) && self.display(cured).is_ok_and(differs));
        Ok(drafts)
    }

    /// The first cure that the person agrees to.
    fn offer_cures(
        &mut self,
        draft: &Draft,
        symptom: Symptom,
        dialogue: &mut Dialogue,
    ) -> Result<Option<Draft>> {
        let chip = self.setting(draft, "chip", Field::text)?;
        for cured in self.cured(draft, &self.display(draft).map_err(refused)?, symptom)? {
            self.tried.push(cured.clone());
            let changes: Vec<String> =
                cured.lines().into_iter().filter(|line| !draft.lines().contains(line)).collect();
            let other_chip =
                self.setting(&cured, "chip", Field::text)?.filter(|other| Some(other) != chip.as_ref());
            let warning =
                other_chip.map(|other| format!(" That sends it the start sequence of the {other}."));
            if dialogue.agrees(&format!("Try {}?{}", changes.join(", "), warning.unwrap_or_default()))? {
                return Ok(Some(cured));
            }
        }
        Ok(None)
    }

    /// `draft` with the person's value for `key`.
    fn ask_value(
        &self,
        draft: &Draft,
        key: &str,
        question: &str,
        proposal: Option<&str>,
        dialogue: &mut Dialogue,
    ) -> Result<Draft> {
        loop {
            let answer = dialogue.ask(question, proposal, &format!("--set {key}=VALUE"))?;
            if answer.is_empty() {
                return Ok(draft.clone());
            }
            let value =
                if answer.contains(',') { format!("[{}]", answer.trim_matches(['[', ']'])) } else { answer };
            let mut changed = draft.clone();
            changed.remove("offset");
            let assigned = changed.assign(&format!("{key} = {value}"));
            // A glass that the module does not know starts in the corner, until its edges say otherwise.
            if key == "size"
                && self.display(&changed).is_err()
                && !self.display(draft).is_ok_and(|old| old.has_cells())
            {
                changed.set("offset", "[0, 0]");
            }
            match assigned.and_then(|()| self.display(&changed)) {
                Ok(_) => return Ok(changed),
                Err(error) => dialogue.complain(refused(error))?,
            }
        }
    }

    fn ask_size(&mut self, draft: &Draft, display: &DisplayConfig, dialogue: &mut Dialogue) -> Result<Draft> {
        let mut sizes: Vec<Size> = self.hints(display)?.into_iter().flat_map(|hints| hints.sizes).collect();
        if sizes.is_empty() {
            sizes.clone_from(&display.panel.hardware.lineage.sizes);
        }
        self.tried_sizes.push(display.panel.size());
        let next = sizes.iter().find(|size| !self.tried_sizes.contains(size)).map(Size::to_string);
        let listed: Vec<String> = sizes.iter().map(Size::to_string).collect();
        let known =
            if listed.is_empty() { String::new() } else { format!(" Known are {}.", listed.join(", ")) };
        self.ask_value(draft, "size", &format!("Which size is it?{known}"), next.as_deref(), dialogue)
    }

    /// The correction that needs no knowledge of the module.
    fn by_key(&mut self, mut draft: Draft, symptom: Symptom, dialogue: &mut Dialogue) -> Result<Draft> {
        let display = self.display(&draft).map_err(refused)?;
        // A new rotation or flip must not change whether the start sequence sets the orientation.
        for follows in [true, false] {
            let mut fixed = draft.clone();
            fixed.set("follow_init", follows);
            if self.display(&fixed).is_ok_and(|same| same == display) {
                draft = fixed;
            }
        }
        let turns = display.quarter_turns;
        let contrast = display.settings.contrast;
        let mut toggle = |key: &str| -> Result<()> {
            let is_set = self.setting(&draft, key, Field::boolean)? == Some(true);
            draft.set(key, !is_set);
            Ok(())
        };
        match symptom {
            // The flips are the glass's, so they turn with it.
            Symptom::Mirrored => toggle(if turns % 2 == 0 { "flip_x" } else { "flip_y" })?,
            Symptom::Negative => toggle("invert")?,
            Symptom::Swapped => toggle("bgr")?,
            Symptom::UpsideDown => draft.set("rotation", (turns + 2) % 4 * 90),
            Symptom::Sideways => draft.set("rotation", (turns + 1) % 4 * 90),
            Symptom::Pale => draft.set("contrast", (contrast + CONTRAST_STEP).min(100)),
            Symptom::Strong => draft.set("contrast", contrast.saturating_sub(CONTRAST_STEP)),
            Symptom::Size => return self.ask_size(&draft, &display, dialogue),
            Symptom::Edge => {
                let [x, y] = display.panel.hardware.glass.offset;
                let question = "At which column and row of the chip's memory does the glass start?";
                let now = format!("{x}, {y}");
                return self.ask_value(
                    &draft,
                    "offset",
                    question,
                    dialogue.has_person().then_some(&now),
                    dialogue,
                );
            }
            Symptom::Nothing => dialogue.complain(Failure(
                Cause::PanelFailed,
                "There is nothing more to try on this module. If its wires are right, it is another."
                    .to_owned(),
            ))?,
            Symptom::Right | Symptom::Back | Symptom::Module => {}
        }
        Ok(draft)
    }

    /// The draft to show after `shown`.
    pub fn correct(&mut self, shown: Draft, symptom: Symptom, dialogue: &mut Dialogue) -> Result<Draft> {
        if symptom == Symptom::Back {
            return Ok(self.steps.pop().map_or(shown, |step| step.draft));
        }
        // The cause is most often outside the configuration.
        if symptom == Symptom::Nothing
            && dialogue.has_person()
            && !std::mem::replace(&mut self.has_advised, true)
        {
            say(advice(&self.display(&shown).map_err(refused)?));
            say("If that does not help, answer nothing again.");
            return Ok(shown);
        }
        self.tried.push(shown.clone());
        // A cure that has not helped is taken back before the next is tried.
        let has_failed =
            |step: &mut Step| step.symptom == symptom && matches!(symptom, Symptom::Nothing | Symptom::Edge);
        let draft = self.steps.pop_if(has_failed).map_or(shown, |step| step.draft);
        self.steps.push(Step { draft: draft.clone(), symptom });
        match self.offer_cures(&draft, symptom, dialogue)? {
            Some(cured) => Ok(cured),
            None => self.by_key(draft, symptom, dialogue),
        }
    }
}
