//! A display of some module, for which nobody has said how it is wired.

use lcdd_base::keyword::Keyword;
use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{ConfigError, Field, Result, Table};
use lcdd_config::display::DisplayConfig;
use lcdd_panel::Panel;
use lcdd_panel::link::{Attachment, BusKind};
use lcdd_panel::modules::Catalogue;

/// What the table reader's messages start with.
const NAME: &str = "preview";

fn table(text: &str) -> Result<Table> {
    files::merge(&[Source { name: NAME.to_owned(), text: text.to_owned() }])
}

/// Any lines will do, as none is touched.
fn pins(attachment: &Attachment) -> String {
    const FIRST_CONTROL: usize = 20;
    const FIRST_DATA: usize = 30;
    let controls = attachment
        .required
        .iter()
        .zip(FIRST_CONTROL..)
        .map(|(role, line)| format!("pins.{} = {line}\n", role.key()));
    let data = attachment
        .data_widths
        .first()
        .map(|width| format!("pins.data = {:?}\n", Vec::from_iter(FIRST_DATA..FIRST_DATA + width)));
    controls.chain(data).collect()
}

/// The line that gives `key` the text `value`.
pub fn line(key: &str, value: &str) -> String {
    format!("{key} = {}\n", serde_json::Value::from(value))
}

fn read(catalogue: &Catalogue, mut text: String) -> Result<DisplayConfig> {
    let mut known = table(&text)?;
    catalogue.apply(&mut known)?;
    let offer = Panel::offer(&mut known)?;
    let open = offer.examples.iter().filter(|(key, _)| known.peek(key).is_none());
    text.extend(open.map(|(key, value)| format!("{key} = {value}\n")));
    let usual = known.optional("bus", Field::keyword::<BusKind>)?;
    let attachment = offer
        .attachments
        .iter()
        .find(|attachment| usual.is_none_or(|usual| usual.plain() == attachment.bus.plain()));
    if let Some(attachment) = attachment {
        text.extend(
            (usual.is_none() && offer.attachments.len() > 1).then(|| line("bus", attachment.bus.name())),
        );
        text.extend(known.peek("pins").is_none().then(|| pins(attachment)));
    }
    DisplayConfig::read(NAME.to_owned(), &mut table(&text)?, catalogue)
}

/// The display of which `lines` give the module and the glass. The error is for the user.
pub fn stand_in(catalogue: &Catalogue, lines: String) -> std::result::Result<DisplayConfig, String> {
    let plain = |mut error: ConfigError| {
        // The user has written no file.
        if error.place.file == NAME {
            error.place.file.clear();
        }
        error.to_string()
    };
    // More than 80 cells have a second controller, whose strobe no usual wiring has.
    let with_second_strobe =
        format!("{lines}bus = 'parallel'\npins = {{ rs = 20, e = 21, e2 = 22, data = [30, 31, 32, 33] }}\n");
    read(catalogue, lines)
        .or_else(|error| read(catalogue, with_second_strobe).map_err(|_| error))
        .map_err(plain)
}
