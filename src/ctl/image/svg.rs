//! SVG, drawn at the very size at which it will show.

use image::RgbaImage;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, ImageHrefResolver, Options, Resolvers, Tree};

use crate::base::error::Error;
use crate::base::text::{decode, printable};
use crate::ctl::Result;
use crate::scene::canvas::Size;
use crate::scene::canvas::color::Color;
use crate::scene::draw::decode::Decoded;

const GZIP: &[u8] = &[0x1F, 0x8B];
/// It is what Debian always has.
const DEFAULT_FAMILY: &str = "DejaVu Sans";

pub(super) fn is_svg(file: &[u8]) -> bool {
    file.starts_with(GZIP) || decode(&file[..file.len().min(256)]).trim_start().starts_with('<')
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
pub(super) fn render(file: &[u8], ink: Color, drawn: &dyn Fn(Size) -> Size) -> Result<Decoded> {
    let refusal = |cause: &str| Error::InvalidArgument(format!("cannot read the SVG: {}", printable(cause)));
    // A style sheet would win over the attribute.
    let rule = format!("svg {{ color: #{:06x} }}", ink.0 & 0xFF_FFFF);
    let sets_color = root_sets_color(file);
    let style_sheet = Some(rule).filter(|_| !sets_color);
    let options = Options { style_sheet, font_family: DEFAULT_FAMILY.to_owned(), ..Options::default() };
    let resolvers = Resolvers {
        image_href: ImageHrefResolver {
            resolve_string: Box::new(|_, _, _| None),
            ..ImageHrefResolver::default()
        },
        font: &FontdbResolver::new(installed_fonts),
    };
    let tree = match file.starts_with(GZIP) {
        true => Tree::from_data(file, &options, &resolvers),
        false => Tree::from_str(&decode(file), &options, &resolvers),
    };
    let tree = tree.map_err(|error| refusal(&error.to_string()))?;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| side.round().clamp(1.0, 65_536.0) as usize);
    let size = Size { width, height };
    let Size { width, height } = drawn(size);
    let mut decoded = Decoded::within_budget(8 * width as u64 * height as u64, || {
        let mut pixmap =
            Pixmap::new(width as u32, height as u32).ok_or_else(|| refusal("it is too large"))?;
        let scale =
            Transform::from_scale(width as f32 / tree.size().width(), height as f32 / tree.size().height());
        resvg::render(&tree, scale, &mut pixmap.as_mut());
        let image = RgbaImage::from_raw(width as u32, height as u32, pixmap.take_demultiplied());
        Ok(image.ok_or_else(|| refusal("it is too large"))?.into())
    })?;
    decoded.size = size;
    Ok(decoded)
}
