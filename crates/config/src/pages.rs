//! The `[page.NAME]`, `[action.NAME]` and `[value.NAME]` tables, which all displays share.

use std::collections::BTreeMap;

use lcdd_base::limits;
use lcdd_base::table::{Field, Place, Result, Table, Warning, nearest};
use lcdd_base::text::printable;
use lcdd_pages::{Actions, Book};
use lcdd_values::builtin::Builtin;
use lcdd_values::sensor::{SensorConfig, Source};
use lcdd_values::{Json, check_name};

use crate::schedule::{CANVAS, Schedule};

/// The pages, and the values that have a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PagesConfig {
    /// The user's pages, and the built-in ones.
    pub book: Book,
    /// By the names of their values.
    pub sensors: BTreeMap<String, SensorConfig>,
}

fn read_sensor(name: &str, field: Field) -> Result<SensorConfig> {
    if !field.is_table() {
        return Err(field.place.error("a value needs a name in its heading, as in [value.room]"));
    }
    check_name(name).map_err(|error| field.place.error(error))?;
    if Builtin::named(name) == Some(Builtin::Now) {
        return Err(field.place.error("the time cannot be replaced; choose another name"));
    }
    SensorConfig::from_table(field.table()?)
}

impl PagesConfig {
    /// Takes its tables from the top of the configuration.
    pub fn read(root: &mut Table) -> Result<Self> {
        let mut book = Book::read(root.take("page"))?;
        book.actions = Actions::read(root.take("action"))?;
        let mut sensors = BTreeMap::new();
        let values = root.take("value").map(Field::table).transpose()?;
        for (name, field) in values.into_iter().flat_map(Table::into_entries) {
            limits::SENSORS.check(sensors.len() + 1).map_err(|error| field.place.error(error))?;
            let sensor = read_sensor(&name, field)?;
            sensors.insert(name, sensor);
        }
        book.check_values(&sensors.keys().map(String::as_str).collect::<Vec<_>>())?;
        Ok(Self { book, sensors })
    }

    /// What the values that controls change start as, if they have no source.
    pub fn defaults(&self) -> BTreeMap<String, Json> {
        let texts = self.book.pages().flat_map(|page| page.defaults());
        let unsourced = texts.filter(|(name, _)| !self.sensors.contains_key(*name));
        unsourced.filter_map(|(name, text)| Some((name.to_owned(), Json::parse(&text).ok()?))).collect()
    }

    /// What is valid, but probably a mistake.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.book.warnings(&self.sensors.keys().map(String::as_str).collect::<Vec<_>>());
        for (name, sensor) in self.sensors.iter().filter(|(_, sensor)| sensor.source().is_in_a_home()) {
            let place = Place::default().child("value").child(name).child(sensor.source().key());
            let advice = match sensor.source() {
                Source::Disk(_) => "mount it under /srv or /mnt, or give the service ProtectHome=read-only",
                _ => "keep it under /run or /var/lib",
            };
            warnings.push(place.warning(format!("the service cannot see home folders; {advice}")));
        }
        warnings
    }

    /// Refuses a display's `pages`, which stands at `place`, if it names a page that there is not.
    pub fn check(&self, schedule: &Schedule, place: &Place) -> Result<()> {
        let is_unknown = |name: &&String| *name != CANVAS && self.book.page(name).is_none();
        let Some(unknown) = schedule.pages.iter().find(is_unknown) else { return Ok(()) };
        let known: Vec<&str> = self.book.names().chain([CANVAS]).collect();
        let hint = nearest(unknown, known.iter().copied()).map(|name| format!("; did you mean \"{name}\"?"));
        Err(place.error(format!(
            "there is no page \"{}\"{} (the pages are {})",
            printable(unknown),
            hint.unwrap_or_default(),
            known.join(", ")
        )))
    }
}
