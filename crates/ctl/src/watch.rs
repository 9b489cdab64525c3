//! What the panels show: saved once, or live in the terminal.

use std::io::{Cursor, IsTerminal};
use std::path::Path;
use std::time::Duration;

use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::imageops::FilterType;
use image::{DynamicImage, ImageFormat};
use lcdd_client::names::interface::DISPLAY;

use super::client::{Client, Object};
use super::render::{Block, Terminal, arrange, cell, terminal};
use super::{Cause, Failure, Result, output};

/// The alternate screen, without a cursor and without wrapping; and back.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE: &str = "\x1b[?7h\x1b[?25h\x1b[?1049l";

fn rows(client: &Client, display: &Object) -> Result<Vec<String>> {
    Ok(client.call(&display.path, DISPLAY, "ReadText", &())?.body().deserialize()?)
}

/// The panel's picture, upright as its viewer sees it.
fn picture(client: &Client, display: &Object) -> Result<DynamicImage> {
    let reply = client.call(&display.path, DISPLAY, "Snapshot", &())?;
    let image = image::load_from_memory(reply.body().deserialize()?)?;
    Ok(match display.number("Rotation") {
        90 => image.rotate270(),
        180 => image.rotate180(),
        270 => image.rotate90(),
        _ => image,
    })
}

/// In the format that a file's `ending` names. One that names no picture format gets a PNG.
fn encode(image: &DynamicImage, ending: &str, file: &mut Cursor<Vec<u8>>) -> Result<()> {
    let colors = DynamicImage::from(image.to_rgb8());
    let ending = ending.to_lowercase();
    let netpbm = |file, subtype: PnmSubtype| PnmEncoder::new(file).with_subtype(subtype);
    Ok(match (ImageFormat::from_extension(&ending), ending.as_str()) {
        (_, "ppm" | "pnm") => {
            colors.write_with_encoder(netpbm(file, PnmSubtype::Pixmap(SampleEncoding::Binary)))
        }
        (_, "pgm") => {
            image.to_luma8().write_with_encoder(netpbm(file, PnmSubtype::Graymap(SampleEncoding::Binary)))
        }
        (Some(ImageFormat::Jpeg), _) => image.write_with_encoder(JpegEncoder::new_with_quality(file, 95)),
        (Some(format @ (ImageFormat::Gif | ImageFormat::Bmp | ImageFormat::WebP)), _) => {
            colors.write_to(file, format)
        }
        (Some(ImageFormat::Png) | None, _) if !["svg", "heic", "xbm", "pdf"].contains(&ending.as_str()) => {
            image.write_to(file, ImageFormat::Png)
        }
        _ => {
            let message =
                format!("cannot save a .{ending} file; use .png, .jpg, .gif, .bmp, .webp, .ppm or .pgm");
            return Err(Failure(Cause::Usage, message));
        }
    }?)
}

pub(super) fn snapshot(
    client: &Client,
    target: &Object,
    path: Option<&Path>,
    scale: u32,
    as_text: bool,
) -> Result<()> {
    let display = client.target(Some(target.display_name()))?;
    let path = path.filter(|path| *path != Path::new("-"));
    let mut file = Cursor::new(Vec::new());
    if as_text {
        *file.get_mut() = rows(client, &display)?
            .iter()
            .flat_map(|row| row.chars().map(cell).chain(['\n']))
            .collect::<String>()
            .into_bytes();
    } else if path.is_none() && std::io::stdout().is_terminal() {
        return Err(Failure(
            Cause::Usage,
            "give a file for the PNG; `lcdctl watch` shows the panel in a terminal".to_owned(),
        ));
    } else {
        let image = picture(client, &display)?;
        let image = image.resize_exact(image.width() * scale, image.height() * scale, FilterType::Nearest);
        encode(&image, &path.and_then(Path::extension).unwrap_or_default().to_string_lossy(), &mut file)?;
    }
    let Some(path) = path else { return output(file.get_ref()) };
    std::fs::write(path, file.get_ref())
        .map_err(|error| Failure(Cause::Refused, format!("cannot write {}: {error}", path.display())))
}

fn screen(client: &Client, wanted: Option<&str>, terminal: &Terminal) -> Result<Vec<String>> {
    let &Terminal { columns, has_color, .. } = terminal;
    let block = |display: &Object| {
        let shown = match display.has_cells() {
            true => rows(client, display).map(|rows| Block::of_text(&rows)),
            false => picture(client, display)
                .map(|image| Block::of_picture(&image, columns.max(3) as u32 - 2, has_color)),
        };
        match shown {
            Err(Failure(Cause::PanelFailed, _)) => {
                Ok(Block::of_text(&["failed; see lcdctl status".to_owned()]))
            }
            other => other,
        }
        .map(|block| block.framed(&display.name))
    };
    Ok(arrange(client.displays(wanted)?.iter().map(block).collect::<Result<_>>()?, columns))
}

/// Repaints only the lines that changed, which is what makes it fit for SSH.
fn watch_live(client: &Client, wanted: Option<&str>, mut pause: impl FnMut() -> bool) -> Result<()> {
    let mut painted = Vec::new();
    let mut painted_size = (0, 0, 0);
    loop {
        let terminal @ Terminal { columns, rows, .. } = terminal();
        let mut lines = screen(client, wanted, &terminal)?;
        if lines.len() > rows {
            lines.truncate(rows - 1);
            lines.push("There is more below; choose a display with -d.".to_owned());
        }
        let mut paint = String::new();
        if std::mem::replace(&mut painted_size, (columns, rows, lines.len())) != painted_size {
            (painted, paint) = (Vec::new(), "\x1b[2J".to_owned());
        }
        let changed = lines.iter().enumerate().filter(|&(row, line)| painted.get(row) != Some(line));
        paint.extend(changed.map(|(row, line)| format!("\x1b[{};1H\x1b[K{line}", row + 1)));
        output(paint)?;
        painted = lines;
        if !pause() {
            return Ok(());
        }
    }
}

pub(super) fn watch(client: &Client, wanted: Option<&str>, once: bool, interval_ms: u64) -> Result<()> {
    let mut pause = client.catch_interrupts();
    let mut pause = || !once && pause(Duration::from_millis(interval_ms));
    if !once && std::io::stdout().is_terminal() {
        output(ENTER)?;
        return watch_live(client, wanted, pause).and(output(LEAVE));
    }
    let mut printed = Vec::new();
    loop {
        let lines = screen(client, wanted, &terminal())?;
        if lines != printed {
            output(lines.iter().map(|line| format!("{line}\n")).collect::<String>())?;
        }
        printed = lines;
        if !pause() {
            return Ok(());
        }
    }
}
