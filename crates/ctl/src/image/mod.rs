//! `lcdctl image`. It decodes here, and sends a small PNG: so the daemon needs neither the memory for
//! a photograph nor the code for every format.

mod animation;
mod formats;
mod pushed;
mod svg;
mod svg_cost;
mod tiff;

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ImageError, RgbaImage};
use lcdd_base::keyword::Keyword;
use lcdd_base::limits;
use lcdd_client::{CanvasProperties, Kind};
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Blend, Canvas, Format, Patch, Rect, Size};
use lcdd_draw::font::bitmap::Face;
use lcdd_draw::font::rom::Rom;
use lcdd_draw::scale::{Fit, resample_image};
use lcdd_draw::{LineArt, Medium, Paint, Painter, PictureOptions};

use super::place::Place;
use super::target::Target;
use super::{Cause, Failure, Result};

pub(super) use pushed::read_small;

#[derive(Args)]
pub(super) struct ImageOptions {
    /// A PNG, JPEG, GIF, WebP, SVG, BMP, ICO, TIFF, PNM or XBM file; standard input if left out or "-"
    file: Option<PathBuf>,
    /// How the picture meets its box [default: as it is if it fits, or else contain]
    #[arg(long, value_parser = ["contain", "cover", "stretch", "none"])]
    fit: Option<String>,
    #[command(flatten)]
    place: Place,
    /// Draw all that is not transparent in this colour [default: its own, and ink for the parts of a logo that would not show]
    #[arg(long, alias = "colour")]
    color: Option<String>,
    /// Fill the box with this colour first
    #[arg(long, value_name = "COLOR")]
    background: Option<String>,
    /// How often to play an animation; 0 is for ever [default: as the file says]
    #[arg(long)]
    loops: Option<u32>,
}

fn read(path: Option<&Path>) -> Result<Vec<u8>> {
    let path = path.filter(|path| *path != Path::new("-"));
    let mut file = Vec::new();
    let most = limits::LCDCTL_PICTURE_BYTES.most as u64 + 1;
    if let Some(metadata) = path.and_then(|path| path.metadata().ok()) {
        limits::LCDCTL_PICTURE_BYTES.check(metadata.len())?;
        file.reserve_exact(metadata.len() as usize + 1);
    }
    let outcome = match path {
        Some(path) => std::fs::File::open(path).and_then(|source| source.take(most).read_to_end(&mut file)),
        None => std::io::stdin().take(most).read_to_end(&mut file),
    };
    outcome.map_err(|error| {
        Failure(
            Cause::Refused,
            format!("cannot read {}: {error}", path.unwrap_or(Path::new("standard input")).display()),
        )
    })?;
    limits::LCDCTL_PICTURE_BYTES.check(file.len())?;
    Ok(file)
}

impl From<ImageError> for Failure {
    fn from(error: ImageError) -> Self {
        Self(Cause::Refused, format!("cannot read the picture: {error}"))
    }
}

/// As much of the target's page as decides where things go on it, and their colours.
pub(super) fn page_of(target: &Target) -> Painter {
    let display = &target.listed.display;
    let color = |text: &str, otherwise: Color| match Paint::parse(text) {
        Ok(Paint::Color(color)) => color,
        _ => otherwise,
    };
    let pixels = Medium::Pixels { face: Face::Lcd, has_shades: true };
    let size =
        |canvas: &CanvasProperties| Size { width: canvas.width as usize, height: canvas.height as usize };
    let is_round = display.properties.features.iter().any(|feature| feature == "round");
    Painter {
        size: size(target.listed.size()),
        medium: if display.properties.kind == Kind::Character { Medium::Cells(Rom::A00) } else { pixels },
        ink: color(&display.properties.ink, Color::WHITE),
        paper: color(&display.properties.paper, Color::BLACK),
        is_layer: target.layer.is_some(),
        round_glass: is_round.then(|| size(&display.canvas)),
        glyphs: Default::default(),
    }
}

fn size_of(image: &DynamicImage) -> Size {
    Size { width: image.width() as usize, height: image.height() as usize }
}

fn shrunk(image: &DynamicImage, size: Size) -> Option<DynamicImage> {
    let mut patch =
        Patch { x: 0, y: 0, canvas: Canvas::filled(size, Format::Argb8888, 0), blend: Blend::Over };
    resample_image(image, patch.rect(), &mut patch);
    let bytes = patch.canvas.values().flat_map(|value| value.rotate_left(8).to_be_bytes()).collect();
    RgbaImage::from_raw(size.width as u32, size.height as u32, bytes).map(DynamicImage::from)
}

