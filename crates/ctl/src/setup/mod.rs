//! `lcdctl setup`: from a freshly wired panel to its status page.
//!
//! It drives the panel itself while it asks, and so changes no file before the last answer.

mod card;
mod choose;
mod consent;
mod correct;
mod dialogue;
mod draft;
mod folder;
mod machine;
mod options;
mod pretend;
mod service;
mod survey;
mod symptom;
mod trial;

use std::path::Path;

pub(super) use options::SetupOptions;

use lcdd_client::Bus;

use super::modules::refused;
use super::{Cause, Failure, Result, output};
use consent::Existing;
use dialogue::{Dialogue, left, say};
use draft::Draft;
use folder::Folder;
use lcdd_base::name::LONGEST_NAME;
use lcdd_base::name::is_valid_name;
use lcdd_config::DEFAULT_PATH;
use machine::{Machine, Real};
use pretend::Pretend;
use survey::Survey;
use trial::Trial;

fn given_keys(options: &SetupOptions) -> Result<Draft> {
    let mut given = Draft::default();
    for assignment in &options.set {
        given.assign(assignment).map_err(|error| Failure(Cause::Usage, format!("--set: {error}")))?;
    }
    if given.get("module").is_some() {
        return Err(Failure(Cause::Usage, "--set: give the module with --module".to_owned()));
    }
    Ok(given)
}

fn open_folder(options: &SetupOptions) -> Result<Folder> {
    match (&options.config, &options.simulate) {
        (None, Some(_)) => Ok(Folder::none()),
        (path, _) => Folder::open(path.as_deref().unwrap_or(Path::new(DEFAULT_PATH))),
    }
}

fn open_machine(options: &SetupOptions, folder: &Folder) -> Result<Box<dyn Machine>> {
    let Some(keys) = &options.simulate else { return Ok(Box::new(Real)) };
    Ok(Box::new(Pretend::new(keys, options.glass.clone(), &folder.catalogue).map_err(refused)?))
}

pub(super) fn setup(bus: &Bus, name: Option<&str>, options: &SetupOptions) -> Result<()> {
    if name.is_some_and(|name| !is_valid_name(name)) {
        let message =
            format!("the name of a display is 1 to {LONGEST_NAME} ASCII letters, digits and underscores");
        return Err(Failure(Cause::Usage, message));
    }
    let given = given_keys(options)?;
    let folder = open_folder(options)?;
    let machine = open_machine(options, &folder)?;
    let mut dialogue = Dialogue::new(options)?;
    if dialogue.has_person() {
        say("No file changes before the last answer. Leave with quit, or Ctrl-C.");
    }
    let existing = if options.replace { Existing::Replace } else { Existing::Ask };
    let claim = |name| consent::claim_name(name, existing, &folder, &mut dialogue)?.ok_or_else(left);
    let mut named = name.map(claim).transpose()?;
    let survey = Survey { machine: machine.as_ref(), catalogue: &folder.catalogue, given: &given };
    let mut trial = Trial::new(&folder, machine.as_ref(), &options.seen);
    let mut module = options.module.as_deref();
    let (target, mut draft) = loop {
        let draft = choose::choose(module.take(), &survey, &folder.taken(name), &mut dialogue)?;
        let target =
            named.map_or_else(|| consent::find_name(&draft, existing, &folder, &mut dialogue), Ok)?;
        match trial.run(draft, &target.name, &mut dialogue)? {
            Some(draft) => break (target, draft),
            None => named = Some(target),
        }
    };

    draft.tidy(&folder.catalogue);
    if draft.get("pages").is_none() {
        draft.set("pages", "[\"status\"]");
    }
    let text = draft.file(&target.name);
    folder.with(&target.name, text.clone())?;
    dialogue.go_on()?;
    let Some(path) = folder.save(&target, &text)? else {
        say("\nWithout --config, a simulation saves nothing. This is the display's table:");
        return output(text);
    };
    // This starts lcdd again, if it had to be stopped.
    drop(trial);
    service::hand_over(bus, &target.name).map_err(|Failure(cause, problem)| {
        Failure(cause, format!("{} is written, but {problem}", path.display()))
    })?;
    say(&format!("\nThe display {} is running. {} holds:", target.name, path.display()));
    output(text)
}
