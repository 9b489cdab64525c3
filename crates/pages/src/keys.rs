//! Reading the keys of a page whose values are templates or expressions.

use lcdd_base::table::{Field, Result};

use crate::template::Template;

/// The name of a page or an action, as the reader of tables leaves it.
pub fn folded(name: &str) -> String {
    name.to_lowercase().replace('-', "_")
}

/// Unlike other settings, it keeps its spaces and may be empty.
pub fn source(field: &Field) -> Result<String> {
    field.value.clone().into_string().map_err(|_| field.wrong("text"))
}

pub fn read_template(field: &Field) -> Result<Template> {
    Template::text(&source(field)?).map_err(|cause| field.place.error(cause))
}

pub fn read_expression(field: &Field) -> Result<Template> {
    Template::expression(&source(field)?).map_err(|cause| field.place.error(cause))
}

/// A template that is to give a name. If it is plain text, that is checked now.
pub fn read_name<T, E: ToString>(
    field: &Field,
    check: impl Fn(&str) -> std::result::Result<T, E>,
) -> Result<Template> {
    let template = read_template(field)?;
    match template.is_constant().then(|| check(&template.source)) {
        Some(Err(cause)) => Err(field.place.error(cause.to_string())),
        _ => Ok(template),
    }
}
