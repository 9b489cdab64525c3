//! The configuration, from files as people type them to values that are known to be valid.

mod bindings;
mod board;
pub mod buttons;
pub mod charset;
pub mod display;
pub mod front;
pub mod lcdproc;
pub mod mirror;
pub mod pages;
pub mod pictures;
pub mod rest;
pub mod schedule;
pub mod screensaver;
pub mod settings;

use lcdd_base::table::Warning;
use std::fmt;
use std::path::{Path, PathBuf};

use lcdd_base::name::{LONGEST_NAME, is_valid_name};
use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{Field, Place, Result, Table};
use lcdd_pages::PictureFile;
use lcdd_panel::Panel;
use lcdd_panel::modules::{Catalogue, Module};
use lcdd_panel::resource::{Claim, Resource};
use lcdd_wire::header;

use crate::display::DisplayConfig;
use crate::front::FrontConfig;
use crate::pages::PagesConfig;

/// Where the configuration is unless `--config` says otherwise.
pub const DEFAULT_PATH: &str = "/etc/lcdd/lcdd.toml";

/// One `[display.NAME]` table.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The display.
    pub display: DisplayConfig,
    /// Its ways in.
    pub front: FrontConfig,
}

/// All of the configuration.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    /// In the order of their names.
    pub displays: Vec<Entry>,
    /// What the displays' pages are, and the values that are read from files.
    pub pages: PagesConfig,
    /// Settings that are valid, but have no effect or are probably a mistake.
    pub warnings: Vec<Warning>,
    /// Lines that are also a bus's. Taking one cuts the bus off, and the kernel does not object.
    pub conflicts: Vec<Conflict>,
    /// Whether the main file is not there, which only the default one may be.
    pub is_missing: bool,
}

/// A GPIO line that a setting takes, though a bus that is in use needs it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The setting.
    pub place: Place,
    line: u32,
    signal: &'static str,
    bus: PathBuf,
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { place, line, signal, bus } = self;
        write!(
            formatter,
            "{place} is GPIO{line}, which is also {signal} of {}; use another pin",
            bus.display()
        )
    }
}

/// A resource, and the place that asks for it.
struct Taken {
    resource: Resource,
    place: Place,
}

impl Entry {
    /// Reads the table of the display called `name`.
    pub fn read(name: String, table: &mut Table, catalogue: &Catalogue) -> Result<Self> {
        let display = DisplayConfig::read(name, table, catalogue)?;
        let front = FrontConfig::read(table, &display)?;
        // A module may have defaults for a bus or a mode that this display does not use.
        table.drop_defaults(|_| true);
        table.finish().map(|()| Self { display, front })
    }

    /// Whether a display that runs as this can become `other` without a restart.
    pub fn differs_only_in_schedule(&self, other: &Self) -> bool {
        let front = FrontConfig { schedule: other.front.schedule.clone(), ..self.front.clone() };
        self.display == other.display && front == other.front
    }

    /// All that it takes.
    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        self.display.panel.claims().into_iter().chain(self.front.claims())
    }

    /// Which wire goes where.
    pub fn wiring(&self) -> String {
        let mut guide = self.display.panel.wiring();
        self.front.buttons.wiring(&mut guide);
        format!("{}: {guide}", self.display.name)
    }
}

/// Refuses a module file that has an unknown key or goes in a circle, whether or not a display uses it.
pub fn check_module(module: &Module, catalogue: &Catalogue) -> Result<()> {
    let keys = [&Panel::keys_of(module, catalogue)?, &display::KEYS[..], crate::front::KEYS].concat();
    Catalogue::check_keys(module, &keys)
}

/// The built-in modules, and the user's beside the configuration file at `main`.
pub fn load_catalogue(main: &Path) -> Result<Catalogue> {
    let catalogue = Catalogue::beside(main)?;
    catalogue
        .all()
        .into_iter()
        .filter(|module| module.is_users)
        .try_for_each(|module| check_module(module, &catalogue))?;
    Ok(catalogue)
}

