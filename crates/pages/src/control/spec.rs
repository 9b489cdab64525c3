//! A control, as the configuration gives it.

use lcdd_base::table::{Field, Result, Table};
use lcdd_base::text::printable;
use lcdd_values::{check_name, switch_position};

use super::text::{number_text, switch_text};
use crate::action::read_action_name;
use crate::bounds::{Bound, Bounds};
use crate::icons;
use crate::keys::{read_name, read_template};
use crate::template::Template;

pub const KINDS: [&str; 4] = ["number", "choice", "switch", "button"];
const MOST_OPTIONS: usize = 64;
const LEAST_STEP: f64 = 1e-6;

/// Each `value` is a template that gives the name of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Widget {
    Number { value: Template, bounds: Bounds, step: f64, default: Option<f64> },
    Choice { value: Template, options: Vec<String>, default: String },
    Switch { value: Template, default: bool },
    Button { text: Template, argument: Option<Template>, page: Option<Template> },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    pub widget: Widget,
    pub action: Option<String>,
    /// It stands before the label, or before the text of a button.
    pub icon: Option<Template>,
}

fn read_value_name(field: &Field) -> Result<Template> {
    read_name(field, |name| {
        check_name(name).map_err(|_| {
            format!(
                "\"{}\" is not the name of a value; a control changes a whole one, such as \"lamp\" or \
                 \"lamp_{{{{ item.id }}}}\"",
                printable(name)
            )
        })
    })
}

fn read_number(field: &Field, table: &mut Table) -> Result<Widget> {
    let value = read_value_name(field)?;
    let bounds = Bounds::read(table)?;
    if bounds.is_auto() {
        return Err(table.place.error("the `min` and `max` of a number cannot be \"auto\""));
    }
    let step = table.optional("step", Field::real)?.unwrap_or(1.0);
    if step < LEAST_STEP {
        return Err(table
            .place_of("step")
            .error(format!("{step} is less than the least step, which is {LEAST_STEP}")));
    }
    let default = table.optional("default", Field::real)?;
    if let (Some(default), Some(range)) = (default, bounds.fixed())
        && !(range.min..=range.max).contains(&default)
    {
        return Err(table
            .place_of("default")
            .error(format!("{default} is not from {} to {}", range.min, range.max)));
    }
    Ok(Widget::Number { value, bounds, step, default })
}

fn read_choice(field: &Field, table: &mut Table) -> Result<Widget> {
    let value = read_value_name(field)?;
    let listed = table.require("options", "a list of words, such as [\"day\", \"night\"]")?;
    let options = listed.items().iter().map(Field::text).collect::<Result<Vec<String>>>()?;
    if !(2..=MOST_OPTIONS).contains(&options.len()) {
        let message = format!("there are {} options, and there must be 2 to {MOST_OPTIONS}", options.len());
        return Err(table.place_of("options").error(message));
    }
    for (at, option) in options.iter().enumerate() {
        if options[..at].iter().any(|earlier| earlier.to_lowercase() == option.to_lowercase()) {
            return Err(table.place_of("options").error(format!("\"{}\" is there twice", printable(option))));
        }
    }
    let default = match table.take("default") {
        None => options[0].clone(),
        Some(field) if options.contains(&field.text()?) => field.text()?,
        Some(field) => return Err(field.wrong("one of the options")),
    };
    Ok(Widget::Choice { value, options, default })
}

fn read_switch(field: &Field, table: &mut Table) -> Result<Widget> {
    let read_position =
        |field: &Field| switch_position(&field.text()?).ok_or_else(|| field.wrong("on or off"));
    Ok(Widget::Switch {
        value: read_value_name(field)?,
        default: table.optional("default", read_position)?.unwrap_or(false),
    })
}

fn read_button(field: &Field, table: &mut Table) -> Result<Widget> {
    Ok(Widget::Button {
        text: read_template(field)?,
        argument: table.optional("argument", read_template)?,
        page: table.optional("page", read_template)?,
    })
}

impl Spec {
    /// Reads a cell whose key `kind`, which is one of [`KINDS`], has the value `field`.
    pub fn read(kind: &str, field: &Field, icon: Option<&Field>, table: &mut Table) -> Result<Self> {
        let widget = match kind {
            "number" => read_number(field, table)?,
            "choice" => read_choice(field, table)?,
            "switch" => read_switch(field, table)?,
            _ => read_button(field, table)?,
        };
        let icon = icon.map(|icon| read_name(icon, icons::named)).transpose()?;
        Ok(Self { widget, action: table.optional("action", read_action_name)?, icon })
    }

    /// What is wrong with its keys together.
    pub fn mistake(&self) -> Option<&'static str> {
        match (&self.widget, &self.action) {
            (Widget::Button { page: None, .. }, None) => Some("a button needs an `action` or a `page`"),
            (Widget::Button { argument: Some(_), .. }, None) => Some("an `argument` needs an `action`"),
            _ => None,
        }
    }

    /// What its value starts as, if that can be told without running a template.
    pub fn default(&self) -> Option<String> {
        match &self.widget {
            Widget::Number { default: Some(default), .. }
            | Widget::Number { bounds: Bounds { min: Bound::Fixed(default), .. }, .. } => {
                Some(number_text(*default))
            }
            Widget::Choice { default, .. } => Some(default.clone()),
            Widget::Switch { default, .. } => Some(switch_text(*default).to_owned()),
            Widget::Number { .. } | Widget::Button { .. } => None,
        }
    }

    pub fn is_button(&self) -> bool {
        matches!(self.widget, Widget::Button { .. })
    }

    /// Whether it has a key on each side of its figure.
    pub fn has_keys(&self) -> bool {
        matches!(self.widget, Widget::Number { .. } | Widget::Choice { .. })
    }

    pub fn value(&self) -> Option<&Template> {
        match &self.widget {
            Widget::Number { value, .. } | Widget::Choice { value, .. } | Widget::Switch { value, .. } => {
                Some(value)
            }
            Widget::Button { .. } => None,
        }
    }

    pub fn page(&self) -> Option<&Template> {
        if let Widget::Button { page, .. } = &self.widget { page.as_ref() } else { None }
    }

    /// Whether an arrow says that it opens a page. One that leads back points left already.
    pub fn has_arrow(&self) -> bool {
        self.page().is_some() && self.icon.as_ref().is_none_or(|icon| icon.source != "left")
    }

    pub fn templates(&self) -> Vec<&Template> {
        let mut templates: Vec<&Template> = self.value().into_iter().chain(&self.icon).collect();
        match &self.widget {
            Widget::Number { bounds, .. } => templates.extend(bounds.templates()),
            Widget::Button { text, argument, page } => {
                templates.extend([text].into_iter().chain(argument).chain(page))
            }
            Widget::Choice { .. } | Widget::Switch { .. } => {}
        }
        templates
    }
}
