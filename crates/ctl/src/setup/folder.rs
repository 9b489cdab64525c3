//! The configuration as it is, and the one file that setup adds to it.

use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{self, Field};
use lcdd_config::{Config, Entry};
use lcdd_panel::modules::Catalogue;
use lcdd_panel::resource::Resource;
use rustix::fs::Access;

use crate::modules::refused;
use crate::{Cause, Failure, Result};

const FIRST_NAME: &str = "front";

/// The display that is to be saved.
#[derive(Clone)]
pub struct Target {
    pub name: String,
    /// Whether the person has agreed to lose the file that it has.
    pub replaces: bool,
}

struct ConfigFile {
    path: PathBuf,
    source: Source,
}

pub struct Folder {
    pub catalogue: Catalogue,
    /// None if nothing is to be saved.
    conf_d: Option<PathBuf>,
    files: Vec<ConfigFile>,
    displays: Vec<Entry>,
}

fn defines(source: &Source, name: &str) -> bool {
    let displays = files::merge(std::slice::from_ref(source)).ok().and_then(|mut root| root.take("display"));
    displays.map(Field::table).is_some_and(|table| table.is_ok_and(|table| table.peek(name).is_some()))
}

fn write_whole(path: &Path, text: &str, target: &Target) -> io::Result<()> {
    // The daemon reads no file whose name starts with a dot.
    let unfinished = path.with_file_name(format!(".setup-{}", std::process::id()));
    let mut file = File::create_new(&unfinished)?;
    let outcome = file
        .write_all(text.as_bytes())
        // The daemon has a user of its own, whatever the umask is.
        .and_then(|()| file.set_permissions(Permissions::from_mode(0o644)))
        .and_then(|()| file.sync_all())
        // Unlike a rename, a link fails if the file has appeared meanwhile.
        .and_then(|()| {
            if target.replaces {
                std::fs::rename(&unfinished, path)
            } else {
                std::fs::hard_link(&unfinished, path)
            }
        });
    let _ = std::fs::remove_file(&unfinished);
    outcome
}

impl Folder {
    /// For a run that saves nothing.
    pub fn none() -> Self {
        Self { catalogue: Catalogue::built_in(), conf_d: None, files: Vec::new(), displays: Vec::new() }
    }

    /// Reads the configuration at `main`. It fails now, and not after the last question, if it cannot be added to.
    pub fn open(main: &Path) -> Result<Self> {
        let config = Config::load(main).map_err(|error| {
            Failure(Cause::Refused, format!("{error}\nmend that first, as lcdd would refuse to reload"))
        })?;
        let conf_d = std::path::absolute(main).unwrap_or_else(|_| main.to_owned()).with_file_name("conf.d");
        let nearest = conf_d.ancestors().find(|folder| folder.exists()).unwrap_or(&conf_d);
        if let Err(error) = rustix::fs::access(nearest, Access::WRITE_OK) {
            let message = format!("cannot write in {}: {error}; run `sudo lcdctl setup`", nearest.display());
            return Err(Failure(Cause::Denied, message));
        }
        let paths = (!config.is_missing)
            .then(|| main.to_owned())
            .into_iter()
            .chain(files::in_folder(&conf_d).map_err(refused)?);
        let files = paths
            .map(|path| Source::read(&path).map(|source| ConfigFile { path, source }))
            .collect::<table::Result<_>>();
        Ok(Self {
            catalogue: lcdd_config::load_catalogue(main).map_err(refused)?,
            conf_d: Some(conf_d),
            files: files.map_err(refused)?,
            displays: config.displays,
        })
    }

    /// The file of the display `name`.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.conf_d.as_ref().map(|folder| folder.join(format!("{name}.toml")))
    }

    /// What that file holds, if it is there.
    pub fn existing(&self, name: &str) -> Option<&Source> {
        self.files.iter().find(|file| Some(&file.path) == self.path(name).as_ref()).map(|file| &file.source)
    }

    fn others(&self, name: &str) -> impl Iterator<Item = &Source> {
        let own = self.path(name);
        self.files.iter().filter(move |file| Some(&file.path) != own.as_ref()).map(|file| &file.source)
    }

    /// Another file with keys for the display `name`, which would mix with the new ones.
    pub fn defined_elsewhere(&self, name: &str) -> Option<&Source> {
        self.others(name).find(|source| defines(source, name))
    }

    /// A name that no display and no file has.
    pub fn free_name(&self) -> String {
        let mut names =
            std::iter::once(FIRST_NAME.to_owned()).chain((2..).map(|number| format!("{FIRST_NAME}{number}")));
        names
            .find(|name| self.existing(name).is_none() && self.defined_elsewhere(name).is_none())
            .unwrap_or_default()
    }

    /// What the displays take, but for the one called `except`.
    pub fn taken(&self, except: Option<&str>) -> Vec<Resource> {
        let others = self.displays.iter().filter(|entry| Some(entry.display.name.as_str()) != except);
        others.flat_map(Entry::claims).map(|claim| claim.resource).collect()
    }

    /// The display that has a device of `new` already.
    pub fn rival(&self, new: &Entry) -> Option<&str> {
        let collides = |old: &&Entry| {
            old.claims().any(|old| new.claims().any(|new| new.resource.collides_with(&old.resource)))
        };
        self.displays.iter().find(collides).map(|entry| entry.display.name.as_str())
    }

    /// The whole configuration, with `text` as the file of the display `name`.
    pub fn with(&self, name: &str, text: String) -> Result<Config> {
        let file =
            self.path(name).map_or_else(|| "this display".to_owned(), |path| path.display().to_string());
        let sources: Vec<Source> = self.others(name).cloned().chain([Source { name: file, text }]).collect();
        Config::from_sources(&sources, &self.catalogue).map_err(refused)
    }

    /// Writes the file whole or not at all. Returns its path, if this run saves.
    pub fn save(&self, target: &Target, text: &str) -> Result<Option<PathBuf>> {
        let (Some(folder), Some(path)) = (&self.conf_d, self.path(&target.name)) else { return Ok(None) };
        let make_folder = || {
            std::fs::create_dir_all(folder)
                .and_then(|()| std::fs::set_permissions(folder, Permissions::from_mode(0o755)))
        };
        let written = if folder.exists() { Ok(()) } else { make_folder() }
            .and_then(|()| write_whole(&path, text, target));
        match written {
            Ok(()) => Ok(Some(path)),
            Err(error) => Err(Failure(Cause::Refused, format!("cannot write {}: {error}", path.display()))),
        }
    }
}