fn conflicts(taken: &[Taken]) -> Vec<Conflict> {
    let mut found = Vec::new();
    for bus in taken {
        let (Resource::Spi(device) | Resource::I2c(device, _)) = &bus.resource else { continue };
        for &(signal, bus_line) in header::bus_lines(device) {
            for Taken { resource, place } in taken {
                let Resource::Line(chip, line) = resource else { continue };
                if *line == bus_line && header::is_header_chip(chip.as_deref()) {
                    found.push(Conflict { place: place.clone(), line: *line, signal, bus: device.clone() });
                }
            }
        }
    }
    found.sort_by_key(Conflict::to_string);
    found.dedup();
    found
}

fn display_table(name: &str, field: Field) -> Result<Table> {
    if !field.is_table() {
        return Err(field.place.error("a display needs a name in its heading, as in [display.front]"));
    }
    if !is_valid_name(name) {
        return Err(field
            .place
            .error(format!("a name is 1 to {LONGEST_NAME} ASCII letters, digits and underscores")));
    }
    field.table()
}

impl Config {
    /// Reads `path`, then `conf.d/*.toml` and `modules/*.toml` beside it.
    pub fn load(path: &Path) -> Result<Self> {
        let is_missing = path == Path::new(DEFAULT_PATH) && matches!(path.try_exists(), Ok(false));
        let main = (!is_missing).then(|| path.to_owned());
        let paths = main.into_iter().chain(files::in_folder(&path.with_file_name("conf.d"))?);
        let sources = paths.map(|path| Source::read(&path)).collect::<Result<Vec<_>>>()?;
        Ok(Self { is_missing, ..Self::from_sources(&sources, &load_catalogue(path)?)? })
    }

    /// Reads files, of which a later one overrides an earlier.
    pub fn from_sources(sources: &[Source], catalogue: &Catalogue) -> Result<Self> {
        Self::read(sources, catalogue).map_err(|error| error.located_in(sources))
    }

    fn read(sources: &[Source], catalogue: &Catalogue) -> Result<Self> {
        let mut root = files::merge(sources)?;
        let displays = root.take("display").map(Field::table).transpose()?;
        let pages = PagesConfig::read(&mut root)?;
        root.finish()?;
        let mut config = Self { warnings: pages.warnings(), pages, ..Self::default() };
        let mut taken: Vec<Taken> = Vec::new();
        for (name, field) in displays.into_iter().flat_map(Table::into_entries) {
            let mut table = display_table(&name, field)?;
            let entry = Entry::read(name, &mut table, catalogue)?;
            config.pages.check(&entry.front.schedule, &table.place_of("pages"))?;
            for Claim { resource, key } in entry.claims() {
                let place = table.place.child(&key);
                if let Some(first) = taken.iter().find(|other| other.resource.collides_with(&resource)) {
                    return Err(
                        place.error(format!("{resource} is used twice: here, and by {}", first.place))
                    );
                }
                taken.push(Taken { resource, place });
            }
            config.warnings.append(&mut table.warnings);
            config.displays.push(entry);
        }
        config.warnings.extend(config.check_bindings()?);
        config.warnings.extend(config.unused_questions());
        config.conflicts = conflicts(&taken);
        Ok(config)
    }

    /// The picture files of the pages that displays list or open. A character display draws none.
    pub fn listed_pictures(&self) -> Vec<PictureFile> {
        let with_pixels = self.displays.iter().filter(|entry| !entry.display.has_cells());
        let pages = with_pixels.flat_map(|entry| self.pages.book.shown_from(&entry.front.schedule.pages));
        pictures::files_of(pages.map(AsRef::as_ref))
    }

    /// Decodes the pictures of all pages, and gives a warning for each that cannot be shown.
    pub fn check_pictures(&self) -> Vec<String> {
        pictures::check(&self.listed_pictures(), &pictures::files_of(self.pages.book.pages()))
    }

    /// Everything that the user should be warned of.
    pub fn all_warnings(&self) -> Vec<String> {
        let conflicts = self.conflicts.iter().map(Conflict::to_string);
        conflicts.chain(self.warnings.iter().map(Warning::to_string)).collect()
    }
}
