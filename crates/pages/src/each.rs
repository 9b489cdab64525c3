//! `each = "NAME in LIST"`.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use lcdd_base::table::{Field, Result};
use lcdd_base::text::printable;
use lcdd_values::check_name;

use crate::facts::Facts;
use crate::keys::source;
use crate::template::Template;

#[derive(Clone, Debug, PartialEq)]
pub struct Each {
    /// Of the item, or of its parts.
    pub names: Vec<String>,
    pub list: Template,
}

impl Each {
    pub fn read(field: &Field) -> Result<Self> {
        let text = source(field)?;
        let Some((names, list)) = text.split_once(" in ") else {
            return Err(field.wrong("an item and its list, as in \"day in forecast\""));
        };
        let names: Vec<String> = names.split(',').map(|name| name.trim().to_owned()).collect();
        for name in &names {
            if check_name(name).is_err() || ["loop", "now"].contains(&name.as_str()) {
                return Err(field.place.error(format!("\"{}\" cannot name an item", printable(name))));
            }
        }
        let list = Template::expression(list).map_err(|cause| field.place.error(cause))?;
        if list.needs.names.is_empty() {
            // With no value in it, what it gives can be told now.
            let facts = Facts::new(Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC));
            list.items((&facts).into(), 0).map_err(|cause| field.place.error(printable(&cause)))?;
        }
        Ok(Self { names, list })
    }
}