/// Draws pictures on one target, as the options say.
struct Easel<'a> {
    target: &'a Target,
    file: &'a [u8],
    painter: Painter,
    placement: PictureOptions,
    color: Option<&'a str>,
    background: Option<&'a str>,
}

impl Easel<'_> {
    /// A picture that is drawn at its own size, without what lies beyond the page.
    fn cropped(&self, image: &DynamicImage) -> DynamicImage {
        let (width, height) = (self.painter.size.width as u32, self.painter.size.height as u32);
        if self.painter.centres(self.placement) {
            let (left, top) =
                (image.width().saturating_sub(width) / 2, image.height().saturating_sub(height) / 2);
            return image.crop_imm(left, top, width, height);
        }
        let dots = if self.painter.has_cells() { 8 } else { 1 };
        let reach = |start: Option<i32>, side: u32| {
            dots * side.saturating_add(start.unwrap_or(0).min(0).unsigned_abs()).min(1 << 20)
        };
        image.crop_imm(0, 0, reach(self.placement.x, width), reach(self.placement.y, height))
    }

    /// No more of `image` than can show. It stands for a picture of `size`.
    fn reduced(&self, image: &DynamicImage, size: Size) -> Option<DynamicImage> {
        let own = size_of(image);
        let drawn = self.painter.drawn_size(size, self.placement);
        if drawn == size && own == size {
            let PictureOptions { fit, width, height, .. } = self.placement;
            return (fit == Some(Fit::None) && width.or(height).is_none()).then(|| self.cropped(image));
        }
        let is_smaller = drawn.width.checked_mul(drawn.height).is_some_and(|area| area < own.area());
        (is_smaller && LineArt::of(image, Rect::at(0, 0, drawn)).is_none()).then(|| shrunk(image, drawn))?
    }

    fn draw(&self, image: &DynamicImage, size: Size) -> Result<()> {
        let reduced = self.reduced(image, size);
        let sent = reduced.as_ref().unwrap_or(image);
        let mut png = Vec::new();
        sent.write_with_encoder(PngEncoder::new(&mut png))?;
        // A photograph of which a small part is enlarged does not shrink.
        let is_too_large = limits::PICTURE_BYTES.check(png.len()).is_err();
        let placement = match is_too_large || size_of(sent) == size {
            true => self.placement,
            false => self.painter.options_for_copy(size, self.placement),
        };
        let file = if is_too_large { self.file } else { &png };
        let options = lcdd_client::ImageOptions::new()
            .x(placement.x)
            .y(placement.y)
            .width(placement.width)
            .height(placement.height)
            .fit(placement.fit.map(|fit| lcdd_client::Fit::from(fit.name())))
            .background(self.background)
            .color(self.color)
            .legible(true);
        limits::PICTURE_BYTES.check(file.len())?;
        Ok(self.target.canvas().draw_image(file, &options)?)
    }

    fn draw_still(&self) -> Result<()> {
        let read = if svg::is_svg(self.file) { svg::render } else { formats::read };
        let decoded =
            read(self.file, self.painter.ink, &|size| self.painter.drawn_size(size, self.placement))?;
        self.draw(&decoded.image, decoded.size)
    }
}

/// The background with which a picture replaces what was there.
fn blank(target: &Target) -> &'static str {
    if target.layer.is_some() { "transparent" } else { "paper" }
}

pub(super) fn show(target: &Target, options: &ImageOptions) -> Result<()> {
    let (file, Place { x, y, width, height }) = (read(options.file.as_deref())?, options.place);
    limits::PICTURE_SIDE.check(width.max(height).unwrap_or(0))?;
    let fit = options.fit.as_deref().and_then(|name| Fit::parse(name).ok());
    let placement = PictureOptions { x, y, width, height, fit, ..Default::default() };
    let animation = animation::Animation::of(&file)?;
    // Without a place the picture replaces everything, and a frame must replace the one before.
    let replaces = !options.place.is_given() || animation.is_some();
    let background = options.background.as_deref().or(replaces.then_some(blank(target)));
    let painter = page_of(target);
    let color = options.color.as_deref();
    let easel = Easel { target, file: &file, painter, placement, color, background };
    if let Some(animation) = &animation {
        return animation.play(options.loops, |frame| easel.draw(frame, size_of(frame)));
    }
    easel.draw_still()
}

/// Replaces everything with the picture on standard input. Of an animation, the first frame is drawn.
pub(super) fn show_still(target: &Target) -> Result<()> {
    let file = read(None)?;
    let painter = page_of(target);
    let placement = PictureOptions::default();
    Easel { target, file: &file, painter, placement, color: None, background: Some(blank(target)) }
        .draw_still()
}
