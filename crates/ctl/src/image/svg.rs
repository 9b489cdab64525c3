//! SVG, drawn at the very size at which it will show.

use std::io::Read;
use std::time::Duration;

use image::RgbaImage;
use lcdd_base::error::Error;
use lcdd_base::limits;
use lcdd_base::text::{decode, printable};
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::decode::{Decoded, contained};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, ImageHrefResolver, Options, Resolvers, Tree};

use super::svg_cost;
use crate::Result;

const GZIP: &[u8] = &[0x1F, 0x8B];
/// It is what Debian always has.
const DEFAULT_FAMILY: &str = "DejaVu Sans";
/// Each pattern within a pattern multiplies the time that usvg takes, before anything can be measured.
const LONGEST_PARSE: Duration = Duration::from_secs(20);
/// As the main thread has, for groups within groups.
const STACK_BYTES: usize = 8 << 20;

pub(super) fn is_svg(file: &[u8]) -> bool {
    file.starts_with(GZIP) || decode(&file[..file.len().min(256)]).trim_start().starts_with('<')
}

fn refusal(cause: &str) -> Error {
    Error::InvalidArgument(format!("cannot read the SVG: {}", printable(cause)))
}

fn unpacked(file: &[u8]) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let mut reader = flate2::read::GzDecoder::new(file).take(limits::LCDCTL_PICTURE_BYTES.most as u64 + 1);
    reader.read_to_end(&mut text).map_err(|error| refusal(&error.to_string()))?;
    limits::LCDCTL_PICTURE_BYTES.check(text.len())?;
    Ok(text)
}

fn installed_fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts.set_sans_serif_family(DEFAULT_FAMILY);
    fonts.set_serif_family("DejaVu Serif");
    fonts.set_monospace_family("DejaVu Sans Mono");
    fonts
}

fn root_sets_color(file: &[u8]) -> bool {
    let start = decode(&file[..file.len().min(4096)]);
    let root = start.split_once("<svg").and_then(|(_, rest)| rest.split('>').next()).unwrap_or_default();
    root.split_whitespace()
        .any(|attribute| attribute.starts_with("color=") && !attribute.contains("currentColor"))
}

/// `currentColor` is `ink`, unless the file sets a colour. No file or address that it names is opened.
fn parse(file: &[u8], ink: Color) -> Result<Tree> {
    // A style sheet would win over the attribute.
    let rule = format!("svg {{ color: #{:06x} }}", ink.0 & 0xFF_FFFF);
    let sets_color = root_sets_color(file);
    let style_sheet = if sets_color { None } else { Some(rule) };
    let options = Options { style_sheet, font_family: DEFAULT_FAMILY.to_owned(), ..Options::default() };
    let embedded = ImageHrefResolver::default_data_resolver();
    let resolvers = Resolvers {
        image_href: ImageHrefResolver {
            resolve_string: Box::new(|_, _, _| None),
            resolve_data: Box::new(move |kind, data, options, resolvers| {
                let data = if data.starts_with(GZIP) { unpacked(&data).ok()?.into() } else { data };
                // usvg would unpack a second layer of compression without a limit.
                (!data.starts_with(GZIP)).then(|| embedded(kind, data, options, resolvers))?
            }),
        },
        font: &FontdbResolver::new(installed_fonts),
    };
    Ok(contained(|| {
        Tree::from_str(&decode(file), &options, &resolvers).map_err(|error| refusal(&error.to_string()))
    })?)
}

/// Gives up on `work` after `most`. Its thread then runs on, but only until lcdctl has reported that.
fn within<T: Send + 'static>(most: Duration, work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    let (sender, outcome) = std::sync::mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work())));
    thread.map_err(|error| refusal(&error.to_string()))?;
    outcome.recv_timeout(most).map_err(|_| refusal(&format!("that takes over the limit of {most:?}")))?
}

pub(super) fn render(file: &[u8], ink: Color, drawn: &dyn Fn(Size) -> Size) -> Result<Decoded> {
    let file = if file.starts_with(GZIP) { unpacked(file)? } else { file.to_vec() };
    let tree = within(LONGEST_PARSE, move || parse(&file, ink))?;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| side.round().clamp(1.0, 65_536.0) as usize);
    let size = Size { width, height };
    let Size { width, height } = drawn(size);
    let scale =
        Transform::from_scale(width as f32 / tree.size().width(), height as f32 / tree.size().height());
    let needed = svg_cost::bytes_needed(tree.root(), scale, Size { width, height })?;
    let mut decoded = Decoded::within_budget(needed, || {
        let mut pixmap =
            Pixmap::new(width as u32, height as u32).ok_or_else(|| refusal("it is too large"))?;
        contained(|| {
            resvg::render(&tree, scale, &mut pixmap.as_mut());
            Ok(())
        })?;
        let image = RgbaImage::from_raw(width as u32, height as u32, pixmap.take_demultiplied());
        Ok(image.ok_or_else(|| refusal("it is too large"))?.into())
    })?;
    decoded.size = size;
    Ok(decoded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_that_does_not_end_is_given_up() {
        let (_sender, never) = std::sync::mpsc::channel::<()>();
        let outcome = within(Duration::from_millis(1), move || Ok(never.recv()));
        assert!(outcome.is_err_and(|failure| failure.1.contains("over the limit of 1ms")));
    }
}
