//! The methods of `org.lcdd1.Layer`.

use super::call::{Call, Outcome};
use crate::base::keyword::Keyword;
use crate::display::Display;
use crate::scene::draw::Paint;

pub(super) async fn handle(call: &Call<'_>, method: &str, display: &Display, name: &str) -> Outcome {
    match method {
        "Remove" => display.edit(|scene| scene.remove_layers(|spec| spec.name == name)),
        "OpenBuffer" => {
            let mut scene = display.scene();
            let layer = scene.layer(name)?;
            let buffer = layer.open_buffer(call.client, display.blank_page().value(Paint::Paper))?;
            let (format, width) = (layer.spec.buffer_format, layer.spec.size.width);
            return call.reply(&(
                zbus::OwnedFd::from(buffer),
                format.name(),
                (width * format.bytes()) as u32,
            ));
        }
        _ => {
            display.edit(|scene| {
                scene.layer(name)?.read_buffer().and_then(|picture| scene.draw(Some(name), &picture))
            })?;
            call.wait(display.pace()).await?;
        }
    }
    call.reply(&())
}
