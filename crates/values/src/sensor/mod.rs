//! A value that is read from a file, a disk or a network interface: its `[value.NAME]` table, and one reading of it.

mod file;
mod readings;
mod source;

use lcdd_base::limits;
use lcdd_base::table::{Field, Result, Table};
use lcdd_base::text::printable;

use crate::{Json, without_noise};
use source::{Content, Reader};

pub use readings::{Job, Readings};
pub use source::Source;

/// The kernel's limit, in bytes.
const LONGEST_INTERFACE_NAME: usize = 15;

/// One `[value.NAME]` table.
#[derive(Clone, Debug, PartialEq)]
pub struct SensorConfig {
    source: Source,
    scale: Option<f64>,
    offset: Option<f64>,
    /// Seconds between two readings.
    every: u64,
}

fn read_file(field: &Field) -> Result<Source> {
    let file = field.text()?;
    if !file.starts_with('/') {
        return Err(field.wrong("a full path, such as /sys/bus/w1/devices/28-*/temperature"));
    }
    glob::Pattern::new(&file).map_err(|error| field.wrong(format!("a valid pattern: {}", error.msg)))?;
    if file.contains("**") {
        return Err(field.wrong("a path with a `*` for each folder; `**` would search without end"));
    }
    Ok(Source::File(file))
}

fn read_disk(field: &Field) -> Result<Source> {
    let folder = field.path()?;
    if folder.starts_with("/dev") && !folder.starts_with("/dev/shm") {
        return Err(field.wrong("the folder at which the disk is mounted, such as /srv; `df` lists them"));
    }
    Ok(Source::Disk(folder))
}

fn read_interface(field: &Field) -> Result<Source> {
    let name = field.text()?;
    if name.len() > LONGEST_INTERFACE_NAME || name.contains(['/', ':', ' ', '*']) {
        return Err(field.wrong("the name of a network interface, such as eth0; `ip link` lists them"));
    }
    Ok(Source::Interface(name))
}

fn read_source(table: &mut Table) -> Result<Source> {
    let given = [
        table.optional("file", read_file)?,
        table.optional("disk", read_disk)?,
        table.optional("interface", read_interface)?,
    ];
    let mut given = given.into_iter().flatten();
    match (given.next(), given.next()) {
        (Some(source), None) => Ok(source),
        (Some(first), Some(second)) => {
            let message = format!("a value has either `{}` or `{}`", first.key(), second.key());
            Err(table.place_of(second.key()).error(message))
        }
        (None, _) => {
            let purpose = "the full path of the file that holds the value; or give `disk` or `interface`";
            Err(table.missing("file", purpose))
        }
    }
}

impl SensorConfig {
    /// What it reads.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Reads its table.
    pub fn from_table(mut table: Table) -> Result<Self> {
        let source = read_source(&mut table)?;
        let (mut scale, mut offset) = (None, None);
        if let Source::File(_) = source {
            scale = table.optional("scale", Field::real)?;
            offset = table.optional("offset", Field::real)?;
        }
        let usual_seconds = if let Source::Interface(_) = source { 2 } else { 5 };
        let every = table.optional("every", |field| field.number(1..=24 * 3600))?.unwrap_or(usual_seconds);
        table.finish()?;
        Ok(Self { source, scale, offset, every: every.into() })
    }

    fn interpret(&self, bytes: &[u8]) -> std::result::Result<Json, String> {
        if bytes.len() > limits::VALUE_BYTES.most {
            return Err(format!("it is over {} bytes long", limits::VALUE_BYTES.most));
        }
        // The strings of a device tree end in a NUL.
        let text = str::from_utf8(bytes).map(|text| text.trim_end_matches('\0').trim());
        let text = text.ok().filter(|text| !text.contains('\0')).ok_or("it holds no text")?;
        if text.is_empty() {
            return Err("it is empty".to_owned());
        }
        if self.scale.or(self.offset).is_none() {
            return Json::parse(text).map_err(|error| error.to_string());
        }
        let scaled =
            text.parse::<f64>().ok().map(|raw| raw * self.scale.unwrap_or(1.0) + self.offset.unwrap_or(0.0));
        match scaled.filter(|number| number.is_finite()) {
            // So that 21437 thousandths are 21.437 and not 21.437000000000001.
            Some(number) => Ok(serde_json::Value::from(without_noise(number)).into()),
            None => Err(format!("\"{}\" is not a number", printable(text))),
        }
    }

    fn value(&self, Content { origin, bytes }: &Content) -> std::result::Result<Json, String> {
        let value = bytes.as_ref().map_err(ToString::to_string).and_then(|bytes| self.interpret(bytes));
        value.map_err(|reason| format!("cannot read {}: {reason}", printable(origin)))
    }

    /// Reads its source once. This takes as long as the kernel does.
    pub fn read(&self) -> std::result::Result<Json, String> {
        self.value(&Reader::default().read(&self.source, &|| true))
    }
}
