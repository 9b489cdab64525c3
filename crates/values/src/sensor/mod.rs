//! A value that is read from a file: its `[value.NAME]` table, and one reading of it.

mod reader;
mod readings;

use lcdd_base::limits;
use lcdd_base::table::{Field, Result, Table};
use lcdd_base::text::printable;

use crate::{Json, without_noise};
use reader::{Content, Reader};

pub use readings::{Job, Readings};

const USUAL_SECONDS: u32 = 5;

/// One `[value.NAME]` table.
#[derive(Clone, Debug, PartialEq)]
pub struct SensorConfig {
    /// A full path, which may hold wildcards.
    file: String,
    scale: Option<f64>,
    offset: Option<f64>,
    /// Seconds between two readings.
    every: u64,
}

impl SensorConfig {
    /// Whether the service's sandbox hides the file.
    pub fn is_in_a_home(&self) -> bool {
        ["/home/", "/root/"].iter().any(|folder| self.file.starts_with(folder))
    }

    /// Reads its table.
    pub fn from_table(mut table: Table) -> Result<Self> {
        let field = table.require("file", "the full path of the file that holds the value")?;
        let file = field.text()?;
        if !file.starts_with('/') {
            return Err(field.wrong("a full path, such as /sys/bus/w1/devices/28-*/temperature"));
        }
        glob::Pattern::new(&file).map_err(|error| field.wrong(format!("a valid pattern: {}", error.msg)))?;
        if file.contains("**") {
            return Err(field.wrong("a path with a `*` for each folder; `**` would search without end"));
        }
        let sensor = Self {
            file,
            scale: table.optional("scale", Field::real)?,
            offset: table.optional("offset", Field::real)?,
            every: table
                .optional("every", |field| field.number(1..=24 * 3600))?
                .unwrap_or(USUAL_SECONDS)
                .into(),
        };
        table.finish().map(|()| sensor)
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

    fn value(&self, Content { path, bytes }: &Content) -> std::result::Result<Json, String> {
        let value = bytes.as_ref().map_err(ToString::to_string).and_then(|bytes| self.interpret(bytes));
        value.map_err(|reason| format!("cannot read {}: {reason}", printable(&path.to_string_lossy())))
    }

    /// Reads the file, or the first that matches. This takes as long as the kernel does.
    pub fn read(&self) -> std::result::Result<Json, String> {
        self.value(&Reader::default().read(&self.file, &|| true))
    }
}
